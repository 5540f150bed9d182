#include "stock/rules/like_stages.hpp"

#include <algorithm>
#include <cmath>

namespace stockade::stock {
namespace {

constexpr std::size_t fewest_like_stages = 20;
/// That of the log of a normal sample's deviation. Forecast errors have heavy tails, and streaks.
constexpr double noise_of_demand = 0.5;
constexpr double noise_of_errors = 2;
constexpr double least_real_variance = 0.01;
/// In deviations of the noise.
constexpr double longest_move = 1.5;

}  // namespace

Sighting::Sighting(Observed& stage, double periods)
    : variance(stage.spread.variance(stage.spread.window(periods))) {
  if (!(variance > 0 && stage.size > 0)) return;
  log_size = std::log(stage.size);
  log_deviation = std::log(variance) / 2;
  evidence = stage.spread.evidence(stage.spread.window(periods));
}

Survey::Survey(std::size_t stages, demand::Reading reading, double longest) : reading_(reading) {
  if (stages < fewest_like_stages || reading == demand::Reading::whole) return;
  for (std::size_t periods = 1; by_time_.empty() || double(periods) < 2 * longest; periods *= 2)
    by_time_.emplace_back(stages);
}

void Survey::add(std::size_t place, Observed& stage) {
  ++added_;
  for (std::size_t rung = 0; rung < by_time_.size(); ++rung)
    by_time_[rung][place] = {stage, static_cast<double>(std::size_t{1} << rung)};
}

LikeStages::LikeStages(const Survey& survey)
    : noise_(survey.reading_ == demand::Reading::errors ? noise_of_errors : noise_of_demand) {
  if (survey.added_ < fewest_like_stages) return;
  for (const std::vector<Sighting>& points : survey.by_time_) lines_.push_back(fit(points));
}

LikeStages::Line LikeStages::fit(std::vector<Sighting> points) const {
  std::erase_if(points, [](const Sighting& point) { return point.evidence == 0; });
  const auto mean_of = [&](const auto& figure) {
    double sum = 0;
    double weight = 0;
    for (const Sighting& point : points) {
      sum += point.evidence * figure(point);
      weight += point.evidence;
    }
    return weight > 0 ? sum / weight : 0;
  };
  const double size = mean_of([](const Sighting& point) { return point.log_size; });
  const double spread =
      mean_of([&](const Sighting& point) { return std::pow(point.log_size - size, 2); });
  const double joint =
      mean_of([&](const Sighting& point) { return (point.log_size - size) * point.log_deviation; });
  // Stages of nearly one size say little of the slope.
  const double slope = spread > 1e-6 ? std::clamp(joint / spread, -1.0, 1.5) : 0;
  const auto level = [&](const Sighting& point) {
    return point.log_deviation - slope * point.log_size;
  };
  const double intercept = mean_of(level);
  const double real = mean_of([&](const Sighting& point) {
    return std::pow(level(point) - intercept, 2) - noise_ / point.evidence;
  });
  return {intercept, slope, std::max(real, least_real_variance)};
}

double LikeStages::variance(Observed& stage, double periods) const {
  return lines_.empty() ? stage.spread.variance(stage.spread.window(periods))
                        : variance(Sighting(stage, periods), periods);
}

double LikeStages::variance(const Sighting& point, double periods) const {
  if (lines_.empty() || point.evidence == 0) return point.variance;
  const double noise = noise_ / point.evidence;
  const auto move_to = [&](const Line& line) {
    const double away = line.intercept + line.slope * point.log_size - point.log_deviation;
    return away * noise / (line.variance + noise);
  };
  const double rung = std::min(std::log2(std::max(periods, 1.0)), double(lines_.size() - 1));
  const auto below = static_cast<std::size_t>(rung);
  const double move =
      std::lerp(move_to(lines_[below]), move_to(lines_[std::min(below + 1, lines_.size() - 1)]),
                rung - static_cast<double>(below));
  const double limit = longest_move * std::sqrt(noise);
  return std::exp(2 * (point.log_deviation + std::clamp(move, -limit, limit)));
}

}  // namespace stockade::stock
