#include "solver/reduction.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

#include "solver/domain_filtering.hpp"
#include "solver/message.hpp"

namespace stockade::solver {
namespace {

/// Reading the clock costs more than visiting a small variable.
constexpr std::size_t labels_between_deadline_checks = 4096;

class Reducer {
 public:
  Reducer(const Graph& graph, Domain domain)
      : graph_(graph),
        result_{.domain = std::move(domain)},
        domain_(result_.domain),
        live_(graph.edges.size(), 1),
        states_(graph.size()) {}

  Reduction run(const Deadline& deadline) && {
    // From the heads up, a tree of distribution is gone after one visit to each variable.
    for (auto variable = static_cast<Variable>(graph_.size()); variable-- > 0;) {
      tighten_range(graph_, domain_, variable, range(variable));
      if (range(variable).low > range(variable).high) result_.feasible = false;
      states_[variable].degree = graph_.incident(variable).size();
      enqueue(variable);
    }
    for (std::size_t effort = 0; !queue_.empty() && result_.feasible; queue_.pop_front()) {
      const Variable variable = queue_.front();
      effort += range(variable).size();
      if (effort > labels_between_deadline_checks) {
        effort = 0;
        deadline.check();
      }
      states_[variable].queued = false;
      visit(variable);
    }
    for (EdgeId id = 0; id < live_.size() && result_.feasible; ++id) {
      if (live_[id] != 0) result_.edges.emplace_back(graph_.edges[id]).origin = id;
    }
    return std::move(result_);
  }

 private:
  struct State {
    std::uint32_t degree = 0;
    Range propagated{0, -1};  ///< The range that its neighbours are arc consistent with.
    bool queued = false;
  };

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
    State& state = states_[variable];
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
    std::optional<CostTable> table;
    if (edge.cost != order && edge.table == nullptr) {
      TableLayout layout(graph_.costs(), edge.cost, range(edge.tail), range(edge.head));
      if (layout.work <= bisection_work * rows.to.size()) {
        if (!layout.by_cell && rows.from.size() <= most_labels_read_whole)
          return streamed_min_plus(kernels_, graph_.costs(), edge.cost, layout, rows);
        edge.table = &table.emplace(graph_.costs(), edge.cost, std::move(layout));
      }
    }
    send_message(kernels_, graph_.costs(), edge, rows);
  }

  void retighten(Variable variable) {
    tighten_range(graph_, domain_, variable, range(variable));
    if (range(variable).low > range(variable).high) result_.feasible = false;
  }

  const Graph& graph_;
  const Kernels& kernels_ = kernels();
  Reduction result_;
  Domain& domain_;
  std::vector<std::uint8_t> live_;
  std::vector<State> states_;
  std::deque<Variable> queue_;
  std::vector<double> in_;
  std::vector<double> out_;
};

}  // namespace

void Reduction::recover(const Graph& graph, Labels& labels) const {
  const auto place_of_least = kernels().place_of_least;
  std::vector<double> sums;
  for (std::size_t left = eliminations.size(); left > 0; --left) {
    const auto& [variable, id] = eliminations[left - 1];
    const Edge& edge = graph.edges[id];
    const End end = edge.end_of(variable);
    const Range range = domain.ranges[variable];
    const double* unary = &domain.unary[graph.cell(variable, range.low)];
    sums.assign(unary, unary + range.size());
    graph.add_line(edge, end, labels[edge.at(opposite(end))], range, sums.data());
    labels[variable] = range.low + static_cast<Label>(place_of_least(sums.data(), sums.size()));
  }
}

Reduction reduce(const Graph& graph, Domain domain, const Deadline& deadline) {
  return Reducer(graph, std::move(domain)).run(deadline);
}

}  // namespace stockade::solver
