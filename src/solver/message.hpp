// One min-sum message over an edge (u, v): the min-plus product of a vector with the matrix
// theta_uv (problem.hpp). Toward the head, and likewise toward the tail,
//
//   out(x_v) = min over x_u of [in(x_u) + theta_uv(x_u, x_v)]
//
// For an order edge this is a prefix or suffix minimum, in linear time. A small matrix is read
// whole, except that all the lines on which theta_uv is at its least count as one. A large one is
// searched by bisection, which is our own method and is explained in bisection.cpp.

#pragma once

#include "solver/graph.hpp"
#include "solver/kernels.hpp"

namespace stockade::solver {

/// The input and output of a message. Both rows hold whole vectors, and `in` is `big_m` or more for
/// a removed label and in the padding.
struct MessageRows {
  End toward = End::head;
  Range from;
  const double* in = nullptr;
  Range to;
  double* out = nullptr;
};

/// Above this many labels, bisecting beats reading a whole table.
inline constexpr std::size_t most_labels_read_whole = 256;

/// About what bisecting without a table costs for each receiving label, counted in cells computed.
inline constexpr std::size_t bisection_work = 96;

/// For an edge with many labels, or with no table. It reads or computes only the lines of the cost
/// function that can matter. With a table, `rows.to` lies within one block.
void bisected_min_plus(const Kernels& kernels, const Costs& costs, const Edge& edge,
                       const MessageRows& rows);

/// For an edge with a table, block by block.
void blocked_min_plus(const Kernels& kernels, const Costs& costs, const Edge& edge,
                      const MessageRows& rows);

/// For an edge that sends one message, and is not worth a table. `layout` is by diagonals, for the
/// ranges of `rows`.
void streamed_min_plus(const Kernels& kernels, const Costs& costs, CostId id,
                       const TableLayout& layout, const MessageRows& rows);

/// For each label of one end, the least of `in` plus the edge's cost over the other end's labels.
/// Each of those labels must have a support of finite cost.
inline void send_message(const Kernels& kernels, const Costs& costs, const Edge& edge,
                         const MessageRows& rows) {
  const auto& [toward, from, in, to, out] = rows;
  const std::size_t stride = padded(to.size());
  if (edge.cost == order && toward == End::head) {
    kernels.prefix_min(in, padded(from.size()), to.low - from.low, stride, out);
  } else if (edge.cost == order) {
    kernels.suffix_min(in, padded(from.size()), from.low - to.low, stride, out);
  } else if (edge.table == nullptr) {
    bisected_min_plus(kernels, costs, edge, rows);
  } else if (edge.table->is_one_block() && from.size() <= most_labels_read_whole) {
    const MatrixBlock all{in, from.size(), edge.table->lines(toward, 0, from.low, 0, to.low)};
    kernels.min_plus({&all, 1}, stride, out);
  } else {
    blocked_min_plus(kernels, costs, edge, rows);
  }
}

}  // namespace stockade::solver
