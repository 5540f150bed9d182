#include "simulation/groups.hpp"

#include <algorithm>

namespace stockade::simulation {
namespace {

constexpr std::size_t smallest_group = 32;

/// Appends every stage that is joined to `start`.
void gather_part(const Network& network, StageId start, std::vector<bool>& seen,
                 std::vector<StageId>& stages) {
  const auto visit = [&](StageId id) {
    if (!seen[id]) stages.push_back(id);
    seen[id] = true;
  };
  std::size_t next = stages.size();
  for (visit(start); next < stages.size(); ++next) {
    const StageId id = stages[next];
    for (const Link& link : network.suppliers(id)) visit(link.supplier);
    for (const Link& link : network.customers(id)) visit(link.customer);
  }
}

Group ordered_group(const Network& network, const std::vector<bool>& left_out,
                    std::vector<StageId> stages, std::vector<std::size_t>& customers_done) {
  std::erase_if(stages, [&](StageId id) { return !network.customers(id).empty(); });
  std::ranges::sort(stages, std::greater());
  Group group;
  std::size_t waiting = 0;
  while (!stages.empty()) {
    const StageId id = stages.back();
    stages.pop_back();
    group.stages.push_back(id);
    for (const Link& link : network.suppliers(id)) {
      if (left_out[link.supplier]) continue;
      const std::size_t done = ++customers_done[link.supplier];
      if (done == 1) group.most_waiting = std::max(group.most_waiting, ++waiting);
      if (done == network.customers(link.supplier).size()) stages.push_back(link.supplier);
    }
    if (!network.customers(id).empty()) --waiting;
  }
  return group;
}

/// The suppliers of a stage that is left out must be left out too.
Grouping grouping_without(const Network& network, const std::vector<bool>& left_out) {
  Grouping grouping{.place = std::vector<std::size_t>(network.size(), not_run)};
  std::vector<bool> seen = left_out;
  std::vector<std::size_t> customers_done(network.size());
  std::vector<StageId> stages;
  for (StageId id = 0; id < network.size(); ++id) {
    gather_part(network, id, seen, stages);
    if (stages.empty() || (stages.size() < smallest_group && id + 1 < network.size())) continue;
    grouping.groups.push_back(ordered_group(network, left_out, stages, customers_done));
    stages.clear();
  }
  for (const Group& group : grouping.groups) {
    for (std::size_t place = 0; place < group.stages.size(); ++place) {
      grouping.place[group.stages[place]] = place;
    }
  }
  return grouping;
}

}  // namespace

Grouping group_stages(const Network& network) {
  return grouping_without(network, std::vector<bool>(network.size()));
}

Grouping group_customer_facing(const Network& network) {
  std::vector<bool> left_out(network.size());
  const auto is_left_out = [&](const Link& link) -> bool { return left_out[link.supplier]; };
  for (const StageId id : network.order()) {
    left_out[id] = !network.profile(id).customer_facing &&
                   std::ranges::all_of(network.suppliers(id), is_left_out);
  }
  return grouping_without(network, left_out);
}

}  // namespace stockade::simulation
