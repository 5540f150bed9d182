#include "plan/pricing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "plan/targets.hpp"

namespace stockade::plan {
namespace {

void warn_of_uncovered_variance(Plan& plan) {
  const Network& network = plan.network;
  std::vector<double> uncovered(network.size());
  std::vector<StageId> exposed;
  for (const StageId id : network.order()) {
    double variance = 0;
    for (const Link& link : network.suppliers(id)) {
      variance = std::max(variance, uncovered[link.supplier]);
    }
    variance += network.stage(id).lead_time_sd * network.stage(id).lead_time_sd;
    const double covered = plan.stages[id].lead_time_variance;
    uncovered[id] = variance > covered * (1 + 1e-9) ? variance - covered : 0;
    if (uncovered[id] > 0 && network.profile(id).customer_facing) exposed.push_back(id);
  }
  if (exposed.empty()) return;
  const StageId first = std::ranges::min(exposed);
  plan.warnings.push_back(
      {Severity::warning, network.data().origin.stages, network.stage(first).row, "lead_time_sd",
       fmt::format("the rule steps leaves lead-time variance uncovered, so service will fall short "
                   "at {}{}",
                   network.name(first),
                   exposed.size() > 1 ? fmt::format(" and {} more", exposed.size() - 1) : ""),
       "Use --lead-time-rule carried unless you are reproducing the paper"});
}

const Workings* workings_of(const Plan& plan) {
  const bool is_own = plan.model && &plan.model->costs->network().data() == &plan.network.data();
  return is_own ? plan.model.get() : nullptr;
}

}  // namespace

Steps inbound_steps(const Network& network, StageId id, std::span<const Steps> service) {
  Steps inbound;
  for (const Link& link : network.suppliers(id))
    inbound = std::max(inbound, service[link.supplier]);
  return inbound;
}

std::shared_ptr<const stock::StockModel> model_of(const Plan& plan) {
  const Workings* workings = workings_of(plan);
  return workings != nullptr ? workings->costs : std::make_shared<stock::StockModel>(plan.network);
}

stock::ImpliedService implied_service(const Plan& plan, StageId id) {
  const Workings* workings = workings_of(plan);
  return workings != nullptr ? workings->implied.of(plan, id)
                             : stock::implied_service(plan.network, id, plan.stages[id]);
}

void remember_implied_service(Plan& plan, std::span<const StageId> stages) {
  plan.model = std::make_shared<Workings>(Workings{model_of(plan), {plan, stages}});
}

Plan price_plan(const std::shared_ptr<const stock::StockModel>& model,
                std::span<const Steps> service) {
  const Network& network = model->network();
  const auto price = [&](StageId id, StagePlan& planned) {
    planned = model->price(id, inbound_steps(network, id, service), service[id]);
  };
  Plan plan{.network = network,
            .stages = filled_in_parallel<StagePlan>(network.size(), price),
            .model = std::make_shared<Workings>(Workings{model})};
  // This order follows the stages' names, so the sum does not depend on the order of the rows.
  for (const StageId id : network.order()) plan.cost += plan.stages[id].safety_stock_cost;
  if (network.settings().lead_time_rule == LeadTimeRule::steps) warn_of_uncovered_variance(plan);
  set_targets(plan);
  return plan;
}

Plan restocked(const Plan& plan, const Network& network, const std::function<void()>& check) {
  const auto never_hurry = [&](double /*done*/) {
    check();
    return false;
  };
  const auto model = std::make_shared<const stock::StockModel>(
      network, stock::Scope{.planned = plan.stages, .must_hurry = never_hurry});
  std::vector<Steps> service(network.size());
  std::ranges::transform(plan.stages, service.begin(), [&](const StagePlan& stage) {
    return Steps(static_cast<int>(std::lround(stage.service_time / network.settings().time_step)));
  });
  return price_plan(model, service);
}

}  // namespace stockade::plan

namespace stockade {

std::string_view name_of(Status status) {
  constexpr std::array<std::string_view, 6> names{"optimal",     "gap_limit", "time_limit",
                                                  "interrupted", "evaluated", "tuned"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace stockade
