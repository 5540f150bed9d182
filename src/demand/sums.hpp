// Sums over a series, for the best SIMD target of this processor. Each keeps eight partial sums, so
// all targets give the same bits.

#pragma once

#include <cstddef>
#include <span>

namespace stockade::demand {

double sum_of(std::span<const double> values);

/// Of their distances from `centre`.
double sum_of_squares(std::span<const double> values, double centre);

/// `weights` are as many as `values`, or more.
double weighted_sum(std::span<const double> values, std::span<const double> weights);

/// How many are neither 0 nor NaN.
std::size_t count_of_sales(std::span<const double> values);

/// Runs of `length` periods, one starting in each period. Run i has the total
/// `running[i + length] - running[i]`.
struct Runs {
  const double* running = nullptr;
  std::size_t count = 0;
  std::size_t length = 0;
};

/// These two are of the runs' totals, with a weight for each run.
double weighted_squares(const Runs& runs, const double* weights);
double weighted_sizes(const Runs& runs, const double* weights);

/// How many totals are no more than `stock`.
double count_within(const Runs& runs, double stock);

/// How much of the totals beyond `stock` arose in the last `review` periods of their runs.
double late_shortage(const Runs& runs, std::size_t review, double stock);

}  // namespace stockade::demand
