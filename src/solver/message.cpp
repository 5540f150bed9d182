#include "solver/message.hpp"

#include <algorithm>
#include <vector>

#include "base/per_thread.hpp"

namespace stockade::solver {
namespace {

template <class Value, class Use>
Value* scratch_of(std::size_t count) {
  auto& values = per_thread<std::vector<Value>, Use>();
  if (values.size() < count) values.resize(count);
  return values.data();
}

/// For each sending label, the least input from it on in the direction in which the cost falls.
const double* least_onward(const Kernels& kernels, const MessageRows& rows) {
  const std::size_t stride = padded(rows.from.size());
  double* const least = scratch_of<double, struct KeptLeast>(stride);
  (rows.toward == End::head ? kernels.prefix_min : kernels.suffix_min)(rows.in, stride, 0, stride,
                                                                       least);
  return least;
}

void copy_out(const double* result, const MessageRows& rows) {
  const std::size_t count = rows.to.size();
  std::fill(std::copy_n(result, count, rows.out), rows.out + padded(count), big_m);
}

/// The matrix blocks for `part`, which lies in the table's block `target`. Returns their count.
std::size_t stored_blocks(const CostTable& table, const MessageRows& rows, const double* onward,
                          std::size_t target, Range part, MatrixBlock* blocks) {
  const auto& [toward, from, in, to, out] = rows;
  const Label flat = table.flat_from(toward, target);
  const Range sloped =
      overlap(from, toward == End::tail ? Range{from.low, flat - 1} : Range{flat + 1, from.high});
  const auto sources = table.blocks(opposite(toward));
  std::size_t count = 0;
  for (std::size_t source = 0; source < sources.size(); ++source) {
    const Range senders = overlap(sources[source], sloped);
    if (senders.low > senders.high) continue;
    blocks[count++] = {in + (senders.low - from.low), senders.size(),
                       table.lines(toward, source, senders.low, target, part.low)};
  }
  if (sloped == from) return count;
  const Label first = std::clamp(flat, from.low, from.high);
  blocks[count] = {onward + (first - from.low), 1, table.lines(toward, first, part.low)};
  return count + 1;
}

/// The matrix blocks for one block of receiving labels, from diagonals that it computes. Toward the
/// tail, their lines run from the highest receiving label down.
std::size_t computed_blocks(const Costs& costs, CostId id, std::span<const Range> sources,
                            Range target, const MessageRows& rows, const double* onward,
                            double least, MatrixBlock* blocks) {
  const bool to_tail = rows.toward == End::tail;
  double* diagonals = scratch_of<double, struct KeptDiagonals>(
      rows.from.size() + sources.size() * (target.size() + lanes) + lanes);
  std::size_t count = 0;
  for (std::size_t step = 0; step < sources.size(); ++step) {
    const Range source = sources[to_tail ? step : sources.size() - 1 - step];
    costs.fill_diagonals(id, to_tail ? target : source, to_tail ? source : target, diagonals);
    // Each line starts with its dearest cell, and the next line one cell further on.
    const auto sloped =
        static_cast<Label>(std::partition_point(diagonals, diagonals + source.size(),
                                                [&](double cost) { return cost != least; }) -
                           diagonals);
    const Label flat = (to_tail ? source.low + sloped : source.high - sloped) - rows.from.low;
    const auto lines = static_cast<std::size_t>(sloped);
    if (sloped > 0) {
      blocks[count++] =
          to_tail ? MatrixBlock{rows.in + (flat - sloped), lines, {diagonals, 1}}
                  : MatrixBlock{rows.in + (flat + 1), lines, {diagonals + sloped - 1, -1}};
    }
    if (lines < source.size()) {
      blocks[count++] = {onward + flat, 1, {diagonals + sloped, 0}};
      break;
    }
    diagonals += source.size() + target.size() - 1;
  }
  return count;
}

}  // namespace

void blocked_min_plus(const Kernels& kernels, const Costs& costs, const Edge& edge,
                      const MessageRows& rows) {
  const auto& [toward, from, in, to, out] = rows;
  const CostTable& table = *edge.table;
  const auto targets = table.blocks(toward);
  double* const result = scratch_of<double, struct KeptResult>(to.size() + lanes);
  MatrixBlock* const blocks =
      scratch_of<MatrixBlock, struct KeptBlocks>(table.blocks(opposite(toward)).size() + 1);
  const bool is_bisected = from.size() > most_labels_read_whole;
  const double* const onward = is_bisected ? nullptr : least_onward(kernels, rows);
  // Each block writes whole vectors, and the next one overwrites what ran past its end.
  for (std::size_t target = 0; target < targets.size(); ++target) {
    const Range part = overlap(targets[target], to);
    if (part.low > part.high) continue;
    double* const cells = &result[part.low - to.low];
    if (is_bisected) {
      bisected_min_plus(kernels, costs, edge, {toward, from, in, part, cells});
    } else {
      kernels.min_plus({blocks, stored_blocks(table, rows, onward, target, part, blocks)},
                       padded(part.size()), cells);
    }
  }
  copy_out(result, rows);
}

void streamed_min_plus(const Kernels& kernels, const Costs& costs, CostId id,
                       const TableLayout& layout, const MessageRows& rows) {
  const bool to_tail = rows.toward == End::tail;
  const std::span<const Range> sources = to_tail ? layout.head_blocks : layout.tail_blocks;
  double* const result = scratch_of<double, struct KeptResult>(rows.to.size() + lanes);
  MatrixBlock* const blocks = scratch_of<MatrixBlock, struct KeptBlocks>(sources.size() + 1);
  const double* const onward = least_onward(kernels, rows);
  const double least = costs.at(id, layout.tail_blocks.front().low, layout.head_blocks.back().high);
  for (const Range target : to_tail ? layout.tail_blocks : layout.head_blocks) {
    double* const cells = &result[target.low - rows.to.low];
    kernels.min_plus(
        {blocks, computed_blocks(costs, id, sources, target, rows, onward, least, blocks)},
        padded(target.size()), cells);
    if (to_tail) std::reverse(cells, cells + target.size());
  }
  copy_out(result, rows);
}

}  // namespace stockade::solver
