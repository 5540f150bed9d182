// The cost of each stage in the guaranteed-service model (Graves and Willems, 2000), as extended by
// Achkar, Brunaud and Grossmann, whose equations are the ones cited.
//
// A stage quotes a service time S, waits an inbound service time SI for its suppliers, and needs
// T = lead time + review period to replenish. Its safety stock covers the net lead time
// NLT = SI + T - S and a lead-time variance X. The problem is to choose every S, with SI the
// largest S among the suppliers, at the least total holding cost (Eqs. 1-8). This class gives one
// term of that sum as a function of (SI, S). formula.hpp turns (NLT, X) into stock.

#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "base/prefetch.hpp"
#include "base/quantities.hpp"
#include "stock/formula.hpp"
#include "stock/variance_steps.hpp"
#include "stockade/plan.hpp"

namespace stockade::stock {

/// The times at which a model will be priced. Tables of stock take long to fill, and hold no more.
struct Scope {
  /// Any service time, not only those up to `max_service_time`.
  bool beyond_limits = false;
  /// If there are any, only the times of these stages of a plan.
  std::span<const StagePlan> planned;
  /// Asked on any thread before each stage's tables, with the share that is done. Once it says yes,
  /// the model is hurried. It may also throw.
  std::function<bool(double done)> must_hurry;
  /// The stock will be no less than the history itself needed, as that of a tuned plan is. The rule
  /// `calibrated` then asks only for as much as the two together need.
  bool above_history = false;
};

/// What each stage holds and pays for any inbound time and service time.
/// A stage that is bought outside has the inbound time 0: its supplier's time is part of its own.
/// Cost never falls as the inbound time grows, and never rises as the service time grows.
class StockModel {
 public:
  /// Throws InputError if useful service times run past the limit on the horizon.
  explicit StockModel(Network network, const Scope& scope = {});

  /// The same model with a holding cost of 1 at every stage.
  StockModel in_units() const;
  /// The model of a network that differs from this one's in its members' levels alone.
  StockModel with_levels_of(Network network) const;

  const Network& network() const { return network_; }
  const TimeGrid& grid() const { return grid_; }
  /// If so, it prices only the plan with the shortest service times, and least_cost().
  bool is_hurried() const { return is_hurried_; }
  /// From `min_service_time` to the longest time that is allowed and can do any good. Where the
  /// two limits conflict, both ends are the minimum.
  StepRange service_range(StageId id) const { return stages_[id].service; }
  /// The largest ends among the suppliers' service ranges.
  StepRange inbound_range(StageId id) const;
  /// `max_service_time` or its default, in whole steps; `endless_steps` for no limit.
  Steps service_limit(StageId id) const { return stages_[id].service_limit; }
  StockFormula formula(StageId id) const;
  /// Asks for what pricing the stage will read to be brought into the cache.
  void fetch(StageId id) const {
    prefetch(stages_[id], profiles_[id].pooled, profiles_[id].holding_cost);
  }
  /// Whether `max_safety_stock` or `stocking` limits its stock.
  bool is_capped(StageId id) const { return !extras_.empty() && extras_[id].ceiling != unlimited; }

  /// The lead-time variance X that the stage covers.
  double variance(StageId id, Steps inbound, Steps service) const;
  /// Under the rule `carried`: what arrives, by inbound time. Under `steps`: X by net lead time,
  /// where each step starts just after the time at which the paper's previous one ends.
  VarianceSteps variance_steps(StageId id) const { return stages_[id].steps(); }

  /// Whether or not the stage's limits allow it.
  StagePlan price(StageId id, Steps inbound, Steps service) const;
  /// Infinite where the stock needed is above `max_safety_stock`, or `stocking` forbids it.
  double cost(StageId id, Steps inbound, Steps service) const;
  /// No plan costs less at this stage.
  double least_cost(StageId id) const {
    return cost(id, inbound_range(id).low, service_range(id).high);
  }

  enum class Time { inbound, service };
  /// For each of the `fixed` counts of steps of the other time, the costs at `count` values of the
  /// `varying` one from `from` on. Lines are `stride` apart, a multiple of 8, and may be written
  /// whole.
  void fill_costs(StageId id, Time varying, std::span<const int> fixed, Steps from,
                  std::size_t count, std::size_t stride, double* out) const;
  /// The last time of the block that holds `time`. While both times stay within their blocks, cost
  /// depends on the lag alone: inbound time less service time.
  Steps block_end(StageId id, Time which, Steps time) const;
  /// The costs in the blocks of these two times, from their lag down.
  void fill_costs_by_lag(StageId id, Steps inbound, Steps service, std::size_t count,
                         std::size_t stride, double* out) const;

 private:
  /// What every stage needs, in one cache line. Its demand and holding cost are in its profile.
  struct alignas(64) StageStock {
    double safety_factor = 0;
    double allowed_shortage = 0;
    double lead_steps = 0;
    double own_variance = 0;
    const VarianceStep* first_step = nullptr;
    std::uint32_t step_count = 0;
    StepRange service;
    Steps service_limit;
    int whole_lead_steps = 0;
    bool hands_on = false;  ///< Variance that it does not cover goes to its customers.
    bool has_extras = false;

    VarianceSteps steps() const { return {first_step, step_count}; }
    void set_steps(VarianceSteps steps);
    double arriving(int inbound) const { return own_variance + variance_at(steps(), inbound); }
    double leaving(int service_time) const;
    void sample_arriving(int first, std::span<double> values) const;
    void sample_leaving(int first, std::span<double> values) const;
  };

  /// The parts of a formula that many models have at no stage.
  struct Extras {
    const Sizing* sizing = nullptr;
    const MovingStock* moving = nullptr;
    double floor = 0;
    double ceiling = unlimited;
    Queue queue;
  };

  void set_up_stage(StageId id, StageStock& stage) const;
  void set_target(StageId id, StageStock& stage) const;
  void set_extras(StageId id);
  bool derive_times(std::size_t most_steps);
  void refuse_too_many_steps();
  void find_steps(StageId id, std::vector<VarianceStep>& steps) const;
  void derive_service_range(StageId id);
  void tabulate(const Scope& scope);
  std::vector<bool> may_wait() const;
  void keep_reachable(StageId id, CoverRange& range, bool beyond_limits) const;
  std::vector<Reach> carried_reaches(StageId id) const;
  std::vector<Reach> paper_reaches(StageId id, double longest) const;

  Network network_;
  const StageProfile* profiles_;  ///< The network's, without a call for each.
  TimeGrid grid_;
  LeadTimeRule rule_;
  std::vector<std::shared_ptr<const Sizing>> sizings_;      ///< Owns those of the formulas.
  std::vector<std::shared_ptr<const MovingStock>> moving_;  ///< Likewise.
  std::vector<std::shared_ptr<const void>> step_stores_;    ///< Owns the variance steps.
  std::vector<StageStock> stages_;
  std::vector<Extras> extras_;  ///< By stage, or empty.
  bool is_in_units_ = false;
  bool is_hurried_ = false;
};

inline StockFormula StockModel::formula(StageId id) const {
  const StageStock& stage = stages_[id];
  const StageProfile& profile = profiles_[id];
  const Extras extras = stage.has_extras ? extras_[id] : Extras{};
  return {.mean = profile.pooled.mean,
          .demand_variance = profile.pooled.sd * profile.pooled.sd,
          .safety_factor = stage.safety_factor,
          .allowed_shortage = stage.allowed_shortage,
          .sizing = extras.sizing,
          .floor = extras.floor,
          .ceiling = extras.ceiling,
          .holding_cost = is_in_units_ ? 1 : profile.holding_cost,
          .time_step = grid_.step().count(),
          .lead_steps = stage.lead_steps,
          .moving = extras.moving,
          .queue = extras.queue};
}

}  // namespace stockade::stock
