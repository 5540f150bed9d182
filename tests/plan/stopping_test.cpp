#include <gtest/gtest.h>

#include <cmath>

#include "random_network.hpp"
#include "simd_targets.hpp"
#include "stockade/plan.hpp"

namespace stockade {
namespace {

Network hard_network(int width) {
  Dice dice(3);
  return Network(dense_network(dice, 6, width));
}

std::vector<double> quoted_times(const Plan& plan) {
  std::vector<double> times;
  for (const StagePlan& stage : plan.stages) times.push_back(stage.service_time);
  return times;
}

void expect_sound(const Plan& plan) {
  const Plan priced = evaluate(plan.network, quoted_times(plan));
  EXPECT_EQ(priced.cost, plan.cost);
  EXPECT_TRUE(priced.warnings.empty());
  EXPECT_DOUBLE_EQ(plan.gap, (plan.cost - plan.lower_bound) / plan.cost);
}

TEST(Stopping, AnOptimalPlanIsTheSameForAnyThreadCount) {
  const Network network = hard_network(12);
  const Plan alone = optimize(network, {.time_limit = 600, .threads = 1});
  const Plan together = optimize(network, {.time_limit = 600});
  ASSERT_EQ(alone.status, Status::optimal);
  EXPECT_EQ(quoted_times(together), quoted_times(alone));
  EXPECT_EQ(together.lower_bound, alone.lower_bound);
}

TEST(Stopping, EverySimdTargetProvesTheSameOptimum) {
  const Network network = hard_network(6);
  const double optimum = optimize(network).cost;
  on_each_simd_target([&] {
    const Plan plan = optimize(network, {.time_limit = 600});
    EXPECT_EQ(plan.status, Status::optimal);
    EXPECT_NEAR(plan.cost, optimum, 1e-9 * optimum);
  });
}

TEST(Stopping, AnyEarlyStopBracketsTheOptimum) {
  const Network network = hard_network(8);
  const double optimum = optimize(network, {.time_limit = 600}).cost;
  for (const SolverOptions options : {SolverOptions{0}, {0.001}, {0.01}, {0.05}, {600, 0.2}}) {
    const Plan plan = optimize(network, options);
    expect_sound(plan);
    EXPECT_LE(plan.lower_bound, optimum);
    EXPECT_GE(plan.cost, optimum * (1 - 1e-9));
    EXPECT_TRUE(plan.status != Status::optimal || plan.gap <= optimal_gap);
  }
}

TEST(Stopping, SaysWhyItStopped) {
  const Network network = hard_network(60);
  EXPECT_EQ(optimize(network, {.time_limit = 0}).status, Status::time_limit);
  const Plan loose = optimize(network, {.gap = 0.3});
  EXPECT_EQ(loose.status, Status::gap_limit);
  EXPECT_LE(loose.gap, 0.3);

  std::atomic<bool> stop = false;
  Progress seen;
  // The first report comes after half a second, and this one takes far longer to prove.
  Dice dice(3);
  const Network deeper(dense_network(dice, 14, 60));
  const Plan plan = optimize(deeper, {}, {&stop, [&](const Progress& progress) {
                                            seen = progress;
                                            stop = progress.lower_bound > 0;
                                          }});
  EXPECT_EQ(plan.status, Status::interrupted);
  expect_sound(plan);
  EXPECT_GT(seen.lower_bound, 0);
  EXPECT_LE(plan.cost, seen.cost * (1 + 1e-9));
  EXPECT_GE(plan.lower_bound, seen.lower_bound * (1 - 1e-9));
}

TEST(Stopping, RefusesOptionsOutOfRange) {
  const Network network = hard_network(2);
  EXPECT_THROW(optimize(network, {.time_limit = -1}), InputError);
  EXPECT_THROW(optimize(network, {.time_limit = NAN}), InputError);
  EXPECT_THROW(optimize(network, {.gap = 1}), InputError);
  EXPECT_THROW(optimize(network, {.threads = -1}), InputError);
}

}  // namespace
}  // namespace stockade
