#include "study/backtest/replay.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "demand/horizon_sum.hpp"
#include "demand/series.hpp"
#include "simulation/run.hpp"
#include "simulation/verdict.hpp"

namespace stockade::study {
namespace {

using simulation::Tick;

bool is_known(double value) { return !std::isnan(value); }

/// The held-out demand of a stage's own customers, with NaN for gaps. A steady plan that was sized
/// on forecast errors meets its mean plus those errors, as if its base stock moved with the
/// forecast.
std::vector<double> held_out(const Network& full, const Network& early, StageId id,
                             const Split& split) {
  const auto& history = full.stage(id).history;
  if (!history || std::ranges::none_of(history->quantity, is_known)) return {};
  const bool follows_forecast = !early.stage(id).forecast &&
                                demand::series_moments(early.stage(id).history->forecast).count > 1;
  std::vector<double> demand(split.holdout, NAN);
  for (std::size_t period = split.training; period < history->quantity.size(); ++period) {
    const double shift =
        follows_forecast ? early.profile(id).own.mean - history->forecast[period] : 0;
    demand[period - split.training] = history->quantity[period] + shift;
  }
  return demand;
}

/// The periods before the first figure, and those up to the last.
std::pair<Tick, Tick> known_span(std::span<const double> series) {
  const auto last = std::find_if(series.rbegin(), series.rend(), is_known).base();
  return {static_cast<Tick>(std::ranges::find_if(series, is_known) - series.begin()),
          static_cast<Tick>(last - series.begin())};
}

class Replay {
 public:
  Replay(const Plan& plan, const Network& full, const Split& split, const BacktestOptions& options,
         Measured measured)
      : experiment_(plan, options.supply, options.seed),
        periods_(static_cast<Tick>(split.holdout)),
        demand_(full.size()),
        measured_(full.size()) {
    experiment_.follow_targets(plan, 1);
    if (measured == Measured::customer_facing && options.supply == Supply::promised)
      experiment_.grouping = simulation::group_customer_facing(plan.network);
    parallel_for(full.size(), 256, [&](StageId id) {
      demand_[id] = held_out(full, plan.network, id, split);
      measured_[id] = known_span(demand_[id]);
      if (demand_[id].empty()) measured_[id].second = periods_;
      if (!plan.network.stage(id).forecast) return;
      // Periods without a forecast or a sale would pass for perfect service.
      const std::vector<double> forecasts = demand::forecasts_in_force(*full.stage(id).history);
      const auto [first, end] =
          known_span(std::span(forecasts).subspan(std::min(split.training, forecasts.size())));
      measured_[id] = {std::max(first, measured_[id].first), std::min(end, measured_[id].second)};
    });
  }

  /// `peaks` gets the service in the peak of each stage that follows a forecast.
  std::vector<StageService> run(const std::atomic<bool>* stop, std::span<double> peaks) const {
    const WorkMonitor monitor{.stop = stop};
    simulation::WorkMeter meter(monitor, 1);
    std::vector<StageService> stages(demand_.size());
    const std::vector<simulation::Group>& groups = experiment_.grouping.groups;
    parallel_for(groups.size(), 1, [&](std::size_t index) {
      const simulation::Group& group = groups[index];
      const simulation::Run run{.periods = periods_ + experiment_.run_out(group),
                                .random_start = false,
                                .demand = std::bind_front(&Replay::fill_demand, this),
                                .window = std::bind_front(&Replay::window, this)};
      std::vector<simulation::Tally> tallies(group.stages.size());
      for (std::size_t place = 0; place < tallies.size(); ++place) {
        if (!experiment_.network.stage(group.stages[place]).forecast) continue;
        const simulation::Window measured = window(group.stages[place]);
        tallies[place].periods.resize(std::max(measured.end - measured.start, 0));
      }
      simulation::Workspace space;
      simulation::run_group(experiment_, group, run, tallies, space, meter);
      for (std::size_t place = 0; place < tallies.size(); ++place) {
        stages[group.stages[place]] = experiment_.service(group.stages[place], tallies[place]);
        peaks[group.stages[place]] = peak_service(group.stages[place], tallies[place]);
      }
    });
    return stages;
  }

 private:
  /// In the fifth of the periods whose lead time had the highest forecast.
  double peak_service(StageId id, const simulation::Tally& tally) const {
    if (tally.periods.empty()) return NAN;
    const demand::HorizonSum forecast(experiment_.network.outlook(id).own_mean);
    const double length = std::max(experiment_.policy[id].exposure, 1.0);
    std::vector<Tick> periods(tally.periods.size());
    const Tick first = window(id).start + 1;
    std::iota(periods.begin(), periods.end(), first);
    std::ranges::stable_sort(periods, std::greater(),
                             [&](Tick end) { return forecast.before(end, length); });
    periods.resize((periods.size() + 4) / 5);
    simulation::PeriodTally peak;
    for (const Tick end : periods) peak.merge(tally.periods[end - first]);
    return peak.delivered(experiment_.network.profile(id).target.kind);
  }

  /// A gap takes the demand of another held-out period.
  void fill_demand(StageId id, simulation::Random& random, std::span<double> demand) const {
    const std::vector<double> known = demand::without_gaps(demand_[id]);
    if (known.empty()) {
      experiment_.draw_demand(id, 0, random, demand);
      return;
    }
    random.fill_from(demand, known);
    for (std::size_t period = 0; period < demand_[id].size(); ++period) {
      if (is_known(demand_[id][period])) demand[period] = demand_[id][period];
    }
  }

  /// From the first cycle that lies wholly in the stage's held-out history, to the end of that.
  simulation::Window window(StageId id) const {
    const double settling =
        experiment_.policy[id].exposure + 2 * experiment_.network.stage(id).lead_time_sd;
    simulation::Window window;
    window.start = measured_[id].first + static_cast<Tick>(std::max(std::ceil(settling) - 1, 0.0));
    window.end = measured_[id].second;
    window.batches = experiment_.batches_in(id, window.end - window.start, 3, 20);
    return window;
  }

  simulation::Experiment experiment_;
  Tick periods_;
  std::vector<std::vector<double>> demand_;
  std::vector<std::pair<Tick, Tick>> measured_;  ///< See known_span().
};

/// The mean of those figures that exist.
template <class Figure>
double mean_over(std::span<const StageId> stages, const Figure& figure) {
  std::vector<double> values(stages.size());
  std::ranges::transform(stages, values.begin(), figure);
  const demand::SeriesMoments moments = demand::series_moments(values);
  return moments.count > 0 ? moments.mean : NAN;
}

}  // namespace

RuleResult replay(Plan plan, const Network& full, const Split& split,
                  const BacktestOptions& options, const std::atomic<bool>* stop,
                  Measured measured) {
  std::vector<double> peaks(full.size(), NAN);
  std::vector<StageService> stages = Replay(plan, full, split, options, measured).run(stop, peaks);
  const demand::SeriesMoments peak = demand::series_moments(peaks);
  const DemandRule rule = plan.network.settings().demand_rule;
  return {.rule = rule,
          .plan = std::move(plan),
          .stages = std::move(stages),
          .delivered_in_peak = peak.count > 0 ? std::optional(peak.mean) : std::nullopt};
}

std::vector<StageId> scored_stages(std::span<const RuleResult> results) {
  const Network& early = results.front().plan.network;
  std::vector<StageId> scored;
  for (StageId id = 0; id < early.size(); ++id) {
    const auto& history = early.stage(id).history;
    if (!history || demand::series_moments(history->quantity).count == 0) continue;
    if (!early.profile(id).customer_facing) continue;
    const auto measured = [&](const RuleResult& result) {
      return is_known(simulation::delivered(result.stages[id], early.profile(id).target).value);
    };
    if (std::ranges::all_of(results, measured)) scored.push_back(id);
  }
  return scored;
}

void add_up(RuleResult& result, std::span<const StageId> scored) {
  const Network& network = result.plan.network;
  const auto& stages = result.stages;
  const auto delivered = [&](StageId id) {
    return simulation::delivered(stages[id], network.profile(id).target);
  };
  // Stages are taken as independent, so the reaches of their intervals add in squares.
  const auto reach = [&](double Estimate::*end, double if_unknown) {
    const double mean_square = mean_over(scored, [&](StageId id) {
      const Estimate estimate = delivered(id);
      return std::pow((is_known(estimate.*end) ? estimate.*end : if_unknown) - estimate.value, 2);
    });
    return std::sqrt(mean_square / static_cast<double>(scored.size()));
  };
  const double mean = mean_over(scored, [&](StageId id) { return delivered(id).value; });
  result.delivered = {mean, std::max(0.0, mean - reach(&Estimate::low, 0)),
                      std::min(1.0, mean + reach(&Estimate::high, 1))};
  result.target = mean_over(scored, [&](StageId id) { return network.profile(id).target.level; });
  // A mean of equal targets must read as that target.
  result.target = std::round(result.target * 1e10) / 1e10;
  result.cycle_service_level =
      mean_over(scored, [&](StageId id) { return stages[id].cycle_service_level.value; });
  result.fill_rate = mean_over(scored, [&](StageId id) { return stages[id].fill_rate.value; });
  for (StageId id = 0; id < network.size(); ++id) {
    if (!is_known(stages[id].mean_on_hand.value)) continue;
    result.on_hand += stages[id].all_stock();
    result.on_hand_cost += stages[id].all_stock() * network.profile(id).holding_cost;
  }
}

}  // namespace stockade::study
