#include "solver/neighbourhood.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>
#include <vector>

#include "base/disjoint_sets.hpp"

namespace stockade::solver {
namespace {

/// Noise on the slacks makes each forest differ. The least, in labels, only breaks ties; up to this
/// fraction of the mean range is added to it.
constexpr double least_slack_noise = 0.5;
constexpr double slack_noise_fraction = 0.3;
/// The penalty on a solution's label, in mean costs of a variable. It must outweigh what holds the
/// label in place.
constexpr double penalty_factor = 2;
/// The penalty fades over this fraction of the range, so that a step to the next label does not
/// escape it.
constexpr double penalty_reach = 0.25;

/// Cost edges first, then order edges from the tightest on, with some shuffling.
std::vector<EdgeId> edges_by_slack(const Graph& graph, const Labels& labels, pcg32& random) {
  double mean_size = 0;
  for (const Range range : graph.domain.ranges) mean_size += static_cast<double>(range.size());
  mean_size /= static_cast<double>(graph.size());
  const double noise = least_slack_noise + slack_noise_fraction * mean_size * uniform(random);
  std::vector<std::pair<double, EdgeId>> ranked;
  ranked.reserve(graph.edges.size());
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    const Edge& edge = graph.edges[id];
    const double slack = edge.cost == order ? labels[edge.head] - labels[edge.tail] : -noise;
    ranked.emplace_back(slack + noise * uniform(random), id);
  }
  std::ranges::sort(ranked);
  std::vector<EdgeId> ids(ranked.size());
  std::ranges::transform(ranked, ids.begin(), [](const auto& entry) { return entry.second; });
  return ids;
}

}  // namespace

Domain forest_neighbourhood(const Graph& graph, const Labels& labels, double cycle_fraction,
                            pcg32& random) {
  Domain domain = graph.domain;
  DisjointSets trees(graph.size());
  const double lean = uniform(random);
  for (const EdgeId id : edges_by_slack(graph, labels, random)) {
    const Edge& edge = graph.edges[id];
    Range& tail = domain.ranges[edge.tail];
    Range& head = domain.ranges[edge.head];
    if (edge.cost == order ? tail.high <= head.low : tail.size() == 1 || head.size() == 1) continue;
    if (trees.join(edge.tail, edge.head) || uniform(random) < cycle_fraction) continue;
    if (edge.cost != order) {
      const Variable fixed = random(2) == 0 ? edge.tail : edge.head;
      domain.ranges[fixed] = {labels[fixed], labels[fixed]};
      continue;
    }
    // All the slack goes to one end: shared out, it would let neither make a move that pays.
    const Label threshold = uniform(random) < lean ? std::max(labels[edge.tail], head.low)
                                                   : std::min(labels[edge.head], tail.high);
    tail.high = threshold;
    head.low = threshold;
  }
  return domain;
}

Domain fusion_neighbourhood(const Graph& graph, const Labels& first, const Labels& second) {
  Domain domain{graph.domain.ranges, Aligned<double>(graph.cells(), infinity)};
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    const auto [low, high] = std::minmax(first[variable], second[variable]);
    domain.ranges[variable] = {low, high};
    for (const Label label : {first[variable], second[variable]}) {
      const std::size_t cell = graph.cell(variable, label);
      domain.unary[cell] = graph.domain.unary[cell];
    }
  }
  return domain;
}

void penalise_near(const Graph& graph, const Labelling& solution, Domain& domain, pcg32& random) {
  const double penalty = penalty_factor * solution.cost / static_cast<double>(graph.size());
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    if (random(2) == 0) continue;
    const Range range = graph.range(variable);
    const double reach = static_cast<double>(range.size()) * penalty_reach;
    for (Label label = range.low; label <= range.high; ++label) {
      const double nearness = 1 - std::abs(label - solution.labels[variable]) / reach;
      domain.unary[graph.cell(variable, label)] += penalty * std::max(nearness, 0.0);
    }
  }
}

}  // namespace stockade::solver
