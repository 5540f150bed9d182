// Minimises E (problem.hpp) on one connected, reduced graph, a round of work at a time. It raises
// the dual bound by TRW-S (relaxation.hpp) while that pays, then on the smoothed dual
// (smoothed_dual.hpp), and then branches (branch_and_bound.hpp). A primal heuristic
// (primal_heuristic.hpp) lowers the incumbent's cost beside them.
//
// Between rounds it filters by reduced cost: with the last forward pass's bound L and an incumbent
// of cost U, a label of reduced cost r is in no optimum if L + r > U. If that removes many labels
// before branching starts, it restarts: it reduces what is left, and hands each component to a
// solver of its own.
//
// Source of the filtering: F. Focacci, A. Lodi and M. Milano, "Cost-based domain filtering", CP
// 1999.

#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "solver/branch_and_bound.hpp"
#include "solver/primal_heuristic.hpp"
#include "solver/subproblems.hpp"

namespace stockade::solver {

class ComponentSolver {
 public:
  /// `start` refers to the parent graph.
  ComponentSolver(Graph graph, const WarmStart& start, const Deadline& deadline);
  ComponentSolver(const ComponentSolver&) = delete;
  ComponentSolver& operator=(const ComponentSolver&) = delete;

  void advance();
  bool closed() const;
  double cost() const;
  double bound() const;
  Labels labels() const;
  const Graph& graph() const { return graph_; }

 private:
  void tabulate();
  void run_sweeps(int count);
  void first_round();
  void exact_round();
  void smoothed_round();
  void start_branching();
  Multipliers current_multipliers() const;
  /// Runs `sweeps` beside moves of the primal heuristic, then takes in what they found.
  void beside_moves(const std::function<void()>& sweeps);
  /// Restarts if filtering leaves at most the fraction `most_kept` of the labels. True if it has
  /// restarted, or the gap is closed.
  bool close_or_restart(double most_kept);

  Graph graph_;
  const Deadline& deadline_;
  std::size_t memory_;
  bool in_move_;
  bool has_idle_threads_;
  bool has_multipliers_;
  Aligned<double> table_cells_;
  std::vector<std::optional<CostTable>> tables_;
  PrimalHeuristic heuristic_;
  double bound_ = 0;
  int rounds_ = 0;
  double temperature_ = 0;
  std::optional<Relaxation> relaxation_;
  std::optional<SmoothedDual> smoothed_dual_;
  Multipliers multipliers_;
  std::optional<BranchAndBound> tree_;
  std::unique_ptr<Subproblems> subproblems_;
};

}  // namespace stockade::solver
