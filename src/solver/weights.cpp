#include "solver/weights.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace stockade::solver {
namespace {

/// Where no cost varies, this makes the weights equal in place of 0 / 0.
constexpr double least_weight = 1e-100;

double unary_spread(const Graph& graph, Variable variable) {
  // Apart for each lane, so that no comparison waits for the one before.
  std::array<double, lanes> least{};
  std::array<double, lanes> most{};
  least.fill(infinity);
  const double* const costs = &graph.domain.unary[graph.row(variable)];
  for (std::size_t at = 0; at < graph.stride(variable); at += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const double cost = costs[at + lane];
      least[lane] = std::min(least[lane], cost);
      most[lane] = std::max(most[lane], cost < infinity ? cost : 0);
    }
  }
  return std::ranges::max(most) - std::ranges::min(least);
}

double edge_spread(const Graph& graph, const Edge& edge) {
  const Range tail = graph.range(edge.tail);
  const Range head = graph.range(edge.head);
  const double dearest = graph.cost(edge, tail.high, head.low);
  return dearest < infinity ? dearest : graph.cost(edge, tail.low, head.low);
}

void weigh_toward(const Graph& graph, End toward, std::vector<double> spreads, Weights& weights) {
  const auto weight = [&](EdgeId id) -> double& { return weights[2 * id + index_of(toward)]; };
  for (Variable step = 0; step < graph.size(); ++step) {
    const Variable variable = toward == End::tail ? step : graph.size() - 1 - step;
    const auto onward = graph.incident(variable, opposite(toward));
    double sum = 0;
    for (const EdgeId id : onward) {
      const Variable far = graph.edges[id].at(toward);
      const double spread =
          std::max(spreads[far] / static_cast<double>(graph.incident(far, toward).size()),
                   edge_spread(graph, graph.edges[id]));
      spreads[variable] += spread;
      // The root is a compromise: in full proportion, edges of small spread would starve.
      sum += weight(id) = std::sqrt(spread) + least_weight;
    }
    for (const EdgeId id : onward) weight(id) /= sum;
  }
}

}  // namespace

Weights uniform_weights(const Graph& graph) {
  const auto weight = [&](Variable variable) {
    return 1 / static_cast<double>(std::max(graph.incident(variable, End::tail).size(),
                                            graph.incident(variable, End::head).size()));
  };
  Weights weights(2 * graph.edges.size());
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    weights[2 * id + index_of(End::head)] = weight(graph.edges[id].tail);
    weights[2 * id + index_of(End::tail)] = weight(graph.edges[id].head);
  }
  return weights;
}

Weights weights_by_cost_spread(const Graph& graph) {
  std::vector<double> spreads(graph.size());
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    spreads[variable] = unary_spread(graph, variable);
  }
  Weights weights(2 * graph.edges.size());
  for (const End toward : {End::tail, End::head}) weigh_toward(graph, toward, spreads, weights);
  return weights;
}

}  // namespace stockade::solver
