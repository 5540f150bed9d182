#include "solver/domain_filtering.hpp"

#include <algorithm>

namespace stockade::solver {
namespace {

bool is_empty(Range range) { return range.low > range.high; }

/// The label of one end beyond which the edge's cost is at its least whatever the other end
/// chooses: for a head, from this label up, and for a tail, from this label down.
Label indifferent_from(const Domain& domain, const Edge& edge, End end) {
  const Range tail = domain.ranges[edge.tail];
  const Range head = domain.ranges[edge.head];
  if (edge.cost == order) return end == End::head ? tail.high : head.low;
  Label label = end == End::head ? head.high : tail.low;
  if (edge.table == nullptr) return label;
  const double least = edge.table->at(tail.low, head.high);
  if (end == End::head) {
    while (label > head.low && edge.table->at(tail.high, label - 1) == least) --label;
  } else {
    while (label < tail.high && edge.table->at(label + 1, head.low) == least) ++label;
  }
  return label;
}

}  // namespace

void tighten_range(const Graph& graph, Domain& domain, Variable variable, Range limits) {
  Range& range = domain.ranges[variable];
  range = {std::max(range.low, limits.low), std::min(range.high, limits.high)};
  if (is_empty(range)) return;
  const double* first = &domain.unary[graph.cell(variable, range.low)];
  const double* const start = first;
  const double* last = first + range.size();
  while (first < last && *first == infinity) ++first;
  while (first < last && last[-1] == infinity) --last;
  range = {range.low + static_cast<Label>(first - start),
           range.low + static_cast<Label>(last - start) - 1};
}

bool make_arc_consistent(const Graph& graph, Domain& domain, const Edge& edge) {
  const Range& tail = domain.ranges[edge.tail];
  const Range& head = domain.ranges[edge.head];
  Label lowest_head = head.low;
  Label highest_tail = tail.high;
  if (edge.cost == order) {
    lowest_head = tail.low;
    highest_tail = head.high;
  } else if (graph.costs().may_be_infinite(edge.cost)) {
    const auto forbidden = [&](Label from, Label to) {
      return graph.cost(edge, from, to) == infinity;
    };
    if (forbidden(tail.low, head.high)) return false;
    while (forbidden(tail.low, lowest_head)) ++lowest_head;
    while (forbidden(highest_tail, head.high)) --highest_tail;
  }
  if (lowest_head > head.low) tighten_range(graph, domain, edge.head, {lowest_head, head.high});
  if (highest_tail < tail.high) tighten_range(graph, domain, edge.tail, {tail.low, highest_tail});
  return !is_empty(tail) && !is_empty(head);
}

void remove_dominated(const Graph& graph, Domain& domain, Variable variable,
                      std::span<const std::uint8_t> live) {
  // Edges going out never mind a lower label, so it is enough that those coming in do not either.
  const Range range = domain.ranges[variable];
  Label free_to_fall = range.low;
  for (const EdgeId id : graph.incident(variable, End::head)) {
    if (live[id] == 0) continue;
    free_to_fall = std::max(free_to_fall, indifferent_from(domain, graph.edges[id], End::head));
    if (free_to_fall >= range.high) break;
  }
  Label free_to_rise = range.high;
  for (const EdgeId id : graph.incident(variable, End::tail)) {
    if (live[id] == 0) continue;
    free_to_rise = std::min(free_to_rise, indifferent_from(domain, graph.edges[id], End::tail));
    if (free_to_rise <= range.low) break;
  }
  double* const unary = &domain.unary[graph.cell(variable, range.low)];
  const auto keep_undominated = graph.kernels().keep_undominated;
  if (free_to_fall < range.high)
    keep_undominated(unary + (free_to_fall - range.low), range.high - free_to_fall + 1, 1);
  if (free_to_rise > range.low) keep_undominated(unary, free_to_rise - range.low + 1, -1);
  tighten_range(graph, domain, variable, range);
}

}  // namespace stockade::solver
