// Storage for one pairwise cost theta_uv (problem.hpp) as a matrix. A line is a row or a column.
//
// The matrix is made of Toeplitz blocks: within each, theta_uv depends on x_u - x_v alone. An m by
// n block thus takes m + n - 1 numbers, one for each diagonal, and its lines are overlapping
// windows on them.

#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "solver/problem.hpp"

namespace stockade::solver {

/// Line `i` starts at `first + i * step`, and may be read in whole tiles.
struct Lines {
  const double* first = nullptr;
  std::ptrdiff_t step = 0;

  const double* operator[](std::ptrdiff_t line) const { return first + line * step; }
};

/// How a cost function would be stored for given ranges: as blocks, in each of which it depends on
/// the difference of the labels alone and takes one line, or cell by cell where that is less work.
struct TableLayout {
  TableLayout(const Costs& costs, CostId id, Range tail, Range head);

  /// For both directions, and the whole vectors that are written past them.
  std::size_t room() const { return padded(2 * cells + 2 * lanes); }

  std::vector<Range> tail_blocks;
  std::vector<Range> head_blocks;
  bool by_cell = false;
  std::size_t cells = 0;  ///< For each of the two directions.
  std::size_t work = 0;   ///< To fill it, counted in cells.
};

/// A cost function stored by rows and by columns.
class CostTable {
 public:
  /// `cells` has the layout's room, holds zeros, and must outlive it.
  CostTable(const Costs& costs, CostId id, TableLayout layout, double* cells);

  std::span<const Range> blocks(End end) const {
    return end == End::tail ? layout_.tail_blocks : layout_.head_blocks;
  }
  bool is_one_block() const { return lines_.size() == 2; }
  bool is_diagonal() const { return is_one_block() && !layout_.by_cell; }
  std::size_t block_of(End end, Label label) const {
    std::size_t block = 0;
    while (blocks(end)[block].high < label) ++block;
    return block;
  }

  /// One line for each label of the other end from `fixed` on, each starting at label `first`.
  /// They hold within the given blocks of those two labels.
  Lines lines(End varying, std::size_t fixed_block, Label fixed, std::size_t block,
              Label first) const {
    const std::size_t across = layout_.head_blocks.size();
    const Lines& all = varying == End::head ? lines_[2 * (fixed_block * across + block)]
                                            : lines_[2 * (block * across + fixed_block) + 1];
    return {all[fixed - blocks(opposite(varying))[fixed_block].low] +
                (first - blocks(varying)[block].low),
            all.step};
  }
  Lines lines(End varying, Label fixed, Label first) const {
    return lines(varying, block_of(opposite(varying), fixed), fixed, block_of(varying, first),
                 first);
  }
  double at(Label tail, Label head) const { return *lines(End::head, tail, head).first; }
  /// For a block of the `varying` end, a label of the other. From it on in the direction in which
  /// the cost falls, each line is constant. It lies past the range if none is.
  Label flat_from(End varying, std::size_t block) const {
    return flat_from_[varying == End::tail ? block : layout_.tail_blocks.size() + block];
  }

 private:
  void find_flat_lines();
  void store_diagonals(const Costs& costs, CostId id);
  void store_cells(const Costs& costs, CostId id);

  TableLayout layout_;
  double* cells_;
  Labels flat_from_;          ///< For the tail's blocks, then the head's. Empty for one block.
  std::vector<Lines> lines_;  ///< Rows, then columns, for each pair of blocks.
};

/// The labels that two ranges share. Its low end is above its high end if there are none.
inline Range overlap(Range first, Range second) {
  return {std::max(first.low, second.low), std::min(first.high, second.high)};
}

}  // namespace stockade::solver
