#include "study/time_step.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.hpp"
#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "base/quantities.hpp"
#include "model/period_length.hpp"
#include "model/settings.hpp"
#include "model/shared_limits.hpp"
#include "plan/optimize.hpp"
#include "plan/pricing.hpp"
#include "sharing/optimum.hpp"

namespace stockade::study {
namespace {

/// Savings shrink with the step, so once one is below this, all further ones add up to under 1%.
constexpr double negligible_saving = 0.005;
/// A saving can hide behind a step that is not this small beside the lead times. Where they all lie
/// on the grid, only a stage that hands on its lead-time variance gains from a finer one.
constexpr double steps_a_lead_time = 40;
constexpr double steps_a_lead_time_on_grid = 8;
constexpr double most_steps_on_a_path = 20'000;
constexpr double saving_worth_a_warning = 0.05;
constexpr std::size_t most_stages_solved_again = 50;

/// Days first, where the period has several, since those are the times that planners know.
std::vector<double> finer_steps(const Settings& settings) {
  const double day = settings.period ? 1 / model::days_in(*settings.period) : 1;
  std::vector<double> steps{day, day / 4, day / 20, day / 100, day / 500, day / 2500};
  std::erase(steps, 1);
  return steps;
}

double own_time(const Network& network, StageId id) {
  const Stage& stage = network.stage(id);
  return stage.lead_time + stage.review_period +
         (network.suppliers(id).empty() ? stage.supplier_service_time : 0);
}

bool can_quote(const Network& network, StageId id) {
  const StageProfile& profile = network.profile(id);
  return profile.serves_demand &&
         network.stage(id).max_service_time.value_or(profile.customer_facing ? 0 : 1) > 0;
}

bool is_off_grid(const TimeGrid& grid, double time) {
  const double steps = grid.span_of(Periods(time));
  return steps != std::floor(steps);
}

/// Whether a finer step than this could save much that this one does not show.
bool is_coarse(const Network& network, double step) {
  const TimeGrid grid{Periods(step)};
  double weights = 0;
  double times = 0;
  bool off_grid = false;
  for (const StageId id : network.order()) {
    if (!can_quote(network, id)) continue;
    const Stage& stage = network.stage(id);
    const StageProfile& profile = network.profile(id);
    const double time = own_time(network, id);
    off_grid = off_grid || is_off_grid(grid, time) ||
               is_off_grid(grid, stage.max_service_time.value_or(0)) ||
               is_off_grid(grid, stage.min_service_time);
    if (time == 0) continue;
    const double weight =
        profile.holding_cost *
        (profile.pooled.sd + profile.pooled.mean * stage.lead_time_sd / std::sqrt(time));
    // Stock goes with the root of the time, so that is where the mean is taken.
    weights += weight;
    times += weight * std::sqrt(time);
  }
  if (weights == 0) return off_grid && step == 1;
  return step * (off_grid ? steps_a_lead_time : steps_a_lead_time_on_grid) >
         std::pow(times / weights, 2);
}

double longest_path(const Network& network) {
  std::vector<double> path(network.size());
  for (const StageId id : network.order()) {
    for (const Link& link : network.suppliers(id))
      path[id] = std::max(path[id], path[link.supplier]);
    path[id] = std::max(path[id] + own_time(network, id), network.stage(id).min_service_time);
  }
  return std::ranges::max(path);
}

/// Solves at one step after another, all within one time limit.
class StepSearch {
 public:
  StepSearch(const Network& network, const SolverOptions& options, Monitor monitor)
      : network_(network), options_(options), monitor_(std::move(monitor)) {}

  Plan run() {
    double step = 1;
    solve(step);
    const double path = longest_path(network_);
    for (const double finer : finer_steps(network_.settings())) {
      is_settled_ = !plans_.empty() && !still_saves() && !is_coarse(network_, step);
      const bool is_out_of_time = !plans_.empty() && plans_.back().status != Status::optimal &&
                                  plans_.back().status != Status::gap_limit;
      if (is_settled_ || is_out_of_time || path / finer > most_steps_on_a_path || !solve(finer))
        break;
      step = finer;
    }
    if (plans_.empty()) std::rethrow_exception(conflict_);
    const double least = std::ranges::min(plans_, {}, &Plan::cost).cost;
    const auto is_near = [&](const Plan& plan) {
      return plan.cost <= least * (1 + negligible_saving);
    };
    Plan plan = std::move(*std::ranges::find_if(plans_, is_near));
    plan.seconds = seconds_;
    if (!is_settled_ && (still_saves() || plans_.size() == 1)) {
      plan.warnings.push_back(
          {.severity = Severity::warning,
           .message = fmt::format("no time step below {:g} could be tried in the time and size "
                                  "allowed, and a finer one may save stock",
                                  step),
           .remedy = "Raise --time-limit, or give a --time-step"});
    }
    return plan;
  }

 private:
  bool still_saves() const {
    return plans_.size() > 1 &&
           plans_.back().cost < plans_[plans_.size() - 2].cost * (1 - negligible_saving);
  }

  /// False if the step makes the problem too large. Limits may conflict on one grid and not the
  /// next.
  bool solve(double step) {
    try {
      const Plan& plan = plans_.emplace_back(
          plan::find_plan(model::with_found_step(network_, step), options_, monitor_));
      monitor_.seconds_spent += plan.seconds;
      seconds_ += plan.seconds;
    } catch (const InfeasibleError&) {
      conflict_ = std::current_exception();
    } catch (const InputError&) {
      if (step == 1) throw;
      return false;
    }
    return true;
  }

  const Network& network_;
  const SolverOptions& options_;
  Monitor monitor_;
  std::vector<Plan> plans_;
  std::exception_ptr conflict_;
  double seconds_ = 0;
  bool is_settled_ = false;
};

/// The step that suits the network without its shared limits, and the seconds that finding it took.
std::pair<double, double> step_without_sharing(const Network& network, SolverOptions options,
                                               const Monitor& monitor) {
  constexpr double share_of_time = 0.3;
  plan::check_solver_options(options);
  options.time_limit = std::lerp(std::min(monitor.seconds_spent, options.time_limit),
                                 options.time_limit, share_of_time);
  NetworkData data = model::with_own_targets(network);
  for (StageId id = 0; id < network.size(); ++id) {
    // A member need not reach its group's rate, so its cap is no conflict.
    if (!network.profile(id).group) continue;
    data.stages[id].max_safety_stock.reset();
    data.stages[id].stocking = true;
  }
  try {
    const Plan plan = StepSearch(Network(std::move(data)), options, monitor).run();
    return {plan.network.settings().time_step, plan.seconds};
  } catch (const InfeasibleError&) {
    return {1, 0};
  }
}

/// The plan off the grid: stages without stock quote just what they need, and others stop stocking
/// where their customers can cover that time for less.
class OffGridPlan {
 public:
  explicit OffGridPlan(const Plan& plan)
      : plan_(plan), model_(plan::model_of(plan)), stages_(plan.stages.size()) {
    const Network& network = plan.network;
    for (const StageId id : network.order()) {
      State& stage = stages_[id];
      for (const Link& link : network.suppliers(id))
        stage.inbound = std::max(stage.inbound, stages_[link.supplier].quote);
      const StagePlan& planned = plan.stages[id];
      const double enough =
          std::max(stage.inbound + own_time(network, id), network.stage(id).min_service_time);
      stage.quote = network.profile(id).customer_facing ? planned.service_time
                                                        : std::min(planned.service_time, enough);
      stage.variance = planned.lead_time_variance;
    }
    for (const StageId id : network.order()) stop_stocking_if_cheaper(id);
  }

  double cost() const {
    double sum = 0;
    for (const StageId id : plan_.network.order()) sum += cost_of(id, stages_[id]);
    return sum;
  }

 private:
  struct State {
    double inbound = 0;
    double quote = 0;
    double variance = 0;
  };

  double cost_of(StageId id, const State& state) const {
    return model_->formula(id).cost(state.inbound + own_time(plan_.network, id) - state.quote,
                                    state.variance);
  }

  void stop_stocking_if_cheaper(StageId id) {
    const Network& network = plan_.network;
    State& stage = stages_[id];
    const State passing{stage.inbound, stage.inbound + own_time(network, id), 0};
    const bool is_allowed =
        passing.quote <= network.stage(id).max_service_time.value_or(passing.quote);
    if (network.profile(id).customer_facing || !is_allowed || passing.quote <= stage.quote) return;
    const auto after = [&](const State& customer) {
      return State{std::max(customer.inbound, passing.quote), customer.quote,
                   customer.variance + stage.variance};
    };
    double change = cost_of(id, passing) - cost_of(id, stage);
    for (const Link& link : network.customers(id)) {
      change += cost_of(link.customer, after(stages_[link.customer])) -
                cost_of(link.customer, stages_[link.customer]);
    }
    if (!(change < 0)) return;
    for (const Link& link : network.customers(id))
      stages_[link.customer] = after(stages_[link.customer]);
    stage = passing;
  }

  const Plan& plan_;
  std::shared_ptr<const stock::StockModel> model_;
  std::vector<State> stages_;
};

}  // namespace

Plan find_optimum(const Network& network, const SolverOptions& options, const Monitor& monitor) {
  if (!network.settings().seeks_time_step) return sharing::find_optimum(network, options, monitor);
  if (network.shared().empty()) return StepSearch(network, options, monitor).run();
  const auto [step, seconds] = step_without_sharing(network, options, monitor);
  Monitor later = monitor;
  later.seconds_spent += seconds;
  Plan plan = sharing::find_optimum(model::with_found_step(network, step), options, later);
  plan.seconds += seconds;
  return plan;
}

Network with_time_step(const Network& network, const Monitor& monitor) {
  if (!network.settings().seeks_time_step) return network;
  if (network.shared().empty()) return find_optimum(network, {}, monitor).network;
  return model::with_found_step(network, step_without_sharing(network, {}, monitor).first);
}

std::optional<Problem> coarse_step_warning(const Plan& plan, const Monitor& monitor) {
  const Network& network = plan.network;
  const double step = network.settings().time_step;
  const TimeGrid grid{Periods(step)};
  if (plan.status != Status::optimal || plan.sharing) return std::nullopt;
  const auto may_gain = [&](StageId id) {
    prefetch(ahead_of(network.data().stages, id).review_period);
    return is_off_grid(grid, own_time(network, id)) && can_quote(network, id);
  };
  if (indices_where(network.size(), may_gain).empty()) return std::nullopt;
  const auto saves_much = [&](double cost) {
    return cost < plan.cost * (1 - saving_worth_a_warning);
  };
  const double estimate = OffGridPlan(plan).cost();
  if (!saves_much(estimate)) return std::nullopt;
  std::string finer = fmt::format("a finer one would cost about {}", amount(estimate));
  if (network.size() <= most_stages_solved_again) {
    NetworkData data = network.data();
    data.options.time_step.reset();
    data.options.auto_time_step = true;
    const Plan fine =
        find_optimum(Network(std::move(data)), {.time_limit = 0.15}, {.stop = monitor.stop});
    const double fine_step = fine.network.settings().time_step;
    const auto period = network.settings().period;
    const bool is_day = period && std::abs(fine_step * model::days_in(*period) - 1) < 1e-9;
    if (saves_much(fine.cost)) {
      finer = fmt::format("a step of {} gives {}",
                          is_day ? "one day" : fmt::format("{:g}", fine_step), amount(fine.cost));
    }
  }
  return Problem{.severity = Severity::warning,
                 .message = fmt::format("the plan is optimal only for a time step of {:g}, which "
                                        "is coarse beside these lead times: it costs {}, and {}",
                                        step, amount(plan.cost), finer),
                 .remedy = "Use --time-step auto"};
}

}  // namespace stockade::study
