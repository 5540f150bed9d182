#include "solver/smoothed_dual.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "base/per_thread.hpp"

namespace stockade::solver {
namespace {

/// The first sweeps after a change jump, and carrying that jump on would overshoot.
constexpr int sweeps_without_momentum = 2;
/// The fraction of its last change by which a message is extrapolated. Below 1, so that it dies
/// out.
constexpr float momentum = 0.9F;
/// In units of the scale. The soft minimum divides by the temperature, so 0 is not allowed.
constexpr double least_temperature = 1e-12;

int first_block(Range range) { return range.low / smoothed::block; }
int block_count(Range range) { return range.high / smoothed::block + 1 - first_block(range); }
/// A label's place in a row of the variable with this range.
int lane_of(Range range, Label label) { return label - first_block(range) * smoothed::block; }

float scaled(double cost, double scale) {
  return static_cast<float>(std::min<double>(cost / scale, smoothed::removed));
}

bool is_diagonal(const Edge& edge) { return edge.table != nullptr && edge.table->is_diagonal(); }

/// By depth and then by shape. Neighbours in this order do not wait for each other's messages, and
/// take the same branches.
std::vector<Variable> sweep_order(const Graph& graph) {
  std::vector<int> depths(graph.size());
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    for (const EdgeId id : graph.incident(variable, End::head)) {
      depths[variable] = std::max(depths[variable], depths[graph.edges[id].tail] + 1);
    }
  }
  std::vector<Variable> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Variable variable) {
    return std::tuple(depths[variable], block_count(graph.range(variable)),
                      graph.incident(variable).size(), graph.incident(variable, End::head).size(),
                      variable);
  });
  return order;
}

}  // namespace

bool SmoothedDual::is_affordable(const Graph& graph) {
  // These sweeps read every cell of every matrix, so they cannot use bisection.
  constexpr std::size_t most_work_for_each_label = 128;
  constexpr std::size_t most_stored = 50'000'000;  // 200 MB of floats.
  std::size_t work = 0;
  std::size_t stored = 0;
  for (const Edge& edge : graph.edges) {
    if (edge.cost == order) continue;
    const std::size_t cells = graph.stride(edge.tail) * graph.stride(edge.head);
    work += cells;
    stored += is_diagonal(edge) ? 0 : 2 * cells;
  }
  return work <= most_work_for_each_label * graph.cells() && stored <= most_stored;
}

SmoothedDual::SmoothedDual(const Graph& graph, double scale, const Deadline& deadline)
    : graph_(graph),
      deadline_(deadline),
      scale_(scale),
      places_(graph.size()),
      message_rows_(2 * graph.edges.size()),
      unary_(graph.cells()) {
  const std::vector<Variable> variables = sweep_order(graph);
  for (const Variable variable : variables) add_vertex(variable);
  for (const Variable variable : variables) {
    deadline.check();
    vertices_[places_[variable]].first_half_edge = half_edges_.size();
    for (const EdgeId id : graph.incident(variable)) {
      half_edges_.push_back(make_half_edge(id, graph.edges[id].end_of(variable)));
    }
  }
  std::ranges::transform(graph.domain.unary, unary_.begin(),
                         [&](double cost) { return scaled(cost, scale); });
}

void SmoothedDual::add_vertex(Variable variable) {
  const Range range = graph_.range(variable);
  smoothed::Vertex vertex{.rows = cells_, .blocks = block_count(range)};
  vertex.in_degree = graph_.incident(variable, End::head).size();
  vertex.half_edges = graph_.incident(variable).size();
  vertex.first_sender = lane_of(range, range.low) / smoothed::sender_group * smoothed::sender_group;
  vertex.senders =
      (lane_of(range, range.high) / smoothed::sender_group + 1) * smoothed::sender_group -
      vertex.first_sender;
  // Uniform weights make this a smooth version of one fixed problem.
  vertex.weight =
      1 / static_cast<float>(std::max(vertex.in_degree, vertex.half_edges - vertex.in_degree));
  const std::size_t width = vertex.blocks * smoothed::block;
  for (const EdgeId id : graph_.incident(variable)) {
    message_rows_[2 * id + index_of(graph_.edges[id].end_of(variable))] = cells_ += width;
  }
  cells_ += width;
  widest_ = std::max(widest_, width);
  places_[variable] = vertices_.size();
  vertices_.push_back(vertex);
}

smoothed::HalfEdge SmoothedDual::make_half_edge(EdgeId id, End from) {
  const Edge& edge = graph_.edges[id];
  const Range to = graph_.range(edge.at(opposite(from)));
  smoothed::HalfEdge half_edge{.target = row_at(id, opposite(from)),
                               .target_blocks = block_count(to),
                               .shift = first_block(to) - first_block(graph_.range(edge.at(from)))};
  if (edge.cost != order) lines_.push_back(make_lines(edge, from, half_edge));
  return half_edge;
}

std::vector<float> SmoothedDual::make_lines(const Edge& edge, End from,
                                            smoothed::HalfEdge& half_edge) const {
  const smoothed::Vertex& vertex = vertex_of(edge.at(from));
  const Range senders = graph_.range(edge.at(from));
  const Range to = graph_.range(edge.at(opposite(from)));
  const int width = half_edge.target_blocks * smoothed::block;
  const bool diagonal = is_diagonal(edge);
  std::vector<float> cells(diagonal ? vertex.senders + width : vertex.senders * width,
                           smoothed::removed);
  float* const first = cells.data() + (diagonal ? vertex.senders : 0);
  half_edge.lines = first;
  half_edge.line_step = diagonal ? -1 : width;
  std::vector<double> line;
  for (Label sender = senders.low; sender <= senders.high; ++sender) {
    // On a diagonal each line adds one cell to the one before.
    const Range part = diagonal && sender > senders.low ? Range{to.low, to.low} : to;
    line.assign(part.size(), 0);
    graph_.add_line(edge, opposite(from), sender, part, line.data());
    const int row = lane_of(senders, sender) - vertex.first_sender;
    std::ranges::transform(line, first + row * half_edge.line_step + lane_of(to, to.low),
                           [&](double cost) { return scaled(cost, scale_); });
  }
  return cells;
}

void SmoothedDual::ascend(const Domain& domain, double temperature, int sweeps,
                          Multipliers& multipliers) const {
  auto& cells = per_thread<Aligned<float>, struct KeptCells>();
  if (cells.size() < 2 * (cells_ + widest_)) cells.resize(2 * (cells_ + widest_), 0);
  for (Variable variable = 0; variable < graph_.size(); ++variable) {
    const smoothed::Vertex& vertex = vertex_of(variable);
    const Range range = domain.ranges[variable];
    const std::size_t width = vertex.blocks * smoothed::block;
    const int lane = lane_of(graph_.range(variable), range.low);
    float* const unary = &cells[vertex.rows];
    std::fill_n(unary, width, smoothed::removed);
    const std::size_t first = graph_.cell(variable, range.low);
    for (std::size_t at = 0; at < range.size(); ++at) {
      unary[lane + at] =
          domain.unary[first + at] < infinity ? unary_[first + at] : smoothed::removed;
    }
    std::fill(unary + (1 + vertex.in_degree) * width, unary + (1 + vertex.half_edges) * width,
              0.0F);
    for (const EdgeId id : graph_.incident(variable, End::tail)) {
      std::copy_n(multipliers.of(id, range.low), range.size(),
                  &cells[row_at(id, End::tail) + lane]);
    }
  }
  const auto scaled_temperature =
      static_cast<float>(std::clamp(temperature / scale_, least_temperature, 1.0));
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    deadline_.check();
    smoothed::run({vertices_, half_edges_.data(), cells.data(), &cells[cells_], &cells[2 * cells_],
                   scaled_temperature, sweep < sweeps_without_momentum ? 0 : momentum});
  }
  for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
    const Variable tail = graph_.edges[id].tail;
    const int lane = lane_of(graph_.range(tail), domain.ranges[tail].low);
    multipliers.set_scaled(id, domain.ranges[tail], &cells[row_at(id, End::tail) + lane]);
  }
}

}  // namespace stockade::solver
