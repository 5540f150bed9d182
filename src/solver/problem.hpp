// The problem: minimise a pairwise energy over integer labels. This is MAP inference in a pairwise
// Markov random field, or a binary weighted constraint problem.
//
//   minimise  E(x) = sum over v of theta_v(x_v) + sum over (u, v) of theta_uv(x_u, x_v)
//
// Notation, for all of this folder:
//
//   x_v       the label of variable v, from its domain. All of x is a labelling.
//   (u, v)    an edge from tail u to head v. u < v, so the numbering is a topological order.
//   theta_v   a unary cost. A `Problem` has none; they arise when variables are eliminated.
//   theta_uv  a pairwise cost: never falling in x_u, never rising in x_v, and possibly infinite.
//             An order edge is the hard constraint x_u <= x_v.
//
// Nothing else is assumed of theta_uv: neither convexity nor submodularity.
//
// Source of the notation: V. Kolmogorov, "Convergent tree-reweighted message passing for energy
// minimization", 2006.

#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace stockade::solver {

using Label = int;
using Variable = std::uint32_t;
using CostId = std::uint32_t;
using Labels = std::vector<Label>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Both ends included.
struct Range {
  Label low = 0;
  Label high = 0;

  std::size_t size() const { return high - low + 1; }
  bool operator==(const Range&) const = default;
};

/// Rows of numbers are stored in whole vectors of the widest SIMD target.
inline constexpr std::size_t lanes = 8;
inline std::size_t padded(std::size_t count) { return (count + lanes - 1) / lanes * lanes; }

enum class End : std::uint8_t { tail, head };
inline std::size_t index_of(End end) { return static_cast<std::size_t>(end); }
inline End opposite(End end) { return end == End::tail ? End::head : End::tail; }

/// The cost functions of a problem, computed on demand. Each is 0 or more, never falls as the
/// tail's label grows, never rises as the head's grows, and is defined beyond the labels' ranges.
class Costs {
 public:
  virtual ~Costs() = default;

  virtual double at(CostId id, Label tail, Label head) const = 0;
  /// For each of the `fixed` labels of one end, the costs at `count` labels of the `varying` end
  /// from `first` on. Lines start `stride` apart, a multiple of `lanes`, and may be written whole.
  virtual void fill(CostId id, End varying, std::span<const Label> fixed, Label first,
                    std::size_t count, std::size_t stride, double* out) const = 0;
  /// Cuts one end's range into blocks. Within a block of each end, the cost depends on the
  /// difference of the two labels alone.
  virtual std::vector<Range> blocks(CostId id, End end, Range range) const = 0;
  /// For one block of each end, the cost at each difference from the largest down. Whole vectors
  /// may be written.
  virtual void fill_diagonals(CostId id, Range tail, Range head, double* out) const = 0;
  virtual bool may_be_infinite(CostId id) const = 0;
  /// A hint that this function will soon be asked for.
  virtual void fetch(CostId /*id*/) const {}
};

/// In place of a cost function: the tail's label may not exceed the head's.
inline constexpr CostId order = std::numeric_limits<CostId>::max();

/// Joins two variables, of which the tail has the lower number.
struct Term {
  Variable tail = 0;
  Variable head = 0;
  CostId cost = order;
};

/// Choose a label for each variable, so that the sum of the terms is least.
struct Problem {
  std::vector<Range> ranges;
  std::vector<Term> terms;
  const Costs* costs = nullptr;
  Labels start;  ///< Any labels of finite cost.
};

}  // namespace stockade::solver
