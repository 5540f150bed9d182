#include "model/unit_checks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/parallel.hpp"
#include "base/prefetch.hpp"

namespace stockade::model {
namespace {

/// Without a stated period, the shortest is assumed, which raises the fewest doubts.
double periods_a_year(const ProfileContext& context) {
  const Period period = context.settings.period.value_or(Period::day);
  if (period == Period::day) return 365;
  return period == Period::week ? 52 : 12;
}

bool lead_time_is_over_a_year(const ProfileContext& context, StageId id) {
  return context.data.stages[id].lead_time > periods_a_year(context);
}

bool lead_time_varies_too_much(const ProfileContext& context, StageId id) {
  return context.data.stages[id].lead_time_sd > context.data.stages[id].lead_time;
}

bool deviation_looks_like_variance(const ProfileContext& context, StageId id) {
  const Stage& stage = context.data.stages[id];
  const double mean = stage.demand_mean.value_or(0);
  // Slow movers do vary this much, but they sell little.
  return mean >= 10 && stage.demand_sd.value_or(0) > 5 * mean;
}

bool deviation_looks_like_share(const ProfileContext& context, StageId id) {
  const Stage& stage = context.data.stages[id];
  const double sd = stage.demand_sd.value_or(0);
  return sd > 0 && sd < 1 && stage.demand_mean.value_or(0) > 100 * sd;
}

bool mean_contradicts_history(const ProfileContext& context, StageId id) {
  const Stage& stage = context.data.stages[id];
  if (!stage.history || !stage.demand_mean) return false;
  if (*stage.demand_mean == 0) return false;
  double seen = 0;
  double stated = 0;
  for (const double quantity : stage.history->quantity) {
    if (std::isnan(quantity)) continue;
    seen += quantity;
    stated += *stage.demand_mean;
  }
  return seen > 0 && (stated > 3.5 * seen || seen > 3.5 * stated);
}

bool is_ended_but_sells(const ProfileContext& context, StageId id) {
  const Stage& stage = context.data.stages[id];
  if (!stage.history || stage.demand_mean != 0) return false;
  const std::span<const double> quantity = stage.history->quantity;
  return std::ranges::any_of(quantity.last(std::min<std::size_t>(quantity.size(), 3)),
                             [](double sold) { return sold > 0; });
}

bool holding_costs_more_than_buying(const ProfileContext& context, StageId id) {
  const Stage& stage = context.data.stages[id];
  return stage.holding_cost && stage.unit_cost && *stage.holding_cost > *stage.unit_cost;
}

bool is_worth_less_than_its_inputs(const ProfileContext& context, StageId id) {
  const std::optional<double>& cost = context.data.stages[id].unit_cost;
  if (!cost) return false;
  double inputs = 0;
  for (const Link& link : context.graph.suppliers(id)) {
    inputs += link.quantity * context.profiles[link.supplier].value.value_or(0);
  }
  return *cost < inputs / 2;
}

bool is_free_to_hold(const ProfileContext& context, StageId id) {
  const StageProfile& profile = context.profiles[id];
  return profile.holding_cost == 0 && profile.serves_demand && context.data.stages[id].stocking &&
         !is_worth_less_than_its_inputs(context, id);
}

bool costs_far_from_its_source(const ProfileContext& context, StageId id) {
  return std::ranges::any_of(context.graph.suppliers(id), [&](const Link& link) {
    const auto [low, high] = std::minmax(context.profiles[id].holding_cost,
                                         context.profiles[link.supplier].holding_cost);
    return link.kind != LinkKind::bom && low > 0 && high > 10 * low;
  });
}

bool lasts_for_years(const ProfileContext& context, StageId id, double units) {
  const double mean = context.profiles[id].pooled.mean;
  return mean > 0 && units > 1 && units > 5 * periods_a_year(context) * mean;
}

bool moq_lasts_for_years(const ProfileContext& context, StageId id) {
  return lasts_for_years(context, id, context.data.stages[id].moq);
}

bool multiple_lasts_for_years(const ProfileContext& context, StageId id) {
  return lasts_for_years(context, id, context.data.stages[id].order_multiple);
}

bool stock_lasts_for_years(const ProfileContext& context, StageId id) {
  return lasts_for_years(context, id, context.data.stages[id].current_safety_stock.value_or(0));
}

bool target_looks_like_risk(const ProfileContext& context, StageId id) {
  return context.profiles[id].customer_facing && context.profiles[id].target.level < 0.5;
}

struct UnitCheck {
  bool (*applies)(const ProfileContext&, StageId);
  const char* column;
  const char* message;
  const char* remedy;
};

constexpr auto unit_checks = std::to_array<UnitCheck>({
    {lead_time_is_over_a_year, "lead_time", "a lead time is longer than a year",
     "If it is not in periods, write its unit, as in 45 days"},
    {lead_time_varies_too_much, "lead_time_sd", "a lead time's deviation is above the lead time",
     "Enter a standard deviation in periods, not a variance"},
    {deviation_looks_like_variance, "demand_sd", "a deviation is over five times the mean demand",
     "Enter the standard deviation for one period, not the variance"},
    {deviation_looks_like_share, "demand_sd", "a deviation is under 1% of the mean demand",
     "Enter the standard deviation in units, not as a share of the mean"},
    {mean_contradicts_history, "demand_mean", "a mean demand is far from that of its history",
     "Check that both are for one period and in the same unit"},
    {is_ended_but_sells, "demand_mean",
     "a mean demand of 0 gives no stock to an item that still sells",
     "Clear the mean to use its history"},
    {is_free_to_hold, "unit_cost",
     "stock costs nothing to hold, so the plan puts all that it can there",
     "Enter its cost, or set stocking to no"},
    {holding_costs_more_than_buying, "holding_cost", "a holding cost is above the unit cost",
     "Enter money for holding one unit, not a percentage"},
    {is_worth_less_than_its_inputs, "unit_cost", "a unit costs less than half of what goes into it",
     "Check that costs and BOM quantities are for one unit, not for a batch or a pack"},
    {costs_far_from_its_source, "source",
     "an item's holding cost differs more than tenfold from that at its source",
     "Check that both are in the same currency and unit"},
    {moq_lasts_for_years, "moq", "a minimum order would last more than five years",
     "Check that it is in the same unit as demand"},
    {multiple_lasts_for_years, "order_multiple", "one multiple would last more than five years",
     "Check that it is in the same unit as demand"},
    {stock_lasts_for_years, "current_safety_stock",
     "a safety stock would last more than five years",
     "Check that it is in the same unit as demand, not in money"},
    {target_looks_like_risk, "service_level", "a target is below 50%",
     "Enter the share of service, not the risk of a shortage"},
});

template <std::size_t... Check>
bool fails_any(const ProfileContext& context, StageId id, std::index_sequence<Check...> /*all*/) {
  return (unit_checks[Check].applies(context, id) || ...);
}

}  // namespace

void warn_of_units(const ProfileContext& context) {
  // After an error the profiles hold stand-ins.
  if (context.findings.has_errors()) return;
  // Stages are large, so all checks of one run together.
  const std::vector<StageId> doubted = indices_where(context.profiles.size(), [&](StageId id) {
    prefetch(ahead_of(context.data.stages, id));
    return fails_any(context, id, std::make_index_sequence<unit_checks.size()>());
  });
  for (const UnitCheck& check : unit_checks) {
    std::vector<StageId> ids;
    std::ranges::copy_if(doubted, std::back_inserter(ids),
                         [&](StageId id) { return check.applies(context, id); });
    context.findings.warn(ids, check.column, check.message, check.remedy, Doubt::reading);
  }
}

}  // namespace stockade::model
