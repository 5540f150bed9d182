#include "plan/optimize.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "base/parallel.hpp"
#include "base/system.hpp"
#include "model/walks.hpp"
#include "plan/limits.hpp"
#include "plan/pricing.hpp"
#include "plan/sizing_watch.hpp"
#include "plan/translation.hpp"
#include "solver/solve.hpp"

namespace stockade::plan {
namespace {

/// A stage's share of the time limit that is kept for pricing, explaining and writing the plan.
constexpr double finishing_seconds = 2e-6;

/// From this size on, what the search has freed is a good part of the memory that the plan needs.
constexpr std::size_t stages_worth_tidying = 200'000;

double relative_gap(double cost, double bound) {
  return cost > 0 ? std::max(cost - bound, 0.0) / cost : 0;
}

struct Placement {
  std::vector<Steps> service_times;
  double bound = 0;
  bool finished = false;
};

Placement solve_model(const stock::StockModel& model, double gap, const solver::Deadline& deadline,
                      const Monitor& monitor) {
  std::vector<Steps> shortest = shortest_service_times(model);
  if (model.is_hurried() || deadline.passed()) return {std::move(shortest)};
  const Translation translation(model, shortest, model.network().subnetworks());
  const auto solution = solve_problems(model.network(), translation.problems(), gap, deadline,
                                       progress_observer(monitor, deadline));
  return {translation.service_times(solution.labels), solution.bound, solution.finished};
}

/// Shortens each promise as far as costs its stage nothing. That can only help those below it.
void drop_idle_time(const stock::StockModel& model, std::vector<Steps>& service) {
  const auto shorten = [&](StageId id) {
    if (service[id] == Steps(0)) return;
    const Steps low = model.service_range(id).low;
    if (service[id] == low) return;
    const Steps inbound = inbound_steps(model.network(), id, service);
    const double cost = model.cost(id, inbound, service[id]);
    if (model.cost(id, inbound, service[id] - one_step) > cost) return;
    service[id] = shortest_time_within(model, id, inbound, {low, service[id]}, cost);
  };
  model::walk_downstream(model.network(), shorten, [&](StageId id) { model.fetch(id); });
}

/// For a search that stopped before it had a better one.
double stagewise_bound(const stock::StockModel& model) {
  double bound = 0;
  for (const StageId id : model.network().order()) bound += model.least_cost(id);
  return bound;
}

Status status_of(const Plan& plan, bool finished, const solver::Deadline& deadline) {
  if (!finished) return deadline.interrupted() ? Status::interrupted : Status::time_limit;
  return plan.gap <= optimal_gap ? Status::optimal : Status::gap_limit;
}

Plan solve_and_price(const Network& network, const SolverOptions& options, const Monitor& monitor) {
  const double seconds = options.time_limit - monitor.seconds_spent;
  const double kept =
      std::min(finishing_seconds * static_cast<double>(network.size()), seconds / 2);
  const solver::Deadline deadline(seconds - kept, monitor.stop);
  SizingWatch watch(deadline, monitor);
  const auto model = std::make_shared<const stock::StockModel>(
      network, stock::Scope{.must_hurry = [&](double done) { return watch.must_hurry(done); }});
  Placement solution = solve_model(*model, options.gap, deadline, monitor);
  if (!solution.finished) solution.bound = std::max(solution.bound, stagewise_bound(*model));
  if (network.size() >= stages_worth_tidying) os::release_free_memory();
  drop_idle_time(*model, solution.service_times);
  Plan plan = price_plan(model, solution.service_times);
  set_status(plan, solution.bound, solution.finished, deadline);
  plan.solver = options;
  plan.solver.threads = thread_count();
  return plan;
}

}  // namespace

void check_solver_options(const SolverOptions& options) {
  std::vector<Problem> problems;
  const auto check = [&](bool valid, const char* name, double value, const char* remedy) {
    if (valid) return;
    problems.push_back({.message = fmt::format("{} cannot be {}", name, value), .remedy = remedy});
  };
  check(options.time_limit >= 0, "time-limit", options.time_limit, "Enter seconds, such as 60");
  check(options.gap >= 0 && options.gap < 1, "gap", options.gap,
        "Enter a share from 0 to below 1, such as 0.01 for 1%");
  check(options.threads >= 0, "threads", options.threads, "Enter 1 or more, or 0 for all");
  if (!problems.empty()) throw InputError(std::move(problems));
}

solver::Observer progress_observer(const Monitor& monitor, const solver::Deadline& deadline) {
  if (!monitor.on_progress) return {};
  return [&monitor, &deadline, next = 0.5](double cost, double bound) mutable {
    const double seconds = deadline.elapsed();
    if (seconds < next) return;
    next = seconds + 0.5;
    monitor.on_progress({seconds, cost, bound, relative_gap(cost, bound)});
  };
}

solver::Solutions solve_problems(const Network& network, std::span<const solver::Problem> problems,
                                 double gap, const solver::Deadline& deadline,
                                 const solver::Observer& observer) {
  try {
    return solver::solve_all(problems, gap, deadline, observer);
  } catch (const solver::TooLarge& part) {
    throw InputError(
        {{.file = network.data().origin.stages,
          .row = network.stage(part.cost).row,
          .message = fmt::format("the stages connected to {} have {} service times to choose "
                                 "from, and the limit is {}",
                                 network.name(part.cost), part.labels, solver::most_labels),
          .remedy = "Use a larger --time-step"}});
  }
}

void set_status(Plan& plan, double bound, bool finished, const solver::Deadline& deadline) {
  if (bound > plan.cost * (1 + 1e-9)) {
    throw std::logic_error(
        fmt::format("the bound {} is above the cost {}, which is a bug", bound, plan.cost));
  }
  plan.lower_bound = std::clamp(bound, 0.0, plan.cost);
  plan.gap = relative_gap(plan.cost, plan.lower_bound);
  plan.status = status_of(plan, finished, deadline);
  plan.seconds = deadline.elapsed();
}

Plan find_plan(const Network& network, const SolverOptions& options, const Monitor& monitor) {
  check_solver_options(options);
  std::optional<Plan> plan;
  with_threads(options.threads, [&] { plan = solve_and_price(network, options, monitor); });
  return std::move(plan).value();
}

}  // namespace stockade::plan
