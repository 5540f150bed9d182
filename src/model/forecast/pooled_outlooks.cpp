// The forecast that each stage serves, and its error, pooled one period at a time.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/parallel.hpp"
#include "model/forecast/outlooks.hpp"
#include "model/forecast/past_errors.hpp"
#include "model/pooling.hpp"
#include "model/walks.hpp"

namespace stockade::model {
namespace {

void pool_means(const ProfileContext& context) {
  walk_upstream(context.graph, [&](StageId id) {
    Outlook& outlook = context.outlooks[id];
    outlook.mean = outlook.own_mean;
    outlook.mean.resize(context.data.horizon.size(), context.profiles[id].own.mean);
    outlook.variance.resize(outlook.mean.size());
    for (const Link& link : context.graph.customers(id)) {
      const std::vector<double>& served = context.outlooks[link.customer].mean;
      for (std::size_t period = 0; period < served.size(); ++period)
        outlook.mean[period] += link.quantity * served[period];
    }
  });
}

void pool_errors(const ProfileContext& context) {
  parallel_for(context.data.horizon.size(), 8, [&](std::size_t period) {
    std::vector<double> own(context.outlooks.size());
    for (StageId id = 0; id < own.size(); ++id) {
      const std::vector<double>& sd = context.outlooks[id].own_sd;
      own[id] = std::pow(sd.empty() ? context.profiles[id].own.sd : sd[period], 2);
    }
    const auto pooled = pooled_variances(context.graph, own, context.settings.pooling);
    for (StageId id = 0; id < own.size(); ++id) context.outlooks[id].variance[period] = pooled[id];
  });
}

/// The variance of a stage's own error, had its forecasts been made `age` periods ahead.
double variance_at_age(const ProfileContext& context, StageId id, int age) {
  const double variance = std::pow(context.profiles[id].own.sd, 2);
  const History* history = context.data.stages[id].history.get();
  if (context.outlooks[id].basis != ErrorBasis::past_forecasts || history->snapshots.empty())
    return variance;
  const ForecastBias bias = context.data.options.forecast_bias.value_or(ForecastBias::correct);
  const auto own = past_errors(history->quantity, history->forecast, bias);
  const auto aged = past_errors(history->quantity, forecasts_of_age(*history, age), bias);
  return own && aged && own->sd > 0 ? variance * std::pow(aged->sd / own->sd, 2) : variance;
}

/// A supplier with a long lead time works from older forecasts than its customers do.
void age_errors(const ProfileContext& context) {
  int oldest = 0;
  for (const Stage& stage : context.data.stages) {
    if (!stage.history) continue;
    for (const Snapshot& snapshot : stage.history->snapshots)
      oldest = std::max(oldest, snapshot.age);
  }
  std::map<int, std::vector<StageId>> by_age;
  for (StageId id = 0; oldest > 0 && id < context.outlooks.size(); ++id) {
    if (context.graph.customers(id).empty() || context.profiles[id].pooled.sd == 0) continue;
    by_age[std::min(age_needed(context.data.stages[id]), oldest)].push_back(id);
  }
  for (const auto& [age, ids] : by_age) {
    std::vector<double> own(context.outlooks.size());
    parallel_for(own.size(), 256, [&, periods = age](std::size_t id) {
      own[id] = variance_at_age(context, id, periods);
    });
    const auto pooled = pooled_variances(context.graph, own, context.settings.pooling);
    for (const StageId id : ids) {
      double& sd = context.profiles[id].pooled.sd;
      for (double& variance : context.outlooks[id].variance) variance *= pooled[id] / (sd * sd);
      sd = std::sqrt(pooled[id]);
    }
  }
}

void warn_of_scope(const ProfileContext& context) {
  std::vector<StageId> steady;
  std::vector<StageId> inner;
  std::vector<StageId> beyond;
  std::vector<double> path(context.outlooks.size());
  for (const StageId id : context.graph.order()) {
    const Stage& stage = context.data.stages[id];
    const StageProfile& profile = context.profiles[id];
    for (const Link& link : context.graph.suppliers(id))
      path[id] = std::max(path[id], path[link.supplier]);
    path[id] += stage.lead_time + stage.review_period;
    if (profile.own.mean == 0) continue;
    if (!stage.forecast) {
      steady.push_back(id);
      continue;
    }
    if (!stage.history && profile.pooled.mean > profile.own.mean) inner.push_back(id);
    if (path[id] > static_cast<double>(context.data.horizon.size())) beyond.push_back(id);
  }
  for (auto* ids : {&steady, &inner, &beyond}) std::ranges::sort(*ids);
  context.findings.warn(steady, "item", "a stage with demand and no forecast keeps its mean demand",
                        "Add it to the forecast, with 0 if it has ended");
  context.findings.warn(
      inner, "item",
      "a forecast at a stage that also supplies others is counted twice if it includes transfers",
      "Keep only the stage's own customers in its forecast");
  context.findings.warn(
      beyond, "lead_time",
      fmt::format("the forecast ends with {}, before what is ordered now can reach the customer, "
                  "and its last figure is taken to go on",
                  context.data.horizon.back()),
      "Extend the forecast past the sum of the lead times");
}

}  // namespace

void pool_outlooks(const ProfileContext& context) {
  if (context.outlooks.empty() || context.findings.has_errors()) return;
  pool_means(context);
  pool_errors(context);
  age_errors(context);
  const auto varies = [](const std::vector<double>& values) {
    return std::ranges::adjacent_find(values, std::not_equal_to()) != values.end();
  };
  for (Outlook& outlook : context.outlooks)
    outlook.moves = varies(outlook.mean) || varies(outlook.variance);
  warn_of_scope(context);
}

}  // namespace stockade::model
