#pragma once

#include <cmath>
#include <mutex>
#include <utility>
#include <vector>

#include "read/history/calendar.hpp"
#include "read/history/demand_table.hpp"

namespace stockade::read {

/// Sums the cells of a demand table into each stage's periods.
class PeriodTotals {
 public:
  /// Throws InputError if `series` histories on this calendar are over the limit.
  PeriodTotals(const Records& records, const Calendar& calendar, const StageIndex& index,
               std::size_t series);

  /// How many quantities had each sign.
  struct Signs {
    std::size_t returns = 0;
    std::size_t sales = 0;
    std::size_t zeros = 0;
  };

  /// True if the period already had a quantity.
  bool add_quantity(StageId stage, std::size_t label, double quantity) {
    return add_quantity(stage, label, quantity, signs_);
  }
  /// The same on one of several threads, each with its own stages and `signs`.
  bool add_quantity(StageId stage, std::size_t label, double quantity, Signs& signs) {
    History& sums = histories_[stage] ? *histories_[stage] : history(stage);
    const std::size_t period = calendar_.period_of[label];
    if (period == Calendar::left_out) return false;
    signs.returns += quantity < 0;
    signs.sales += quantity > 0;
    signs.zeros += quantity == 0;
    return add_to(sums.quantity[period], quantity);
  }
  /// Each such thread ends with this.
  void count_signs(const Signs& signs);
  /// A cell that `is_empty` may stand for zero, which one that says `NA` never does.
  void add_blank(StageId stage, std::size_t label, bool is_empty);
  /// Gives the stage a history even if nothing is added to it.
  void list(StageId stage) { history(stage); }
  /// True if the same date or period seems to have had this very forecast already.
  bool add_forecast(StageId stage, std::size_t label, double forecast);
  /// So many of the negative quantities undo an earlier one, and were given its period.
  void count_reversals(std::size_t count) { reversals_ += count; }
  /// Applies the rules for blanks, absent rows and returns.
  DemandTable finish(HistoryForm form) &&;

 private:
  static bool add_to(double& sum, double value) {
    const bool had_value = !std::isnan(sum);
    sum = had_value ? sum + value : value;
    return had_value;
  }

  History& history(StageId stage);
  std::size_t zero_periods_without_sales(bool absent_is_zero);
  void settle_wide_signs();
  void warn_of_empty_cells() const;
  void drop_blank_periods();
  void report_returns(std::size_t periods_below_zero) const;
  void check_forecast_scale() const;
  void check_forecast_share() const;

  const Records& records_;
  const Calendar& calendar_;
  const StageIndex& index_;
  Histories histories_;
  std::vector<std::pair<std::size_t, double>> last_forecasts_;  ///< By stage, with the label.
  std::vector<std::pair<StageId, std::uint32_t>> blanks_;
  Signs signs_;
  std::mutex counting_;
  std::size_t reversals_ = 0;
  std::size_t empty_cells_ = 0;
};

}  // namespace stockade::read
