#include "study/totals.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "model/stage_names.hpp"

namespace stockade {

Role role_of(const Network& network, StageId id) {
  if (network.profile(id).customer_facing) return Role::customer_facing;
  const auto suppliers = network.suppliers(id);
  if (suppliers.empty()) return Role::bought;
  return suppliers.front().kind == LinkKind::bom ? Role::made : Role::distributed;
}

namespace study {

StockTotal total_stock(const Plan& plan) {
  StockTotal total;
  for (StageId id = 0; id < plan.stages.size(); ++id) {
    add_stock(total, plan.network.profile(id), plan.stages[id].safety_stock);
  }
  total.cost = plan.cost;
  return total;
}

std::vector<StockGroup> stock_by_location(const Plan& plan) {
  std::vector<StockGroup> groups;
  std::unordered_map<std::string_view, std::size_t> places;
  for (StageId id = 0; id < plan.stages.size(); ++id) {
    model::prefetch_name(ahead_of(plan.network.data().stages, id));
    const std::string& location = plan.network.stage(id).location;
    const auto [place, is_new] = places.try_emplace(location, groups.size());
    if (is_new) groups.push_back({location});
    add_stock(groups[place->second].total, plan.network.profile(id), plan.stages[id].safety_stock);
  }
  std::ranges::stable_sort(groups, std::greater{},
                           [](const StockGroup& group) { return group.total.cost; });
  return groups;
}

std::vector<StockGroup> stock_by_role(const Plan& plan) {
  std::vector<StockGroup> groups = {{"bought in"}, {"made"}, {"distributed"}, {"customer-facing"}};
  for (StageId id = 0; id < plan.stages.size(); ++id) {
    add_stock(groups[static_cast<std::size_t>(role_of(plan.network, id))].total,
              plan.network.profile(id), plan.stages[id].safety_stock);
  }
  std::erase_if(groups, [](const StockGroup& group) { return group.total.stages == 0; });
  return groups;
}

}  // namespace study
}  // namespace stockade
