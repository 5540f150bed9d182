// Setting up the stock model: each stage's variance steps and range of service times.

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory_resource>
#include <mutex>

#include "model/capacity.hpp"
#include "model/walks.hpp"
#include "stock/stock_model.hpp"

namespace stockade::stock {
namespace {

/// Their number grows with the square of a chain's depth.
constexpr std::size_t most_variance_steps = 100'000'000;

[[noreturn]] void refuse_variance_steps(const Network& network, StageId id) {
  throw InputError(
      {{.file = network.data().origin.stages,
        .row = network.stage(id).row,
        .column = "lead_time_sd",
        .message = fmt::format(
            "the lead-time variances above {} combine in more ways than the limit of {}",
            network.name(id), most_variance_steps),
        .remedy = "Merge stages that follow each other, or use --lead-time-rule none"}});
}

[[noreturn]] void refuse_service_range(const Network& network, StageId id, double steps) {
  throw InputError(
      {{.file = network.data().origin.stages,
        .row = network.stage(id).row,
        .column = "lead_time_sd",
        .message = fmt::format("the service times of {} span {:g} time steps, and the limit is {}",
                               network.name(id), steps, 2 * max_horizon_steps),
        .remedy = "Check lead_time_sd and max_service_time, or use a larger --time-step"}});
}

VarianceSteps kept_in(std::pmr::memory_resource& store, VarianceSteps steps) {
  if (steps.empty()) return {};
  VarianceStep* const kept =
      std::pmr::polymorphic_allocator<VarianceStep>(&store).allocate(steps.size());
  std::uninitialized_copy(steps.begin(), steps.end(), kept);
  return {kept, steps.size()};
}

}  // namespace

void StockModel::StageStock::set_steps(VarianceSteps steps) {
  first_step = steps.data();
  step_count = steps.size();
}

/// False if it gave up, having kept about `most_steps` variance steps.
bool StockModel::derive_times(std::size_t most_steps) {
  constexpr StageId none = UINT32_MAX;
  // Under `carried`, stages with the same single supplier have the same steps as the first of them.
  std::vector<StageId> first_supplied(network_.size(), none);
  std::atomic<std::size_t> all_kept = 0;
  std::mutex storing;
  step_stores_.clear();
  model::for_each_subnetwork(network_, [&](std::span<const StageId> stages) {
    const auto store = std::make_shared<std::pmr::monotonic_buffer_resource>();
    std::vector<VarianceStep> steps;
    std::size_t kept = 0;
    for (std::size_t at = 0; at < stages.size(); ++at) {
      const StageId id = stages[at];
      prefetch(stages_[ahead_of(stages, at)]);
      if (all_kept + kept > most_steps) break;
      const auto suppliers = network_.suppliers(id);
      const bool can_share = rule_ == LeadTimeRule::carried && suppliers.size() == 1;
      if (can_share && first_supplied[suppliers[0].supplier] != none) {
        stages_[id].set_steps(stages_[first_supplied[suppliers[0].supplier]].steps());
      } else {
        find_steps(id, steps);
        stages_[id].set_steps(kept_in(*store, steps));
        kept += steps.size();
        if (can_share) first_supplied[suppliers[0].supplier] = id;
      }
      derive_service_range(id);
    }
    all_kept += kept;
    const std::scoped_lock lock(storing);
    step_stores_.push_back(store);
  });
  return all_kept <= most_steps;
}

/// Counts the variance steps, and holds only those that some customer has yet to read.
void StockModel::refuse_too_many_steps() {
  step_stores_.clear();
  std::vector<std::vector<VarianceStep>> held(network_.size());
  std::vector<std::size_t> customers_done(network_.size());
  const auto forget_if_done = [&](StageId id) {
    if (customers_done[id]++ == network_.customers(id).size())
      held[id] = std::vector<VarianceStep>();
  };
  std::size_t count = 0;
  for (const StageId id : network_.order()) {
    find_steps(id, held[id]);
    stages_[id].set_steps(held[id]);
    derive_service_range(id);
    count += held[id].size();
    if (count > most_variance_steps) refuse_variance_steps(network_, id);
    forget_if_done(id);
    for (const Link& link : network_.suppliers(id)) forget_if_done(link.supplier);
  }
}

void StockModel::find_steps(StageId id, std::vector<VarianceStep>& steps) const {
  steps.clear();
  if (rule_ == LeadTimeRule::carried) {
    for (const Link& link : network_.suppliers(id)) {
      const StageStock& supplier = stages_[link.supplier];
      if (supplier.service.high.count() == 0) continue;
      steps.push_back({1, supplier.own_variance});
      for (const VarianceStep& step : supplier.steps()) {
        const double start = step.start + supplier.whole_lead_steps;
        if (start > supplier.service.high.count()) break;
        steps.push_back({start, supplier.own_variance + step.variance});
      }
    }
  } else if (rule_ == LeadTimeRule::steps) {
    const Stage& stage = network_.stage(id);
    const double own = grid_.span_of(Periods(stage.lead_time + stage.review_period));
    const double variance = stages_[id].own_variance;
    steps.push_back({own + TimeGrid::tolerance, variance});
    for (const Link& link : network_.suppliers(id)) {
      for (const VarianceStep& step : stages_[link.supplier].steps())
        steps.push_back({own + step.start, variance + step.variance});
    }
  }
  keep_upper_envelope(steps);
}

void StockModel::derive_service_range(StageId id) {
  StageStock& stage = stages_[id];
  const int inbound = inbound_range(id).high.count();
  const double limit =
      stage.service_limit == endless_steps ? unlimited : stage.service_limit.count();
  double useful = inbound + stage.whole_lead_steps;
  const bool has_queue = stage.has_extras && extras_[id].queue.exists();
  if ((!stage.hands_on || has_queue) && limit > useful) {
    // Slack stands in for stock against late supply and queues, until none is left to hold.
    const bool is_late = rule_ == LeadTimeRule::carried && !stage.hands_on;
    const double late = is_late ? stage.arriving(inbound) : 0;
    const double slack = model::picks_level(profiles_[id]) ? largest_factor * std::sqrt(late)
                                                           : formula(id).useful_slack(late);
    useful += std::floor(slack / grid_.step().count()) + 1;
  }
  const double high = std::max<double>(stage.service.low.count(), std::min(limit, useful));
  if (high > 2 * max_horizon_steps) refuse_service_range(network_, id, high);
  stage.service.high = Steps(static_cast<int>(high));
}

StepRange StockModel::inbound_range(StageId id) const {
  StepRange range;
  for (const Link& link : network_.suppliers(id)) {
    const StepRange service = stages_[link.supplier].service;
    range = {std::max(range.low, service.low), std::max(range.high, service.high)};
  }
  return range;
}

}  // namespace stockade::stock
