#include "demand/series.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "demand/order_statistic.hpp"
#include "demand/pooled_series.hpp"
#include "dice.hpp"
#include "simd_targets.hpp"

namespace stockade::demand {
namespace {

std::vector<double> random_counts(Dice& dice, int periods) {
  std::vector<double> counts(periods);
  for (double& count : counts) count = dice.chance(0.3) ? 0 : dice.between(1, 40);
  return counts;
}

// Every other series repeats with the sample's stride, so that the pivot falls on either side.
TEST(OrderStatistic, IsTheValueAtThatRankOnceSorted) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    const bool repeats = seed % 2 == 0;
    std::vector<double> values = random_counts(dice, repeats ? 640 : dice.between(1, 900));
    for (std::size_t at = 0; repeats && at < values.size(); at += 10) values[at] += 100;
    std::vector<double> sorted = values;
    std::ranges::sort(sorted);
    for (const double share : {0.0, 0.3, 0.5, 0.89, 0.95, 0.9999}) {
      const auto rank = static_cast<std::size_t>(share * static_cast<double>(values.size()));
      std::vector<double> copy = values;
      EXPECT_EQ(order_statistic(copy, rank), sorted[rank]) << seed << " " << share;
    }
  }
}

// Whole numbers add up exactly in any order.
TEST(Sums, EqualThePlainLoopsOnEverySimdTarget) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const std::vector<double> sales = random_counts(dice, dice.between(1, 70));
    const std::vector<double> weights = random_counts(dice, 70);
    const RunningTotals totals(sales, 12);
    const std::size_t length = dice.between(1, static_cast<int>(sales.size()));
    const std::size_t review = dice.between(1, static_cast<int>(length));
    std::array<double, 8> expected{};
    for (std::size_t at = 0; at < sales.size(); ++at) {
      expected[0] += sales[at];
      expected[1] += (sales[at] - 3) * (sales[at] - 3);
      expected[2] += weights[at] * sales[at];
      expected[3] += sales[at] > 0 ? 1 : 0;
      if (at + length > sales.size()) continue;
      const double total = totals.total(at, at + length);
      expected[4] += weights[at] * total * total;
      expected[5] += weights[at] * std::abs(total);
      expected[6] += total <= 9 ? 1 : 0;
      expected[7] += std::max(total, 9.0) - std::max(totals.total(at, at + length - review), 9.0);
    }
    const Runs runs = totals.runs(length);
    on_each_simd_target([&] {
      ASSERT_EQ(
          (std::array{sum_of(sales), sum_of_squares(sales, 3), weighted_sum(sales, weights),
                      static_cast<double>(count_of_sales(sales)),
                      weighted_squares(runs, weights.data()), weighted_sizes(runs, weights.data()),
                      count_within(runs, 9), late_shortage(runs, review, 9)}),
          expected);
    });
  }
}

// Long enough that threads share the periods.
TEST(PooledSeries, AddsWhatIsSoldAndKeepsOnlyGapsThatAllShare) {
  constexpr StageId depots = 30;
  constexpr int periods = 9000;
  Dice dice(1);
  NetworkData data{.options = {.service_level = 0.9}};
  for (StageId id = 0; id < 3 * depots; ++id) {
    Stage& stage = data.stages.emplace_back(Stage{.item = std::to_string(id), .holding_cost = 1});
    if (id % 3 == 0) continue;
    std::vector<double> sales = random_counts(dice, id % 5 == 0 ? periods / 3 : periods);
    for (double& sold : sales) sold = id % 4 != 0 && dice.chance(0.2) ? NAN : sold;
    stage.history = std::make_shared<History>(History{sales});
    data.links.push_back({id - id % 3, id, static_cast<double>(id % 3), LinkKind::bom});
  }
  const Network network(data);
  const PooledSeries pooled(network);
  for (StageId id = 0; id < network.size(); id += 3) {
    ASSERT_EQ(pooled.of(id).size(), periods);
    for (std::size_t period = 0; period < periods; ++period) {
      double sum = 0;
      bool is_seen = false;
      for (const Link& link : network.customers(id)) {
        const std::vector<double>& sales = network.stage(link.customer).history->quantity;
        const bool is_known = period < sales.size() && !std::isnan(sales[period]);
        sum += link.quantity * (is_known ? sales[period] : network.profile(link.customer).own.mean);
        is_seen = is_seen || is_known;
      }
      const double found = pooled.of(id)[period];
      ASSERT_TRUE(is_seen ? std::abs(found - sum) < 1e-9 : std::isnan(found));
    }
  }
}

}  // namespace
}  // namespace stockade::demand
