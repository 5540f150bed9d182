#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stockade/network.hpp"

namespace stockade::model {

/// Links grouped by the stage at one of their ends.
class Adjacency {
 public:
  Adjacency() = default;
  Adjacency(std::span<const Link> all, StageId Link::*end, std::size_t stages);

  /// Sorts each group by the `rank` of the stage at the `far` end, and adds up the links that join
  /// the same two stages.
  void sort_and_merge(StageId Link::*far, std::span<const StageId> rank);

  std::span<const Link> of(StageId id) const {
    return {links_.data() + start_[id], links_.data() + start_[id + 1]};
  }

 private:
  void merge(StageId Link::*far, std::size_t stages);

  std::vector<Link> links_;
  std::vector<std::uint32_t> start_;
};

}  // namespace stockade::model
