// Each rule that bounds or prunes, against enumeration.

#include <gtest/gtest.h>

#include "random_problem.hpp"
#include "simd_targets.hpp"
#include "solver/branch_and_bound.hpp"
#include "solver/neighbourhood.hpp"
#include "solver/node.hpp"

namespace stockade::solver {
namespace {

constexpr double rounding = 1e-9;

TEST(Reduction, KeepsTheOptimumAndRecoversLabelsThatReachIt) {
  int infeasible = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    RandomCosts costs;
    const Graph graph = random_graph(dice, costs, dice.between(1, 6), dice.between(3, 5));
    const double optimum = Enumeration(graph).optimum();
    Reduction reduction = reduce(graph, graph.domain, no_deadline);
    ASSERT_EQ(reduction.feasible, optimum < infinity);
    infeasible += reduction.feasible ? 0 : 1;
    if (!reduction.feasible) continue;
    const Graph core =
        subgraph(graph, reduction.domain, as_one_component(graph.size(), reduction.edges));
    ASSERT_NEAR(reduction.constant + Enumeration(core).optimum(), optimum, rounding);
    Labels labels = lowest_labels(reduction.domain);
    reduction.recover(graph, labels);
    ASSERT_NEAR(graph.cost(labels), reduction.constant + core.cost(lowest_labels(core.domain)),
                rounding);
  }
  EXPECT_GT(infeasible, 0);
}

/// Copies of one graph side by side.
Graph copies_of(const Graph& graph, Variable count) {
  std::vector<Range> ranges;
  std::vector<Edge> edges;
  for (Variable copy = 0; copy < count; ++copy) {
    const auto first = static_cast<Variable>(ranges.size());
    ranges.insert(ranges.end(), graph.domain.ranges.begin(), graph.domain.ranges.end());
    for (const Edge& edge : graph.edges)
      edges.push_back({first + edge.tail, first + edge.head, edge.cost, 0, edge.table});
  }
  Graph all(graph.costs(), ranges, edges);
  for (std::size_t cell = 0; cell < all.cells(); ++cell)
    all.domain.unary[cell] = graph.domain.unary[cell % graph.cells()];
  return all;
}

TEST(Reduction, FoldsManyHangingTreesToTheSameOptimum) {
  constexpr Variable copies = 300;
  for (unsigned seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    RandomCosts costs;
    std::vector<Edge> edges;
    for (const auto& [tail, head] : {std::pair{0U, 2U}, {1, 2}, {2, 3}, {2, 4}, {3, 5}, {3, 6}})
      edges.push_back({tail, head, dice.chance(0.2) ? order : costs.add(dice, 4, 0)});
    const Graph tree(costs, {{2, 3}, {1, 3}, {0, 3}, {0, 3}, {0, 3}, {0, 3}, {0, 2}}, edges);
    const Graph forest = copies_of(tree, copies);
    const Reduction reduction = reduce_from_zero(forest, no_deadline);
    ASSERT_GT(reduction.tree_ends.size(), 1);
    ASSERT_NEAR(reduction.constant, copies * Enumeration(tree).optimum(), 1e-6);
    Labels labels = lowest_labels(reduction.domain);
    reduction.recover(forest, labels);
    ASSERT_NEAR(forest.cost(labels), reduction.constant, 1e-6);
  }
}

TEST(Relaxation, GivesTheSameBitsWhenThreadsShareItsPasses) {
  for_random_cores(6, [](const Graph& core, Dice& /*dice*/) {
    const Graph graph = copies_of(core, 60'000 / core.cells());
    Relaxation alone(graph, uniform_weights(graph), no_deadline);
    Relaxation shared(graph, uniform_weights(graph), no_deadline);
    shared.share_passes();
    for (int sweep = 0; sweep < 2; ++sweep) ASSERT_EQ(shared.sweep(), alone.sweep());
    ASSERT_EQ(shared.reduced_costs(), alone.reduced_costs());
  });
}

TEST(Relaxation, BoundsTheOptimumAndEveryMinMarginal) {
  int with_gap = 0;
  for_random_cores(300, [&](const Graph& graph, Dice& dice) {
    const Enumeration truth(graph);
    Relaxation relaxation(graph,
                          dice.chance(0.5) ? uniform_weights(graph) : weights_by_cost_spread(graph),
                          no_deadline);
    double bound = 0;
    for (int sweep = 0; sweep < 12; ++sweep) {
      if (dice.chance(0.3)) relaxation.sweep_without_bound(dice.real(1, 1.5));
      bound = relaxation.sweep();
      ASSERT_LE(bound, truth.optimum() + rounding);
      ASSERT_LT(graph.cost(relaxation.decode(End::head)), infinity);
      ASSERT_LT(graph.cost(relaxation.decode(End::tail)), infinity);
      for (std::size_t cell = 0; cell < graph.cells(); ++cell) {
        ASSERT_LE(relaxation.forward_bound() + relaxation.reduced_costs()[cell],
                  truth.min_marginals()[cell] + rounding);
      }
    }
    with_gap += bound < truth.optimum() - 0.01 ? 1 : 0;
  });
  EXPECT_GT(with_gap, 20) << "these graphs are too easy to test anything";
}

TEST(SmoothedDual, ReachesTheBoundOfExactSweepsOnEverySimdTarget) {
  for_random_cores(30, [&](const Graph& graph, Dice&) {
    const double optimum = Enumeration(graph).optimum();
    Relaxation relaxation(graph, uniform_weights(graph), no_deadline);
    for (int sweep = 0; sweep < 50; ++sweep) relaxation.sweep_without_bound(1);
    const double exact = relaxation.sweep();
    const SmoothedDual smoothed_dual(graph, optimum, no_deadline);
    on_each_simd_target([&] {
      Multipliers multipliers(graph, optimum);
      for (const double temperature : {1.0, 0.1, 0.01})
        smoothed_dual.ascend(graph.domain, temperature, 12, multipliers);
      relaxation.load(multipliers, Relaxation::Of::own_graph);
      const double bound = relaxation.sweep();
      EXPECT_LE(bound, optimum + rounding);
      EXPECT_GE(bound, exact - 0.05);
    });
  });
}

TEST(BranchAndBound, ReachesTheOptimumWithATrueBoundAtEachStep) {
  int branched = 0;
  for_random_cores(700, [&](const Graph& graph, Dice& dice) {
    const double optimum = Enumeration(graph).optimum();
    PrimalHeuristic heuristic(graph, no_deadline);
    const std::size_t memory = dice.pick({0, 4096, 1 << 20});
    const SmoothedDual smoothed_dual(graph, optimum, no_deadline);
    BranchAndBound tree(graph, dice.chance(0.7) ? &smoothed_dual : nullptr,
                        Multipliers(graph, optimum), 0, memory, no_deadline);
    int rounds = 0;
    for (; tree.bound() < heuristic.incumbent().cost * (1 - optimality_tolerance); ++rounds) {
      // With no moves, the tree has to find the optimum by itself.
      tree.advance(heuristic, 0);
      ASSERT_LE(tree.bound(), optimum + rounding);
    }
    ASSERT_NEAR(graph.cost(heuristic.incumbent().labels), optimum, optimum * optimality_tolerance);
    branched += rounds > 2 ? 1 : 0;
  });
  EXPECT_GT(branched, 20);
}

TEST(PrimalHeuristic, KeepsTrueCostsAndMostlyFindsTheOptimum) {
  int tried = 0;
  int found = 0;
  for_random_cores(100, [&](const Graph& graph, Dice&) {
    PrimalHeuristic heuristic(graph, no_deadline);
    for (int move = 0; move < 20; ++move) heuristic.move();
    ASSERT_EQ(heuristic.incumbent().cost, graph.cost(heuristic.incumbent().labels));
    ++tried;
    found += heuristic.incumbent().cost < Enumeration(graph).optimum() + rounding ? 1 : 0;
  });
  EXPECT_GT(found, tried * 8 / 10);
}

TEST(Neighbourhood, WithNoCyclesLeftIsSolvedByReductionAlone) {
  for_random_cores(100, [&](const Graph& graph, Dice&) {
    const Labels labels = lowest_labels(graph.domain);
    pcg32 random(1);
    const Reduction reduction =
        reduce(graph, forest_neighbourhood(graph, labels, 0, random), no_deadline);
    ASSERT_TRUE(reduction.feasible);
    EXPECT_TRUE(reduction.edges.empty());
    EXPECT_LE(reduction.constant, graph.cost(labels) + rounding);
  });
}

}  // namespace
}  // namespace stockade::solver
