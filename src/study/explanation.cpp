#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "stockade/explain.hpp"
#include "study/plan_threads.hpp"
#include "study/stage_limits.hpp"
#include "study/totals.hpp"

namespace stockade {
namespace {

constexpr std::size_t stages_listed = 10;

/// Keeps the changes that are largest in size, earlier stages first among equals.
void keep_if_large(std::vector<StockChange>& largest, const StockChange& change) {
  const auto size = [](const StockChange& each) { return std::abs(each.cost_change); };
  if (size(change) <= (largest.size() < stages_listed ? 0 : size(largest.back()))) return;
  largest.insert(std::ranges::upper_bound(largest, size(change), std::greater{}, size), change);
  if (largest.size() > stages_listed) largest.pop_back();
}

void add_to_saving(Saving& saving, const Plan& plan, StageId id, double before) {
  const StageProfile& profile = plan.network.profile(id);
  const double after = std::max(plan.stages[id].safety_stock, 0.0);
  study::add_stock(saving.before, profile, before);
  study::add_stock(saving.after, profile, after);
  keep_if_large(saving.largest, {id, before, (after - before) * profile.holding_cost});
}

/// Those with current stock or a limit. Stages are large, so both savings visit only these.
std::vector<StageId> stages_with_stock_or_limits(const Network& network) {
  const std::span<const Stage> stages = network.data().stages;
  return indices_where(stages.size(), [&](StageId id) {
    const Stage& coming = ahead_of(stages, id);
    prefetch(coming.min_service_time, coming.current_safety_stock);
    const Stage& stage = stages[id];
    return stage.current_safety_stock || stage.min_service_time > 0 || stage.min_safety_stock ||
           stage.max_safety_stock || !stage.stocking;
  });
}

std::optional<Saving> saving_on_current(const Plan& plan, std::span<const StageId> notable) {
  Saving saving;
  for (const StageId id : notable) {
    const auto current = plan.network.stage(id).current_safety_stock;
    if (!current) continue;
    add_to_saving(saving, plan, id, *current);
    saving.limits_broken += study::breaks_stock_limit(plan.network, id, *current) ? 1 : 0;
  }
  if (saving.before.stages == 0) return std::nullopt;
  return saving;
}

Saving saving_on_baseline(const Plan& plan, const std::vector<double>& baseline,
                          std::span<const StageId> notable) {
  Saving saving;
  for (StageId id = 0; id < plan.stages.size(); ++id) add_to_saving(saving, plan, id, baseline[id]);
  saving.limits_broken = std::ranges::count_if(notable, [&](StageId id) {
    return plan.network.stage(id).min_service_time > 0 ||
           study::breaks_stock_limit(plan.network, id, baseline[id]);
  });
  return saving;
}

std::vector<StageId> costliest_stages(const Plan& plan) {
  std::vector<StockChange> largest;
  for (StageId id = 0; id < plan.stages.size(); ++id) {
    keep_if_large(largest, {id, 0, plan.stages[id].safety_stock_cost});
  }
  std::vector<StageId> stages(largest.size());
  std::ranges::transform(largest, stages.begin(), &StockChange::stage);
  return stages;
}

}  // namespace

Explanation::Explanation(const Plan& explained) : plan(explained) {
  study::with_threads_of(plan, [&] {
    const std::vector<StageId> notable = stages_with_stock_or_limits(plan.network);
    side_by_side(
        plan.stages.size(),
        [&] {
          study::reprice_stages(plan, baseline_stock, binding_limit);
          against_baseline = saving_on_baseline(plan, baseline_stock, notable);
        },
        [&] { by_location = study::stock_by_location(plan); },
        [&] { by_role = study::stock_by_role(plan); },
        [&] { against_current = saving_on_current(plan, notable); },
        [&] { total = study::total_stock(plan); }, [&] { costliest = costliest_stages(plan); });
  });
}

}  // namespace stockade
