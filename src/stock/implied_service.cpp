#include "stock/implied_service.hpp"

#include <algorithm>
#include <cmath>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "model/capacity.hpp"
#include "model/order_size.hpp"
#include "stock/moving_stock.hpp"
#include "stock/rules/covered_demand.hpp"
#include "stock/rules/stage_need.hpp"

namespace stockade::stock {
namespace {

/// The demands that decide how a review turns out.
struct Exposure {
  CoveredDemand covered;  ///< Until its order arrives.
  CoveredDemand before;   ///< Until the order before it did. That shortage must not count twice.
  double review_demand;
  double stock;

  /// Both demands beyond a position that is `lift` above base stock.
  struct Beyond {
    Tail covered;
    Tail before;

    /// The mean shortage that arises in the review.
    double shortage() const { return covered.shortage - before.shortage; }
    double shortage_integral() const {
      return covered.shortage_integral - before.shortage_integral;
    }
  };
  Beyond beyond(double lift) const {
    return {covered.tail(stock + lift), before.tail(stock + lift + review_demand)};
  }
};

/// Over all reviews.
struct Shortages {
  double cycle_share;
  double mean_size;
};

/// After an order for the shortfall, which rounding lifts evenly by up to one multiple.
Shortages rounded_up(const Exposure& exposure, double multiple, const Exposure::Beyond& base) {
  if (multiple == 0) return {base.covered.chance, base.shortage()};
  const Exposure::Beyond top = exposure.beyond(multiple);
  return {(base.covered.shortage - top.covered.shortage) / multiple,
          (base.shortage_integral() - top.shortage_integral()) / multiple};
}

/// An MOQ leaves the position at base stock after a shortfall larger than itself, and otherwise
/// about evenly up to an MOQ above it. From there, only a review with enough demand orders and
/// makes a cycle, so cycles follow lumps.
Shortages with_moq(const Exposure& exposure, const CoveredDemand& review, double moq,
                   double multiple, const Exposure::Beyond& base) {
  const Shortages unlifted = rounded_up(exposure, multiple, base);
  const double mean = exposure.review_demand;
  const Tail large = review.tail(moq - mean);
  const double small_chance = 1 - large.chance;
  if (small_chance < 1e-6) return unlifted;
  const double to_base = (large.shortage - review.shortage(2 * moq - mean)) / moq;
  // Where the MOQ is one multiple, the position is even over it after any shortfall.
  const double at_base = to_base / (to_base + small_chance) * (1 - multiple / moq);
  const double lifted = (1 - at_base) / moq;
  const double small_demand = (mean - large.shortage - moq * large.chance) / small_chance;
  const Exposure::Beyond top = exposure.beyond(moq);
  const double short_without_order =
      small_chance *
      (base.before.shortage - exposure.before.shortage(exposure.stock + mean + moq - small_demand));
  const double short_cycles = base.covered.shortage - top.covered.shortage - short_without_order;
  const double cycles = at_base + lifted * (review.shortage(-mean) - large.shortage);
  return {
      (at_base * unlifted.cycle_share + lifted * short_cycles) / cycles,
      at_base * unlifted.mean_size + lifted * (base.shortage_integral() - top.shortage_integral())};
}

std::array<double, 3> inputs_of(const StagePlan& planned) {
  return {planned.net_lead_time, planned.lead_time_variance, planned.safety_stock};
}

double share_met(double share_short) { return std::clamp(1 - share_short, 0.0, 1.0); }

}  // namespace

ImpliedService implied_service(const Network& network, StageId id, const StagePlan& planned) {
  if (model::has_capacity(network.profile(id))) return {NAN, NAN, NAN};
  const Stage& stage = network.stage(id);
  const Demand& pooled = network.profile(id).pooled;
  const Outlook& outlook = network.outlook(id);
  const double variance =
      outlook.moves ? equivalent_variance(outlook, planned.net_lead_time) : pooled.sd * pooled.sd;
  const bool skewed = pooled.distribution != Distribution::normal && pooled.mean > 0;
  const PeriodDemand demand{pooled.mean, variance, skewed ? variance / pooled.mean : 0};
  const Lateness lateness = lateness_of(stage, planned.lead_time_variance);
  const double time = planned.net_lead_time;
  const double review = review_interval(stage);
  // Slack protects as stock does.
  const Exposure exposure{{demand, time, lateness},
                          {demand, time - review, lateness},
                          pooled.mean * review,
                          planned.safety_stock - pooled.mean * std::min(time, 0.0)};
  const Exposure::Beyond base = exposure.beyond(0);
  const Shortages plain{base.covered.chance, base.shortage()};
  // Less than this would only be rounding in the difference of two integrals.
  const double negligible = 1e-6 * std::max(pooled.mean, pooled.sd);
  const double moq = model::smallest_order(stage);
  const double multiple = stage.order_multiple > 1e3 * negligible ? stage.order_multiple : 0;
  const bool has_moq = pooled.mean > 0 && moq > negligible;
  const Shortages all =
      has_moq ? with_moq(exposure, {demand, review, {}}, moq, multiple, base) : plain;
  return {.service_level = share_met(all.cycle_share),
          .fill_rate = pooled.mean > 0 ? share_met(all.mean_size / exposure.review_demand) : NAN,
          .service_level_without_moq = share_met(plain.cycle_share)};
}

ImpliedServices::ImpliedServices(const Plan& plan, std::span<const StageId> stages)
    : places_(stages.empty() ? 0 : plan.stages.size(), UINT32_MAX) {
  reserve_huge(entries_, stages.size());
  entries_.resize(stages.size());
  parallel_for(stages.size(), 256, [&](std::size_t index) {
    const Stage& coming = plan.network.stage(ahead_of(stages, index));
    prefetch(coming.lead_time, coming.moq, coming.order_multiple);
    const StageId id = stages[index];
    const StagePlan& planned = plan.stages[id];
    entries_[index] = {inputs_of(planned), implied_service(plan.network, id, planned)};
    places_[id] = index;
  });
}

ImpliedService ImpliedServices::of(const Plan& plan, StageId id) const {
  const StagePlan& planned = plan.stages[id];
  const bool is_known = id < places_.size() && places_[id] < entries_.size() &&
                        entries_[places_[id]].inputs == inputs_of(planned);
  return is_known ? entries_[places_[id]].service : implied_service(plan.network, id, planned);
}

}  // namespace stockade::stock
