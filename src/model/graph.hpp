#pragma once

#include <span>
#include <vector>

#include "model/adjacency.hpp"
#include "model/findings.hpp"

namespace stockade::model {

/// Who supplies whom. Every list follows the stages' names and not their rows, so sums taken
/// along them do not depend on the order of the input.
class Graph {
 public:
  Graph() = default;
  /// Reports duplicate stages, bad links and cycles, and leaves out the links at fault.
  Graph(const NetworkData& data, Findings& findings);

  std::span<const Link> suppliers(StageId id) const { return inbound_.of(id); }
  std::span<const Link> customers(StageId id) const { return outbound_.of(id); }
  /// Every stage, suppliers first.
  std::span<const StageId> order() const { return order_; }
  /// As Network::subnetworks() has them.
  std::span<const std::vector<StageId>> subnetworks() const { return subnetworks_; }

 private:
  Adjacency inbound_;
  Adjacency outbound_;
  std::vector<StageId> order_;
  std::vector<std::vector<StageId>> subnetworks_;
};

}  // namespace stockade::model
