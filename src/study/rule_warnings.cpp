#include "study/rule_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/number_text.hpp"
#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "model/order_size.hpp"
#include "model/settings.hpp"
#include "model/words.hpp"
#include "plan/pricing.hpp"

namespace stockade::study {
namespace {

/// A smaller loss is within the error of the estimate.
constexpr double tolerated_moq_loss = 0.01;

bool has_moq_and_cycle_target(const Network& network, StageId id) {
  const StageProfile& profile = network.profile(id);
  const Stage& coming = ahead_of(network.data().stages, id);
  prefetch(coming.moq, coming.order_multiple);
  return model::smallest_order(network.stage(id)) > 0 && profile.serves_demand &&
         profile.target.kind == TargetKind::service_level;
}

/// How far the MOQ takes the stage below both its target and what it would deliver without one.
double moq_loss(const Plan& plan, StageId id) {
  const stock::ImpliedService implied = plan::implied_service(plan, id);
  const double target = plan.network.profile(id).target.level;
  return std::min(target, implied.service_level_without_moq) - implied.service_level;
}

}  // namespace

void warn_of_moqs(Plan& plan) {
  const Network& network = plan.network;
  const std::vector<StageId> batched = indices_where(
      network.size(), [&](StageId id) { return has_moq_and_cycle_target(network, id); });
  plan::remember_implied_service(plan, batched);
  if (batched.empty()) return;
  std::vector<double> losses(network.size());
  parallel_for(batched.size(), light_grain,
               [&](std::size_t at) { losses[batched[at]] = moq_loss(plan, batched[at]); });
  std::vector<StageId> stages;
  for (const StageId id : network.order()) {
    if (losses[id] > tolerated_moq_loss) stages.push_back(id);
  }
  if (stages.empty()) return;
  std::iter_swap(stages.begin(),
                 std::ranges::max_element(stages, {}, [&](StageId id) { return losses[id]; }));
  const StageId worst = stages.front();
  const bool has_moq = network.stage(worst).moq > 0;
  plan.warnings.push_back(
      {Severity::warning, network.data().origin.stages, network.stage(worst).row,
       has_moq ? "moq" : "order_multiple",
       fmt::format("with {}, orders follow lumps of demand, so cycle service falls as low as "
                   "about {:.0f}% against a target of {} ({})",
                   has_moq ? "an MOQ" : "an order multiple",
                   100 * plan::implied_service(plan, worst).service_level,
                   fine_percent(network.profile(worst).target.level),
                   model::first_and_count(network, stages)),
       "Run `stockade plan`, which sizes for it, or use a fill_rate target"});
}

std::vector<Problem> rule_warnings(const Network& network) {
  if (network.settings().demand_rule != DemandRule::calibrated || network.has_history()) {
    return {};
  }
  return {
      {.severity = Severity::warning,
       .message = "the model has no demand history, so the rule calibrated sizes as quantile does",
       .remedy = "Add a demand table, or use --demand-rule quantile"}};
}

}  // namespace stockade::study
