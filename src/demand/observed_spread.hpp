// The spread of demand over a length of time, as sums that long showed it: trends, seasons and
// streaks included. Neighbouring periods are far from independent, so one period's will not do.

#pragma once

#include <memory>
#include <span>
#include <vector>

#include "demand/series.hpp"

namespace stockade::demand {

/// How a series is read.
enum class Reading {
  /// All periods count alike.
  whole,
  /// Recent periods count for more, in the mean as well: the weight halves in each quarter.
  recent,
  /// The same for the errors of a forecast. They are measured from 0, so that a bias counts, and by
  /// their mean size, so that a few wild ones do not decide.
  errors
};

struct PeriodWeights;

class ObservedSpread {
 public:
  ObservedSpread(std::span<const double> series, Reading reading);

  double mean() const { return mean_; }
  /// The whole periods that stand for this time. Over half the series is scaled from the half.
  std::size_t window(double periods) const;
  /// For each period of a window. It remembers its answers.
  double variance(std::size_t window);
  /// How many separate observations that rests on.
  double evidence(std::size_t window) const;

 private:
  using WeightedSum = double (*)(const Runs&, const double* weights);

  /// The weighted mean of a `measure` of their totals, over all unbroken runs of `length` periods.
  double mean_over_runs(std::size_t length, WeightedSum measure) const;

  Reading reading_;
  std::shared_ptr<const PeriodWeights> weights_;
  double mean_;
  RunningTotals totals_;
  std::size_t count_;
  std::size_t sales_;
  std::vector<double> known_;  ///< By window. NaN until asked for.
};

}  // namespace stockade::demand
