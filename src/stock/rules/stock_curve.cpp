#include "stock/rules/stock_curve.hpp"

#include <algorithm>
#include <cmath>

#include "stock/rules/table_place.hpp"

namespace stockade::stock {
namespace {

/// Entries this far apart leave an interpolation error of about 0.01% of the stock.
constexpr double entry_spacing = 0.2;
/// Counts rise in steps, which interpolation would round off.
constexpr double most_exact_steps = 128;

}  // namespace

StockCurve::StockCurve(const CoverRange& range, double stepped_periods, Need& need) {
  std::vector<double> times{range.shortest};
  for (double steps = 0; times.back() < range.longest - 1e-9;) {
    const bool is_stepped = times.back() < stepped_periods && steps < most_exact_steps;
    steps += is_stepped ? 1 : std::max(1.0, std::floor(entry_spacing * times.back() / range.step));
    times.push_back(range.shortest + steps * range.step);
  }
  roots_.resize(times.size() + 1);
  stocks_.resize(times.size() + 1);
  need.raise(times, LateTime(), std::span(stocks_).subspan(1));
  for (std::size_t entry = 1; entry < roots_.size(); ++entry) {
    roots_[entry] = std::sqrt(times[entry - 1]);
    stocks_[entry] = std::max(stocks_[entry], stocks_[entry - 1]);
  }
}

inline double StockCurve::stock_at(double root, std::size_t entry) const {
  if (root >= roots_.back()) return stocks_.back() * (root / roots_.back());
  const double share = (root - roots_[entry]) / (roots_[entry + 1] - roots_[entry]);
  return rising_between(stocks_[entry], stocks_[entry + 1], share);
}

double StockCurve::safety_stock(double net_lead_time, double /*lead_time_variance*/) const {
  const double root = std::sqrt(net_lead_time);
  return stock_at(root, entry_below(roots_, root));
}

void StockCurve::safety_stocks(std::span<const double> net_lead_times,
                               const double* /*lead_time_variances*/, double* stocks) const {
  std::size_t entry = entry_below(roots_, std::sqrt(net_lead_times.front()));
  for (const double time : net_lead_times) {
    const double root = std::sqrt(time);
    entry = entry_below(roots_, root, entry);
    *stocks++ = stock_at(root, entry);
  }
}

}  // namespace stockade::stock
