// A lower bound on the energy E (problem.hpp), from the Lagrangian dual of its linear relaxation
// over the local polytope. Sequential tree-reweighted message passing (TRW-S) raises it by block
// coordinate ascent.
//
//   m_ev   the message from edge e to its end v: one Lagrange multiplier for each label of v
//   b_v    the belief, or reparametrised unary cost: theta_v + sum over e of m_ev
//   w_ue   the weight of edge e at its end u (weights.hpp)
//
// A forward pass visits the variables in order. At u it sets, for each edge e = (u, v),
//
//   m_ev(x_v) = min over x_u of [w_ue (b_u(x_u) - min b_u) - m_eu(x_u) + theta_uv(x_u, x_v)]
//
// A backward pass is its mirror image, and a sweep is one of each. Messages only reparametrise E,
// and after a pass each reparametrised edge costs at least -w_ue (b_u - min b_u). So, whatever the
// messages were before, the sum of min b_u over a pass is a lower bound if each variable's weights
// sum to at most 1.
//
// The reduced cost of a label is b_v(x_v) - min b_v in the backward pass. Added to the bound of the
// forward pass, it bounds the label's min-marginal from below: the least E of any labelling that
// has it.
//
// Source: V. Kolmogorov, "Convergent tree-reweighted message passing for energy minimization",
// 2006.

#pragma once

#include <utility>
#include <vector>

#include "solver/deadline.hpp"
#include "solver/graph.hpp"
#include "solver/kernels.hpp"
#include "solver/multipliers.hpp"
#include "solver/weights.hpp"

namespace stockade::solver {

/// The messages of TRW-S on a reduced graph.
class Relaxation {
 public:
  /// `graph` must outlive it.
  Relaxation(const Graph& graph, Weights weights, const Deadline& deadline);

  void set_weights(Weights weights) { weights_ = std::move(weights); }

  /// From now on threads share each pass, if the graph is large enough. No result changes.
  void share_passes();
  void keep_to_one_thread() { levels_.clear(); }

  /// Whose multipliers: those of its own graph, or of the parent graph.
  enum class Of { own_graph, parent };
  void load(const Multipliers& multipliers, Of whose);
  void save(Multipliers& multipliers, Of whose) const;

  /// A forward and a backward pass. Sets the reduced costs, and returns a valid bound.
  double sweep();
  /// A sweep with the weights scaled by `over_relaxation`. Above 1 it proves nothing, but brings
  /// later sweeps further.
  void sweep_without_bound(double over_relaxation);

  /// Any labelling with a label costs at least `forward_bound()` plus that label's reduced cost.
  const Aligned<double>& reduced_costs() const { return reduced_costs_; }
  double forward_bound() const { return forward_bound_; }

  /// Primal rounding: picks labels one by one `toward` an end, each the best given those picked and
  /// the messages from the others.
  Labels decode(End toward = End::head) const;

  const double* message(EdgeId edge, End to) const { return &messages_[slot(edge, to)]; }

 private:
  struct Pass {
    End toward;
    double over_relaxation = 1;
  };

  double run(const Pass& pass);
  double run_by_level(const Pass& pass);
  double update(Variable variable, const Pass& pass, double* outgoing);
  std::size_t slot(EdgeId edge, End to) const { return slots_[2 * edge + index_of(to)]; }

  const Graph& graph_;
  Weights weights_;
  const Deadline& deadline_;
  const Kernels& kernels_ = kernels();
  std::vector<std::size_t> blocks_;  ///< Where each variable's incoming messages start.
  std::vector<std::size_t> slots_;
  Aligned<double> messages_;
  Aligned<double> reduced_costs_;
  Aligned<double> outgoing_;
  /// The variables by the longest path to them. Those of one level share no edge.
  std::vector<std::vector<Variable>> levels_;
  double forward_bound_ = 0;
};

}  // namespace stockade::solver
