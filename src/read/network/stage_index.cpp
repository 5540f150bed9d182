#include "read/network/stage_index.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/parallel.hpp"
#include "base/per_thread.hpp"
#include "base/prefetch.hpp"
#include "model/stage_names.hpp"
#include "read/headings/nearest_name.hpp"
#include "table/text.hpp"

namespace stockade::read {
namespace {

/// A suggestion compares every name, so all of them together get about a second.
constexpr std::size_t most_names_searched = 5'000'000;

std::string_view folded(std::string_view name) {
  auto& key = per_thread<std::string, struct KeptKey>();
  table::fold(name, key);
  return key;
}

std::string did_you_mean(std::string_view name) {
  return "Did you mean " + table::quote(name) + "? ";
}

}  // namespace

std::string quote_key(std::string_view item, std::string_view location) {
  return table::quote(item) + (location.empty() ? "" : " at " + table::quote(location));
}

StageIndex::StageIndex(std::span<const Stage> stages) : stages_(stages) {
  side_by_side(
      stages.size(), [&] { number_items(); }, [&] { number_locations(); });
  parallel_for(items_.size(), light_grain, [&](ItemId item) {
    std::ranges::sort(by_item_.begin() + item_starts_[item],
                      by_item_.begin() + item_starts_[item + 1], {},
                      [&](StageId id) { return std::pair(location_of_[id], id); });
  });
}

void StageIndex::number_items() {
  const std::vector<StageId> firsts = model::firsts_of_items(stages_);
  items_.reserve(firsts.size());
  item_of_.reserve(size());
  // Keys are folded a batch ahead of adding them, while their slots are on the way.
  std::array<std::string, fetch_distance> keys;
  for (std::size_t start = 0; start < firsts.size(); start += keys.size()) {
    const std::size_t end = std::min(start + keys.size(), firsts.size());
    for (std::size_t run = start; run < end; ++run) {
      model::prefetch_name(stages_[ahead_of(firsts, run)]);
      table::fold(stages_[firsts[run]].item, keys[run - start]);
      items_.fetch(keys[run - start]);
    }
    for (std::size_t run = start; run < end; ++run) {
      item_of_.resize(run + 1 < firsts.size() ? firsts[run + 1] : size(),
                      items_.add(keys[run - start]).first);
    }
  }
  item_starts_.resize(items_.size() + 1);
  for (const ItemId item : item_of_) ++item_starts_[item];
  std::partial_sum(item_starts_.begin(), item_starts_.end(), item_starts_.begin());
  by_item_.resize(size());
  for (StageId id = size(); id-- > 0;) by_item_[--item_starts_[item_of_[id]]] = id;
}

void StageIndex::number_locations() {
  location_of_.reserve(size());
  for (StageId id = 0; id < size(); ++id) {
    model::prefetch_name(ahead_of(stages_, id));
    const auto [spelling, is_new] = spellings_.add(stages_[id].location);
    if (is_new) {
      const auto [location, is_first] = locations_.add(folded(stages_[id].location));
      location_spelt_.push_back(location);
      if (is_first) first_at_location_.push_back(id);
    }
    location_of_.push_back(location_spelt_[spelling]);
  }
}

std::vector<StageId> StageIndex::repeats() const {
  std::vector<StageId> ids = indices_where(size(), [&](std::size_t at) {
    return at > 0 && location_of_[by_item_[at]] == location_of_[by_item_[at - 1]] &&
           item_of_[by_item_[at]] == item_of_[by_item_[at - 1]];
  });
  for (StageId& id : ids) id = by_item_[id];
  return ids;
}

std::optional<ItemId> StageIndex::item(std::string_view name) const {
  const auto found = items_.find(folded(name));
  if (found || !name.starts_with('[') || name.find(']') == name.npos) return found;
  return items_.find(folded(name.substr(1, name.find(']') - 1)));
}

std::optional<LocationId> StageIndex::location(std::string_view name) const {
  const auto spelling = spellings_.find(name);
  return spelling ? location_spelt_[*spelling] : locations_.find(folded(name));
}

void StageIndex::add_location(std::string_view name) { locations_.add(folded(name)); }

std::span<const StageId> StageIndex::stages_of(ItemId item) const {
  return {by_item_.begin() + item_starts_[item], by_item_.begin() + item_starts_[item + 1]};
}

std::optional<StageId> StageIndex::find(ItemId item, LocationId location) const {
  const auto stages = stages_of(item);
  const auto found =
      std::ranges::lower_bound(stages, location, {}, [&](StageId id) { return location_of_[id]; });
  if (found == stages.end() || location_of_[*found] != location) return {};
  return *found;
}

std::optional<StageId> StageIndex::find(std::string_view item_name,
                                        std::string_view location_name) const {
  const auto item_id = item(item_name);
  const auto location_id = location(location_name);
  return item_id && location_id ? find(*item_id, *location_id) : std::nullopt;
}

std::string StageIndex::name(StageId id) const {
  return quote_key(stages_[id].item, stages_[id].location);
}

bool StageIndex::may_search(std::size_t names) const {
  return names_searched_.fetch_add(names + 100) < most_names_searched;
}

std::string StageIndex::suggest_item(std::string_view name) const {
  if (!may_search(items_.size())) return {};
  NearestName nearest(folded(name));
  std::optional<ItemId> best;
  for (ItemId id = 0; id < items_.size(); ++id) {
    if (nearest.offer(items_.key(id))) best = id;
  }
  return best ? did_you_mean(stages_[stages_of(*best).front()].item) : "";
}

std::string StageIndex::suggest_location(std::string_view name, std::optional<ItemId> item) const {
  const std::span<const StageId> candidates = item ? stages_of(*item) : first_at_location_;
  if (!may_search(candidates.size())) return {};
  NearestName nearest(folded(name));
  std::optional<StageId> best;
  for (const StageId id : candidates) {
    if (nearest.offer(locations_.key(location_of_[id]))) best = id;
  }
  return best ? did_you_mean(stages_[*best].location) : "";
}

}  // namespace stockade::read
