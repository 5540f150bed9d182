#include "solver/cost_table.hpp"

#include <numeric>
#include <utility>

namespace stockade::solver {
namespace {

/// The first label that passes a test which all later ones pass too, or else one past the range.
template <class Test>
Label first_where(Range range, const Test& test) {
  while (range.low <= range.high) {
    const Label middle = range.low + (range.high - range.low) / 2;
    range = test(middle) ? Range{range.low, middle - 1} : Range{middle + 1, range.high};
  }
  return range.low;
}

}  // namespace

TableLayout::TableLayout(const Costs& costs, CostId id, Range tail, Range head)
    : tail_blocks(costs.blocks(id, End::tail, tail)),
      head_blocks(costs.blocks(id, End::head, head)) {
  // The overhead of a call to fill one block, counted in cells.
  constexpr std::size_t work_to_start_a_block = 48;
  const std::size_t count = tail_blocks.size() * head_blocks.size();
  cells = tail.size() * head_blocks.size() + head.size() * tail_blocks.size();
  work = cells + count * work_to_start_a_block;
  const std::size_t all = padded(tail.size()) * padded(head.size());
  if (count == 1 || work < all) return;
  by_cell = true;
  work = cells = all;
  tail_blocks = {tail};
  head_blocks = {head};
}

CostTable::CostTable(const Costs& costs, CostId id, TableLayout layout, double* cells)
    : layout_(std::move(layout)), cells_(cells) {
  layout_.by_cell ? store_cells(costs, id) : store_diagonals(costs, id);
  if (!is_one_block()) find_flat_lines();
}

void CostTable::find_flat_lines() {
  const Range tail{layout_.tail_blocks.front().low, layout_.tail_blocks.back().high};
  const Range head{layout_.head_blocks.front().low, layout_.head_blocks.back().high};
  const double least = at(tail.low, head.high);
  flat_from_.reserve(layout_.tail_blocks.size() + layout_.head_blocks.size());
  for (const Range block : layout_.tail_blocks) {
    flat_from_.push_back(
        first_where(head, [&](Label label) { return at(block.high, label) == least; }));
  }
  for (const Range block : layout_.head_blocks) {
    flat_from_.push_back(
        first_where(tail, [&](Label label) { return at(label, block.low) != least; }) - 1);
  }
}

void CostTable::store_diagonals(const Costs& costs, CostId id) {
  lines_.reserve(2 * layout_.tail_blocks.size() * layout_.head_blocks.size());
  double* next = cells_;
  for (const Range tail : layout_.tail_blocks) {
    for (const Range head : layout_.head_blocks) {
      const std::size_t count = tail.size() + head.size() - 1;
      costs.fill_diagonals(id, tail, head, next);
      std::reverse_copy(next, next + count, next + count);
      lines_.push_back({next + tail.size() - 1, -1});
      lines_.push_back({next + count + head.size() - 1, -1});
      next += 2 * count;
    }
  }
}

void CostTable::store_cells(const Costs& costs, CostId id) {
  const Range tail = layout_.tail_blocks.front();
  const Range head = layout_.head_blocks.front();
  const std::size_t row_stride = padded(head.size());
  const std::size_t column_stride = padded(tail.size());
  double* const rows = cells_;
  double* const columns = rows + layout_.cells;
  Labels tails(tail.size());
  std::iota(tails.begin(), tails.end(), tail.low);
  costs.fill(id, End::head, tails, head.low, head.size(), row_stride, rows);
  for (std::size_t column = 0; column < head.size(); ++column) {
    for (std::size_t row = 0; row < tail.size(); ++row) {
      columns[column * column_stride + row] = rows[row * row_stride + column];
    }
  }
  lines_ = {{rows, static_cast<std::ptrdiff_t>(row_stride)},
            {columns, static_cast<std::ptrdiff_t>(column_stride)}};
}

}  // namespace stockade::solver
