// A stage that is fitted on a part of its history and scored on another, as the backtest would.

#pragma once

#include <span>
#include <vector>

#include "demand/observed_spread.hpp"
#include "demand/pooled_series.hpp"

namespace stockade::stock {

struct Trial {
  double mean = 0;
  double variance = 0;  ///< A period, as seen over `periods`.
  double periods = 0;
  double review = 0;
  double weight = 0;
  double least_base_stock = 0;  ///< In the mean period.
  demand::RunningTotals scored;
  /// With a forecast, for the window from each period on: its forecast, and its deviation as a
  /// multiple of that of the mean period.
  std::vector<double> forecasts{};
  std::vector<double> scales{};
};

/// The shares of a history at which its scored part starts and ends. The rest is fitted.
struct Fold {
  double start = 0;
  double end = 1;
};

/// Stages whose histories are read alike.
struct TrialGroup {
  const Network& network;
  const demand::PooledSeries& pooled;
  std::span<const StageId> stages;
  demand::Reading reading;
  double growth;       ///< Of a forecast's error. See model/forecast/past_errors.hpp.
  bool above_history;  ///< See Scope.
};

/// Of those stages that have enough history. Each has the weight of the share that is scored.
std::vector<Trial> make_trials(const TrialGroup& group, Fold fold);

/// The mean service of stock that is sized for the `nominal` target, or 1 if there is none.
double mean_service(std::span<const Trial> trials, const Target& nominal);

/// Whether demand varies enough, beside its mean, for its shape to matter.
bool has_spread(double mean, double variance);

}  // namespace stockade::stock
