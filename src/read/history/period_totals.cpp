#include "read/history/period_totals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "read/history/order_lines.hpp"
#include "read/history/reversals.hpp"
#include "table/limits.hpp"

namespace stockade::read {

PeriodTotals::PeriodTotals(const Records& records, const Calendar& calendar,
                           const StageIndex& index, std::size_t series)
    : records_(records), calendar_(calendar), index_(index), histories_(index.size()) {
  if (series * calendar.periods <= table::max_history_values) return;
  table::refuse(records.sheet().name(), 0,
                fmt::format("{} histories of {} periods are over the limit of {} values", series,
                            calendar.periods, table::max_history_values),
                "Choose a longer period, or look for a mistyped date");
}

History& PeriodTotals::history(StageId stage) {
  auto& history = histories_[stage];
  if (!history) {
    history = std::make_shared<History>();
    history->quantity.resize(calendar_.periods, NAN);
  }
  return *history;
}

void PeriodTotals::count_signs(const Signs& signs) {
  const std::scoped_lock lock(counting_);
  signs_.returns += signs.returns;
  signs_.sales += signs.sales;
  signs_.zeros += signs.zeros;
}

void PeriodTotals::add_blank(StageId stage, std::size_t label, bool is_empty) {
  if (is_empty && records_.context().options.blanks == Blanks::zero) {
    add_quantity(stage, label, 0);
    return;
  }
  list(stage);
  if (calendar_.period_of[label] == Calendar::left_out) return;
  blanks_.emplace_back(stage, calendar_.period_of[label]);
  empty_cells_ += is_empty;
}

bool PeriodTotals::add_forecast(StageId stage, std::size_t label, double forecast) {
  const std::size_t period = calendar_.period_of[label];
  if (period == Calendar::left_out) return false;
  std::vector<double>& sums = history(stage).forecast;
  sums.resize(calendar_.periods, NAN);
  last_forecasts_.resize(histories_.size());
  const std::pair entry(label, forecast);
  // The days of one week may well have the same forecast each.
  const bool repeats = std::exchange(last_forecasts_[stage], entry) == entry ||
                       (!calendar_.sums_days && sums[period] == forecast);
  add_to(sums[period], forecast);
  return repeats && forecast != 0;
}

/// The long form does this on its lines, before they are summed.
void PeriodTotals::settle_wide_signs() {
  if (signs_.returns == 0) return;
  const bool turns = is_ledger(records_, signs_.sales, signs_.returns);
  if (turns) signs_.returns = 0;
  for (const auto& history : histories_) {
    if (!history ||
        (!turns && std::ranges::none_of(history->quantity, [](double sum) { return sum < 0; })))
      continue;
    std::vector<Posting> postings;
    for (std::size_t period = 0; period < calendar_.periods; ++period) {
      double& quantity = history->quantity[period];
      if (turns) quantity = -quantity;
      if (!turns && !std::isnan(quantity)) postings.push_back({period, std::exchange(quantity, 0)});
    }
    reversals_ += move_reversals(postings);
    for (const Posting& posting : postings) history->quantity[posting.period] += posting.quantity;
  }
}

/// A pivot table leaves a cell empty where nothing was sold, and then has no zero anywhere.
void PeriodTotals::warn_of_empty_cells() const {
  if (empty_cells_ == 0 || records_.context().options.blanks) return;
  const std::string message =
      fmt::format("blank cells ({}) count as missing, not as zero", empty_cells_);
  constexpr const char* remedy =
      "Give --blanks zero if nothing was sold then, or else --blanks missing";
  if (signs_.zeros > 0) return records_.note(Records::absent, message, remedy);
  records_.report(Severity::warning, Records::absent,
                  message + ", which overstates demand if this is a pivot table", remedy);
}

/// A blank costs the quantities on the other days of its period too.
void PeriodTotals::drop_blank_periods() {
  std::vector<StageId> losers;
  for (const auto& [stage, period] : blanks_) {
    if (!std::isnan(std::exchange(histories_[stage]->quantity[period], NAN)))
      losers.push_back(stage);
  }
  if (losers.empty()) return;
  constexpr const char* remedy = "Enter 0 for days without demand, or delete those days";
  records_.report(
      Severity::warning, Records::absent,
      fmt::format(
          "periods with both quantities and blank cells ({}) count as missing, the first for {}",
          losers.size(), index_.name(losers.front())),
      remedy);
  std::ranges::sort(losers);
  losers.erase(std::unique(losers.begin(), losers.end()), losers.end());
  for (const StageId stage : losers) {
    const auto is_gap = [](double quantity) { return std::isnan(quantity); };
    if (!std::ranges::all_of(histories_[stage]->quantity, is_gap)) continue;
    records_.report(Severity::error, Records::absent,
                    index_.name(stage) + " has a blank cell in every period, so no history is left",
                    remedy);
  }
}

/// Returns how many were below zero.
std::size_t PeriodTotals::zero_periods_without_sales(bool absent_is_zero) {
  std::atomic<std::size_t> below_zero = 0;
  parallel_for(histories_.size(), 512, [&](std::size_t stage) {
    if (!histories_[stage]) return;
    std::size_t own = 0;
    for (double& quantity : histories_[stage]->quantity) {
      own += quantity < 0;
      quantity = quantity > 0 || (!absent_is_zero && std::isnan(quantity)) ? quantity : 0;
    }
    if (own > 0) below_zero += own;
  });
  return below_zero;
}

DemandTable PeriodTotals::finish(HistoryForm form) && {
  const bool is_long = form == HistoryForm::long_form;
  // In long form a blank only stands for a period that no other row fills.
  std::erase_if(blanks_, [&](const auto& blank) {
    return is_long && !std::isnan(histories_[blank.first]->quantity[blank.second]);
  });
  if (!is_long) {
    settle_wide_signs();
    warn_of_empty_cells();
    drop_blank_periods();
  }
  const bool absent_is_zero = is_long || records_.context().options.blanks == Blanks::zero;
  const std::size_t below_zero = zero_periods_without_sales(absent_is_zero);
  for (const auto& [stage, period] : blanks_) histories_[stage]->quantity[period] = NAN;
  if (is_long && !blanks_.empty() && !records_.context().options.blanks) {
    records_.report(Severity::warning, records_.column(Field::quantity),
                    fmt::format("{} blank cells make their periods missing", blanks_.size()),
                    "Give --blanks zero if nothing was sold then, or else --blanks missing");
  }
  report_returns(below_zero);
  check_forecast_scale();
  check_forecast_share();
  HistorySpan span{calendar_.dated, calendar_.first_period, static_cast<int>(calendar_.periods)};
  for (const auto& history : histories_) {
    const auto is_sale = [](double quantity) { return quantity > 0; };
    span.has_sold.push_back(history && std::ranges::any_of(history->quantity, is_sale));
  }
  return {std::move(histories_), calendar_.first_day, std::move(span)};
}

void PeriodTotals::report_returns(std::size_t periods_below_zero) const {
  if (reversals_ > 0) {
    records_.note(
        records_.column(Field::quantity),
        fmt::format("negative quantities that undo an earlier one ({}) are netted in its period",
                    reversals_),
        "");
  }
  if (signs_.returns <= reversals_) return;
  std::string message =
      fmt::format("negative quantities ({}) are taken as returns, and netted within their period",
                  signs_.returns - reversals_);
  if (periods_below_zero > 0) {
    message += fmt::format("; periods that end below zero ({}) count as 0", periods_below_zero);
  }
  records_.note(
      records_.column(Field::quantity), std::move(message),
      "Remove them to plan for gross demand, or give --negatives issues if they are the demand");
}

void PeriodTotals::check_forecast_scale() const {
  double forecast = 0;
  double demand = 0;
  for (const auto& history : histories_) {
    for (std::size_t period = 0; history && period < history->forecast.size(); ++period) {
      if (std::isnan(history->forecast[period] + history->quantity[period])) continue;
      forecast += history->forecast[period];
      demand += history->quantity[period];
    }
  }
  if (demand == 0 || (forecast < 1.5 * demand && demand < 1.5 * forecast)) return;
  records_.report(Severity::warning, records_.column(Field::forecast),
                  fmt::format("the forecasts sum to {:.3g} times the demand", forecast / demand),
                  "Forecasts are summed like quantities, so give each one once, in the same unit");
}

void PeriodTotals::check_forecast_share() const {
  std::string first;
  std::size_t stages = 0;
  for (StageId stage = 0; stage < histories_.size(); ++stage) {
    const auto& history = histories_[stage];
    std::size_t periods = 0;
    std::size_t forecasts = 0;
    std::size_t idle = 0;
    for (std::size_t period = 0; history && period < history->forecast.size(); ++period) {
      if (std::isnan(history->quantity[period])) continue;
      const bool has_forecast = !std::isnan(history->forecast[period]);
      forecasts += has_forecast;
      // Nobody forecasts an item before its launch or after its end.
      if (!has_forecast && history->quantity[period] == 0) {
        idle += periods > 0;
      } else {
        periods += std::exchange(idle, 0) + 1;
      }
    }
    if (forecasts == 0 || forecasts * 2 >= periods || stages++ > 0) continue;
    first = fmt::format(
        "{} has a forecast for only {} of its {} periods, {}", index_.name(stage), forecasts,
        periods,
        forecasts < 2 ? "which is too few to use" : "and its deviation comes from those alone");
  }
  if (stages == 0) return;
  if (stages > 1) first += fmt::format("; {} more stages have one for under half", stages - 1);
  records_.report(Severity::warning, records_.column(Field::forecast), std::move(first),
                  "Give a forecast for every period, or for none");
}

}  // namespace stockade::read
