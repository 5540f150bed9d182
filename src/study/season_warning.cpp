// A pattern is what the past could have foreseen: a straight line, the same period a year before,
// or the period just before. It is clear if it explains much of the variance, and more than chance
// would. Its cost is a normal approximation, meant to show the order of size.

#include "study/season_warning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/number_text.hpp"
#include "base/parallel.hpp"
#include "base/special_functions.hpp"
#include "demand/series.hpp"
#include "model/words.hpp"

namespace stockade::study {
namespace {

constexpr std::size_t fewest_for_pattern = 18;
/// In slow demand, a few sales that fall together would pass for a pattern.
constexpr double least_selling_share = 0.6;
constexpr double clear_share = 0.5;
/// In standard errors, so that chance gives no warning in thousands of stages.
constexpr double clear_significance = 5;
/// The mean of the highest fifth of a sine wave, and the end of a line, in their deviations.
constexpr double season_peak = 1.32;
constexpr double trend_end = 1.73;

struct Pattern {
  double share = 0;  ///< Of the variance that it explains.
  double peak = 0;   ///< In its deviations above the mean. Negative for a falling trend.
  const char* name = "";
};

/// 0 unless it is significant. Pairs with a NaN are left out.
double clear_correlation(std::span<const double> series, std::span<const double> other) {
  const double sum = demand::sum_of(series);
  const double other_sum = demand::sum_of(other);
  if (std::isnan(sum + other_sum)) {
    std::vector<double> known;
    std::vector<double> other_known;
    for (std::size_t at = 0; at < series.size(); ++at) {
      if (std::isnan(series[at] + other[at])) continue;
      known.push_back(series[at]);
      other_known.push_back(other[at]);
    }
    return known.size() < series.size() ? clear_correlation(known, other_known) : 0;
  }
  const auto count = static_cast<double>(series.size());
  const double squares = demand::sum_of_squares(series, 0);
  const double other_squares = demand::sum_of_squares(other, 0);
  const double products = demand::weighted_sum(series, other);
  const double spreads =
      (count * squares - sum * sum) * (count * other_squares - other_sum * other_sum);
  if (count < 4 || !(spreads > 0)) return 0;
  const double correlation =
      std::clamp((count * products - sum * other_sum) / std::sqrt(spreads), -0.9999, 0.9999);
  const bool is_clear =
      std::atanh(std::abs(correlation)) * std::sqrt(count - 3) > clear_significance;
  return is_clear ? correlation : 0;
}

double lag_correlation(std::span<const double> series, std::size_t lag) {
  if (lag >= series.size()) return 0;
  return clear_correlation(series.subspan(lag), series.first(series.size() - lag));
}

std::vector<std::size_t> year_lengths(std::optional<Period> period) {
  if (!period) return {12, 52};
  return {std::size_t(period == Period::month ? 12 : (period == Period::week ? 52 : 364))};
}

Pattern pattern_of(std::span<const double> series, std::optional<Period> period) {
  const demand::SeriesMoments seen = demand::series_moments(series);
  const auto sales = std::ranges::count_if(series, [](double sold) { return sold > 0; });
  if (seen.count < fewest_for_pattern || seen.variance <= 1e-6 * seen.mean * seen.mean ||
      static_cast<double>(sales) < least_selling_share * static_cast<double>(seen.count))
    return {};
  std::vector<double> times(series.size());
  std::iota(times.begin(), times.end(), 0);
  const double line = clear_correlation(series, times);
  if (line * line >= clear_share) return {line * line, std::copysign(trend_end, line), "trend"};
  for (const std::size_t year : year_lengths(period)) {
    if (const double share = lag_correlation(series, year); share >= clear_share)
      return {share, season_peak, "season"};
  }
  const double share = lag_correlation(series, 1);
  return share >= clear_share ? Pattern{share, season_peak, "season or long swings"} : Pattern{};
}

std::string cost_words(const Plan& plan, StageId id, const Pattern& pattern) {
  const StagePlan& planned = plan.stages[id];
  const History& history = *plan.network.stage(id).history;
  const double variance = demand::series_moments(history.quantity).variance;
  const double time = planned.net_lead_time;
  const double excess = time * pattern.peak * std::sqrt(pattern.share * variance);
  std::string words = fmt::format("at {}", plan.network.name(id));
  if (excess < 0) {
    words +=
        fmt::format(", the base stock is about {} units above today's demand", amount(-excess));
  } else if (time > 0) {
    const double deviation = std::sqrt(time * (1 - pattern.share) * variance);
    words += fmt::format(", cycle service falls to about {:.0f}% when demand is high",
                         100 * normal_tail((excess - planned.safety_stock) / deviation));
  }
  if (!history.forecast.empty() && !history.forecast_is_pattern) return words;
  return words + fmt::format(", and a forecast could cut the error to cover by about {:.0f}%",
                             100 * (1 - std::sqrt(1 - pattern.share)));
}

}  // namespace

std::optional<Problem> season_warning(const Plan& plan) {
  const Network& network = plan.network;
  if (network.horizon() > 0 || !network.has_history()) return {};
  const std::vector<StageId> from_history = indices_where(network.size(), [&](StageId id) {
    return network.stage(id).history && !network.stage(id).demand_mean;
  });
  std::vector<Pattern> patterns(network.size());
  parallel_for(from_history.size(), 64, [&](std::size_t at) {
    const StageId id = from_history[at];
    patterns[id] = pattern_of(network.stage(id).history->quantity, network.settings().period);
  });
  std::vector<StageId> stages;
  for (const StageId id : network.order()) {
    if (patterns[id].share > 0) stages.push_back(id);
  }
  if (stages.empty()) return {};
  std::ranges::stable_sort(stages, std::greater(),
                           [&](StageId id) { return plan.stages[id].safety_stock_cost; });
  const StageId worst = stages.front();
  return Problem{
      .severity = Severity::warning,
      .file = network.data().origin.demand,
      .message = fmt::format("the history has a clear {} ({}), and the stock stands still: {}",
                             patterns[worst].name, model::first_and_count(network, stages),
                             cost_words(plan, worst, patterns[worst])),
      .remedy = "Add a forecast table, for targets that follow it"};
}

}  // namespace stockade::study
