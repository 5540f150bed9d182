#include "solver/reduction.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

#include "base/parallel.hpp"
#include "solver/domain_filtering.hpp"
#include "solver/hanging_trees.hpp"
#include "solver/message.hpp"

namespace stockade::solver {
namespace {

/// Reading the clock costs more than visiting a small variable.
constexpr std::size_t labels_between_deadline_checks = 4096;

/// Hanging trees with fewer variables are not worth a second thread.
constexpr std::size_t least_hanging_to_share = 1000;
constexpr std::size_t anchors_for_a_thread = 256;

struct VariableState {
  std::uint32_t degree = 0;
  Range propagated{0, -1};  ///< The range that its neighbours are arc consistent with.
  bool queued = true;
};

/// What is left of the graph. Reducers on several threads may each change their own part.
struct Remainder {
  Domain domain;
  std::vector<std::uint8_t> live;
  std::vector<VariableState> states;
};

class Reducer {
 public:
  Reducer(const Graph& graph, Remainder& remainder, const Deadline& deadline)
      : graph_(graph),
        deadline_(deadline),
        domain_(remainder.domain),
        live_(remainder.live),
        states_(remainder.states) {}

  /// Each is gone after its visit. They stay marked as queued, and so does their anchor.
  Reduction fold(std::span<const Variable> hanging) && {
    deadline_.check();  // A few small trees never add up to the effort between checks.
    for (const Variable variable : hanging) {
      if (result_.feasible) visit(variable);
    }
    return std::move(result_);
  }

  /// Visits the variables, which are marked as queued, and then all that need another visit.
  Reduction settle(std::deque<Variable> variables) && {
    for (queue_ = std::move(variables); !queue_.empty() && result_.feasible; queue_.pop_front()) {
      states_[queue_.front()].queued = false;
      visit(queue_.front());
    }
    return std::move(result_);
  }

 private:
  Range range(Variable variable) const { return domain_.ranges[variable]; }
  double* unary(Variable variable) {
    return &domain_.unary[graph_.cell(variable, range(variable).low)];
  }

  void enqueue(Variable variable) {
    if (!std::exchange(states_[variable].queued, true)) queue_.push_back(variable);
  }

  /// Variables that are gone have no live edge, so nothing enqueues them again.
  void remove(EdgeId id, Variable by) {
    const Edge& edge = graph_.edges[id];
    live_[id] = 0;
    --states_[edge.tail].degree;
    --states_[edge.head].degree;
    enqueue(by == edge.tail ? edge.head : edge.tail);
  }

  void visit(Variable variable) {
    effort_ += range(variable).size();
    if (effort_ > labels_between_deadline_checks) {
      effort_ = 0;
      deadline_.check();
    }
    VariableState& state = states_[variable];
    remove_dominated(graph_, domain_, variable, live_);
    while (result_.feasible && state.propagated != range(variable)) {
      state.propagated = range(variable);
      for (const EdgeId id : graph_.incident(variable)) {
        if (live_[id] != 0 && result_.feasible) propagate(variable, id);
      }
    }
    if (!result_.feasible) return;
    if (state.degree == 0 || range(variable).size() == 1) {
      fix(variable);
    } else if (state.degree == 1) {
      const auto edges = graph_.incident(variable);
      eliminate(variable, *std::ranges::find_if(edges, [&](EdgeId id) { return live_[id]; }));
    }
  }

  void propagate(Variable variable, EdgeId id) {
    const Edge& edge = graph_.edges[id];
    const Variable other = edge.at(opposite(edge.end_of(variable)));
    const Range before = range(other);
    if (!make_arc_consistent(graph_, domain_, edge)) {
      result_.feasible = false;
      return;
    }
    const Range tail = range(edge.tail);
    const Range head = range(edge.head);
    const bool is_known = edge.cost == order || edge.table != nullptr;
    if (is_known &&
        graph_.cost(edge, tail.high, head.low) == graph_.cost(edge, tail.low, head.high)) {
      result_.constant += graph_.cost(edge, tail.low, head.high);
      remove(id, variable);
    } else if (range(other) != before || range(variable) != graph_.range(variable)) {
      enqueue(other);
    }
  }

  /// Gives the variable its best label, and makes its edges unary costs of its neighbours.
  void fix(Variable variable) {
    const std::size_t best = kernels_.place_of_least(unary(variable), range(variable).size());
    const Label label = range(variable).low + static_cast<Label>(best);
    result_.constant += unary(variable)[best];
    domain_.ranges[variable] = {label, label};
    for (const EdgeId id : graph_.incident(variable)) {
      if (live_[id] == 0) continue;
      const Edge& edge = graph_.edges[id];
      const End far = opposite(edge.end_of(variable));
      graph_.add_line(edge, far, label, range(edge.at(far)), unary(edge.at(far)));
      remove(id, variable);
      retighten(edge.at(far));
    }
  }

  void eliminate(Variable variable, EdgeId id) {
    const Edge& edge = graph_.edges[id];
    if (!make_arc_consistent(graph_, domain_, edge)) {
      result_.feasible = false;
      return;
    }
    const End far = opposite(edge.end_of(variable));
    const Range from = range(variable);
    const Range to = range(edge.at(far));
    in_.assign(unary(variable), unary(variable) + from.size());
    in_.resize(padded(from.size()), big_m);
    if (out_.size() < padded(to.size())) out_.resize(padded(to.size()));
    send_once(edge, {far, from, in_.data(), to, out_.data()});
    kernels_.add_line(out_.data(), to.size(), unary(edge.at(far)));
    result_.eliminations.push_back({variable, id});
    remove(id, variable);
  }

  void send_once(Edge edge, const MessageRows& rows) const {
    const Costs& costs = graph_.costs();
    if (edge.cost == order || edge.table != nullptr)
      return send_message(kernels_, costs, edge, rows);
    TableLayout layout(costs, edge.cost, range(edge.tail), range(edge.head));
    if (layout.work > bisection_work * rows.to.size())
      return send_message(kernels_, costs, edge, rows);
    if (!layout.by_cell && rows.from.size() <= most_labels_read_whole)
      return streamed_min_plus(kernels_, costs, edge.cost, layout, rows);
    std::vector<double> cells(layout.room());
    const CostTable table(costs, edge.cost, std::move(layout), cells.data());
    edge.table = &table;
    send_message(kernels_, costs, edge, rows);
  }

  void retighten(Variable variable) {
    tighten_range(graph_, domain_, variable, range(variable));
    if (range(variable).low > range(variable).high) result_.feasible = false;
  }

  const Graph& graph_;
  const Deadline& deadline_;
  const Kernels& kernels_ = graph_.kernels();
  Reduction result_;  ///< Without a domain or edges.
  Domain& domain_;
  std::span<std::uint8_t> live_;
  std::span<VariableState> states_;
  std::size_t effort_ = 0;
  std::deque<Variable> queue_;
  std::vector<double> in_;
  std::vector<double> out_;
};

void append(Reduction& all, const Reduction& part) {
  all.feasible = all.feasible && part.feasible;
  all.constant += part.constant;
  all.eliminations.insert(all.eliminations.end(), part.eliminations.begin(),
                          part.eliminations.end());
}

std::vector<Edge> live_edges(const Graph& graph, std::span<const std::uint8_t> live) {
  std::vector<Edge> edges;
  edges.reserve(std::ranges::count(live, 1));
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    if (live[id] != 0) edges.emplace_back(graph.edges[id]).origin = id;
  }
  return edges;
}

/// `is_unset` says that the domain's unary costs hold anything, and stand for 0. A tree's rows are
/// then set just before it is folded, and so are written and read in the cache.
Reduction reduce_all(const Graph& graph, Domain domain, bool is_unset, const Deadline& deadline) {
  Remainder remainder{std::move(domain), std::vector<std::uint8_t>(graph.edges.size(), 1),
                      std::vector<VariableState>(graph.size())};
  const auto prepare = [&](Variable variable) {
    const Range& range = remainder.domain.ranges[variable];
    is_unset ? graph.clear_row(variable, remainder.domain.unary)
             : tighten_range(graph, remainder.domain, variable, range);
    remainder.states[variable].degree = graph.incident(variable).size();
    return range.low <= range.high;
  };
  std::optional<HangingTrees> trees;
  if (graph.size() > least_hanging_to_share &&
      trees.emplace(graph).count() < least_hanging_to_share)
    trees.reset();
  Reduction result;
  std::deque<Variable> others;
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    if (trees && trees->hangs(variable)) continue;
    others.push_front(variable);
    result.feasible = prepare(variable) && result.feasible;
  }
  std::vector<Reduction> parts(
      trees && result.feasible ? (graph.size() - 1) / anchors_for_a_thread + 1 : 0);
  parallel_for(parts.size(), 1, [&](std::size_t at) {
    const auto hanging = trees.value().below(
        at * anchors_for_a_thread, std::min((at + 1) * anchors_for_a_thread, graph.size()));
    for (const Variable variable : hanging) {
      if (const CostId cost = graph.edges[graph.incident(variable).front()].cost; cost != order)
        graph.costs().fetch(cost);
    }
    parts[at] = std::ranges::all_of(hanging, prepare)
                    ? Reducer(graph, remainder, deadline).fold(hanging)
                    : Reduction{.feasible = false};
  });
  for (const Reduction& part : parts) {
    append(result, part);
    if (!part.eliminations.empty()) result.tree_ends.push_back(result.eliminations.size());
  }
  if (result.feasible)
    append(result, Reducer(graph, remainder, deadline).settle(std::move(others)));
  if (result.feasible) result.edges = live_edges(graph, remainder.live);
  result.domain = std::move(remainder.domain);
  return result;
}

}  // namespace

void Reduction::recover(const Graph& graph, Labels& labels) const {
  const auto undo = [&](std::size_t first, std::size_t last) {
    std::vector<double> sums;
    while (last-- > first) {
      const auto& [variable, id] = eliminations[last];
      const Edge& edge = graph.edges[id];
      const End end = edge.end_of(variable);
      const Range range = domain.ranges[variable];
      const double* unary = &domain.unary[graph.cell(variable, range.low)];
      sums.assign(unary, unary + range.size());
      graph.add_line(edge, end, labels[edge.at(opposite(end))], range, sums.data());
      labels[variable] =
          range.low + static_cast<Label>(graph.kernels().place_of_least(sums.data(), sums.size()));
    }
  };
  undo(tree_ends.empty() ? 0 : tree_ends.back(), eliminations.size());
  parallel_for(tree_ends.size(), 1,
               [&](std::size_t at) { undo(at == 0 ? 0 : tree_ends[at - 1], tree_ends[at]); });
}

Reduction reduce(const Graph& graph, Domain domain, const Deadline& deadline) {
  return reduce_all(graph, std::move(domain), false, deadline);
}

Reduction reduce_from_zero(const Graph& graph, const Deadline& deadline) {
  return reduce_all(graph, {graph.domain.ranges, Aligned<double>(graph.cells())}, true, deadline);
}

}  // namespace stockade::solver
