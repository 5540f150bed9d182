#include "study/stage_limits.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "plan/pricing.hpp"

namespace stockade {

std::string_view name_of(Limit limit) {
  switch (limit) {
    case Limit::min_safety_stock:
      return "min_safety_stock";
    case Limit::stocking:
      return "stocking";
    case Limit::max_safety_stock:
      return "max_safety_stock";
    case Limit::min_service_time:
      return "min_service_time";
    case Limit::max_service_time:
      return "max_service_time";
    case Limit::none:
      break;
  }
  return {};
}

namespace study {
namespace {

constexpr double limit_tolerance = 1e-9;

bool has_cap(const Stage& stage) { return !stage.stocking || stage.max_safety_stock; }

/// Whether covering one more step of time would take the stage past its cap.
bool is_at_cap(const stock::StockModel& model, StageId id, const StagePlan& planned) {
  const bool is_supplied = !model.network().suppliers(id).empty();
  const Steps service = model.grid().nearest(Periods(planned.service_time));
  const Steps inbound =
      model.grid().nearest(Periods(is_supplied ? planned.inbound_service_time : 0));
  return (service > Steps(0) && std::isinf(model.cost(id, inbound, service - one_step))) ||
         (is_supplied && std::isinf(model.cost(id, inbound + one_step, service)));
}

Limit time_limit_reached(const Network& network, StageId id, const StagePlan& planned) {
  const Stage& stage = network.stage(id);
  const TimeGrid grid{Periods(network.settings().time_step)};
  const auto steps = [&](double time) { return grid.span_of(Periods(time)); };
  const double service = planned.service_time == 0 ? 0 : std::round(steps(planned.service_time));
  if (service > 0 && service == std::ceil(steps(stage.min_service_time)))
    return Limit::min_service_time;
  const bool is_limited = stage.max_service_time || network.profile(id).customer_facing;
  const bool is_longest =
      is_limited && service == std::floor(steps(stage.max_service_time.value_or(0)));
  return is_longest && planned.needed_stock > 0 ? Limit::max_service_time : Limit::none;
}

Limit find_binding_limit(const Plan& plan, const stock::StockModel& model, StageId id) {
  const Stage& stage = plan.network.stage(id);
  const StagePlan& planned = plan.stages[id];
  if (stage.min_safety_stock && planned.safety_stock > planned.needed_stock)
    return Limit::min_safety_stock;
  if (has_cap(stage) && is_at_cap(model, id, planned)) {
    return stage.stocking ? Limit::max_safety_stock : Limit::stocking;
  }
  return time_limit_reached(plan.network, id, planned);
}

double amount_in_units(const StockAmount& amount, const StageProfile& profile) {
  return amount.value * (amount.is_cover ? profile.pooled.mean : 1);
}

Limit tuned_binding_limit(const Plan& plan, StageId id) {
  const Stage& stage = plan.network.stage(id);
  const StagePlan& planned = plan.stages[id];
  const auto is_at = [&](const std::optional<StockAmount>& limit) {
    return limit &&
           std::abs(planned.safety_stock - amount_in_units(*limit, plan.network.profile(id))) <=
               1e-6 * planned.base_stock;
  };
  if (!stage.stocking) return Limit::stocking;
  if (is_at(stage.max_safety_stock)) return Limit::max_safety_stock;
  if (is_at(stage.min_safety_stock) && stage.min_safety_stock->value > 0)
    return Limit::min_safety_stock;
  return time_limit_reached(plan.network, id, planned);
}

}  // namespace

bool breaks_stock_limit(const Network& network, StageId id, double stock) {
  const Stage& stage = network.stage(id);
  const auto units = [&](const StockAmount& amount) {
    return amount_in_units(amount, network.profile(id));
  };
  return (!stage.stocking && stock > 0) ||
         (stage.min_safety_stock &&
          stock < units(*stage.min_safety_stock) * (1 - limit_tolerance)) ||
         (stage.max_safety_stock && stock > units(*stage.max_safety_stock) * (1 + limit_tolerance));
}

bool keeps_stock_limits(const Plan& plan) {
  for (StageId id = 0; id < plan.stages.size(); ++id) {
    if (breaks_stock_limit(plan.network, id, plan.stages[id].safety_stock)) return false;
  }
  return true;
}

void reprice_stages(const Plan& plan, std::vector<double>& baseline_stock,
                    std::vector<Limit>& binding_limit) {
  baseline_stock.resize(plan.stages.size());
  binding_limit.resize(plan.stages.size());
  const auto model = plan::model_of(plan);
  parallel_for(plan.stages.size(), light_grain, [&](std::size_t id) {
    const Stage& coming = ahead_of(plan.network.data().stages, id);
    prefetch(coming.max_service_time, coming.stocking);
    baseline_stock[id] = model->price(id, Steps(0), Steps(0)).safety_stock;
    binding_limit[id] = plan.status == Status::tuned ? tuned_binding_limit(plan, id)
                                                     : find_binding_limit(plan, *model, id);
  });
}

}  // namespace study
}  // namespace stockade
