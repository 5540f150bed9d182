// A variable hangs if it is the head of just one edge, and all heads of its own edges hang too. So
// the hanging variables form trees, each below one variable that does not hang: its anchor. They
// can all be eliminated (reduction.hpp), and those of two anchors touch nothing in common.

#pragma once

#include <span>
#include <vector>

#include "solver/graph.hpp"

namespace stockade::solver {

class HangingTrees {
 public:
  explicit HangingTrees(const Graph& graph);

  bool hangs(Variable variable) const { return anchors_[variable] != variable; }
  std::size_t count() const { return members_.size(); }
  /// What hangs from the anchors in [first, last), with heads before their tails.
  std::span<const Variable> below(Variable first, Variable last) const {
    return {members_.data() + starts_[first], members_.data() + starts_[last]};
  }

 private:
  std::vector<Variable> anchors_;
  std::vector<std::uint32_t> starts_;
  std::vector<Variable> members_;
};

}  // namespace stockade::solver
