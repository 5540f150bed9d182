// Setting up the stock model: each stage's formula.

#include "stock/stock_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "model/capacity.hpp"
#include "model/order_size.hpp"
#include "stock/moving_stock.hpp"
#include "stock/rules/safety_factor.hpp"

namespace stockade::stock {
namespace {

/// Past this many, they are counted before they are kept, so that a refusal takes no memory.
constexpr std::size_t few_variance_steps = 6'000'000;

double amount_in_units(const StockAmount& amount, double mean) {
  return amount.is_cover ? amount.value * mean : amount.value;
}

Steps stated_limit(const Stage& stage, const StageProfile& profile, const TimeGrid& grid) {
  if (!stage.max_service_time) return profile.customer_facing ? Steps(0) : endless_steps;
  const double steps = grid.span_of(Periods(*stage.max_service_time));
  return Steps(static_cast<int>(std::min<double>(steps, endless_steps.count())));
}

}  // namespace

StockModel::StockModel(Network network, const Scope& scope)
    : network_(std::move(network)),
      profiles_(&network_.profile(0)),
      grid_(Periods(network_.settings().time_step)),
      rule_(network_.settings().lead_time_rule) {
  stages_ = filled_in_parallel<StageStock>(
      network_.size(), [&](StageId id, StageStock& stage) { set_up_stage(id, stage); });
  if (network_.horizon() > 0 || std::ranges::any_of(stages_, &StageStock::has_extras)) {
    extras_.resize(stages_.size());
    moving_.resize(network_.horizon() > 0 ? stages_.size() : 0);
    parallel_for(stages_.size(), 64, [&](StageId id) { set_extras(id); });
  }
  if (!derive_times(few_variance_steps)) {
    refuse_too_many_steps();
    derive_times(SIZE_MAX);
  }
  tabulate(scope);
}

void StockModel::set_up_stage(StageId id, StageStock& stage) const {
  const Stage& coming = ahead_of(network_.data().stages, id);
  prefetch(coming.lead_time, coming.supplier_service_time, coming.max_service_time,
           coming.stocking);
  const Stage& stated = network_.stage(id);
  const StageProfile& profile = profiles_[id];
  const double wait = network_.suppliers(id).empty() ? stated.supplier_service_time : 0;
  stage.lead_steps = grid_.span_of(Periods(stated.lead_time + stated.review_period + wait));
  stage.whole_lead_steps = static_cast<int>(std::ceil(stage.lead_steps));
  stage.hands_on = !profile.customer_facing;
  const double deviation = rule_ == LeadTimeRule::none ? 0 : stated.lead_time_sd;
  stage.own_variance = deviation * deviation;
  stage.service.low =
      Steps(static_cast<int>(std::ceil(grid_.span_of(Periods(stated.min_service_time)))));
  stage.service_limit = stated_limit(stated, profile, grid_);
  stage.has_extras = stated.min_safety_stock || stated.max_safety_stock || !stated.stocking ||
                     model::has_capacity(profile);
  set_target(id, stage);
}

void StockModel::set_target(StageId id, StageStock& stage) const {
  const StageProfile& profile = profiles_[id];
  stage.safety_factor = stage.allowed_shortage = 0;
  if (!profile.serves_demand) return;
  if (const auto factor = chosen_factor(network_, id)) {
    stage.safety_factor = *factor;
  } else if (profile.target.kind == TargetKind::service_level) {
    stage.safety_factor = plain_factor(network_, id);
  } else {
    const Stage& stated = network_.stage(id);
    const double order = std::max(profile.pooled.mean * std::max(stated.review_period, 1.0),
                                  model::smallest_order(stated));
    stage.allowed_shortage = (1 - profile.target.level) * order;
  }
}

void StockModel::set_extras(StageId id) {
  const Stage& stated = network_.stage(id);
  const StageProfile& profile = profiles_[id];
  const double mean = profile.pooled.mean;
  Extras& extras = extras_[id] = {};
  if (stated.min_safety_stock) extras.floor = amount_in_units(*stated.min_safety_stock, mean);
  // A cap copied from a plan's own figure must admit that plan.
  if (stated.max_safety_stock)
    extras.ceiling = amount_in_units(*stated.max_safety_stock, mean) * (1 + 1e-12);
  if (!stated.stocking) extras.ceiling = 0;
  if (profile.serves_demand) extras.queue = queue_at(profile);
  const Outlook& outlook = network_.outlook(id);
  if (!outlook.moves) return;
  moving_[id] = std::make_shared<MovingStock>(network_, id, formula(id), outlook.mean);
  extras.moving = moving_[id].get();
  stages_[id].has_extras = true;
}

StockModel StockModel::in_units() const {
  StockModel model = *this;
  model.is_in_units_ = true;
  return model;
}

StockModel StockModel::with_levels_of(Network network) const {
  StockModel model = *this;
  model.network_ = std::move(network);
  model.profiles_ = &model.network_.profile(0);
  for (StageId id = 0; id < stages_.size(); ++id) {
    if (!model::picks_level(profiles_[id])) continue;
    model.set_target(id, model.stages_[id]);
    if (!extras_.empty()) model.set_extras(id);
  }
  return model;
}

}  // namespace stockade::stock
