#include "stock/rules/trials.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "base/parallel.hpp"
#include "model/forecast/past_errors.hpp"
#include "stock/rules/gamma_needs.hpp"
#include "stock/rules/like_stages.hpp"
#include "stock/rules/stage_need.hpp"

namespace stockade::stock {
namespace {

constexpr std::size_t fewest_fitted_periods = 4;

/// A trial that has yet to learn its variance from like stages.
struct Draft {
  Trial trial;
  Observed fitted;
  double unit = 1;  ///< Of the fitted series, in the mean period.
};

/// The same, with no more of the fitted series than that takes.
struct Sighted {
  Trial trial;
  Sighting seen;
  double unit = 1;
};

/// The periods of a fold.
struct Cut {
  std::size_t start;
  std::size_t end;

  Cut(Fold fold, std::size_t periods)
      : start(static_cast<std::size_t>(std::round(fold.start * static_cast<double>(periods)))),
        end(static_cast<std::size_t>(std::round(fold.end * static_cast<double>(periods)))) {}

  std::vector<double> fitted(std::span<const double> series) const {
    std::vector<double> part(series.begin(), series.end());
    std::ranges::fill(std::span(part).subspan(start, end - start), NAN);
    if (end == series.size()) part.resize(start);
    return part;
  }
  std::vector<double> scored(std::span<const double> series) const {
    const auto part = series.subspan(start, end - start);
    return {part.begin(), part.end()};
  }
};

double own_periods(const Stage& stage) { return std::round(stage.lead_time + stage.review_period); }

Trial trial_on(const Stage& stage, std::span<const double> scored) {
  const double periods = std::clamp(own_periods(stage), 1.0, static_cast<double>(scored.size()));
  return {.periods = periods,
          .review = std::min(review_interval(stage), periods),
          .scored = {scored, 0}};
}

/// The safety stock that a plan tuned on the `fitted` series holds, whatever the rule says.
double seen_need(const TrialGroup& group, StageId id, std::span<const double> fitted,
                 double periods) {
  const Target& target = group.network.profile(id).target;
  if (!group.above_history || group.reading == demand::Reading::whole ||
      target.kind != TargetKind::service_level)
    return 0;
  const demand::RunningTotals totals(fitted, demand::series_moments(fitted).mean);
  const auto length = static_cast<std::size_t>(periods);
  std::vector<double> sums;
  for (std::size_t end = length; end <= fitted.size(); ++end) {
    if (totals.is_unbroken(end - length, end)) sums.push_back(totals.total(end - length, end));
  }
  if (sums.empty()) return 0;
  const auto rank =
      sums.begin() + static_cast<std::ptrdiff_t>(target.level * static_cast<double>(sums.size()));
  std::ranges::nth_element(sums, rank);
  // Whole units must stay whole, whatever the rounding of the mean.
  return std::max(*rank, 0.0) * (1 + 1e-9);
}

std::optional<Draft> steady_draft(const TrialGroup& group, StageId id, Fold fold) {
  const std::span<const double> series = group.pooled.of(id);
  const Cut cut(fold, series.size());
  // Only the errors of forecasts are scored before their end.
  const std::span<const double> fitted = series.first(cut.start);
  const demand::SeriesMoments seen = demand::series_moments(fitted);
  if (seen.count < fewest_fitted_periods || cut.start == cut.end) return {};
  if (!has_spread(seen.mean, seen.variance)) return {};
  Draft draft{trial_on(group.network.stage(id), series.subspan(cut.start, cut.end - cut.start)),
              {{fitted, group.reading}}};
  draft.trial.mean = draft.fitted.size = draft.fitted.spread.mean();
  draft.trial.least_base_stock =
      seen.mean * draft.trial.periods + seen_need(group, id, fitted, draft.trial.periods);
  return draft;
}

double average(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

void add_windows(Trial& trial, std::span<const double> forecast, std::vector<double> deviations) {
  const double usual = average(deviations);
  for (double& deviation : deviations) deviation *= deviation;
  const demand::RunningTotals forecasts(forecast, 0);
  const demand::RunningTotals variances(deviations, 0);
  const auto length = static_cast<std::size_t>(trial.periods);
  for (std::size_t end = length; end <= forecast.size(); ++end) {
    trial.forecasts.push_back(forecasts.total(end - length, end));
    trial.scales.push_back(std::sqrt(variances.total(end - length, end) / trial.periods) / usual);
  }
}

std::optional<Draft> forecast_draft(const TrialGroup& group, StageId id, Fold fold) {
  const Stage& stage = group.network.stage(id);
  const Cut cut(fold, stage.history->quantity.size());
  const History early{cut.fitted(stage.history->quantity), cut.fitted(stage.history->forecast)};
  const auto past = model::past_errors(
      early.quantity, early.forecast,
      group.network.data().options.forecast_bias.value_or(ForecastBias::correct));
  if (!past || !(past->floor > 0 && past->sd > 0) || cut.start == cut.end) return {};
  const std::vector<double> errors = model::scaled_errors(early, *past, group.growth);
  if (demand::series_moments(errors).count < fewest_fitted_periods) return {};

  std::vector<double> sold = cut.scored(stage.history->quantity);
  std::vector<double> forecast = cut.scored(demand::forecasts_in_force(*stage.history));
  for (std::size_t period = 0; period < sold.size(); ++period) {
    if (std::isnan(forecast[period])) sold[period] = NAN;
    forecast[period] = std::fmax(past->correction * forecast[period], 0.0);
  }
  const double scale = past->sd / model::usual_error_size(early, *past, group.growth);
  const auto deviations = model::error_deviations(forecast, *past, scale, group.growth);
  Draft draft{
      trial_on(stage, sold), {{errors, group.reading}, past->floor}, average(deviations) / scale};
  draft.trial.mean = average(forecast);
  if (!(draft.unit > 0)) return {};
  draft.trial.least_base_stock = draft.trial.mean * draft.trial.periods +
                                 draft.unit * seen_need(group, id, errors, draft.trial.periods);
  add_windows(draft.trial, forecast, deviations);
  return draft;
}

double steady_position(const Trial& trial, double stock) {
  return std::max(trial.mean * trial.periods + stock, trial.least_base_stock);
}

/// Whether every window counts, and has the same position.
bool is_plain(const Trial& trial) {
  return trial.forecasts.empty() && trial.scored.gap_count() == 0;
}

/// Calls `visit(first, position)` for each window that can be scored.
template <class Visit>
void replay(const Trial& trial, double stock, const Visit& visit) {
  const auto length = static_cast<std::size_t>(trial.periods);
  const bool moves = !trial.forecasts.empty();
  double position = steady_position(trial, stock);
  const double held = position - trial.mean * trial.periods;
  for (std::size_t first = 0; first + length <= trial.scored.periods(); ++first) {
    if (moves) {
      // No order is negative, so what a falling target leaves over protects too.
      const double left = first > 0 ? position - trial.scored.total(first - 1, first) : 0;
      position = std::max(left, trial.forecasts[first] + held * trial.scales[first]);
      // No level would put stock here.
      if (trial.scales[first] == 0) continue;
    }
    if (trial.scored.is_unbroken(first, first + length)) visit(first, position);
  }
}

/// These two give NaN if there is nothing to score.
double score_cycles(const Trial& trial, double stock) {
  const auto length = static_cast<std::size_t>(trial.periods);
  if (const demand::Runs runs = trial.scored.runs(length); is_plain(trial))
    return demand::count_within(runs, steady_position(trial, stock)) /
           static_cast<double>(runs.count);
  double cycles = 0;
  double met = 0;
  replay(trial, stock, [&](std::size_t first, double position) {
    ++cycles;
    met += trial.scored.total(first, first + length) <= position ? 1 : 0;
  });
  return cycles > 0 ? met / cycles : NAN;
}

double score_fill(const Trial& trial, double stock) {
  const auto length = static_cast<std::size_t>(trial.periods);
  const auto review = static_cast<std::size_t>(trial.review);
  double demand = 0;
  double shortage = 0;
  if (const demand::Runs runs = trial.scored.runs(length); is_plain(trial)) {
    for (std::size_t early = 0; early < review; ++early)
      demand += trial.scored.total(length - review + early, length - review + early + runs.count);
    shortage = demand::late_shortage(runs, review, steady_position(trial, stock));
  } else {
    replay(trial, stock, [&](std::size_t first, double position) {
      const std::size_t end = first + length;
      demand += trial.scored.total(end - review, end);
      shortage += std::max(trial.scored.total(first, end), position) -
                  std::max(trial.scored.total(first, end - review), position);
    });
  }
  return demand > 0 ? std::clamp(1 - shortage / demand, 0.0, 1.0) : NAN;
}

void score_trials(std::span<const Trial> trials, const Target& nominal, std::span<double> scores) {
  const LateTime on_time;
  std::vector<double> stocks(trials.size());
  GammaNeeds& needs = gamma_needs();
  for (std::size_t index = 0; index < trials.size(); ++index) {
    const Trial& trial = trials[index];
    needs.ask({trial.mean, trial.variance, trial.variance / trial.mean}, trial.periods, on_time,
              {.review_demand = trial.mean * trial.review}, nominal, stocks[index]);
  }
  needs.solve();
  const auto score = nominal.kind == TargetKind::service_level ? score_cycles : score_fill;
  for (std::size_t index = 0; index < trials.size(); ++index)
    scores[index] = score(trials[index], stocks[index]);
}

}  // namespace

bool has_spread(double mean, double variance) {
  return mean > 0 && variance > 1e-10 * mean * mean && variance < 1e30 * mean * mean;
}

std::vector<Trial> make_trials(const TrialGroup& group, Fold fold) {
  const auto draft_of = group.reading == demand::Reading::errors ? forecast_draft : steady_draft;
  double longest = 1;
  for (const StageId id : group.stages) {
    const auto periods = static_cast<double>(group.pooled.of(id).size());
    longest = std::max(longest, std::min(own_periods(group.network.stage(id)), periods));
  }
  Survey survey(group.stages.size(), group.reading, longest);
  std::vector<std::optional<Sighted>> made(group.stages.size());
  parallel_for(made.size(), 64, [&](std::size_t at) {
    std::optional<Draft> draft = draft_of(group, group.stages[at], fold);
    if (!draft) return;
    survey.add(at, draft->fitted);
    const Sighting seen(draft->fitted, draft->trial.periods);
    made[at] = {std::move(draft->trial), seen, draft->unit};
  });
  const LikeStages like(survey);
  std::vector<Trial> trials;
  trials.reserve(made.size());
  for (std::optional<Sighted>& sighted : made) {
    if (!sighted) continue;
    auto& [trial, seen, unit] = *sighted;
    trial.variance = unit * unit * like.variance(seen, trial.periods);
    trial.weight = fold.end - fold.start;
    if (has_spread(trial.mean, trial.variance)) trials.push_back(std::move(trial));
  }
  return trials;
}

double mean_service(std::span<const Trial> trials, const Target& nominal) {
  std::vector<double> scores(trials.size());
  parallel_ranges(trials.size(), 256, [&](std::size_t first, std::size_t last) {
    score_trials(trials.subspan(first, last - first), nominal, std::span(scores).subspan(first));
  });
  double delivered = 0;
  double weight = 0;
  for (std::size_t at = 0; at < trials.size(); ++at) {
    if (std::isnan(scores[at])) continue;
    delivered += trials[at].weight * scores[at];
    weight += trials[at].weight;
  }
  return weight > 0 ? delivered / weight : 1;
}

}  // namespace stockade::stock
