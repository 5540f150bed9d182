// A member of a group chooses its safety factor K >= 0. With U the deviation of the demand that it
// covers, Q its order quantity and L the normal loss function, the share U L(K) / Q of its demand
// is short (Achkar, Brunaud and Grossmann, Eq. 7). At a price c for stock and s for that share, it
//
//   minimises  c max(floor, K U - slack) + s U L(K) / Q,   so that  1 - Phi(K) = c Q / s
//
// unless a limit intervenes. That least cost never falls as U grows, so the solver can take it.
//
// Under a forecast one K serves all periods. Stock is that of stock/moving_stock.hpp, and U / Q is
// its mean over the horizon, weighted by the member's own demand.

#pragma once

#include <optional>
#include <vector>

#include "demand/horizon_sum.hpp"
#include "stock/formula.hpp"
#include "stockade/network.hpp"

namespace stockade::sharing {

double normal_loss(double factor);

/// The rows' prices as one stage feels them.
struct StagePrice {
  double stock = 0;               ///< Of a unit held in all periods.
  std::vector<double> by_period;  ///< How that divides, where it is uneven.
  double shortage = 0;
  /// For a member with steady demand: the best K if no limit intervenes, and L(K).
  double factor = 0;
  double loss = 0;
};

/// What a member must cover at one pair of times.
struct Cover {
  double slack = 0;                ///< In periods.
  std::vector<double> deviations;  ///< U in each period, if the forecast moves.
  double deviation = 0;            ///< Its mean.
  double exposure = 0;             ///< U / Q
  /// The range of K, and L at its ends. Any K below it breaks a floor, or saves no stock.
  double low = 0;
  double high = 0;
  double loss_at_low = 0;
  double loss_at_high = 0;
  bool is_allowed = true;
};

/// A member's best choice at given prices.
struct Response {
  double factor = 0;
  double shortage = 0;
  double priced = 0;     ///< Its stock and shortage.
  bool is_free = false;  ///< No limit holds it, so it moves with the prices.
};

class Member {
 public:
  Member(const Network& network, StageId id, const stock::StockFormula& formula,
         double min_fill_rate);

  Cover cover(double net_lead_time, double variance) const;
  /// Sets the factor and the loss.
  void complete(StagePrice& price) const;
  Response respond(const Cover& cover, const StagePrice& price) const;

  /// The mean over the horizon.
  double stock(const Cover& cover, double factor) const;
  double stock_in(std::size_t period, const Cover& cover, double factor) const;
  /// What the cap on its stock applies to.
  double capped_stock(const Cover& cover, double factor) const;
  /// The derivative of stock_in() in K.
  double slope_in(std::size_t period, const Cover& cover, double factor) const;
  /// 1 for steady demand.
  std::size_t periods() const { return periods_.size(); }

 private:
  struct PeriodFigures {
    double flow = 0;
    double floor = 0;
    double weight = 0;  ///< Its share of the member's own demand, over Q.
  };

  double deviation_in(std::size_t period, const Cover& cover) const;
  /// Up to this K, the period holds no more than its floor.
  double free_factor(std::size_t period, const Cover& cover) const;
  void set_range(Cover& cover) const;
  Response respond_over_horizon(const Cover& cover, const StagePrice& price) const;

  stock::StockFormula formula_;
  std::vector<PeriodFigures> periods_;
  std::optional<demand::HorizonSum> errors_;  ///< If the forecast moves.
  double most_short_;
  bool caps_mean_;
};

}  // namespace stockade::sharing
