#include "stock/rules/calibration.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <optional>
#include <tuple>

#include "base/parallel.hpp"
#include "base/special_functions.hpp"
#include "model/capacity.hpp"

namespace stockade::stock {
namespace {

using demand::Reading;

/// Several, so that no one season or event decides. The first holds the periods of the others.
constexpr std::array<Fold, 3> forward_folds{{{1.0 / 2}, {2.0 / 3}, {5.0 / 6}}};
constexpr std::array<Fold, 3> crossed_folds{{{0, 1.0 / 3}, {1.0 / 3, 2.0 / 3}, {2.0 / 3, 1}}};
/// More would take longer and change little.
constexpr std::size_t most_calibrating_stages = 4096;
/// Levels are searched as normal factors, on this grid.
constexpr double factor_step = 0.25;
constexpr int highest_step = 28;
/// The misses that the trials must expect before half of what they show is believed. Too little
/// stock is the worse mistake.
constexpr double misses_to_raise = 1;
constexpr double misses_to_lower = 10;

/// What a group of stages delivered for each nominal level, worked out as it is asked for.
class Validation {
 public:
  Validation(const TrialGroup& group, std::span<const Fold> folds) {
    for (const Fold& fold : folds) {
      std::ranges::move(make_trials(group, fold), std::back_inserter(trials_));
      if (&fold != folds.data()) continue;
      for (const Trial& trial : trials_) {
        const std::size_t periods = trial.scored.periods() - trial.scored.gap_count();
        separate_cycles_ += static_cast<double>(periods) / trial.periods;
      }
    }
  }

  double separate_cycles() const { return separate_cycles_; }

  /// The normal factor of the nominal level that delivered the target. It is `least` or more.
  double factor_for(const Target& target, double least) {
    const auto meets = [&](int step) { return delivered(target.kind, step) >= target.level; };
    const auto lowest = static_cast<int>(std::floor(least / factor_step));
    int step = std::max(static_cast<int>(normal_quantile(target.level) / factor_step), lowest);
    while (step > lowest && meets(step)) --step;
    if (meets(step)) return least;
    while (step <= highest_step && !meets(step)) ++step;
    if (step > highest_step) return highest_step * factor_step;
    const double high = delivered(target.kind, step);
    const double beyond = (high - target.level) / (high - delivered(target.kind, step - 1));
    return std::max((step - beyond) * factor_step, least);
  }

 private:
  double delivered(TargetKind kind, int step) {
    const auto [entry, is_new] = delivered_.try_emplace({kind, step});
    const double level = 1 - normal_tail(step * factor_step);
    if (is_new && level > 0) entry->second = mean_service(trials_, {kind, level});
    return entry->second;
  }

  std::vector<Trial> trials_;
  double separate_cycles_ = 0;
  std::map<std::pair<TargetKind, int>, double> delivered_;
};

/// Taken evenly in the order of their names, so row order changes nothing.
std::vector<StageId> even_sample(const Network& network, std::span<const StageId> group) {
  std::vector<StageId> sorted(group.begin(), group.end());
  std::ranges::sort(sorted, {}, [&](StageId id) {
    return std::tie(network.stage(id).item, network.stage(id).location);
  });
  std::vector<StageId> sample(std::min(group.size(), most_calibrating_stages));
  for (std::size_t at = 0; at < sample.size(); ++at)
    sample[at] = sorted[at * sorted.size() / sample.size()];
  return sample;
}

/// Whether something other than its history sets the mean or the deviation of a stage's own demand.
bool is_set_elsewhere(const Stage& stage) {
  const History* history = stage.history.get();
  return stage.forecast || stage.demand_mean > 0 || stage.demand_sd > 0 ||
         (history != nullptr && !history->forecast.empty() && !history->forecast_is_pattern);
}

bool has_fill_rate(const Network& network, StageId id) {
  return network.profile(id).target.kind == TargetKind::fill_rate;
}

std::vector<Reading> readings_of(const Network& network) {
  std::vector<Reading> readings(network.size(), Reading::whole);
  std::vector<bool> is_set(network.size());
  for (auto id = network.order().rbegin(); id != network.order().rend(); ++id) {
    const auto customers = network.customers(*id);
    is_set[*id] =
        is_set_elsewhere(network.stage(*id)) ||
        std::ranges::any_of(customers, [&](const Link& to) { return is_set[to.customer]; });
    if (!is_set[*id] && !has_fill_rate(network, *id)) readings[*id] = Reading::recent;
    if (customers.empty() && network.outlook(*id).basis == ErrorBasis::past_forecasts)
      readings[*id] = Reading::errors;
  }
  return readings;
}

/// The longest time that any stage could cover, or the history could show.
double longest_time(const Network& network, std::size_t periods) {
  std::vector<double> paths(network.size());
  for (const StageId id : network.order()) {
    for (const Link& link : network.suppliers(id))
      paths[id] = std::max(paths[id], paths[link.supplier]);
    paths[id] += network.stage(id).lead_time + network.stage(id).review_period;
  }
  return std::min(std::ranges::max(paths), static_cast<double>(periods) / 2);
}

}  // namespace

Calibration::Calibration(const Network& network, bool above_history)
    : network_(network),
      pooled_(network),
      readings_(readings_of(network)),
      errors_(network.horizon() > 0 ? model::fit_errors(network.data()) : model::ErrorFit{}),
      levels_(network.size()) {
  std::array<std::vector<StageId>, group_count> groups;
  for (StageId id = 0; id < network.size(); ++id) {
    if (!pooled_.of(id).empty()) groups[group_of(id)].push_back(id);
  }
  for (const std::vector<StageId>& group : groups) {
    if (!group.empty()) calibrate(group, above_history);
  }
}

std::size_t Calibration::group_of(StageId id) const {
  return 2 * static_cast<std::size_t>(readings_[id]) + (network_.customers(id).empty() ? 0 : 1);
}

bool Calibration::is_only_raised(StageId id) const {
  return readings_[id] == Reading::whole || has_fill_rate(network_, id);
}

Observed Calibration::observed(StageId id) const {
  if (readings_[id] == Reading::errors) {
    return {{network_.stage(id).history->scaled_errors, Reading::errors},
            errors_.stages[id].value_or(model::PastErrors{}).floor};
  }
  Observed found{{pooled_.of(id), readings_[id]}};
  found.size = found.spread.mean();
  return found;
}

void Calibration::calibrate(std::span<const StageId> group, bool above_history) {
  const Reading reading = readings_[group.front()];
  const std::vector<StageId> sample = even_sample(network_, group);
  Survey survey(sample.size(), reading, longest_time(network_, series(sample.front()).size()));
  parallel_for(survey.is_wanted() ? sample.size() : 0, 64, [&](std::size_t at) {
    Observed history = observed(sample[at]);
    survey.add(at, history);
  });
  like_stages_[group_of(group.front())] = LikeStages(survey);

  const TrialGroup trials{network_, pooled_, sample, reading, errors_.growth, above_history};
  Validation forward(trials, forward_folds);
  // A late shock widens the final fit, and must not raise the level as well. A forecast follows
  // drift, so its errors can also be scored on the early history, and both ways must ask for more.
  std::optional<Validation> crossed;
  if (reading == Reading::errors) crossed.emplace(trials, crossed_folds);
  for (const StageId id : group) {
    if (model::picks_level(network_.profile(id))) continue;
    const Target& target = network_.profile(id).target;
    const double textbook = normal_quantile(target.level);
    const double least = is_only_raised(id) ? textbook : std::min(textbook, 0.0);
    double learnt = forward.factor_for(target, least);
    if (crossed && learnt > textbook)
      learnt = std::min(learnt, crossed->factor_for(target, textbook));
    const double misses = forward.separate_cycles() * (1 - target.level);
    const double trust =
        misses / (misses + (learnt > textbook ? misses_to_raise : misses_to_lower));
    levels_[id] =
        learnt == textbook ? target.level : 1 - normal_tail(std::lerp(textbook, learnt, trust));
  }
}

LearntDemand Calibration::demand(StageId id) const {
  const Demand& stated = network_.profile(id).pooled;
  const double plain = stated.sd * stated.sd;
  Observed own = observed(id);
  const double mean = readings_[id] == Reading::recent && own.size > 0 ? own.size : stated.mean;
  double unit = 1;
  if (readings_[id] == Reading::errors) {
    const model::PastErrors past = errors_.stages[id].value_or(model::PastErrors{});
    unit = stated.sd * model::usual_error_size(*network_.stage(id).history, past, errors_.growth) /
           past.sd;
  }
  const double least = is_only_raised(id) ? plain : 1e-4 * plain;
  return {mean, [=, this, own = std::move(own)](double periods) mutable {
            const double seen = unit * unit * like_stages_[group_of(id)].variance(own, periods);
            return std::max(seen + pooled_.unseen_variance(id), least);
          }};
}

}  // namespace stockade::stock
