// Safety stock for a net lead time NLT and a lead-time variance X (Achkar, Brunaud and Grossmann).
// With demand of mean m and variance v a period, the demand to cover has the deviation
// U = sqrt(max(NLT, 0) v + m^2 X), and the stock is max(0, K U + m min(NLT, 0)) for a safety factor
// K. A negative NLT is slack, which protects as stock does.

#pragma once

#include <cstddef>
#include <limits>
#include <span>

#include "stock/queue.hpp"
#include "stock/rules/sizing.hpp"

namespace stockade::stock {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The most that a member of a group takes. Beyond it, under 1e-12 of a deviation is short.
inline constexpr double largest_factor = 7;

class MovingStock;

/// One stage's safety stock and its cost, given the time and the variance that it covers.
struct StockFormula {
  double mean = 0;
  double demand_variance = 0;
  double safety_factor = 0;
  double allowed_shortage = 0;     ///< In one cycle. Above 0 for a fill rate on normal demand.
  const Sizing* sizing = nullptr;  ///< Replaces both of the above.
  double floor = 0;
  double ceiling = unlimited;
  double holding_cost = 0;
  double time_step = 1;
  double lead_steps = 0;  ///< Lead time, review period and any outside supplier's time.
  /// For a forecast that moves. The figures above are then those of its mean period, and stock and
  /// cost are means over its horizon.
  const MovingStock* moving = nullptr;
  Queue queue;

  /// `lag` is the inbound service time less the service time, in steps.
  double net_lead_time(double lag) const { return (lag + lead_steps) * time_step; }
  /// The variance of demand over the covered time: U squared.
  double exposure(double net_lead_time, double variance) const;
  /// What turns an exposure into the spread of `fill_rate::stock_ratio`.
  double spread_scale() const;
  /// What the target needs, before the planner's limits.
  double needed_stock(double net_lead_time, double variance) const;
  /// The same with the planner's floor.
  double held_stock(double net_lead_time, double variance) const;
  /// The figure that the ceiling limits, which with a forecast is that of the peak.
  double capped_stock(double net_lead_time, double variance) const;
  /// The slack that leaves no stock to hold against this variance.
  double useful_slack(double variance) const;
  /// Infinite above the ceiling.
  double cost(double net_lead_time, double variance) const;
};

/// One line of a stage's cost matrix. Its cell `i` has the lag `lag + direction * i` and the
/// lead-time variance `direction * (varying[i] - variance)`, or 0 if that is negative.
struct CostLine {
  double lag = 0;
  double variance = 0;
};

/// One line of fill_cost_lines(), for a formula of any kind.
void fill_any_cost_line(const StockFormula& formula, const CostLine& line, double direction,
                        const double* varying, std::span<double> out);

/// Writes `count` costs for each line, `stride` apart, equal to the bit to `StockFormula::cost`.
/// `stride` is a multiple of 8, `varying` is that long, and the cells past `count` are arbitrary.
void fill_cost_lines(const StockFormula& formula, std::span<const CostLine> lines, double direction,
                     const double* varying, std::size_t count, std::size_t stride, double* out);

}  // namespace stockade::stock
