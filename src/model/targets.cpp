#include <fmt/core.h>

#include <algorithm>

#include "model/order_size.hpp"
#include "model/profiles.hpp"
#include "model/settings.hpp"
#include "model/walks.hpp"

namespace stockade::model {
namespace {

std::optional<Target> stated_target(const Stage& stage, const Settings& settings) {
  if (settings.service_level) return Target{TargetKind::service_level, *settings.service_level};
  if (settings.fill_rate) return Target{TargetKind::fill_rate, *settings.fill_rate};
  return stage.target;
}

/// Turns each shortage cost b into the newsvendor's service level b / (b + h).
void price_shortages(const ProfileContext& context) {
  std::vector<StageId> with_target;
  std::vector<StageId> without_customers;
  std::vector<StageId> without_level;
  if (context.settings.service_level || context.settings.fill_rate || !context.in_use.shortage_cost)
    return;
  const auto is_priced = [&](StageId id) {
    return context.data.stages[id].shortage_cost && !context.profiles[id].group;
  };
  for (const StageId id : indices_where(context.profiles.size(), is_priced)) {
    const Stage& stage = context.data.stages[id];
    StageProfile& profile = context.profiles[id];
    const double level = *stage.shortage_cost / (*stage.shortage_cost + profile.holding_cost);
    if (*stage.shortage_cost == 0 && (stage.target || !profile.customer_facing)) continue;
    if (stage.target) {
      with_target.push_back(id);
    } else if (!profile.customer_facing) {
      without_customers.push_back(id);
    } else if (*stage.shortage_cost < 0 || !is_valid_target(level)) {
      without_level.push_back(id);
    } else {
      profile.shortage_cost = stage.shortage_cost;
      profile.target = {TargetKind::service_level, level};
    }
  }
  const auto ignore = [&](std::span<const StageId> ids, const char* where, const char* remedy) {
    context.findings.warn(ids, "shortage_cost", fmt::format("a shortage cost is ignored {}", where),
                          remedy, Doubt::unfit);
  };
  ignore(with_target, "beside a target", "Keep one of the two");
  ignore(without_customers, "at a stage without customers of its own",
         "Clear it, or give the stage demand");
  ignore(without_level, "unless both it and the holding cost are above 0",
         "Enter both, or a target");
}

/// The highest among the stages supplied. Its level is 0 if none of them has one.
Target inherited_target(const ProfileContext& context, StageId id) {
  Target best;
  for (const Link& link : context.graph.customers(id)) {
    const StageProfile& customer = context.profiles[link.customer];
    if (!customer.serves_demand) continue;
    const bool wins_tie = customer.target.kind == TargetKind::service_level;
    if (customer.target.level > best.level || (customer.target.level == best.level && wins_tie)) {
      best = customer.target;
    }
  }
  return best;
}

void check_fill_rate_has_demand(const ProfileContext& context, StageId id) {
  const StageProfile& profile = context.profiles[id];
  const Stage& stage = context.data.stages[id];
  if (profile.target.kind != TargetKind::fill_rate || profile.pooled.mean != 0) return;
  if (profile.pooled.sd == 0 || smallest_order(stage) > 0) return;
  if (context.findings.refused(id, {"demand_mean"})) return;
  context.findings.error(
      id, "fill_rate",
      fmt::format("{} has a fill-rate target, but its mean demand is 0", stage_name(stage)),
      "Enter a mean above 0, or use a service_level");
}

}  // namespace

void derive_targets(const ProfileContext& context, std::span<const ServiceGroup> groups) {
  price_shortages(context);
  const auto derive = [&](StageId id) {
    if (context.profiles[id].shortage_cost) return;
    const auto group = context.profiles[id].group;
    const auto stated = group ? Target{TargetKind::fill_rate, groups[*group].fill_rate}
                              : stated_target(context.data.stages[id], context.settings);
    context.profiles[id].target = stated ? *stated : inherited_target(context, id);
    check_fill_rate_has_demand(context, id);
  };
  walk_upstream(context.graph, derive, [&](StageId id) {
    prefetch(context.data.stages[id].target, context.profiles[id].target,
             context.profiles[id].group);
  });
  const auto lacks_target = [&](StageId id) {
    prefetch(ahead_of(context.data.stages, id).target);
    const StageProfile& profile = context.profiles[id];
    return profile.customer_facing && !profile.shortage_cost && !profile.group &&
           !stated_target(context.data.stages[id], context.settings);
  };
  std::vector<StageId> inheriting;
  for (const StageId id : indices_where(context.profiles.size(), lacks_target)) {
    const Stage& stage = context.data.stages[id];
    if (context.profiles[id].target.level > 0) {
      inheriting.push_back(id);
    } else if (!context.findings.refused(id, {"fill_rate"})) {
      context.findings.error(
          id, "service_level", fmt::format("{} has demand but no target", stage_name(stage)),
          "Enter a service_level or a fill_rate, or set one for all with --service-level");
    }
  }
  context.findings.warn(
      inheriting, "service_level",
      "a stage with demand but no target takes the highest target of the stages it supplies",
      "Enter a service_level or a fill_rate to choose another");
}

void adopt_levels(const ProfileContext& context) {
  if (context.data.mix.size() != context.profiles.size()) return;
  for (StageId id = 0; id < context.profiles.size(); ++id) {
    if (context.profiles[id].group)
      context.profiles[id].target.level = std::clamp(context.data.mix[id].fill_rate, 0.0, 1 - 1e-9);
  }
}

}  // namespace stockade::model
