// The demand rules: how much safety stock a target needs when demand is not normal. `normal` and
// `factor` give a safety factor. `quantile` and `calibrated`, and any fill rate on skewed demand,
// take the stock from the distribution of demand over the net lead time, tabulated for the solver.

#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "stock/rules/cover_range.hpp"

namespace stockade::stock {

/// The safety stock that one stage's target needs, where a plain factor will not do.
class Sizing {
 public:
  Sizing() = default;
  Sizing(const Sizing&) = delete;
  Sizing& operator=(const Sizing&) = delete;
  virtual ~Sizing() = default;

  /// Both arguments are 0 or more. So is the result, which never falls as either grows.
  /// Thread-safe.
  virtual double safety_stock(double net_lead_time, double lead_time_variance) const = 0;
  /// The same for many pairs, to the bit. It is quick where each is close to the one before.
  virtual void safety_stocks(std::span<const double> net_lead_times,
                             const double* lead_time_variances, double* stocks) const = 0;
};

/// The deviations of stock that a service level needs at a stage without a Sizing. A fill rate
/// there follows the normal loss function, and has the factor 0.
double plain_factor(const Network& network, StageId id);

/// Trims what a stage's tables span to what will be asked of them. It is told the share of stages
/// that are done, is called on several threads, and may throw to end the work.
using Narrowing = std::function<void(StageId, CoverRange&, double done)>;

/// The tables that the network's demand rule calls for, by StageId, or none if no stage has any.
std::vector<std::shared_ptr<const Sizing>> stage_sizings(const Network& network,
                                                         const Narrowing& narrow,
                                                         bool above_history = false);

}  // namespace stockade::stock
