#include "model/adjacency.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <tuple>
#include <utility>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"

namespace stockade::model {

Adjacency::Adjacency(std::span<const Link> all, StageId Link::*end, std::size_t stages)
    : links_(huge<std::vector<Link>>(all.size())), start_(stages + 2) {
  for (const Link& link : all) ++start_[link.*end + 2];
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  for (const Link& link : all) links_[start_[link.*end + 1]++] = link;
}

void Adjacency::sort_and_merge(StageId Link::*far, std::span<const StageId> rank) {
  const auto key = [&](const Link& link) {
    return std::tie(rank[link.*far], link.quantity, link.row, link.kind);
  };
  std::atomic<bool> has_repeats = false;
  parallel_for(rank.size(), 4 * light_grain, [&](std::size_t id) {
    const std::span<Link> group(links_.data() + start_[id], links_.data() + start_[id + 1]);
    if (group.size() < 2) return;
    std::ranges::sort(group, {}, key);
    if (std::ranges::adjacent_find(group, {}, far) != group.end()) has_repeats = true;
  });
  if (has_repeats) merge(far, rank.size());
}

void Adjacency::merge(StageId Link::*far, std::size_t stages) {
  std::uint32_t count = 0;
  for (StageId id = 0; id < stages; ++id) {
    for (std::uint32_t at = std::exchange(start_[id], count); at < start_[id + 1]; ++at) {
      if (count > start_[id] && links_[count - 1].*far == links_[at].*far) {
        links_[count - 1].quantity += links_[at].quantity;
      } else {
        links_[count++] = links_[at];
      }
    }
  }
  start_[stages] = count;
}

}  // namespace stockade::model
