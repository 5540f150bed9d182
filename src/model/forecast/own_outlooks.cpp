// Each stage's own forecast, and the size of its error from the first source that has one.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/number_text.hpp"
#include "base/parallel.hpp"
#include "model/forecast/outlooks.hpp"
#include "model/forecast/past_errors.hpp"
#include "model/own_demand.hpp"

namespace stockade::model {
namespace {

/// Exact for equal values, so that a flat forecast gives the steady plan to the bit.
double level_of(std::span<const double> values) {
  if (std::ranges::adjacent_find(values, std::not_equal_to()) == values.end()) return values[0];
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

bool is_valid(const Stage& stage, std::size_t periods) {
  const Forecast& forecast = *stage.forecast;
  const auto is_amount = [](double value) { return value >= 0 && value <= 1e100; };
  const auto is_deviation = [&](double value) { return std::isnan(value) || is_amount(value); };
  return periods > 0 && forecast.quantity.size() == periods &&
         (forecast.sd.empty() || forecast.sd.size() == periods) &&
         std::ranges::all_of(forecast.quantity, is_amount) &&
         std::ranges::all_of(forecast.sd, is_deviation) && is_amount(stage.forecast_cv.value_or(0));
}

/// The deviation is `sd` where the error's size is `usual`, and in proportion elsewhere.
struct ErrorLaw {
  ErrorBasis basis = ErrorBasis::none;
  double sd = 0;
  double usual = 1;
  double floor = 0;
  double growth = 1;

  double at(double forecast) const {
    return forecast > 0 && sd > 0 ? sd * (error_size(forecast, floor, growth) / usual) : 0;
  }
};

class OwnOutlooks {
 public:
  OwnOutlooks(NetworkData& data, Findings& findings)
      : data_(data), findings_(findings), outlooks_(data.stages.size()) {
    for (StageId id = 0; id < data.stages.size(); ++id) {
      if (!data.stages[id].forecast) continue;
      if (is_valid(data.stages[id], data.horizon.size())) {
        ids_.push_back(id);
        continue;
      }
      findings.error(id, "item", stage_name(data.stages[id]) + " has a forecast that is not valid",
                     "Give one finite figure of 0 or more for each period of the horizon");
    }
  }

  std::vector<Outlook> make() && {
    ErrorFit fit = fit_errors(data_);
    past_ = std::move(fit.stages);
    growth_ = fit.growth;
    parallel_for(ids_.size(), 256, [&](std::size_t at) { settle(ids_[at]); });
    borrow_errors();
    report();
    return std::move(outlooks_);
  }

 private:
  ErrorLaw law_at_level(ErrorBasis basis, double sd, double level) const {
    return {basis, sd, error_size(level, 0, growth_), 0, growth_};
  }

  /// For the periods without an `sd` of their own.
  ErrorLaw law_of(StageId id) const {
    const Stage& stage = data_.stages[id];
    if (stage.forecast_cv) return {ErrorBasis::forecast_cv, *stage.forecast_cv};
    const SampleMoments seen = stage.history ? quantity_moments(*stage.history) : SampleMoments{};
    const double level = stage.demand_mean.value_or(seen.mean.value_or(0));
    // A row with 0 for both only says that the stage had no demand until now.
    if (stage.demand_sd && (level > 0 || *stage.demand_sd > 0)) {
      return law_at_level(ErrorBasis::demand_sd, *stage.demand_sd,
                          level > 0 ? level : level_of(outlooks_[id].own_mean));
    }
    if (const auto& past = past_[id]; past && past->floor > 0) {
      return {stage.history->forecast_is_pattern ? ErrorBasis::history : ErrorBasis::past_forecasts,
              past->sd, usual_error_size(*stage.history, *past, growth_), past->floor, growth_};
    }
    if (seen.sd && seen.mean > 0) return law_at_level(ErrorBasis::history, *seen.sd, *seen.mean);
    return {};
  }

  /// From the periods that state an `sd`, for those that do not.
  ErrorLaw law_of_stated(StageId id) const {
    const Outlook& outlook = outlooks_[id];
    double deviations = 0;
    double sizes = 0;
    for (std::size_t period = 0; period < outlook.own_sd.size(); ++period) {
      if (std::isnan(outlook.own_sd[period]) || outlook.own_mean[period] == 0) continue;
      deviations += outlook.own_sd[period];
      sizes += error_size(outlook.own_mean[period], 0, growth_);
    }
    return sizes > 0 ? ErrorLaw{ErrorBasis::sd, deviations, sizes, 0, growth_} : ErrorLaw{};
  }

  void settle(StageId id) {
    Stage& stage = data_.stages[id];
    Outlook& outlook = outlooks_[id];
    if (const auto& past = past_[id]; past && past->floor > 0) {
      if (!stage.history->forecast_is_pattern) outlook.bias = past->bias;
      outlook.correction = past->correction;
      auto history = std::make_shared<History>(*stage.history);
      history->scaled_errors = scaled_errors(*history, *past, growth_);
      stage.history = std::move(history);
    }
    outlook.own_mean = stage.forecast->quantity;
    for (double& mean : outlook.own_mean) mean *= outlook.correction;
    outlook.own_sd = stage.forecast->sd;
    outlook.own_sd.resize(outlook.own_mean.size(), NAN);
    const ErrorLaw stated = law_of_stated(id);
    const bool is_stated = stated.basis != ErrorBasis::none;
    const ErrorLaw law = is_stated && !stage.forecast_cv ? stated : law_of(id);
    if (const auto& past = past_[id]; past && law.basis == ErrorBasis::past_forecasts && !is_stated)
      outlook.own_sd = error_deviations(outlook.own_mean, *past, law.sd / law.usual, growth_);
    apply(law, outlook);
    if (is_stated) outlook.basis = ErrorBasis::sd;
  }

  static void apply(const ErrorLaw& law, Outlook& outlook) {
    outlook.basis = law.basis;
    for (std::size_t period = 0; period < outlook.own_sd.size(); ++period) {
      double& sd = outlook.own_sd[period];
      const double mean = outlook.own_mean[period];
      if (std::isnan(sd) && (law.basis != ErrorBasis::none || mean == 0)) sd = law.at(mean);
    }
  }

  bool lacks_error(StageId id) const {
    return outlooks_[id].basis == ErrorBasis::none && level_of(outlooks_[id].own_mean) > 0;
  }

  /// The ratio of deviation to mean, for each stage that has both.
  std::vector<double> known_variations() const {
    std::vector<double> ratios;
    for (StageId id = 0; id < outlooks_.size(); ++id) {
      const Stage& stage = data_.stages[id];
      const Outlook& outlook = outlooks_[id];
      SampleMoments known = stage.history ? quantity_moments(*stage.history) : SampleMoments{};
      if (stage.demand_mean && stage.demand_sd) known = {stage.demand_mean, stage.demand_sd};
      if (outlook.basis != ErrorBasis::none)
        known = {level_of(outlook.own_mean), level_of(outlook.own_sd)};
      if (known.sd && known.mean > 0) ratios.push_back(*known.sd / *known.mean);
    }
    return ratios;
  }

  /// Items have units of their own, so only a ratio carries over from one to another.
  void borrow_errors() {
    const std::vector<StageId> lacking = chosen([&](StageId id) { return lacks_error(id); });
    if (lacking.empty()) return;
    std::vector<double> ratios = known_variations();
    std::ranges::sort(ratios);
    const double median = ratios.empty() ? 0 : ratios[ratios.size() / 2];
    for (const StageId id : lacking) {
      apply({ErrorBasis::other_stages, median}, outlooks_[id]);
      if (!ratios.empty()) continue;
      findings_.error(
          id, "forecast_cv",
          stage_name(data_.stages[id]) + " has a forecast, and nothing says how large its error is",
          "Enter forecast_cv, such as 30%, or give the forecast a column sd, or add "
          "history");
    }
    if (ratios.empty()) return;
    findings_.warn(lacking, "forecast_cv",
                   fmt::format("a forecast without history or a stated error is given the median "
                               "error of the other stages, {} of demand",
                               percent(median)),
                   "Enter forecast_cv: a new item is often harder to forecast", Doubt::reading);
  }

  template <class Test>
  std::vector<StageId> chosen(const Test& test) const {
    std::vector<StageId> ids;
    std::ranges::copy_if(ids_, std::back_inserter(ids), test);
    return ids;
  }

  void report() const {
    findings_.warn(
        chosen([&](StageId id) { return outlooks_[id].basis == ErrorBasis::history; }), "item",
        "without past forecasts, the error of a forecast is taken to be all the variation of "
        "past demand, which overstates it if there is a season",
        "Add past forecasts to the history, or enter forecast_cv");
    findings_.warn(
        chosen([&](StageId id) {
          const auto& stated = data_.stages[id].demand_mean;
          return stated && std::abs(*stated - level_of(outlooks_[id].own_mean)) > 0.2 * *stated;
        }),
        "demand_mean", "the forecast is used in place of a demand_mean that is over 20% away",
        "Check that both are in the same unit, and for one period");
    const auto biased = chosen([&](StageId id) { return outlooks_[id].correction != 1; });
    if (biased.empty()) return;
    const auto [low, high] =
        std::ranges::minmax(biased, {}, [&](StageId id) { return outlooks_[id].correction; });
    std::string range = fmt::format("{:.3g}", outlooks_[low].correction);
    if (biased.size() > 1) range += fmt::format(" to {:.3g}", outlooks_[high].correction);
    findings_.warn(
        biased, "item",
        "a forecast whose bias has persisted is multiplied by " + range + ", as accuracy.csv shows",
        "Give --forecast-bias ignore if the bias has been put right");
  }

  NetworkData& data_;
  Findings& findings_;
  std::vector<StageId> ids_;  ///< Of the stages with a forecast.
  std::vector<Outlook> outlooks_;
  std::vector<std::optional<PastErrors>> past_;
  double growth_ = 0;
};

}  // namespace

std::vector<Outlook> own_outlooks(NetworkData& data, Findings& findings) {
  if (data.stages.size() * data.horizon.size() > max_horizon_values) {
    findings.add(
        {.file = data.origin.forecast,
         .message = fmt::format("{} stages for {} periods are over the limit of {} values",
                                data.stages.size(), data.horizon.size(), max_horizon_values),
         .remedy = "Shorten the forecast, or choose a longer period"});
    findings.finish();
  }
  return OwnOutlooks(data, findings).make();
}

bool has_error_apart_from_history(const Stage& stage, const Outlook& outlook) {
  return (outlook.basis == ErrorBasis::sd || outlook.basis == ErrorBasis::forecast_cv) &&
         stage.history && stage.demand_distribution != Distribution::empirical &&
         (stage.history->scaled_errors.empty() || stage.history->forecast_is_pattern);
}

Demand mean_demand(const Stage& stage, const Outlook& outlook) {
  // Above this ratio of deviation to mean, demand comes in lumps, whatever its season.
  constexpr double lumpy = 0.7;
  Demand demand{level_of(outlook.own_mean), level_of(outlook.own_sd)};
  if (demand.mean == 0) return demand;
  const SampleMoments seen = stage.history ? quantity_moments(*stage.history) : SampleMoments{};
  const bool has_shape = seen.sd > 0;
  Distribution usual = has_shape ? Distribution::empirical : Distribution::normal;
  if (has_error_apart_from_history(stage, outlook))
    usual = seen.sd > lumpy * seen.mean.value_or(0) ? Distribution::gamma : Distribution::normal;
  demand.distribution = stage.demand_distribution.value_or(usual);
  if (demand.distribution == Distribution::empirical && !has_shape)
    demand.distribution = Distribution::gamma;
  return demand;
}

}  // namespace stockade::model
