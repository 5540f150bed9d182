#include "solver/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "solver/message.hpp"

namespace stockade::solver {
namespace {

/// Reading the clock costs more than updating a small variable.
constexpr Variable variables_between_deadline_checks = 256;
/// Each term of the bound is lowered by a few units in the last place, against rounding errors.
constexpr double rounding_allowance = 1e-15;
/// With fewer, handing a level to another thread takes longer than updating it.
constexpr std::size_t least_cells_to_share = 50'000;
constexpr std::size_t variables_for_a_thread = 32;

}  // namespace

Relaxation::Relaxation(const Graph& graph, Weights weights, const Deadline& deadline)
    : graph_(graph),
      weights_(std::move(weights)),
      deadline_(deadline),
      blocks_(graph.size() + 1),
      slots_(2 * graph.edges.size()),
      reduced_costs_(graph.cells()) {
  std::size_t widest = 0;
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    std::size_t slot = blocks_[variable];
    for (const EdgeId id : graph.incident(variable)) {
      slots_[2 * id + index_of(graph.edges[id].end_of(variable))] = slot;
      slot += graph.stride(variable);
    }
    blocks_[variable + 1] = slot;
    widest = std::max(widest, graph.stride(variable));
  }
  messages_.resize(blocks_.back(), 0);
  outgoing_.resize(widest);
}

void Relaxation::load(const Multipliers& multipliers, Of whose) {
  const double scale = multipliers.scale();
  for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
    const Edge& edge = graph_.edges[id];
    const Range range = graph_.range(edge.tail);
    const float* stored = multipliers.of(whose == Of::parent ? edge.origin : id, range.low);
    std::transform(stored, stored + range.size(), &messages_[slot(id, End::tail)],
                   [scale](float multiplier) { return multiplier * scale; });
  }
}

void Relaxation::save(Multipliers& multipliers, Of whose) const {
  for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
    const Edge& edge = graph_.edges[id];
    multipliers.set(whose == Of::parent ? edge.origin : id, graph_.range(edge.tail),
                    message(id, End::tail));
  }
}

double Relaxation::sweep() {
  // A reduced cost may be added to the bound of the pass before it, not to that of its own pass.
  forward_bound_ = run({End::head});
  return run({End::tail});
}

void Relaxation::sweep_without_bound(double over_relaxation) {
  for (const End toward : {End::head, End::tail}) run({toward, over_relaxation});
}

void Relaxation::share_passes() {
  if (graph_.cells() < least_cells_to_share || thread_count() == 1) return;
  std::vector<std::uint32_t> depths(graph_.size());
  levels_.clear();
  for (Variable variable = 0; variable < graph_.size(); ++variable) {
    for (const EdgeId id : graph_.incident(variable, End::head))
      depths[variable] = std::max(depths[variable], depths[graph_.edges[id].tail] + 1);
    if (depths[variable] == levels_.size()) levels_.emplace_back();
    levels_[depths[variable]].push_back(variable);
  }
  if (levels_.size() * variables_for_a_thread > graph_.size()) levels_.clear();
}

double Relaxation::run_by_level(const Pass& pass) {
  const bool is_forward = pass.toward == End::head;
  std::vector<double> terms(graph_.size());
  for (std::size_t step = 0; step < levels_.size(); ++step) {
    const std::vector<Variable>& level = levels_[is_forward ? step : levels_.size() - 1 - step];
    parallel_ranges(level.size(), variables_for_a_thread, [&](std::size_t first, std::size_t last) {
      Aligned<double> outgoing(outgoing_.size());
      for (std::size_t at = first; at < last; ++at) {
        if ((at - first) % variables_between_deadline_checks == 0) deadline_.check();
        terms[is_forward ? level[at] : graph_.size() - 1 - level[at]] =
            update(level[at], pass, outgoing.data());
      }
    });
  }
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

double Relaxation::run(const Pass& pass) {
  if (!levels_.empty()) return run_by_level(pass);
  double bound = 0;
  for (Variable step = 0; step < graph_.size(); ++step) {
    if (step % variables_between_deadline_checks == 0) deadline_.check();
    bound +=
        update(pass.toward == End::head ? step : graph_.size() - 1 - step, pass, outgoing_.data());
  }
  return bound;
}

/// Returns the variable's term of the bound.
double Relaxation::update(Variable variable, const Pass& pass, double* outgoing) {
  const End toward = pass.toward;
  const std::size_t stride = graph_.stride(variable);
  double* const sums = &reduced_costs_[graph_.row(variable)];
  const double least =
      kernels_.add_rows(&graph_.domain.unary[graph_.row(variable)], &messages_[blocks_[variable]],
                        graph_.incident(variable).size(), stride, sums);
  for (const EdgeId id : graph_.incident(variable, opposite(toward))) {
    const Edge& edge = graph_.edges[id];
    kernels_.weigh_belief(sums, least, pass.over_relaxation * weights_[2 * id + index_of(toward)],
                          message(id, opposite(toward)), stride, outgoing);
    send_message(kernels_, graph_.costs(), edge,
                 {toward, graph_.range(variable), outgoing, graph_.range(edge.at(toward)),
                  &messages_[slot(id, toward)]});
  }
  if (toward == End::tail) {
    for (std::size_t at = 0; at < stride; ++at) sums[at] -= least;
  }
  return least - rounding_allowance * std::abs(least);
}

Labels Relaxation::decode(End toward) const {
  Labels labels(graph_.size());
  std::vector<double> sums(outgoing_.size());
  for (Variable step = 0; step < graph_.size(); ++step) {
    const Variable variable = toward == End::head ? step : graph_.size() - 1 - step;
    const Range range = graph_.range(variable);
    const std::size_t stride = graph_.stride(variable);
    const auto decided = graph_.incident(variable, toward);
    const std::size_t skipped = toward == End::head ? decided.size() : 0;
    kernels_.add_rows(&graph_.domain.unary[graph_.row(variable)],
                      messages_.data() + blocks_[variable] + skipped * stride,
                      graph_.incident(variable, opposite(toward)).size(), stride, sums.data());
    for (const EdgeId id : decided) {
      const Edge& edge = graph_.edges[id];
      graph_.add_line(edge, toward, labels[edge.at(opposite(toward))], range, sums.data());
    }
    labels[variable] =
        range.low + static_cast<Label>(kernels_.place_of_least(sums.data(), range.size()));
  }
  return labels;
}

}  // namespace stockade::solver
