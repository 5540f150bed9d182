#include "study/supply_risk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "model/order_size.hpp"
#include "model/walks.hpp"

namespace stockade::study {
namespace {

/// A stock absorbs some lateness of its inputs, so only a share of it is worth a warning.
constexpr double tolerated_late_inputs = 0.25;
constexpr double tolerated_loss = 0.02;
/// A batch that is this many times a supplier's safety stock empties it whenever it comes.
constexpr double large_batch = 2;
/// With no time to cover, and less stock and slack than this share of a period, any delay is a
/// shortage.
constexpr double least_cover = 0.25;
constexpr std::size_t stages_named = 3;

bool holds_stock(const Plan& plan, StageId id) {
  const StagePlan& planned = plan.stages[id];
  return planned.net_lead_time > 0 || planned.safety_stock > 0;
}

/// By stage, the chance that all its suppliers are on time. They are taken as independent.
std::vector<double> chances_on_time(const Plan& plan) {
  const Network& network = plan.network;
  std::vector<double> on_time(network.size(), 1);
  const auto derive = [&](StageId id) {
    for (const Link& link : network.suppliers(id)) {
      const StagePlan& supplier = plan.stages[link.supplier];
      // One that has longer to spare than its stock covers is never the late one.
      const double grace = plan.stages[id].inbound_service_time - supplier.service_time;
      if (grace > 0 && grace >= supplier.net_lead_time / 2) continue;
      on_time[id] *= holds_stock(plan, link.supplier) ? network.profile(link.supplier).target.level
                                                      : on_time[link.supplier];
    }
  };
  model::walk_downstream(
      network, derive, [&](StageId id) { prefetch(plan.stages[id], network.profile(id).target); });
  return on_time;
}

/// By stage, the largest batch that reaches its own stock, beyond the mean demand of a period.
std::vector<double> largest_batches(const Plan& plan) {
  const Network& network = plan.network;
  std::vector<double> batches(network.size());
  const auto pass_on = [&](StageId id) {
    if (network.suppliers(id).empty()) return;
    const Stage& stage = network.stage(id);
    const double mean = network.profile(id).pooled.mean;
    const double own =
        mean > 0 ? std::max(mean * stage.review_period, model::smallest_order(stage)) - mean : 0;
    const bool passes_on = batches[id] > 0 && !holds_stock(plan, id);
    const double batch = std::max(own, passes_on ? batches[id] : 0);
    for (const Link& link : network.suppliers(id)) {
      batches[link.supplier] = std::max(batches[link.supplier], link.quantity * batch);
    }
  };
  model::walk_upstream(network, pass_on, [&](StageId id) {
    prefetch(network.stage(id).moq, network.stage(id).order_multiple, network.profile(id).pooled);
  });
  return batches;
}

/// `risk` is above 0 for the stages to name, and largest for the first.
template <class Risk>
void warn_where(const Plan& plan, const char* fault, const Risk& risk,
                std::vector<Problem>& warnings) {
  const Network& network = plan.network;
  const std::vector<StageId> ids = indices_where(network.size(), [&](StageId id) {
    return network.profile(id).serves_demand && risk(id) > 0;
  });
  if (ids.empty()) return;
  std::vector<std::pair<double, StageId>> found(ids.size());
  parallel_for(ids.size(), light_grain, [&](std::size_t at) {
    found[at] = {-risk(ids[at]), ids[at]};
  });
  const std::size_t named = std::min(found.size(), stages_named);
  std::partial_sort(found.begin(), found.begin() + static_cast<std::ptrdiff_t>(named), found.end());
  std::string names = network.name(found[0].second);
  for (std::size_t place = 1; place < named; ++place)
    names += ", " + network.name(found[place].second);
  if (found.size() > named) names += fmt::format(" and {} more", found.size() - named);
  warnings.push_back(
      {.severity = Severity::warning,
       .file = network.data().origin.stages,
       .row = network.stage(found[0].second).row,
       .message = fmt::format("unless suppliers expedite, service will fall short where {}: {}",
                              fault, names),
       .remedy = "Run `stockade plan` for stock that delivers without expediting"});
}

}  // namespace

std::vector<Problem> supply_risk_warnings(const Plan& plan) {
  const Network& network = plan.network;
  std::vector<double> on_time;
  std::vector<double> batches;
  side_by_side(
      network.size(), [&] { on_time = chances_on_time(plan); },
      [&] { batches = largest_batches(plan); });
  const auto many_suppliers = [&](StageId id) {
    return network.suppliers(id).size() > 1 ? 1 - on_time[id] - tolerated_late_inputs : 0;
  };
  const auto large_batches = [&](StageId id) {
    if (batches[id] == 0 || !holds_stock(plan, id)) return 0.0;
    // Its own lots help to meet a batch. The last term keeps a stage without safety stock finite.
    const StagePlan& planned = plan.stages[id];
    const double reserve = planned.safety_stock + model::smallest_order(network.stage(id)) / 2 +
                           0.01 * planned.base_stock;
    return batches[id] / reserve - large_batch;
  };
  const auto no_cover = [&](StageId id) {
    const StageProfile& profile = network.profile(id);
    const StagePlan& planned = plan.stages[id];
    const double cover =
        planned.safety_stock - profile.pooled.mean * std::min(planned.net_lead_time, 0.0);
    if (!profile.customer_facing || planned.net_lead_time > 0 ||
        cover >= least_cover * profile.pooled.mean)
      return 0.0;
    // Its own stock fails as often as its target allows, and late supply comes on top.
    const double own = planned.safety_stock > 0 ? profile.target.level : 1;
    return profile.target.level - own * on_time[id] - tolerated_loss;
  };
  std::vector<Problem> warnings;
  warn_where(plan, "an assembly needs many suppliers on time at once", many_suppliers, warnings);
  warn_where(plan, "batches are large against a supplier's stock", large_batches, warnings);
  warn_where(plan, "a customer-facing stage has no cover against late supply", no_cover, warnings);
  return warnings;
}

}  // namespace stockade::study
