#include "stock/rules/safety_factor.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/special_functions.hpp"
#include "demand/series.hpp"
#include "model/capacity.hpp"

namespace stockade::stock {
namespace {

/// The smallest value whose cumulative share reaches `level`.
double observed_quantile(std::vector<double> values, double level) {
  // 0.95 * 20 must give rank 19, whichever way the product is rounded.
  const double rank = std::ceil(level * static_cast<double>(values.size()) - 1e-9);
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(std::max(rank, 1.0)) - 1;
  std::ranges::nth_element(values, place);
  return *place;
}

/// What a forecast foresaw needs no stock, so with one only its errors count.
std::vector<double> observations(const Stage& stage, const Demand& demand) {
  const History& history = *stage.history;
  const bool is_as_stated = stage.demand_mean == demand.mean && stage.demand_sd == demand.sd;
  const bool is_as_sold = history.forecast.empty() && (!stage.forecast || is_as_stated);
  return demand::without_gaps(is_as_sold ? history.quantity
                                         : demand::demand_series(history, demand));
}

/// How far the quantile of one period's demand lies above the mean, in deviations.
double skewed_factor(const Stage& stage, const Demand& demand, double level) {
  if (demand.distribution == Distribution::empirical) {
    const double quantile = observed_quantile(observations(stage, demand), level);
    return (quantile - demand.mean) / demand.sd;
  }
  return gamma_factor(demand.mean / demand.sd, level);
}

}  // namespace

double gamma_factor(double ratio, double level) {
  // With less spread than this a gamma is a normal, and the subtraction would be all rounding.
  if (ratio == 0 || ratio > 1e7) return 0;
  return gamma_quantile(ratio * ratio, level) / ratio - ratio;
}

double normal_factor(double level) {
  // Most stages have the target of the one before.
  thread_local double last_level = 0.5;
  thread_local double last_factor = 0;
  if (level != last_level) {
    last_factor = std::max(0.0, normal_quantile(level));
    last_level = level;
  }
  return last_factor;
}

std::optional<double> chosen_factor(const Network& network, StageId id) {
  const std::vector<MemberLevel>& mix = network.data().mix;
  return mix.empty() || !model::picks_level(network.profile(id)) ? std::nullopt
                                                                 : mix[id].safety_factor;
}

double skew_aware_factor(const Network& network, StageId id) {
  const StageProfile& profile = network.profile(id);
  const double level = profile.target.level;
  if (profile.pooled.distribution == Distribution::normal || profile.pooled.sd == 0) {
    return normal_factor(level);
  }
  return std::max(normal_factor(level), skewed_factor(network.stage(id), profile.pooled, level));
}

}  // namespace stockade::stock
