#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "stock/stock_model.hpp"

namespace stockade::stock {
namespace {

/// Lumpy demand with streaks, at a shop below a depot.
Network random_chain(std::mt19937& random, DemandRule rule) {
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  History history;
  const double sparseness = between(0, 0.95);
  for (int period = 0; period < 60; ++period) {
    const double size = std::ceil(std::exp(between(0, 3 + period / 20.0)));
    history.quantity.push_back(period > 0 && between(0, 1) < sparseness ? 0 : size);
  }
  const auto kind = random() % 2 == 0 ? TargetKind::fill_rate : TargetKind::service_level;
  const Stage depot{.item = "A",
                    .location = "DC",
                    .lead_time = between(0, 30),
                    .lead_time_sd = between(0, 3),
                    .holding_cost = 1};
  const Stage shop{.item = "A",
                   .location = "Shop",
                   .lead_time = between(0, 4),
                   .review_period = std::floor(between(0, 4)),
                   .moq = random() % 2 * between(0, 200),
                   .holding_cost = 2,
                   .history = std::make_shared<History>(history),
                   .target = Target{kind, between(0.4, 0.999)}};
  return Network({.stages = {depot, shop},
                  .links = {{.supplier = 0, .customer = 1}},
                  .options = {.demand_rule = rule}});
}

void expect_monotone(const Sizing& sizing) {
  for (int step = 0; step < 100; ++step) {
    const double time = 0.37 * step;
    for (const double variance : {0.0, 0.1, 2.0, 50.0}) {
      const double stock = sizing.safety_stock(time, variance);
      ASSERT_TRUE(std::isfinite(stock) && stock >= 0);
      ASSERT_GE(sizing.safety_stock(time + 0.37, variance), stock);
      ASSERT_GE(sizing.safety_stock(time, variance + 0.1), stock);
    }
  }
}

TEST(Sizing, NeverFallsAsTheTimeOrItsVarianceGrows) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 40; ++trial) {
    const auto rule = trial % 2 == 0 ? DemandRule::quantile : DemandRule::calibrated;
    const StockModel model(random_chain(random, rule));
    for (const StageId id : model.network().order()) {
      const Sizing* sizing = model.formula(id).sizing;
      ASSERT_NE(sizing, nullptr);
      EXPECT_EQ(sizing->safety_stock(0, 0), 0);
      expect_monotone(*sizing);
    }
  }
}

TEST(Sizing, ALineOfCostsHasTheBitsOfEachAlone) {
  std::mt19937 random(6);
  for (int trial = 0; trial < 10; ++trial) {
    const StockModel model(random_chain(random, DemandRule::quantile));
    const StockFormula formula = model.formula(trial % 2);
    const double direction = trial % 4 < 2 ? 1 : -1;
    const CostLine line{-30 * direction, 1};
    std::array<double, 96> varying{};
    for (double& variance : varying) variance = static_cast<double>(random() % 40) / 4;
    std::array<double, 96> costs{};
    fill_any_cost_line(formula, line, direction, varying.data(), costs);
    for (int at = 0; at < std::ssize(costs); ++at) {
      ASSERT_EQ(costs[at], formula.cost(formula.net_lead_time(line.lag + direction * at),
                                        std::max(direction * (varying[at] - line.variance), 0.0)));
    }
  }
}

TEST(Sizing, FollowsTheGammaQuantileBetweenItsTabulatedTimes) {
  const Stage stage{.item = "A",
                    .lead_time = 200,
                    .holding_cost = 1,
                    .demand_mean = 10,
                    .demand_sd = 100,
                    .demand_distribution = Distribution::gamma,
                    .target = Target{.level = 0.95},
                    .max_service_time = 200};
  const Network network({.stages = {stage}, .options = {.demand_rule = DemandRule::quantile}});
  // A hundred such periods add up to an exponential with a mean of 1,000.
  const double exact = -1000 * std::log(0.05) - 1000;
  EXPECT_NEAR(StockModel(network).formula(0).needed_stock(100, 0), exact, 1e-3 * exact);
}

}  // namespace
}  // namespace stockade::stock
