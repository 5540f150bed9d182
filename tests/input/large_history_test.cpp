#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "dice.hpp"
#include "stockade/read.hpp"

namespace stockade {
namespace {

// Enough cells that threads share them.
constexpr int history_items = 300;
constexpr int history_periods = 400;

double units_sold(int item, int period) { return 1 + (item * 31 + period * 7) % 23; }

Table many_items() {
  std::vector<std::string> names(history_items);
  for (int item = 0; item < history_items; ++item) names[item] = "P" + std::to_string(item);
  const std::vector<double> ones(history_items, 1);
  return {"stages", {{"item", names}, {"lead_time", ones}, {"holding_cost", ones}}};
}

void expect_sales(const Network& network, int gap_item, int gap_period) {
  for (int item = 0; item < history_items; ++item) {
    const std::vector<double>& sales = network.stage(item).history->quantity;
    ASSERT_EQ(sales.size(), history_periods);
    for (int period = 0; period < history_periods; ++period) {
      const bool is_gap = item == gap_item && period == gap_period;
      ASSERT_TRUE(is_gap ? std::isnan(sales[period]) : sales[period] == units_sold(item, period));
    }
  }
}

TEST(LargeHistory, LinesInAnyOrderAreSummedAndTheFirstRepeatIsNamed) {
  std::vector<int> cells(std::size_t{history_items} * history_periods);
  std::iota(cells.begin(), cells.end(), 0);
  Dice dice(1);
  for (int at = 1; at < std::ssize(cells); ++at) std::swap(cells[at], cells[dice.between(0, at)]);
  std::vector<std::string> items;
  std::vector<double> periods;
  std::vector<double> quantities;
  for (std::size_t at = 0; at < cells.size(); ++at) {
    const int item = cells[at] / history_periods;
    const int period = cells[at] % history_periods;
    const int lines = at >= 100'000 && at < 100'100 ? 2 : 1;
    items.insert(items.end(), lines, "P" + std::to_string(item));
    periods.insert(periods.end(), lines, period + 1);
    quantities.insert(quantities.end(), lines, units_sold(item, period) / lines);
  }
  const std::vector<Table> tables{
      many_items(), {"demand", {{"item", items}, {"period", periods}, {"quantity", quantities}}}};
  const Network network = read_network(tables, {.service_level = 0.9});
  expect_sales(network, -1, -1);
  ASSERT_EQ(network.warnings().size(), 1);
  EXPECT_EQ(network.warnings()[0].row, 100'003);
}

TEST(LargeHistory, AWideTableKeepsItsOneGap) {
  std::vector<Table> tables{many_items(), {"demand", {many_items().columns[0]}}};
  for (int period = 0; period < history_periods; ++period) {
    std::vector<std::string> cells(history_items);
    for (int item = 0; item < history_items; ++item) {
      if (item != 211 || period != 350) cells[item] = std::to_string(int(units_sold(item, period)));
    }
    tables[1].columns.push_back({std::to_string(period + 1), cells});
  }
  expect_sales(read_network(tables, {.service_level = 0.9}), 211, 350);
}

}  // namespace
}  // namespace stockade
