#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "stockade/network.hpp"

namespace stockade::model {

/// With a little more, since comparing short texts reads whole vectors.
inline void prefetch_name(const Stage& stage) {
  prefetch(stage.item, stage.location, stage.review_period);
}

/// The stages whose item is not that of the stage before.
inline std::vector<StageId> firsts_of_items(std::span<const Stage> stages) {
  return indices_where(stages.size(), [&](StageId id) {
    prefetch_name(ahead_of(stages, id));
    return id == 0 || stages[id].item != stages[id - 1].item;
  });
}

}  // namespace stockade::model
