#include "stock/formula.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/per_thread.hpp"
#include "stock/fill_rate.hpp"
#include "stock/moving_stock.hpp"

namespace stockade::stock {
namespace {

double with_queue_and_slack(const StockFormula& formula, double stock, double net_lead_time) {
  return std::max(0.0, formula.queue.added_to(stock) + formula.mean * std::min(net_lead_time, 0.0));
}

double cost_of_need(const StockFormula& formula, double need) {
  const double stock = std::max(need, formula.floor);
  return stock > formula.ceiling ? unlimited : formula.holding_cost * stock;
}

}  // namespace

double StockFormula::exposure(double net_lead_time, double variance) const {
  return std::max(net_lead_time, 0.0) * demand_variance + mean * mean * variance;
}

double StockFormula::spread_scale() const {
  const double ratio = fill_rate::loss_at_zero / allowed_shortage;
  return std::min(ratio * ratio, 1e300);
}

double StockFormula::needed_stock(double net_lead_time, double variance) const {
  if (moving != nullptr) return moving->over_horizon(*this, net_lead_time, variance).needed;
  double stock = 0;
  if (sizing != nullptr) {
    stock = sizing->safety_stock(std::max(net_lead_time, 0.0), variance);
  } else if (allowed_shortage > 0) {
    stock = allowed_shortage *
            fill_rate::stock_ratio(exposure(net_lead_time, variance) * spread_scale());
  } else {
    stock = safety_factor * std::sqrt(exposure(net_lead_time, variance));
  }
  return with_queue_and_slack(*this, stock, net_lead_time);
}

double StockFormula::held_stock(double net_lead_time, double variance) const {
  return moving != nullptr ? moving->over_horizon(*this, net_lead_time, variance).held
                           : std::max(needed_stock(net_lead_time, variance), floor);
}

double StockFormula::capped_stock(double net_lead_time, double variance) const {
  return moving != nullptr ? moving->over_horizon(*this, net_lead_time, variance).capped
                           : held_stock(net_lead_time, variance);
}

double StockFormula::useful_slack(double variance) const {
  if (moving != nullptr) return moving->useful_slack(*this, variance);
  return mean > 0 ? needed_stock(0, variance) / mean : 0;
}

double StockFormula::cost(double net_lead_time, double variance) const {
  if (moving != nullptr) {
    const MovingStock::Summary summary = moving->over_horizon(*this, net_lead_time, variance);
    return summary.capped > ceiling ? unlimited : holding_cost * summary.held;
  }
  return cost_of_need(*this, needed_stock(net_lead_time, variance));
}

void fill_any_cost_line(const StockFormula& formula, const CostLine& line, double direction,
                        const double* varying, std::span<double> out) {
  const auto time_at = [&](std::size_t at) {
    return formula.net_lead_time(line.lag + direction * static_cast<int>(at));
  };
  const auto variance_at = [&](std::size_t at) {
    return std::max(direction * (varying[at] - line.variance), 0.0);
  };
  if (formula.sizing == nullptr || formula.moving != nullptr) {
    for (std::size_t at = 0; at < out.size(); ++at)
      out[at] = formula.cost(time_at(at), variance_at(at));
    return;
  }
  auto& pairs = per_thread<std::vector<double>, struct KeptPairs>();
  if (pairs.size() < 2 * out.size()) pairs.resize(2 * out.size());
  double* const times = pairs.data();
  double* const variances = times + out.size();
  for (std::size_t at = 0; at < out.size(); ++at) {
    times[at] = std::max(time_at(at), 0.0);
    variances[at] = variance_at(at);
  }
  formula.sizing->safety_stocks({times, out.size()}, variances, out.data());
  const StockFormula copy = formula;  // The compiler must assume that `out` overlaps the original.
  for (std::size_t at = 0; at < out.size(); ++at)
    out[at] = cost_of_need(copy, with_queue_and_slack(copy, out[at], time_at(at)));
}

}  // namespace stockade::stock
