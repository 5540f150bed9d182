// Safety stock as a function of the net lead time, by piecewise linear interpolation in its square
// root. The table is monotone, which the solver's bounds rely on.

#pragma once

#include <vector>

#include "stock/rules/need.hpp"
#include "stock/rules/sizing.hpp"

namespace stockade::stock {

/// Safety stock by the periods covered, tabulated once so that the solver's calls are cheap.
/// Lead times are fixed. Where the need dips, as it does between the steps of a count, the table
/// keeps the higher figure.
class StockCurve final : public Sizing {
 public:
  /// Net lead times up to `stepped_periods` are tabulated one by one before the table thins out.
  StockCurve(const CoverRange& range, double stepped_periods, Need& need);

  double safety_stock(double net_lead_time, double lead_time_variance) const override;
  void safety_stocks(std::span<const double> net_lead_times, const double* lead_time_variances,
                     double* stocks) const override;

 private:
  double stock_at(double root, std::size_t entry) const;

  /// Stock is close to linear in the root of the time, so that is where it is interpolated.
  std::vector<double> roots_;
  std::vector<double> stocks_;
};

}  // namespace stockade::stock
