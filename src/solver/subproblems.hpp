// The independent subproblems that a reduction leaves. No edge joins two connected components, so
// the minimum of E (problem.hpp) is the reduction's constant plus the sum of their minima, and
// their bounds add up in the same way.

#pragma once

#include <memory>
#include <vector>

#include "solver/reduction.hpp"
#include "solver/relaxation.hpp"

namespace stockade::solver {

class ComponentSolver;

/// What the solver of a subgraph inherits from that of its parent graph.
struct WarmStart {
  const Labels* labels = nullptr;
  const Multipliers* multipliers = nullptr;
  std::size_t memory = 0;  ///< Bytes for the open nodes of branching.
  bool in_move = false;    ///< Of the primal heuristic, so it must start no moves of its own.
  bool has_idle_threads = false;
};

/// A reduced graph, with a solver for each of its connected components.
class Subproblems {
 public:
  /// `graph` must outlive it, and the reduction must be feasible.
  Subproblems(const Graph& graph, Reduction reduction, const WarmStart& start,
              const Deadline& deadline);
  ~Subproblems();

  /// One round of work on each open component.
  void advance();
  bool closed() const;
  double cost() const;
  double bound() const;
  Labels labels() const;

 private:
  const Graph& graph_;
  Reduction reduction_;
  std::vector<std::unique_ptr<ComponentSolver>> parts_;
};

}  // namespace stockade::solver
