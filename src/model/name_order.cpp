#include "model/name_order.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "model/stage_names.hpp"

namespace stockade::model {
namespace {

/// Rows that follow each other and have one item.
struct ItemRun {
  /// The start of the item as numbers, so that sorting seldom has to visit a stage.
  std::array<std::uint64_t, 3> words{};
  StageId first = 0;
  StageId last = 0;
};

std::vector<ItemRun> runs_by_item(std::span<const Stage> stages) {
  const std::vector<StageId> firsts = firsts_of_items(stages);
  auto runs = filled_in_parallel<ItemRun>(firsts.size(), [&](std::size_t at, ItemRun& run) {
    prefetch_name(stages[ahead_of(firsts, at)]);
    run.first = firsts[at];
    run.last = at + 1 < firsts.size() ? firsts[at + 1] : stages.size();
    std::array<char, sizeof run.words> bytes{};
    stages[run.first].item.copy(bytes.data(), bytes.size());
    for (std::size_t byte = 0; byte < bytes.size(); ++byte)
      run.words[byte / 8] = run.words[byte / 8] << 8 | static_cast<unsigned char>(bytes[byte]);
  });
  parallel_sort(runs.begin(), runs.end(), [&](const ItemRun& one, const ItemRun& other) {
    for (std::size_t at = 0; at < one.words.size(); ++at) {
      if (one.words[at] != other.words[at]) return one.words[at] < other.words[at];
    }
    return stages[one.first].item < stages[other.first].item;
  });
  return runs;
}

void sort_by_location(std::span<StageId> ids, std::span<const Stage> stages, Findings& findings) {
  std::ranges::sort(ids, [&](StageId one, StageId other) {
    const int order = stages[one].location.compare(stages[other].location);
    return order != 0 ? order < 0 : one < other;
  });
  for (std::size_t at = 1; at < ids.size(); ++at) {
    const Stage& first = stages[ids[at - 1]];
    if (stages[ids[at]].location != first.location) continue;
    findings.error(ids[at], "item",
                   fmt::format("{} is a duplicate of row {}", stage_name(first), first.row),
                   "Keep one row for each item at each location");
  }
}

}  // namespace

std::vector<StageId> stages_by_name(const NetworkData& data, Findings& findings) {
  const std::vector<ItemRun> runs = runs_by_item(data.stages);
  std::vector<StageId> ids;
  ids.reserve(data.stages.size());
  std::vector<std::uint32_t> item_starts;
  std::vector<std::uint32_t> first_runs;
  for (std::size_t at = 0; at < runs.size(); ++at) {
    const ItemRun& run = runs[at];
    const bool goes_on = at > 0 && run.words == runs[at - 1].words &&
                         data.stages[run.first].item == data.stages[runs[at - 1].first].item;
    if (!goes_on) {
      item_starts.push_back(ids.size());
      first_runs.push_back(at);
    }
    for (StageId id = run.first; id < run.last; ++id) ids.push_back(id);
  }
  item_starts.push_back(ids.size());
  parallel_for(item_starts.size() - 1, light_grain, [&](std::size_t item) {
    const ItemRun& coming = ahead_of(runs, first_runs[item]);
    for (StageId id = coming.first; id < coming.last; ++id) prefetch_name(data.stages[id]);
    sort_by_location({ids.data() + item_starts[item], ids.data() + item_starts[item + 1]},
                     data.stages, findings);
  });
  return ids;
}

}  // namespace stockade::model
