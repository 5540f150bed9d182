#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <vector>

#include "dice.hpp"
#include "solver/components.hpp"
#include "solver/reduction.hpp"

namespace stockade::solver {

inline const Deadline no_deadline(infinity, nullptr);

/// Monotone costs with jumps, flat stretches and forbidden corners. Their terms pull against each
/// other around cycles, so that message passing alone often leaves a gap.
class RandomCosts : public Costs {
 public:
  CostId add(Dice& dice, int labels, double chance_of_ceiling) {
    Shape shape{dice.real(1, 4), dice.between(0, labels / 2) + dice.pick({0.0, 0.5}),
                dice.real(0, 2), dice.chance(chance_of_ceiling) ? dice.real(2, 6) : infinity};
    for (int step = dice.pick({0, 0, 1, 2, std::min(labels, 16)}); step > 0; --step) {
      shape.steps[dice.between(0, 1)].push_back(dice.between(1, labels));
    }
    shapes_.push_back(shape);
    return shapes_.size() - 1;
  }

  double at(CostId id, Label tail, Label head) const override {
    const Shape& shape = shapes_[id];
    double level = std::max(tail - head + shape.offset, 0.0);
    for (const Label step : shape.steps[0]) level += tail >= step ? shape.jump : 0;
    for (const Label step : shape.steps[1]) level += head < step ? shape.jump : 0;
    return level > shape.ceiling ? infinity : shape.scale * std::sqrt(level);
  }

  void fill(CostId id, End varying, std::span<const Label> fixed, Label first, std::size_t count,
            std::size_t stride, double* out) const override {
    for (const Label other : fixed) {
      std::fill_n(out, stride, infinity);
      for (Label step = 0; step < static_cast<Label>(count); ++step) {
        out[step] =
            varying == End::head ? at(id, other, first + step) : at(id, first + step, other);
      }
      out += stride;
    }
  }

  std::vector<Range> blocks(CostId id, End end, Range range) const override {
    std::vector<Range> blocks;
    for (Label label = range.low; label <= range.high; ++label) {
      if (blocks.empty() || std::ranges::count(shapes_[id].steps[index_of(end)], label) > 0) {
        blocks.push_back({label, label});
      }
      blocks.back().high = label;
    }
    return blocks;
  }

  void fill_diagonals(CostId id, Range tail, Range head, double* out) const override {
    for (Label label = head.low; label <= head.high; ++label) *out++ = at(id, tail.high, label);
    for (Label label = tail.high - 1; label >= tail.low; --label) *out++ = at(id, label, head.high);
  }

  bool may_be_infinite(CostId id) const override { return shapes_[id].ceiling < infinity; }

 private:
  struct Shape {
    double scale;
    double offset;
    double jump;
    double ceiling;
    std::vector<Label> steps[2];
  };
  std::vector<Shape> shapes_;
};

/// A dense graph that is small enough to enumerate. It may have no solution.
inline Graph random_graph(Dice& dice, RandomCosts& costs, int variables, int labels) {
  std::vector<Range> ranges;
  std::vector<Edge> edges;
  for (Variable head = 0; head < static_cast<Variable>(variables); ++head) {
    ranges.push_back({dice.pick({0, 0, 0, 1}), labels - dice.pick({1, 1, 1, 2})});
    for (Variable tail = 0; tail < head; ++tail) {
      if (!dice.chance(0.6)) continue;
      edges.push_back({tail, head, dice.chance(0.15) ? order : costs.add(dice, labels, 0.03)});
    }
  }
  Graph graph(costs, ranges, edges);
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    // This offsets the pull of the edges, which would settle most variables at one end.
    const auto pull = static_cast<double>(graph.incident(variable, End::head).size()) -
                      static_cast<double>(graph.incident(variable, End::tail).size());
    for (Label label = ranges[variable].low; label <= ranges[variable].high; ++label) {
      graph.domain.unary[graph.cell(variable, label)] =
          dice.chance(0.03) ? infinity : 50 + dice.real(0, 1) + 0.9 * pull * label;
    }
  }
  return graph;
}

/// The min-marginals by enumeration: for each label, the least cost of a labelling that has it.
class Enumeration {
 public:
  explicit Enumeration(const Graph& graph)
      : graph_(graph), labels_(graph.size()), least_(graph.cells(), infinity) {
    optimum_ = descend(0, 0);
  }

  double optimum() const { return optimum_; }
  const std::vector<double>& min_marginals() const { return least_; }

 private:
  double descend(Variable variable, double cost) {
    if (variable == graph_.size() || cost == infinity) return cost;
    double best = infinity;
    for (Label label = graph_.range(variable).low; label <= graph_.range(variable).high; ++label) {
      labels_[variable] = label;
      const std::size_t cell = graph_.cell(variable, label);
      double sum = cost + graph_.domain.unary[cell];
      for (const EdgeId id : graph_.incident(variable, End::head)) {
        sum += graph_.cost(graph_.edges[id], labels_[graph_.edges[id].tail], label);
      }
      sum = descend(variable + 1, sum);
      least_[cell] = std::min(least_[cell], sum);
      best = std::min(best, sum);
    }
    return best;
  }

  const Graph& graph_;
  Labels labels_;
  std::vector<double> least_;
  double optimum_;
};

/// Calls `body(graph, dice)` on what reduction leaves of random graphs, with their costs in tables.
template <class Body>
void for_random_cores(unsigned count, const Body& body) {
  for (unsigned seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    RandomCosts costs;
    const Graph whole = random_graph(dice, costs, dice.between(5, 7), dice.between(3, 4));
    const Reduction reduction = reduce(whole, whole.domain, no_deadline);
    if (!reduction.feasible || reduction.edges.empty()) continue;
    Graph core = subgraph(whole, reduction.domain, as_one_component(whole.size(), reduction.edges));
    std::deque<std::vector<double>> cells;
    std::deque<CostTable> tables;
    for (Edge& edge : core.edges) {
      if (edge.cost == order || dice.chance(0.1)) continue;
      const TableLayout layout(costs, edge.cost, core.range(edge.tail), core.range(edge.head));
      edge.table =
          &tables.emplace_back(costs, edge.cost, layout, cells.emplace_back(layout.room()).data());
    }
    body(core, dice);
  }
}

}  // namespace stockade::solver
