#include "demand/observed_spread.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "base/per_thread.hpp"

namespace stockade::demand {

struct PeriodWeights {
  std::vector<double> each;
  RunningTotals totals;
};

namespace {

constexpr double halvings = 4;

using Weights = std::shared_ptr<const PeriodWeights>;

/// Series of one length share their weights, and there are only a few lengths.
Weights weights_of(std::size_t periods, Reading reading) {
  constexpr std::size_t most_kept = 16;
  const bool is_even = reading == Reading::whole;
  auto& kept = per_thread<std::map<std::pair<std::size_t, bool>, Weights>, struct KeptWeights>();
  if (kept.size() > most_kept) kept.clear();
  Weights& known = kept[{periods, is_even}];
  if (known) return known;
  std::vector<double> weights(periods, 1);
  for (std::size_t period = 1; period < periods && !is_even; ++period)
    weights[period] = weights[period - 1] * std::exp2(halvings / static_cast<double>(periods));
  return known = std::make_shared<const PeriodWeights>(PeriodWeights{weights, {weights, 0}});
}

double weighted_mean(std::span<const double> series, std::span<const double> weights) {
  double sum = weighted_sum(series, weights);
  double total = sum_of(weights);
  if (std::isnan(sum)) {
    sum = total = 0;
    for (std::size_t period = 0; period < series.size(); ++period) {
      if (std::isnan(series[period])) continue;
      sum += weights[period] * series[period];
      total += weights[period];
    }
  }
  return total > 0 ? sum / total : 0;
}

}  // namespace

ObservedSpread::ObservedSpread(std::span<const double> series, Reading reading)
    : reading_(reading),
      weights_(weights_of(series.size(), reading)),
      mean_(reading == Reading::errors ? 0 : weighted_mean(series, weights_->each)),
      totals_(series, mean_),
      count_(series.size() - totals_.gap_count()),
      sales_(count_of_sales(series)) {}

double ObservedSpread::mean_over_runs(std::size_t length, WeightedSum measure) const {
  const Runs runs = totals_.runs(length);
  if (runs.count == 0) return 0;
  if (totals_.gap_count() == 0)
    return measure(runs, weights_->each.data()) / weights_->totals.total(0, runs.count);
  auto& weights = per_thread<std::vector<double>, struct KeptUnbroken>();
  weights.resize(runs.count);
  for (std::size_t first = 0; first < runs.count; ++first)
    weights[first] = totals_.is_unbroken(first, first + length) ? weights_->each[first] : 0;
  const double total = sum_of(weights);
  return total > 0 ? measure(runs, weights.data()) / total : 0;
}

std::size_t ObservedSpread::window(double periods) const {
  const std::size_t half = count_ / 2;
  return static_cast<std::size_t>(std::max(1.0, std::min(periods + 0.5, double(half))));
}

double ObservedSpread::variance(std::size_t window) {
  if (known_.size() <= window) known_.resize(2 * window, NAN);
  if (!std::isnan(known_[window])) return known_[window];
  const auto length = static_cast<double>(window);
  double found = 0;
  if (reading_ == Reading::errors) {
    const double size = mean_over_runs(window, weighted_sizes);
    found = size * size * std::numbers::pi / 2 / length;
    if (found == 0 && window > 1) found = variance(1);
  } else {
    found = mean_over_runs(window, weighted_squares) / length;
    const auto count = static_cast<double>(count_);
    found = window > 1 ? std::max(found, variance(1)) : found * count / std::max(count - 1, 1.0);
  }
  return known_[window] = found;
}

double ObservedSpread::evidence(std::size_t window) const {
  return std::max(std::min(double(sales_), double(count_) / double(window)), 1.0);
}

}  // namespace stockade::demand
