#include "study/backtest/split.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "base/parallel.hpp"
#include "demand/series.hpp"

namespace stockade::study {
namespace {

std::vector<double> first_periods(const std::vector<double>& series, std::size_t periods) {
  const auto early = std::span(series).first(std::min(periods, series.size()));
  return {early.begin(), early.end()};
}

/// Leaves the stage with whatever its row states.
void forget_history(Stage& stage) {
  stage.history = std::make_shared<const History>();
  stage.demand_mean = stage.demand_mean.value_or(0);
  const bool sells = *stage.demand_mean > 0;
  stage.demand_sd = sells ? stage.demand_sd.value_or(0) : 0;
  if (stage.demand_distribution != Distribution::normal) {
    stage.demand_distribution = sells ? Distribution::gamma : Distribution::normal;
  }
}

void cut_history(Stage& stage, std::size_t periods) {
  History early{first_periods(stage.history->quantity, periods),
                first_periods(stage.history->forecast, periods)};
  early.forecast_is_pattern = stage.history->forecast_is_pattern;
  for (const Snapshot& snapshot : stage.history->snapshots) {
    if (static_cast<std::size_t>(snapshot.period) < periods) early.snapshots.push_back(snapshot);
  }
  const demand::SeriesMoments seen = demand::series_moments(early.quantity);
  if (seen.count < 2 || seen.mean <= 0) {
    forget_history(stage);
    return;
  }
  stage.history = std::make_shared<const History>(std::move(early));
}

bool was_forecast(const History& history) {
  return !history.forecast_is_pattern && demand::series_moments(history.forecast).count > 1;
}

/// While the item is on sale, a period without a forecast keeps the one before.
std::shared_ptr<const Forecast> held_out_forecast(const History& history, const Split& split) {
  const std::vector<double> all = demand::forecasts_in_force(history);
  Forecast forecast{std::vector<double>(split.holdout)};
  for (std::size_t period = split.training; period < all.size(); ++period)
    forecast.quantity[period - split.training] = std::isnan(all[period]) ? 0 : all[period];
  return std::make_shared<const Forecast>(std::move(forecast));
}

/// The model's own forecast is for a later time. Without a history, its mean stands in.
void forget_forecast(Stage& stage, const Demand& own) {
  if (std::exchange(stage.forecast, nullptr) == nullptr || stage.history) return;
  stage.demand_mean = own.mean;
  stage.demand_sd = own.sd;
  stage.demand_distribution = own.distribution;
}

}  // namespace

bool has_past_forecasts(const Network& network) {
  return std::ranges::any_of(network.data().stages, [](const Stage& stage) {
    return stage.history && was_forecast(*stage.history);
  });
}

Split split_history(const Network& network, double holdout_share) {
  std::size_t periods = 0;
  for (const Stage& stage : network.data().stages) {
    if (stage.history) periods = std::max(periods, stage.history->quantity.size());
  }
  const auto holdout =
      static_cast<std::size_t>(std::round(holdout_share * static_cast<double>(periods)));
  return {periods - holdout, holdout};
}

Network training_network(const Network& network, const Split& split, DemandRule rule,
                         Foresight foresight) {
  NetworkData data = network.data();
  data.problems.clear();
  data.options.demand_rule = rule;
  data.horizon.clear();
  for (std::size_t period = 1; period <= split.holdout; ++period)
    data.horizon.push_back(std::to_string(split.training + period));
  parallel_for(network.size(), 256, [&](StageId id) {
    Stage& stage = data.stages[id];
    forget_forecast(stage, network.profile(id).own);
    if (stage.history && demand::series_moments(stage.history->quantity).count > 0) {
      cut_history(stage, split.training);
      if (foresight == Foresight::forecasts && was_forecast(*stage.history))
        stage.forecast = held_out_forecast(*network.stage(id).history, split);
    }
    // The stage that it took its target from may not have sold yet.
    const StageProfile& profile = network.profile(id);
    if (profile.customer_facing && !stage.target && !profile.shortage_cost)
      stage.target = profile.target;
  });
  return Network(std::move(data));
}

}  // namespace stockade::study
