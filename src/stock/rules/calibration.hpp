// Calibration by validation, a pooled form of conformal prediction. A model fitted to a short
// history misjudges its own error, so stock sized for a level a does not deliver a. Each history is
// split at several origins, a gamma is fitted before each and scored after it, and the nominal
// level is moved until the pooled out-of-sample service meets the target.
//
// A history is read in one of three ways (demand/observed_spread.hpp): by the errors of its past
// forecasts where targets follow a forecast; whole where other figures set the mean, or the target
// is a fill rate, which turns on rare lumps; and else with more weight on recent periods.

#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "model/forecast/past_errors.hpp"
#include "stock/rules/like_stages.hpp"
#include "stock/rules/trials.hpp"

namespace stockade::stock {

/// A period's demand, as a stage's history shows it.
struct LearntDemand {
  double mean = 0;
  std::function<double(double)> variance;  ///< For each period of this time. For one thread.
};

class Calibration {
 public:
  /// The network must outlive this, and this what demand() returns. See Scope for `above_history`.
  explicit Calibration(const Network& network, bool above_history = false);

  /// All the history that the stage serves. The other two need some.
  std::span<const double> series(StageId id) const { return pooled_.of(id); }
  /// The level to size for, so that the target is what gets delivered.
  double nominal_level(StageId id) const { return levels_[id]; }
  LearntDemand demand(StageId id) const;

 private:
  /// Each way of reading, for the stages that supply others and for those that do not.
  static constexpr std::size_t group_count = 6;

  std::size_t group_of(StageId id) const;
  /// Whether the stage keeps at least its target and the variance of independent periods.
  bool is_only_raised(StageId id) const;
  Observed observed(StageId id) const;
  void calibrate(std::span<const StageId> group, bool above_history);

  const Network& network_;
  demand::PooledSeries pooled_;
  std::vector<demand::Reading> readings_;
  model::ErrorFit errors_;
  std::array<LikeStages, group_count> like_stages_;
  std::vector<double> levels_;
};

}  // namespace stockade::stock
