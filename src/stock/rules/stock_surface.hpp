// Safety stock as a function of the net lead time and the lead-time variance, by monotone
// interpolation in a table. A stage can mostly cover only a few variances, each for a short span of
// times. Then each has a row, and the need is worked out for that span alone.

#pragma once

#include <memory>
#include <vector>

#include "stock/rules/stock_curve.hpp"

namespace stockade::stock {

/// Safety stock by net lead time and lead-time variance, for a stage whose deliveries can be late.
/// A finer time step only adds entries. Each is at least those of less time or variance.
class StockSurface final : public Sizing {
 public:
  /// `punctual` is the stock without variance, and `mean` the demand in a period.
  StockSurface(std::shared_ptr<const Sizing> punctual, const Stage& stage, const CoverRange& range,
               double mean, Need& need);

  double safety_stock(double net_lead_time, double lead_time_variance) const override;
  void safety_stocks(std::span<const double> net_lead_times, const double* lead_time_variances,
                     double* stocks) const override;

 private:
  /// `row` and `column` are the entries below the variance and the time.
  double late_stock(double net_lead_time, double lead_time_variance, double punctual,
                    std::size_t row, std::size_t column) const;

  std::shared_ptr<const Sizing> punctual_;
  std::vector<double> times_;
  std::vector<double> variances_{0};  ///< The first is 0, and has no row.
  std::vector<double> stocks_;        ///< A row of `times_` for each variance.
};

}  // namespace stockade::stock
