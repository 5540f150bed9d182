#include "tuning/mix.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "model/settings.hpp"
#include "model/shared_limits.hpp"
#include "plan/policy_plan.hpp"
#include "tuning/allowance.hpp"

namespace stockade::tuning {
namespace {

using Knot = ServiceCurve::Knot;

/// The allowance for the unseen is worked out at these misses, and interpolated in their logarithm.
constexpr std::array allowance_misses{0.5, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001};
/// A sample says little of rarer shortages, so no member goes beyond this unless its group must.
constexpr double least_miss = 0.001;
constexpr double least_share_of_group_miss = 0.1;
constexpr int price_halvings = 60;
constexpr double widest_log_price = 120;

/// By level, and then by StageId. Empty if the demand rule has no allowance.
std::vector<std::vector<double>> allowances_by_level(const Plan& plan, const TunedPolicy& policy) {
  const Network& network = plan.network;
  std::vector<std::vector<double>> allowances;
  if (network.settings().demand_rule != DemandRule::calibrated || !network.has_history())
    return allowances;
  for (const double miss : allowance_misses) {
    std::vector<double> stocks = policy.base_stocks;
    for (StageId id = 0; id < stocks.size(); ++id) {
      if (!policy.curves[id].knots.empty()) stocks[id] = policy.curves[id].at_miss(miss).stock;
    }
    const Network level =
        model::with_levels(network, std::vector<MemberLevel>(network.size(), {1 - miss}));
    allowances.push_back(
        unseen_allowances(plan::policy_plan(level, policy.service_times, stocks, policy.waits)));
  }
  return allowances;
}

double allowance_at(const std::vector<std::vector<double>>& allowances, StageId id, double miss) {
  if (allowances.empty()) return 0;
  if (miss >= allowance_misses.front())
    return allowances.front()[id] * std::max(1 - miss, 0.0) / (1 - allowance_misses.front());
  std::size_t next = 1;
  while (next + 1 < allowance_misses.size() && allowance_misses.at(next) > miss) ++next;
  const double before = allowance_misses.at(next - 1);
  const double share =
      std::log(before / std::max(miss, 1e-9)) / std::log(before / allowance_misses.at(next));
  return std::max(std::lerp(allowances[next - 1][id], allowances[next][id], share),
                  share > 1 ? allowances[next][id] : 0);
}

ServiceCurve with_allowance(ServiceCurve curve, const std::vector<std::vector<double>>& allowances,
                            StageId id, double most) {
  for (std::size_t at = 0; at < curve.knots.size(); ++at) {
    Knot& knot = curve.knots[at];
    const Knot& before = curve.knots[at > 0 ? at - 1 : 0];
    const double total =
        std::max(std::min(knot.stock + allowance_at(allowances, id, knot.miss), most),
                 std::max(before.stock, knot.stock));
    knot.allowance = total - knot.stock;
    knot.stock = total;
    knot.on_hand =
        before.on_hand + (total - before.stock) * (1 - std::midpoint(before.miss, knot.miss));
  }
  return curve;
}

/// Chooses at one price after another, and then between the choices at the two closest.
class PriceSearch {
 public:
  PriceSearch(const Network& network, std::span<const MixMember> members,
              std::span<const double> room_prices, bool counts_value)
      : network_(network),
        members_(members),
        room_prices_(room_prices),
        counts_value_(counts_value) {}

  /// The two mixes, close together, between which `is_high` turns true.
  template <class Test>
  std::pair<Mixed, Mixed> turning_point(const Test& is_high) const {
    std::pair ends(at_price(0), at_price(std::exp(widest_log_price)));
    if (is_high(ends.first)) return {ends.first, ends.first};
    if (!is_high(ends.second)) return {ends.second, ends.second};
    double low = -widest_log_price;
    double high = widest_log_price;
    for (int halving = 0; halving < price_halvings / 2; ++halving) {
      const double middle = std::midpoint(low, high);
      Mixed mixed = at_price(std::exp(middle));
      const bool is_above = is_high(mixed);
      (is_above ? high : low) = middle;
      (is_above ? ends.second : ends.first) = std::move(mixed);
    }
    for (int halving = 0; halving < price_halvings / 2; ++halving) {
      Mixed mixed{.price = ends.second.price};
      for (std::size_t at = 0; at < members_.size(); ++at) {
        mixed.choices.push_back(members_[at].curve.at_stock(
            std::midpoint(ends.first.choices[at].stock, ends.second.choices[at].stock)));
      }
      add_miss(mixed);
      const bool is_above = is_high(mixed);
      (is_above ? ends.second : ends.first) = std::move(mixed);
    }
    return ends;
  }

  double value_of(const Mixed& mixed) const {
    double value = 0;
    for (std::size_t at = 0; at < members_.size(); ++at) {
      value += network_.profile(members_[at].id).value.value_or(0) *
               std::max(mixed.choices[at].stock - members_[at].pipeline, 0.0);
    }
    return value;
  }

 private:
  /// Members that share a supplier err together, so the margin is two standard errors.
  void add_miss(Mixed& mixed) const {
    double variance = 0;
    for (std::size_t at = 0; at < members_.size(); ++at) {
      const double weighted = members_[at].weight * mixed.choices[at].miss;
      mixed.miss += weighted;
      variance += weighted * members_[at].weight * members_[at].curve.variance_per_miss;
    }
    mixed.miss += std::min(2 * std::sqrt(std::max(variance, 0.0)), mixed.miss / 3);
  }

  Mixed at_price(double price) const {
    Mixed mixed{.price = price};
    for (const MixMember& member : members_) {
      const StageProfile& profile = network_.profile(member.id);
      const double on_hand = counts_value_ ? 0 : profile.holding_cost;
      const double safety =
          room_prices_[member.id] +
          (counts_value_ ? network_.settings().holding_rate * profile.value.value_or(0) : 0);
      mixed.choices.push_back(std::ranges::min(member.curve.knots, {}, [&](const Knot& knot) {
        return on_hand * knot.on_hand + safety * std::max(knot.stock - member.pipeline, 0.0) +
               price * member.weight * knot.miss;
      }));
    }
    add_miss(mixed);
    return mixed;
  }

  const Network& network_;
  std::span<const MixMember> members_;
  std::span<const double> room_prices_;
  bool counts_value_;
};

}  // namespace

std::vector<std::vector<MixMember>> mix_members(const Plan& plan, const TunedPolicy& policy) {
  const Network& network = plan.network;
  std::vector<std::vector<MixMember>> groups(network.shared().groups.size());
  if (groups.empty()) return groups;
  const std::vector<double> weights = model::member_weights(network);
  const auto allowances = allowances_by_level(plan, policy);
  for (const StageId id : network.order()) {
    const StageProfile& profile = network.profile(id);
    if (!profile.group) continue;
    const Stage& stage = network.stage(id);
    const double pipeline = plan.stages[id].base_stock - plan.stages[id].safety_stock;
    const StockAmount cap = stage.max_safety_stock.value_or(StockAmount{INFINITY});
    const double most =
        pipeline + (stage.stocking ? cap.value * (cap.is_cover ? profile.pooled.mean : 1) : 0);
    ServiceCurve curve = policy.curves[id];
    // A stage without demand has no curve, nor has one for which the time ran out.
    if (curve.knots.empty()) curve.knots = {{policy.base_stocks[id], 1 - profile.target.level}};
    groups[*profile.group].push_back(
        {id, weights[id], pipeline, with_allowance(std::move(curve), allowances, id, most)});
  }
  return groups;
}

double allowed_by_floor(const Network& network, const MixMember& member) {
  const double floor = network.profile(member.id).min_fill_rate;
  if (floor == 0) return 1;
  const double miss = 1 - floor;
  return miss - std::min(std::sqrt(member.curve.variance_per_miss * miss), miss / 2);
}

std::vector<MixMember> within_bounds(const Network& network, std::span<const MixMember> members,
                                     const TunedPolicy* fixed) {
  std::vector<MixMember> bounded;
  for (const MixMember& member : members) {
    const ServiceCurve& curve = member.curve;
    const double group_miss =
        1 - network.shared().groups[network.profile(member.id).group.value_or(0)].fill_rate;
    // As under the published model, nobody gives up more than all its safety stock.
    double least = std::min(member.pipeline, curve.at_miss(group_miss).stock);
    least = std::max(least, curve.at_miss(allowed_by_floor(network, member)).stock);
    if (fixed != nullptr && !network.customers(member.id).empty()) {
      const ServiceCurve& sampled = fixed->curves[member.id];
      const double tuned = fixed->base_stocks[member.id];
      if (!sampled.knots.empty())
        least = std::max({least, tuned, curve.at_miss(sampled.at_stock(tuned).miss).stock});
    }
    const double most =
        curve.at_miss(std::min(least_miss, least_share_of_group_miss * group_miss)).stock;
    bounded.push_back({member.id, member.weight, member.pipeline,
                       curve.between(least, std::max(least, most), member.pipeline)});
    // What its own customers have no use for may be there for the stages that it supplies.
    Knot& first = bounded.back().curve.knots.front();
    first.stock = std::max(first.stock, least);
  }
  return bounded;
}

Mixed mix_for_rate(const Network& network, std::span<const MixMember> members,
                   std::span<const double> room_prices, double fill_rate) {
  return PriceSearch(network, members, room_prices, false)
      .turning_point([&](const Mixed& mixed) { return mixed.miss <= 1 - fill_rate; })
      .second;
}

Mixed mix_for_budget(const Network& network, std::span<const MixMember> members,
                     std::span<const double> room_prices, double budget) {
  const PriceSearch search(network, members, room_prices, true);
  return search.turning_point([&](const Mixed& mixed) { return search.value_of(mixed) > budget; })
      .first;
}

}  // namespace stockade::tuning
