#include "demand/series.hpp"

#include <algorithm>
#include <cmath>

namespace stockade::demand {
namespace {

std::vector<double> forecast_errors(const History& history) {
  if (!history.scaled_errors.empty()) return history.scaled_errors;
  std::vector<double> errors(history.forecast.size());
  for (std::size_t period = 0; period < errors.size(); ++period) {
    errors[period] = history.quantity[period] - history.forecast[period];
  }
  return errors;
}

bool has_moments(const SeriesMoments& seen, const Demand& demand) {
  const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-12 * std::abs(a); };
  return same(seen.mean, demand.mean) && same(std::sqrt(seen.variance), demand.sd);
}

}  // namespace

SeriesMoments series_moments(std::span<const double> series) {
  SeriesMoments moments{series.size(), sum_of(series)};
  if (std::isnan(moments.mean)) {
    const std::vector<double> known = without_gaps({series.begin(), series.end()});
    if (known.size() < series.size()) return series_moments(known);
  }
  moments.mean /= static_cast<double>(std::max<std::size_t>(moments.count, 1));
  if (moments.count < 2) return moments;
  moments.variance = sum_of_squares(series, moments.mean) / static_cast<double>(moments.count - 1);
  return moments;
}

std::vector<double> without_gaps(std::vector<double> series) {
  // A sum tells much sooner that there is none.
  if (std::isnan(sum_of(series)))
    std::erase_if(series, [](double value) { return std::isnan(value); });
  return series;
}

RunningTotals::RunningTotals(std::span<const double> series, double mean)
    : totals_(series.size() + 1) {
  double total = totals_[0] = 0;
  for (std::size_t period = 0; period < series.size(); ++period)
    totals_[period + 1] = total += series[period] - mean;
  if (!std::isnan(total)) return;
  total = 0;
  for (std::size_t period = 0; period < series.size(); ++period)
    totals_[period + 1] = total += std::isnan(series[period]) ? 0 : series[period] - mean;
  gaps_.reserve(totals_.size());
  gaps_.push_back(0);
  for (const double value : series) gaps_.push_back(gaps_.back() + (std::isnan(value) ? 1 : 0));
}

std::vector<double> demand_series(const History& history, const Demand& demand) {
  std::vector<double> series = forecast_errors(history);
  if (series_moments(series).count < 2) series = history.quantity;
  const SeriesMoments seen = series_moments(series);
  if (has_moments(seen, demand)) return series;
  const double sd = std::sqrt(seen.variance);
  const double stretch = sd > 0 ? demand.sd / sd : 0;
  for (double& value : series) value = demand.mean + (value - seen.mean) * stretch;
  return series;
}

bool is_as_sold(const History& history, const Demand& demand) {
  return history.forecast.empty() && history.scaled_errors.empty() &&
         has_moments(series_moments(history.quantity), demand);
}

std::vector<double> forecasts_in_force(const History& history) {
  std::vector<double> forecasts(history.forecast.size(), NAN);
  double latest = NAN;
  std::size_t filled = 0;
  for (std::size_t period = 0; period < forecasts.size(); ++period) {
    const bool is_known = !std::isnan(history.forecast[period]);
    if (!is_known && !(history.quantity[period] > 0)) continue;
    for (; filled < period; ++filled) forecasts[filled] = latest;
    latest = std::fmax(is_known ? history.forecast[period] : latest, 0.0);
    forecasts[filled++] = latest;
  }
  return forecasts;
}

}  // namespace stockade::demand
