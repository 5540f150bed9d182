// The vector operations of min-sum message passing: the belief update of relaxation.hpp and the
// min-plus products of message.hpp, in the notation of those two.

#pragma once

#include <cstddef>
#include <span>

#include "solver/cost_table.hpp"

namespace stockade::solver {

/// Stands for infinity in messages, which are subtracted from one another. Far above any cost.
inline constexpr double big_m = 1e290;

/// Consecutive sending labels, with their lines of a cost function.
struct MatrixBlock {
  const double* in = nullptr;
  std::size_t count = 0;
  Lines lines;
};

/// The inner loops, for the best SIMD target of this processor. All targets give the same bits.
/// Arrays hold whole vectors.
struct Kernels {
  /// Sets `sum` to `unary` plus `count` consecutive rows, and returns its least value.
  double (*add_rows)(const double* unary, const double* rows, std::size_t count, std::size_t stride,
                     double* sum);
  /// Adds `count` cells of a line to `sums`, which need not hold whole vectors.
  void (*add_line)(const double* line, std::size_t count, double* sums);
  /// Where the least of `count` values first stands. They need not be whole vectors.
  std::size_t (*place_of_least)(const double* values, std::size_t count);
  /// How many values are no more than `limit`.
  double (*count_up_to)(const double* values, std::size_t count, double limit);
  /// Makes `unary` infinite where the value is above `limit`.
  void (*remove_above)(const double* values, std::size_t count, double limit, double* unary);
  /// Going up (1) or down (-1) through `count` cells, makes infinite each that is not below all
  /// before it. They need not be whole vectors.
  void (*keep_undominated)(double* unary, std::size_t count, int direction);
  /// out = weight * (sum - least) - message, at most `big_m`.
  void (*weigh_belief)(const double* sum, double least, double weight, const double* message,
                       std::size_t stride, double* out);
  /// out[j] is the least in[i] with i <= j + shift.
  void (*prefix_min)(const double* in, std::size_t in_stride, std::size_t shift,
                     std::size_t out_stride, double* out);
  /// out[j] is the least in[i] with i >= j - shift.
  void (*suffix_min)(const double* in, std::size_t in_stride, std::size_t shift,
                     std::size_t out_stride, double* out);
  /// out[j] is the least in[i] + lines[i][j] of all the matrix blocks.
  void (*min_plus)(std::span<const MatrixBlock> blocks, std::size_t out_stride, double* out);
  /// Lowers the `tile` cells of `best` to the least values[i] + lines[i][j].
  void (*min_plus_tile)(const double* values, const double* const* lines, std::size_t count,
                        double* best);
  /// Whether value + line[j] is below best[j] anywhere in a tile.
  bool (*improves_tile)(double value, const double* line, const double* best);
};

/// The receiving labels that bisection treats together. More share the work of halving, and fewer
/// are ruled out sooner.
inline constexpr std::size_t tile = 2 * lanes;

const Kernels& kernels();

}  // namespace stockade::solver
