// Networks large enough that threads share every pass over them.

#include <gtest/gtest.h>

#include <utility>

#include "random_network.hpp"
#include "stockade/plan.hpp"
#include "stockade/threads.hpp"

namespace stockade {
namespace {

constexpr unsigned kinds_of_network = 50;
constexpr unsigned copies_of_each = 50;

NetworkData small_network(unsigned kind) {
  Dice dice(kind);
  NetworkData data = random_network(dice, false);
  data.options = {};
  return data;
}

NetworkData many_networks() {
  NetworkData all;
  for (unsigned number = 0; number < kinds_of_network * copies_of_each; ++number) {
    NetworkData one = small_network(number % kinds_of_network);
    const auto first = static_cast<StageId>(all.stages.size());
    for (Stage& stage : one.stages) {
      stage.location = std::to_string(number);
      stage.row += first;
      all.stages.push_back(stage);
    }
    for (const Link& link : one.links)
      all.links.push_back({first + link.supplier, first + link.customer, link.quantity, link.kind});
  }
  return all;
}

NetworkData in_reverse(NetworkData data) {
  std::ranges::reverse(data.stages);
  const auto last = static_cast<StageId>(data.stages.size() - 1);
  for (Link& link : data.links)
    link = {last - link.supplier, last - link.customer, link.quantity, link.kind};
  return data;
}

TEST(LargeNetwork, NoLinkJoinsTwoSubnetworksAndEachHasSuppliersFirst) {
  const Network network(many_networks());
  ASSERT_GT(network.subnetworks().size(), 1);
  std::vector<const void*> homes(network.size());
  for (const std::vector<StageId>& stages : network.subnetworks()) {
    for (const StageId id : stages) {
      ASSERT_EQ(std::exchange(homes[id], &stages), nullptr);
      for (const Link& link : network.suppliers(id)) ASSERT_EQ(homes[link.supplier], &stages);
    }
  }
  EXPECT_EQ(std::ranges::count(homes, nullptr), 0);
}

TEST(LargeNetwork, CostsWhatItsPartsDoOnAnyThreadsAndInAnyOrder) {
  double cost = 0;
  for (unsigned kind = 0; kind < kinds_of_network; ++kind)
    cost += copies_of_each * optimize(Network(small_network(kind))).cost;
  const NetworkData data = many_networks();
  const Plan plan = optimize(Network(data));
  EXPECT_EQ(plan.status, Status::optimal);
  EXPECT_NEAR(plan.cost, cost, 1e-9 * cost);
  with_threads(1, [&] {
    const Plan other = optimize(Network(in_reverse(data)));
    EXPECT_EQ(other.cost, plan.cost);
    EXPECT_EQ(other.lower_bound, plan.lower_bound);
    for (std::size_t id = 0; id < plan.stages.size(); ++id)
      ASSERT_EQ(other.stages.rbegin()[id].safety_stock, plan.stages[id].safety_stock);
  });
}

TEST(LargeNetwork, ListsItsFirstFaultsInOrderEvenWithoutRowNumbers) {
  NetworkData data = many_networks();
  std::vector<std::string> names;
  for (std::size_t id = 0; id < data.stages.size(); ++id) {
    Stage& stage = data.stages[id];
    stage.row = 0;
    if (id % 100 != 0) continue;
    stage.moq = -1;
    names.push_back(stage.item + " at " + stage.location + " ");
  }
  try {
    const Network network(data);
    FAIL() << "it was accepted";
  } catch (const InputError& error) {
    ASSERT_GT(error.problems().size(), 50);
    for (std::size_t at = 0; at < 50; ++at)
      EXPECT_TRUE(error.problems()[at].message.starts_with(names[at]));
  }
}

}  // namespace
}  // namespace stockade
