#include "study/backtest/replay.hpp"

#include <gtest/gtest.h>

#include "../plan/random_network.hpp"

namespace stockade::study {
namespace {

TEST(Replay, CustomersGetTheSameServiceWithoutTheStagesAboveThem) {
  int compared = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    NetworkData data = random_network(dice, false);
    for (Stage& stage : data.stages) {
      if (!stage.demand_mean) continue;
      std::vector<double> sales(150);
      for (double& sold : sales) sold = dice.between(0, 30);
      stage.history = std::make_shared<History>(History{sales});
      stage.demand_mean = stage.demand_sd = std::nullopt;
    }
    const Network full(data);
    const BacktestOptions options;
    const Split split = split_history(full, options.holdout);
    const Plan plan = optimize(training_network(full, split, DemandRule::normal, Foresight::none));
    const RuleResult all = replay(plan, full, split, options, nullptr);
    const RuleResult some = replay(plan, full, split, options, nullptr, Measured::customer_facing);
    const std::vector<StageId> scored = scored_stages({&all, 1});
    ASSERT_EQ(scored_stages({&some, 1}), scored);
    for (const StageId id : scored) {
      // The runs differ in length, and the swings within a period are fitted to the whole run.
      ASSERT_NEAR(some.stages[id].fill_rate.value, all.stages[id].fill_rate.value, 2e-3);
      ASSERT_EQ(some.stages[id].cycle_service_level.value,
                all.stages[id].cycle_service_level.value);
      compared += full.suppliers(id).empty() ? 0 : 1;
    }
  }
  EXPECT_GT(compared, 20);
}

}  // namespace
}  // namespace stockade::study
