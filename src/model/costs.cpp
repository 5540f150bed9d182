#include <fmt/core.h>

#include "model/profiles.hpp"
#include "model/walks.hpp"

namespace stockade::model {
namespace {

/// Keeps a stock times its holding cost finite.
constexpr double largest_holding_cost = 1e100;

class CostRollUp {
 public:
  explicit CostRollUp(const ProfileContext& context)
      : context_(context), reported_(context.profiles.size()) {}

  /// Suppliers must have been derived.
  void derive(StageId id) {
    const Stage& stage = context_.data.stages[id];
    StageProfile& profile = context_.profiles[id];
    profile.value = value_of(id);
    reported_[id] = context_.findings.refused(id, {"holding_cost", "unit_cost", "added_cost"});
    if (stage.added_cost && !stage.unit_cost) {
      for (const Link& link : context_.graph.suppliers(id)) {
        if (reported_[link.supplier]) reported_[id] = true;
      }
    }
    if (stage.holding_cost) {
      profile.holding_cost = *stage.holding_cost;
    } else if (profile.value) {
      profile.holding_cost = context_.settings.holding_rate * *profile.value;
      if (profile.holding_cost > largest_holding_cost) report_too_large(id);
    } else {
      report_missing(id);
    }
  }

 private:
  std::optional<double> value_of(StageId id) const {
    const Stage& stage = context_.data.stages[id];
    if (stage.unit_cost || !stage.added_cost) return stage.unit_cost;
    double value = *stage.added_cost;
    for (const Link& link : context_.graph.suppliers(id)) {
      const std::optional<double>& input = context_.profiles[link.supplier].value;
      if (!input) return std::nullopt;
      value += link.quantity * *input;
    }
    return value;
  }

  std::string name(StageId id) const { return stage_name(context_.data.stages[id]); }

  void report(StageId id, const char* column, std::string message, std::string remedy) {
    if (!reported_[id]) context_.findings.error(id, column, std::move(message), std::move(remedy));
    reported_[id] = true;
  }

  void report_too_large(StageId id) {
    report(id, "added_cost",
           fmt::format("the holding cost of {} is above the limit of {}", name(id),
                       largest_holding_cost),
           "Check the costs and the BOM quantities above it");
  }

  void report_missing(StageId id) {
    if (!context_.data.stages[id].added_cost) {
      report(id, "holding_cost", fmt::format("{} has no cost", name(id)),
             "Enter a holding_cost, a unit_cost or an added_cost (0 if it adds no value)");
      return;
    }
    for (const Link& link : context_.graph.suppliers(id)) {
      if (context_.profiles[link.supplier].value) continue;
      report(id, "added_cost",
             fmt::format("the cost of {} builds on the value of {}, which is not known", name(id),
                         name(link.supplier)),
             "Give one of the two a unit_cost, or this stage a holding_cost");
    }
  }

  const ProfileContext& context_;
  /// An error explains this stage's value, so its users need none.
  std::vector<std::uint8_t> reported_;
};

}  // namespace

void derive_costs(const ProfileContext& context) {
  CostRollUp costs(context);
  walk_downstream(
      context.graph, [&](StageId id) { costs.derive(id); },
      [&](StageId id) {
        const Stage& stage = context.data.stages[id];
        prefetch(stage.holding_cost, stage.demand_mean, context.profiles[id].holding_cost,
                 context.profiles[id].target);
      });
}

}  // namespace stockade::model
