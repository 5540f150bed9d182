#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/forecast/outlooks.hpp"
#include "model/own_demand.hpp"
#include "model/pooling.hpp"
#include "model/profiles.hpp"
#include "model/walks.hpp"

namespace stockade::model {
namespace {

/// Keeps a stock times its holding cost finite.
constexpr double largest_demand = 1e100;

/// Spreadsheets often hold 0 for "none", so a demand of 0 marks a customer-facing stage only at
/// the end of a chain, where a target says that it is meant.
bool faces_customers(const ProfileContext& context, StageId id, const Demand& own) {
  if (own.mean != 0 || own.sd != 0) return true;
  const bool has_target = context.data.stages[id].target || context.data.stages[id].shortage_cost ||
                          context.settings.service_level || context.settings.fill_rate;
  return has_target && context.graph.customers(id).empty();
}

void pool_mean(const ProfileContext& context, StageId id) {
  StageProfile& profile = context.profiles[id];
  profile.pooled = profile.own;
  profile.serves_demand = profile.customer_facing;
  bool supplies_demand = false;
  bool all_normal = profile.own.distribution == Distribution::normal;
  for (const Link& link : context.graph.customers(id)) {
    const StageProfile& customer = context.profiles[link.customer];
    if (!customer.serves_demand) continue;
    supplies_demand = true;
    all_normal = all_normal && customer.pooled.distribution == Distribution::normal;
    profile.pooled.mean += link.quantity * customer.pooled.mean;
  }
  if (!supplies_demand) return;
  profile.serves_demand = true;
  profile.pooled.distribution = all_normal ? Distribution::normal : Distribution::gamma;
}

void check_pooled_size(const ProfileContext& context) {
  if (context.findings.has_errors()) return;
  const auto fits = [&](StageId id) {
    const Demand& demand = context.profiles[id].pooled;
    return demand.mean <= largest_demand && demand.sd <= largest_demand;
  };
  const auto is_first_too_large = [&](StageId id) {
    return !fits(id) && std::ranges::all_of(context.graph.customers(id), fits, &Link::customer);
  };
  for (const StageId id : indices_where(context.profiles.size(), is_first_too_large)) {
    context.findings.error(id, "demand_mean",
                           fmt::format("the demand that {} serves is above the limit of {}",
                                       stage_name(context.data.stages[id]), largest_demand),
                           "Check the demand and the BOM quantities below it");
  }
}

void warn_of_idle_stages(const ProfileContext& context) {
  // After an error the stage that would have given them demand may just be missing.
  if (context.findings.has_errors()) return;
  const std::vector<StageId> idle = indices_where(
      context.profiles.size(), [&](StageId id) { return !context.profiles[id].serves_demand; });
  context.findings.warn(idle, "demand_mean", "a stage that serves no demand gets no stock",
                        "Give it demand, link it to a stage that has some, or remove it");
}

void warn_of_transfers(const ProfileContext& context) {
  if (!context.in_use.history) return;
  const std::vector<StageId> ids = indices_where(context.profiles.size(), [&](StageId id) {
    const Stage& stage = context.data.stages[id];
    const StageProfile& profile = context.profiles[id];
    return profile.own.mean > 0 && profile.pooled.mean > profile.own.mean && stage.history &&
           !stage.demand_mean;
  });
  context.findings.warn(
      ids, "item",
      "history at a stage that also supplies others is counted twice if it includes transfers",
      "Keep only the stage's own customers in its history");
}

}  // namespace

void derive_demand(const ProfileContext& context) {
  std::vector<double> own_variance(context.profiles.size());
  parallel_for(own_variance.size(), context.in_use.history ? 256 : light_grain, [&](StageId id) {
    const Stage& coming = ahead_of(context.data.stages, id);
    prefetch(coming.demand_mean, coming.history);
    const bool is_forecast = !context.outlooks.empty() && !context.outlooks[id].own_mean.empty();
    const std::optional<Demand> own =
        is_forecast ? mean_demand(context.data.stages[id], context.outlooks[id])
                    : own_demand(context.data, id, context.findings);
    if (!own || !faces_customers(context, id, *own)) return;
    context.profiles[id].own = *own;
    context.profiles[id].customer_facing = true;
    own_variance[id] = own->sd * own->sd;
  });
  const auto variance = pooled_variances(context.graph, own_variance, context.settings.pooling);
  const auto pool = [&](StageId id) {
    pool_mean(context, id);
    context.profiles[id].pooled.sd = std::sqrt(variance[id]);
  };
  walk_upstream(context.graph, pool, [&](StageId id) {
    prefetch(context.profiles[id].own, context.profiles[id].holding_cost,
             context.profiles[id].serves_demand);
  });
  check_pooled_size(context);
  warn_of_idle_stages(context);
  warn_of_transfers(context);
}

}  // namespace stockade::model
