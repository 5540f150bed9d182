#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "base/uninitialised.hpp"
#include "demand/sums.hpp"
#include "stockade/network.hpp"

namespace stockade::demand {

// A series is demand by period, with NaN for a missing one.

struct SeriesMoments {
  std::size_t count = 0;
  double mean = 0;
  double variance = 0;  ///< Of the sample (n - 1); 0 for fewer than two values.
};

SeriesMoments series_moments(std::span<const double> series);

std::vector<double> without_gaps(std::vector<double> series);

/// The totals of a series' runs of periods, less a `mean` for each period.
class RunningTotals {
 public:
  RunningTotals(std::span<const double> series, double mean);

  std::size_t periods() const { return totals_.size() - 1; }
  std::size_t gap_count() const { return gaps_.empty() ? 0 : gaps_.back(); }
  /// Of the periods from `first` to before `end`. A gap counts as the mean.
  double total(std::size_t first, std::size_t end) const { return totals_[end] - totals_[first]; }
  bool is_unbroken(std::size_t first, std::size_t end) const {
    return gaps_.empty() || gaps_[first] == gaps_[end];
  }
  /// All that are this long, broken or not.
  Runs runs(std::size_t length) const {
    return {totals_.data(), totals_.size() - std::min(length, totals_.size()), length};
  }

 private:
  Uninitialised<double> totals_;
  std::vector<std::size_t> gaps_;  ///< Before each period. Empty if there are none.
};

/// The history with the mean and deviation of `demand`. That is the history itself, unless it has a
/// forecast, whose errors then give the shape, or the stage's row states other figures.
std::vector<double> demand_series(const History& history, const Demand& demand);

/// Whether demand_series() is the history's own quantities.
bool is_as_sold(const History& history, const Demand& demand);

/// For each period, its forecast or else the one before. NaN before the first period that has a
/// forecast or a sale, and after the last, when the item was not on sale.
std::vector<double> forecasts_in_force(const History& history);

}  // namespace stockade::demand
