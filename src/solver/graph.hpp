// The graphical model of problem.hpp in working form: domains, unary costs theta_v, and edges with
// their pairwise costs theta_uv. A label is removed from its domain by making theta_v infinite.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/aligned.hpp"
#include "solver/cost_table.hpp"
#include "solver/kernels.hpp"
#include "solver/problem.hpp"

namespace stockade::solver {

using EdgeId = std::uint32_t;

struct Edge {
  Variable tail = 0;
  Variable head = 0;
  CostId cost = order;
  EdgeId origin = 0;                 ///< In the parent graph.
  const CostTable* table = nullptr;  ///< Owned by a solver that outlives the graph.

  Variable at(End end) const { return end == End::tail ? tail : head; }
  End end_of(Variable variable) const { return variable == tail ? End::tail : End::head; }
};

/// The labels that are left, and their unary costs. A label of infinite cost is removed.
struct Domain {
  std::vector<Range> ranges;
  Aligned<double> unary;  ///< Laid out by `Graph::cell`.
};

Labels lowest_labels(const Domain& domain);

/// A problem in the solver's working form. Variables are numbered so that tails precede heads.
class Graph {
 public:
  /// Whether every label starts with a unary cost of 0, or `domain.unary` is left empty.
  enum class Unary { zero, none };

  Graph(const Costs& costs, std::vector<Range> ranges, std::vector<Edge> given_edges,
        Unary unary = Unary::zero);

  std::size_t size() const { return domain.ranges.size(); }
  Range range(Variable variable) const { return domain.ranges[variable]; }
  const Costs& costs() const { return *costs_; }
  const Kernels& kernels() const { return *kernels_; }

  /// Where a label's figure stands in any array laid out like `domain.unary`. Each variable's row
  /// is padded to whole vectors, which `domain.unary` fills with infinity.
  std::size_t cell(Variable variable, Label label) const {
    return starts_[variable] + (label - domain.ranges[variable].low);
  }
  std::size_t row(Variable variable) const { return starts_[variable]; }
  std::size_t stride(Variable variable) const { return starts_[variable + 1] - starts_[variable]; }
  std::size_t cells() const { return starts_.back(); }
  /// Gives the variable's labels the cost 0, and pads its row.
  void clear_row(Variable variable, Aligned<double>& unary) const;

  /// The edges of which the variable is the head, then those of which it is the tail.
  std::span<const EdgeId> incident(Variable variable) const { return slice(2 * variable, 2); }
  std::span<const EdgeId> incident(Variable variable, End as) const {
    return slice(2 * variable + (as == End::tail ? 1 : 0), 1);
  }

  double cost(const Edge& edge, Label tail, Label head) const;
  /// The energy. Infinite if a label has been removed.
  double cost(const Labels& labels) const;
  /// Adds to `sums` the edge's cost over `range` of the `varying` end, with the other end `fixed`.
  void add_line(const Edge& edge, End varying, Label fixed, Range range, double* sums) const;

  Domain domain;
  std::vector<Edge> edges;
  std::vector<Variable> origins;  ///< In the parent graph.

 private:
  std::span<const EdgeId> slice(std::size_t first, std::size_t lists) const {
    return {incident_.data() + firsts_[first], incident_.data() + firsts_[first + lists]};
  }

  const Costs* costs_;
  const Kernels* kernels_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> firsts_;
  std::vector<EdgeId> incident_;
};

}  // namespace stockade::solver
