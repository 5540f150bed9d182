#include "study/backtest/history_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "plan/pricing.hpp"
#include "study/backtest/replay.hpp"

namespace stockade::study {
namespace {

/// A smaller shortfall is not worth a planner's attention, however certain it is.
constexpr double tolerated_shortfall = 0.01;

/// What the check still gets when the time is up, which is enough for most models.
constexpr double least_seconds = 0.15;
/// The least that it takes for one stage and period.
constexpr double seconds_a_value = 30e-9;

Problem unchecked(const std::string& reason) {
  return {.severity = Severity::warning,
          .message = "the demand rule could not be checked against the history: " + reason,
          .remedy = "Run `stockade backtest` for the details"};
}

Problem shortfall_warning(const RuleResult& result, const Split& split) {
  return {.severity = Severity::warning,
          .file = result.plan.network.data().origin.demand,
          .message = fmt::format("the demand rule {} would miss its target on this history: sized "
                                 "on the first {} periods, it delivers {:.1f}% in the last {}, "
                                 "against a target of {:.1f}%",
                                 name_of(result.rule), split.training, 100 * result.delivered.value,
                                 split.holdout, 100 * result.target),
          .remedy =
              result.rule == DemandRule::calibrated
                  ? "Run `stockade backtest` to see which stages changed, or raise the target"
                  : "Try --demand-rule calibrated, or compare the rules with `stockade backtest`"};
}

}  // namespace

std::vector<Problem> history_warnings(const Plan& plan, const Monitor& monitor) {
  if (!plan.network.has_history()) return {};
  const BacktestOptions options;
  const Split split = split_history(plan.network, options.holdout);
  if (!split.is_usable() || plan.status == Status::interrupted) return {};
  // Without past forecasts, the history cannot say how targets that follow one would have done.
  if (plan.targets && !has_past_forecasts(plan.network)) return {};
  const double left = plan.solver.time_limit - monitor.seconds_spent - plan.seconds;
  const double seconds = std::max(left, least_seconds);
  const auto values = static_cast<double>(plan.network.size() * split.training);
  if (values * seconds_a_value > seconds) return {unchecked("the time limit came first")};
  const auto check = [&, start = std::chrono::steady_clock::now()] {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    if (spent.count() > seconds || (monitor.stop != nullptr && *monitor.stop)) throw Interrupted();
  };
  try {
    const Network early = training_network(plan.network, split, plan.network.settings().demand_rule,
                                           plan.targets ? Foresight::forecasts : Foresight::none);
    check();
    RuleResult result = replay(plan::restocked(plan, early, check), plan.network, split, options,
                               monitor.stop, Measured::customer_facing);
    const std::vector<StageId> scored = scored_stages({&result, 1});
    if (scored.empty()) return {};
    add_up(result, scored);
    const bool misses = result.delivered.high < result.target &&
                        result.delivered.value < result.target - tolerated_shortfall;
    if (!misses) return {};
    return {shortfall_warning(result, split)};
  } catch (const ProblemError& error) {
    // The plan itself is sound, and must not be lost to a side check.
    return {unchecked(error.problems().front().message)};
  } catch (const Interrupted&) {
    const bool was_stopped = monitor.stop != nullptr && *monitor.stop;
    return {unchecked(was_stopped ? "the run was interrupted" : "the time limit came first")};
  }
}

}  // namespace stockade::study
