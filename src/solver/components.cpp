#include "solver/components.hpp"

#include <algorithm>
#include <utility>

#include "base/disjoint_sets.hpp"

namespace stockade::solver {
namespace {

/// `leader` gives the lowest variable of a variable's group, or any number below that.
template <class Leader>
std::vector<Component> group(std::size_t count, std::span<const Edge> edges, Leader leader) {
  constexpr std::uint32_t none = UINT32_MAX;
  std::vector<Variable> numbers(count, none);
  for (const Edge& edge : edges) numbers[edge.tail] = numbers[edge.head] = 0;
  std::vector<std::uint32_t> homes(count, none);
  std::vector<Component> components;
  for (Variable variable = 0; variable < count; ++variable) {
    if (numbers[variable] == none) continue;
    std::uint32_t& home = homes[leader(variable)];
    if (home == none) {
      home = components.size();
      components.emplace_back();
    }
    numbers[variable] = components[home].origins.size();
    components[home].origins.push_back(variable);
  }
  std::vector<std::size_t> edge_counts(components.size());
  for (const Edge& edge : edges) ++edge_counts[homes[leader(edge.tail)]];
  for (std::size_t at = 0; at < components.size(); ++at)
    components[at].edges.reserve(edge_counts[at]);
  for (const Edge& edge : edges) {
    components[homes[leader(edge.tail)]].edges.push_back(
        {numbers[edge.tail], numbers[edge.head], edge.cost, edge.origin, edge.table});
  }
  return components;
}

}  // namespace

std::vector<Component> find_components(std::size_t count, std::span<const Edge> edges) {
  DisjointSets sets(count);
  for (const Edge& edge : edges) sets.join(edge.tail, edge.head);
  return group(count, edges, [&](Variable variable) { return sets.find(variable); });
}

Component as_one_component(std::size_t count, std::span<const Edge> edges) {
  if (edges.empty()) return {};
  return std::move(group(count, edges, [](Variable) { return 0; }).front());
}

Graph subgraph(const Graph& graph, const Domain& domain, Component component) {
  std::vector<Range> ranges;
  ranges.reserve(component.origins.size());
  for (const Variable origin : component.origins) ranges.push_back(domain.ranges[origin]);
  Graph part(graph.costs(), std::move(ranges), std::move(component.edges));
  part.origins = std::move(component.origins);
  for (Variable variable = 0; variable < part.size(); ++variable) {
    const Range range = part.range(variable);
    std::copy_n(&domain.unary[graph.cell(part.origins[variable], range.low)], range.size(),
                &part.domain.unary[part.row(variable)]);
  }
  return part;
}

}  // namespace stockade::solver
