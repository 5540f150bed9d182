// Presolve: reductions that keep the minimum of E (problem.hpp), applied from a work queue. They
// filter the domains (domain_filtering.hpp), drop edges of constant cost, fix variables with one
// label or no edge, and eliminate each leaf u into its neighbour v:
//
//   theta_v(x_v) += min over x_u of [theta_u(x_u) + theta_uv(x_u, x_v)]
//
// On a tree this is dynamic programming, and solves it. Postsolve recovers the eliminated labels in
// reverse order.
//
// Source of variable elimination: R. Dechter, "Bucket elimination: a unifying framework for
// reasoning", Artificial Intelligence 113, 1999.

#pragma once

#include <vector>

#include "solver/deadline.hpp"
#include "solver/graph.hpp"

namespace stockade::solver {

/// A smaller problem with the same optimum, and the way back from it.
///
/// What is left has no variable with a single label or a single edge. The ends of every range are
/// live labels, and all the lowest labels go together at finite cost, as do all the highest.
struct Reduction {
  struct Elimination {
    Variable variable;
    EdgeId edge;
  };

  bool feasible = true;
  double constant = 0;  ///< The cost of the variables that are gone.
  Domain domain;
  std::vector<Edge> edges;  ///< Those left, each with its id in the graph as its origin.
  std::vector<Elimination> eliminations;
  /// The first eliminations may be of hanging trees, in independent stretches that end here.
  std::vector<std::size_t> tree_ends;

  /// Postsolve: given labels within `domain`, finds the best ones for the eliminated variables.
  void recover(const Graph& graph, Labels& labels) const;
};

/// Reduces `graph` with the labels and unary costs of `domain`.
Reduction reduce(const Graph& graph, Domain domain, const Deadline& deadline);

/// The same with all its labels, at no unary cost.
Reduction reduce_from_zero(const Graph& graph, const Deadline& deadline);

}  // namespace stockade::solver
