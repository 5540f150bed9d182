#include "model/stage_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "model/settings.hpp"
#include "model/walks.hpp"

namespace stockade::model {
namespace {

/// Squares and products of a few such figures stay finite.
constexpr double largest_figure = 1e30;

bool is_valid_figure(double value) { return value >= 0 && value <= largest_figure; }

void check_figures(const Stage& stage, StageId id, Findings& findings) {
  const auto check = [&](const char* column, std::optional<double> value) {
    if (!value || is_valid_figure(*value)) return;
    findings.error(id, column, fmt::format("{} cannot have {} here", stage_name(stage), *value),
                   fmt::format("Enter a number from 0 to {}", largest_figure));
  };
  check("lead_time", stage.lead_time);
  check("lead_time_sd", stage.lead_time_sd);
  check("review_period", stage.review_period);
  check("moq", stage.moq);
  check("order_multiple", stage.order_multiple);
  check("supplier_service_time", stage.supplier_service_time);
  check("holding_cost", stage.holding_cost);
  check("unit_cost", stage.unit_cost);
  check("added_cost", stage.added_cost);
  check("demand_mean", stage.demand_mean);
  check("demand_sd", stage.demand_sd);
  check("max_service_time", stage.max_service_time);
  check("min_service_time", stage.min_service_time);
  check("current_safety_stock", stage.current_safety_stock);
  if (stage.capacity != INFINITY) check("capacity", stage.capacity);
  if (stage.min_safety_stock) check("min_safety_stock", stage.min_safety_stock->value);
  if (stage.max_safety_stock) check("max_safety_stock", stage.max_safety_stock->value);
}

void check_target(const Stage& stage, StageId id, Findings& findings) {
  if (!stage.target || is_valid_target(stage.target->level)) return;
  findings.error(id, stage.target->kind == TargetKind::fill_rate ? "fill_rate" : "service_level",
                 fmt::format("the target of {} is {}, which is not above 0 and below 1",
                             stage_name(stage), stage.target->level),
                 target_remedy);
}

double valid_or_zero(double value) { return is_valid_figure(value) ? value : 0; }

}  // namespace

InUse check_stage_figures(const NetworkData& data, Findings& findings) {
  InUse in_use;
  std::mutex adding;
  parallel_ranges(data.stages.size(), light_grain, [&](StageId first, StageId last) {
    InUse here;
    for (StageId id = first; id < last; ++id) {
      prefetch(ahead_of(data.stages, id));
      check_figures(data.stages[id], id, findings);
      check_target(data.stages[id], id, findings);
      here.add(InUse::at(data.stages[id]));
    }
    const std::scoped_lock lock(adding);
    in_use.add(here);
  });
  return in_use;
}

void check_horizon(const NetworkData& data, const Graph& graph, double time_step,
                   Findings& findings) {
  const auto steps = [&](double time) { return std::ceil(time / time_step - 1e-9); };
  std::vector<double> horizon(data.stages.size());
  const auto check = [&](StageId id) {
    const Stage& stage = data.stages[id];
    const double wait = graph.suppliers(id).empty() ? stage.supplier_service_time : 0;
    const double own = steps(valid_or_zero(stage.lead_time) + valid_or_zero(stage.review_period) +
                             valid_or_zero(wait));
    double inbound = 0;
    for (const Link& link : graph.suppliers(id)) {
      inbound = std::max(inbound, horizon[link.supplier]);
    }
    horizon[id] = std::max(inbound + own, steps(valid_or_zero(stage.min_service_time)));
    if (horizon[id] <= max_horizon_steps || inbound > max_horizon_steps) return;
    findings.error(id, inbound + own > max_horizon_steps ? "lead_time" : "min_service_time",
                   fmt::format("the longest path to {} spans {:g} time steps, and the limit is {}",
                               stage_name(data.stages[id]), horizon[id], max_horizon_steps),
                   "Check that times are in periods, or use a larger --time-step");
  };
  walk_downstream(graph, check, [&](StageId id) {
    const Stage& stage = data.stages[id];
    prefetch(stage.lead_time, stage.supplier_service_time, stage.min_service_time);
  });
}

void warn_of_ignored_figures(const NetworkData& data, const Graph& graph, Findings& findings) {
  const std::vector<StageId> ids = indices_where(data.stages.size(), [&](StageId id) {
    return data.stages[id].supplier_service_time > 0 && !graph.suppliers(id).empty();
  });
  findings.warn(ids, "supplier_service_time",
                "supplier_service_time is ignored where a stage has suppliers in the model",
                "Clear it, or add the time to lead_time", Doubt::reading);
}

}  // namespace stockade::model
