#include "sharing/member.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/special_functions.hpp"
#include "model/order_size.hpp"
#include "stock/fill_rate.hpp"

namespace stockade::sharing {
namespace {

/// The K at which a unit more of it costs `cost`, and saves `gain` times the normal tail.
double balanced_factor(double cost, double gain) {
  if (cost <= 0) return stock::largest_factor;
  if (cost >= gain / 2) return 0;
  return std::min(-normal_quantile(std::max(cost / gain, 1e-100)), stock::largest_factor);
}

}  // namespace

double normal_loss(double factor) { return normal_density(factor) - factor * normal_tail(factor); }

Member::Member(const Network& network, StageId id, const stock::StockFormula& formula,
               double min_fill_rate)
    : formula_(formula),
      most_short_(min_fill_rate > 0 ? 1 - min_fill_rate : INFINITY),
      caps_mean_(network.stage(id).stocking &&
                 network.stage(id).max_safety_stock.value_or(StockAmount{}).is_cover) {
  const Stage& stage = network.stage(id);
  const Outlook& outlook = network.outlook(id);
  const double review = std::max(stage.review_period, 1.0);
  const auto per_order = [&](double share, double reviewed) {
    const double order = std::max(reviewed, model::smallest_order(stage));
    return order > 0 ? share / order : 0;
  };
  if (!outlook.moves) {
    periods_ = {{formula.mean, formula.floor, per_order(1, formula.mean * review)}};
    return;
  }
  errors_.emplace(outlook.variance);
  const demand::HorizonSum flows(outlook.mean);
  const StockAmount floor = stage.min_safety_stock.value_or(StockAmount{});
  const double sold = std::reduce(outlook.own_mean.begin(), outlook.own_mean.end());
  for (std::size_t period = 0; period < outlook.mean.size(); ++period) {
    const double flow = outlook.mean[period];
    const double share =
        sold > 0 ? outlook.own_mean[period] / sold : 1 / static_cast<double>(outlook.mean.size());
    periods_.push_back({flow, floor.value * (floor.is_cover ? flow : 1),
                        per_order(share, flows.before(static_cast<double>(period + 1), review))});
  }
}

Cover Member::cover(double net_lead_time, double variance) const {
  Cover cover{.slack = std::max(-net_lead_time, 0.0)};
  if (errors_) {
    cover.deviations.resize(periods());
    errors_->before_each(std::max(net_lead_time, 0.0), cover.deviations);
    for (std::size_t period = 0; period < periods(); ++period) {
      const PeriodFigures& figures = periods_[period];
      double& deviation = cover.deviations[period];
      deviation = std::sqrt(std::max(deviation, 0.0) + figures.flow * figures.flow * variance);
      cover.deviation += deviation / static_cast<double>(periods());
      cover.exposure += deviation * figures.weight;
    }
  } else {
    cover.deviation = std::sqrt(formula_.exposure(net_lead_time, variance));
    cover.exposure = cover.deviation * periods_.front().weight;
  }
  set_range(cover);
  return cover;
}

void Member::set_range(Cover& cover) const {
  using namespace stock::fill_rate;
  static const double loss_at_largest = normal_loss(stock::largest_factor);
  if (cover.exposure * loss_at_zero > most_short_) {
    const double ratio = cover.exposure / most_short_;
    cover.low = stock_ratio(std::min(std::pow(ratio * loss_at_zero, 2), 1e300)) / ratio;
  }
  cover.high = cover.exposure > 0 ? std::max(cover.low, stock::largest_factor) : 0;
  if (formula_.ceiling != stock::unlimited) {
    cover.is_allowed = capped_stock(cover, cover.low) <= formula_.ceiling;
    // A hair inside the cap, since the plan works its stock out afresh.
    const double cap = formula_.ceiling * (1 - 4e-12);
    double below = cover.low;
    const bool binds = capped_stock(cover, cover.high) > cap;
    for (int halving = 0; binds && halving < 50; ++halving) {
      const double middle = std::midpoint(below, cover.high);
      (capped_stock(cover, middle) > cap ? cover.high : below) = middle;
    }
    if (binds) cover.high = below;
  }
  double free = cover.high;
  for (std::size_t period = 0; period < periods() && free > 0; ++period)
    free = std::min(free, free_factor(period, cover));
  // The same hair keeps a stage that should hold nothing from holding what rounding leaves.
  cover.low = std::max(cover.low, free * (1 - 4e-12));
  cover.loss_at_low = cover.low == 0 ? loss_at_zero : normal_loss(cover.low);
  cover.loss_at_high =
      cover.high == stock::largest_factor ? loss_at_largest : normal_loss(cover.high);
}

double Member::deviation_in(std::size_t period, const Cover& cover) const {
  return errors_ ? cover.deviations[period] : cover.deviation;
}

double Member::free_factor(std::size_t period, const Cover& cover) const {
  const double deviation = deviation_in(period, cover);
  const PeriodFigures& figures = periods_[period];
  return deviation > 0 ? (figures.floor + figures.flow * cover.slack) / deviation : INFINITY;
}

double Member::stock_in(std::size_t period, const Cover& cover, double factor) const {
  const PeriodFigures& figures = periods_[period];
  return std::max(factor * deviation_in(period, cover) - figures.flow * cover.slack, figures.floor);
}

double Member::slope_in(std::size_t period, const Cover& cover, double factor) const {
  return factor >= free_factor(period, cover) ? deviation_in(period, cover) : 0;
}

double Member::stock(const Cover& cover, double factor) const {
  double sum = 0;
  for (std::size_t period = 0; period < periods(); ++period) sum += stock_in(period, cover, factor);
  return sum / static_cast<double>(periods());
}

double Member::capped_stock(const Cover& cover, double factor) const {
  if (caps_mean_) return stock(cover, factor);
  double most = 0;
  for (std::size_t period = 0; period < periods(); ++period)
    most = std::max(most, stock_in(period, cover, factor));
  return most;
}

void Member::complete(StagePrice& price) const {
  if (errors_) return;
  price.factor = balanced_factor(price.stock, price.shortage * periods_.front().weight);
  price.loss = normal_loss(price.factor);
}

Response Member::respond(const Cover& cover, const StagePrice& price) const {
  if (errors_) return respond_over_horizon(cover, price);
  const double factor = std::clamp(price.factor, cover.low, cover.high);
  const double loss = factor == cover.low    ? cover.loss_at_low
                      : factor == cover.high ? cover.loss_at_high
                                             : price.loss;
  const double shortage = cover.exposure * loss;
  return {factor, shortage, price.stock * stock_in(0, cover, factor) + price.shortage * shortage,
          factor > cover.low && factor < cover.high};
}

/// Stock is piecewise linear in K, with a kink where a period leaves its floor.
Response Member::respond_over_horizon(const Cover& cover, const StagePrice& price) const {
  const auto price_in = [&](std::size_t period) {
    return price.by_period.empty() ? price.stock / static_cast<double>(periods())
                                   : price.by_period[period];
  };
  Response response{.factor = cover.low};
  for (bool rises = true; rises && response.factor < cover.high;) {
    double slope = 0;
    double next_kink = cover.high;
    for (std::size_t period = 0; period < periods(); ++period) {
      const double kink = free_factor(period, cover);
      if (kink <= response.factor) slope += price_in(period) * cover.deviations[period];
      if (kink > response.factor) next_kink = std::min(next_kink, kink);
    }
    const double balanced = balanced_factor(slope, price.shortage * cover.exposure);
    rises = balanced >= next_kink;
    response.is_free = !rises && balanced > response.factor;
    response.factor = std::clamp(balanced, response.factor, next_kink);
  }
  response.shortage = cover.exposure * normal_loss(response.factor);
  response.priced = price.shortage * response.shortage;
  for (std::size_t period = 0; period < periods(); ++period)
    response.priced += price_in(period) * stock_in(period, cover, response.factor);
  return response;
}

}  // namespace stockade::sharing
