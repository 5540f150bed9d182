#include "solver/multipliers.hpp"

#include <utility>

namespace stockade::solver {
namespace {

/// Keeps 1 / scale finite where the optimum is 0.
constexpr double least_scale = 1e-200;

}  // namespace

Multipliers::Multipliers(const Graph& graph, double scale) : scale_(std::max(scale, least_scale)) {
  std::vector<std::ptrdiff_t> origins;
  origins.reserve(graph.edges.size());
  std::ptrdiff_t count = 0;
  for (const Edge& edge : graph.edges) {
    origins.push_back(count - graph.range(edge.tail).low);
    count += static_cast<std::ptrdiff_t>(graph.range(edge.tail).size());
  }
  origins_ = std::make_shared<std::vector<std::ptrdiff_t>>(std::move(origins));
  values_.resize(count, 0);
}

}  // namespace stockade::solver
