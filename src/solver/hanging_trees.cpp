#include "solver/hanging_trees.hpp"

#include <algorithm>
#include <numeric>

namespace stockade::solver {

HangingTrees::HangingTrees(const Graph& graph) : anchors_(graph.size()), starts_(graph.size() + 1) {
  const auto head_hangs = [&](EdgeId id) { return hangs(graph.edges[id].head); };
  for (auto variable = static_cast<Variable>(graph.size()); variable-- > 0;) {
    const auto arriving = graph.incident(variable, End::head);
    const bool is_hanging = arriving.size() == 1 &&
                            std::ranges::all_of(graph.incident(variable, End::tail), head_hangs);
    anchors_[variable] = is_hanging ? graph.edges[arriving.front()].tail : variable;
  }
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    if (hangs(variable)) ++starts_[anchors_[variable] = anchors_[anchors_[variable]]];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  members_.resize(starts_.back());
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    if (hangs(variable)) members_[--starts_[anchors_[variable]]] = variable;
  }
}

}  // namespace stockade::solver
