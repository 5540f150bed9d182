#include "sharing/usage.hpp"

#include <cmath>

#include "base/special_functions.hpp"
#include "model/capacity.hpp"
#include "stock/moving_stock.hpp"

namespace stockade::sharing {

Usage::Usage(const stock::StockModel& model, Floors floors)
    : units_(model.in_units()),
      rows_(model.network(), model::Members::that_pick),
      members_(model.network().size()) {
  for (StageId id = 0; id < members_.size(); ++id) {
    const StageProfile& profile = network().profile(id);
    if (!model::picks_level(profile)) continue;
    const double rate = network().shared().groups[*profile.group].fill_rate;
    const double floor = std::max(profile.min_fill_rate, floors == Floors::own ? 0 : rate);
    members_[id] = std::make_unique<Member>(network(), id, units_.formula(id), floor);
  }
}

StagePrice Usage::price(StageId id, std::span<const double> prices) const {
  const Entry& shortage = rows_.shortage(id);
  StagePrice price{.shortage = shortage.amount * prices[shortage.first]};
  double even = 0;
  for (const Entry& entry : rows_.stock(id)) {
    for (std::uint32_t period = 0; period < entry.count; ++period) {
      const double part = entry.amount * prices[entry.first + period];
      price.stock += part;
      if (entry.count == 1 || part == 0 || !network().outlook(id).moves) {
        even += part;
        continue;
      }
      price.by_period.resize(entry.count);
      price.by_period[period] += part;
    }
  }
  for (double& part : price.by_period) part += even / static_cast<double>(price.by_period.size());
  if (members_[id]) members_[id]->complete(price);
  return price;
}

Cover Usage::cover(StageId id, Steps inbound, Steps service) const {
  return members_[id]->cover(units_.formula(id).net_lead_time((inbound - service).count()),
                             units_.variance(id, inbound, service));
}

double Usage::held_in(std::size_t period, StageId id, Steps inbound, Steps service) const {
  const stock::StockFormula formula = units_.formula(id);
  return formula.moving->held_at(formula, static_cast<double>(period + 1),
                                 formula.net_lead_time((inbound - service).count()),
                                 units_.variance(id, inbound, service));
}

double Usage::priced(StageId id, Steps inbound, Steps service, const StagePrice& price) const {
  if (members_[id]) {
    const Cover covered = cover(id, inbound, service);
    return covered.is_allowed ? members_[id]->respond(covered, price).priced : INFINITY;
  }
  const double units = units_.cost(id, inbound, service);
  if (std::isinf(units)) return units;
  if (price.by_period.empty() || units == 0) return price.stock * units;
  // Few periods have a price of their own.
  const double even = std::ranges::min(price.by_period);
  double sum = even * static_cast<double>(price.by_period.size()) * units;
  for (std::size_t period = 0; period < price.by_period.size(); ++period) {
    if (price.by_period[period] > even)
      sum += (price.by_period[period] - even) * held_in(period, id, inbound, service);
  }
  return sum;
}

template <class InPeriod>
void Usage::spread(StageId id, double mean, const InPeriod& in_period,
                   std::span<double> use) const {
  for (const Entry& entry : rows_.stock(id)) {
    const bool varies = entry.count > 1 && network().outlook(id).moves;
    for (std::uint32_t period = 0; period < entry.count; ++period)
      use[entry.first + period] += entry.amount * (varies ? in_period(period) : mean);
  }
}

void Usage::add(StageId id, Steps inbound, Steps service, double times,
                std::span<double> use) const {
  const stock::StockFormula formula = units_.formula(id);
  const double mean = formula.held_stock(formula.net_lead_time((inbound - service).count()),
                                         units_.variance(id, inbound, service));
  if (mean == 0) return;
  spread(
      id, times * mean,
      [&](std::size_t period) { return times * held_in(period, id, inbound, service); }, use);
}

void Usage::add(StageId id, const Cover& cover, const Response& response, double times,
                std::span<double> use) const {
  const Member& member = *members_[id];
  spread(
      id, times * member.stock(cover, response.factor),
      [&](std::size_t period) { return times * member.stock_in(period, cover, response.factor); },
      use);
  const Entry& shortage = rows_.shortage(id);
  use[shortage.first] += times * shortage.amount * response.shortage;
}

void Usage::add_slope(StageId id, const Cover& cover, double factor, std::span<double> use) const {
  const Member& member = *members_[id];
  const auto in_period = [&](std::size_t period) { return member.slope_in(period, cover, factor); };
  double sum = 0;
  for (std::size_t period = 0; period < member.periods(); ++period) sum += in_period(period);
  spread(id, sum / static_cast<double>(member.periods()), in_period, use);
  const Entry& shortage = rows_.shortage(id);
  use[shortage.first] -= shortage.amount * cover.exposure * normal_tail(factor);
}

}  // namespace stockade::sharing
