#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "stockade/network.hpp"

namespace stockade::simulation {

/// Stages that no link joins to any others, and that can therefore run on their own.
struct Group {
  /// Customers first, and each supplier soon after its last customer.
  std::vector<StageId> stages;
  /// In that order, the most suppliers that have had orders and still await their turn.
  std::size_t most_waiting = 0;
};

inline constexpr std::size_t not_run = SIZE_MAX;

struct Grouping {
  std::vector<Group> groups;
  std::vector<std::size_t> place;  ///< Of each stage in its group.
};

/// Small parts of the network are put together, so that each group is worth a task.
Grouping group_stages(const Network& network);

/// Only the stages with customers and those below them, which is enough for their service as long
/// as supply is as promised. The place of any other is `not_run`.
Grouping group_customer_facing(const Network& network);

}  // namespace stockade::simulation
