#include "solver/component_solver.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/parallel.hpp"
#include "solver/message.hpp"

namespace stockade::solver {
namespace {

/// Weights that sum to a little over 1 speed up convergence. Much more diverges.
constexpr double sweep_over_relaxation = 1.1;
/// Most graphs close or restart after a few sweeps, so the first round tries for that this often.
constexpr int first_round_probes = 3;
/// The sweeps of one try. Multipliers that start from 0 get one more, except within a move.
constexpr int warm_probe_sweeps = 2;
constexpr int cold_probe_sweeps = 3;
/// Later rounds are longer, since each ends in a decoding and a scan of all reduced costs.
constexpr int exact_sweeps_a_round = 8;
/// Exact sweeps go on while a round gains this fraction of the gap that it leaves.
constexpr double least_progress = 0.15;
/// The cooling schedule. The temperature starts at the gap for each variable, and the last round
/// runs at a tenth of that.
constexpr int smoothed_sweeps_a_round = 30;
constexpr int smoothed_rounds = 9;
constexpr double cooling = 0.75;
/// The primal heuristic's part of the work. It is counted in moves and not timed, so that runs
/// repeat, and it is cut once the incumbent stops improving.
constexpr int moves_a_round = 2;
constexpr double moves_for_each_node = 2;
constexpr double stale_moves_for_each_node = 0.25;
/// A restart costs a few sweeps, so it waits until at most this fraction of the labels is left.
/// Early on it pays sooner, since the labels that go first hold the graph together.
constexpr double most_kept_at_first = 0.9;
constexpr double most_kept_later = 0.8;
/// With fewer labels, a round is too short to repay a second thread.
constexpr std::size_t least_labels_for_two_threads = 2000;
constexpr std::size_t tables_for_a_thread = 96;

Labels clamped(const Graph& graph, const Labels& parent_labels) {
  Labels labels(graph.size());
  for (Variable variable = 0; variable < graph.size(); ++variable) {
    const Range range = graph.range(variable);
    labels[variable] = std::clamp(parent_labels[graph.origins[variable]], range.low, range.high);
  }
  return labels;
}

}  // namespace

ComponentSolver::ComponentSolver(Graph graph, const WarmStart& start, const Deadline& deadline)
    : graph_(std::move(graph)),
      deadline_(deadline),
      memory_(start.memory),
      in_move_(start.in_move),
      has_idle_threads_(start.has_idle_threads),
      has_multipliers_(start.multipliers != nullptr),
      heuristic_(graph_, deadline) {
  tabulate();
  relaxation_.emplace(graph_, weights_by_cost_spread(graph_), deadline);
  if (has_multipliers_) relaxation_->load(*start.multipliers, Relaxation::Of::parent);
  if (start.labels != nullptr) heuristic_.propose({graph_, clamped(graph_, *start.labels)});
}

void ComponentSolver::tabulate() {
  struct Wanted {
    Edge* edge;
    TableLayout layout;
    std::size_t first_cell;
  };
  std::vector<Wanted> wanted;
  std::size_t cells = 0;
  for (Edge& edge : graph_.edges) {
    if (edge.cost == order || edge.table != nullptr) continue;
    if (wanted.size() % tables_for_a_thread == 0) deadline_.check();
    const Range tail = graph_.range(edge.tail);
    const Range head = graph_.range(edge.head);
    TableLayout layout(graph_.costs(), edge.cost, tail, head);
    if (layout.work > bisection_work * (tail.size() + head.size())) continue;
    const std::size_t first_cell = std::exchange(cells, cells + layout.room());
    wanted.push_back({&edge, std::move(layout), first_cell});
  }
  table_cells_.resize(cells);
  tables_.resize(wanted.size());
  parallel_for(wanted.size(), tables_for_a_thread, [&](std::size_t at) {
    deadline_.check();
    auto& [edge, layout, first_cell] = wanted[at];
    std::fill_n(&table_cells_[first_cell], layout.room(), 0.0);
    edge->table = &tables_[at].emplace(graph_.costs(), edge->cost, std::move(layout),
                                       &table_cells_[first_cell]);
  });
}

double ComponentSolver::cost() const {
  return subproblems_ ? std::min(heuristic_.incumbent().cost, subproblems_->cost())
                      : heuristic_.incumbent().cost;
}

double ComponentSolver::bound() const {
  return std::min(cost(), subproblems_ ? std::max(bound_, subproblems_->bound()) : bound_);
}

bool ComponentSolver::closed() const {
  return (subproblems_ && subproblems_->closed()) || bound() >= cost() * (1 - optimality_tolerance);
}

Labels ComponentSolver::labels() const {
  const Labelling& incumbent = heuristic_.incumbent();
  return subproblems_ && subproblems_->cost() < incumbent.cost ? subproblems_->labels()
                                                               : incumbent.labels;
}

void ComponentSolver::advance() {
  if (tree_) {
    tree_->advance(heuristic_,
                   heuristic_.is_stale() ? stale_moves_for_each_node : moves_for_each_node);
    bound_ = std::max(bound_, tree_->bound());
    return;
  }
  if (!subproblems_) smoothed_dual_ ? smoothed_round() : exact_round();
  if (subproblems_) subproblems_->advance();
}

void ComponentSolver::run_sweeps(int count) {
  for (int sweep = 1; sweep < count; ++sweep)
    relaxation_->sweep_without_bound(sweep_over_relaxation);
  bound_ = std::max(bound_, relaxation_->sweep());
}

// It is all that most graphs need, and all that a move of the primal heuristic gets.
void ComponentSolver::first_round() {
  if (has_idle_threads_) relaxation_->share_passes();
  for (int probe = 0; probe < first_round_probes; ++probe) {
    run_sweeps(probe == 0 && !has_multipliers_ && !in_move_ ? cold_probe_sweeps
                                                            : warm_probe_sweeps);
    Labelling decoded(graph_, relaxation_->decode());
    if (in_move_ || decoded.cost * (1 - optimality_tolerance) <= bound_) {
      heuristic_.propose(std::move(decoded));
    } else {
      // The two directions go wrong in different places.
      heuristic_.fuse_pair(std::move(decoded), {graph_, relaxation_->decode(End::tail)});
    }
    if (close_or_restart(in_move_ ? most_kept_later : most_kept_at_first)) return;
  }
}

void ComponentSolver::exact_round() {
  if (rounds_++ == 0) {
    first_round();
    return;
  }
  relaxation_->keep_to_one_thread();
  const double before = bound_;
  beside_moves([&] { run_sweeps(exact_sweeps_a_round); });
  if (close_or_restart(most_kept_later) || bound_ - before > least_progress * (cost() - bound_))
    return;
  multipliers_ = current_multipliers();
  if (!SmoothedDual::is_affordable(graph_)) {
    start_branching();
    return;
  }
  relaxation_->set_weights(uniform_weights(graph_));
  smoothed_dual_.emplace(graph_, multipliers_.scale(), deadline_);
  temperature_ = (cost() - bound_) / static_cast<double>(graph_.size());
  rounds_ = 0;
}

void ComponentSolver::smoothed_round() {
  beside_moves([&] {
    smoothed_dual_->ascend(graph_.domain, temperature_, smoothed_sweeps_a_round, multipliers_);
    relaxation_->load(multipliers_, Relaxation::Of::own_graph);
    bound_ = std::max(bound_, relaxation_->sweep());
  });
  temperature_ *= cooling;
  if (!close_or_restart(most_kept_later) && ++rounds_ == smoothed_rounds) start_branching();
}

void ComponentSolver::start_branching() {
  tree_.emplace(graph_, smoothed_dual_ ? &*smoothed_dual_ : nullptr, std::move(multipliers_),
                bound_, memory_, deadline_);
  relaxation_.reset();
}

Multipliers ComponentSolver::current_multipliers() const {
  Multipliers multipliers(graph_, cost());
  relaxation_->save(multipliers, Relaxation::Of::own_graph);
  return multipliers;
}

void ComponentSolver::beside_moves(const std::function<void()>& sweeps) {
  Labelling decoded;
  parallel_for(2, graph_.cells() < least_labels_for_two_threads ? 2 : 1, [&](std::size_t task) {
    if (task == 0) {
      sweeps();
      decoded = {graph_, relaxation_->decode()};
      return;
    }
    heuristic_.fuse_proposal();
    for (int move = 0; move < moves_a_round; ++move) heuristic_.move();
  });
  heuristic_.propose(std::move(decoded));
}

bool ComponentSolver::close_or_restart(double most_kept) {
  if (closed()) return true;
  // The incumbent's labels stay, so each component can be solved with no regard to the others.
  const double gap = cost() * (1 + optimality_tolerance) - relaxation_->forward_bound();
  const Aligned<double>& reduced_costs = relaxation_->reduced_costs();
  const auto count_up_to = [&](double limit) {
    return kernels().count_up_to(reduced_costs.data(), reduced_costs.size(), limit);
  };
  if (count_up_to(gap) > most_kept * count_up_to(std::numeric_limits<double>::max())) return false;
  Domain domain = graph_.domain;
  const Labels& incumbent = heuristic_.incumbent().labels;
  kernels().remove_above(reduced_costs.data(), reduced_costs.size(), gap, domain.unary.data());
  // Rounding must not remove the incumbent's labels, which keep the domain feasible.
  for (Variable variable = 0; variable < graph_.size(); ++variable) {
    const std::size_t cell = graph_.cell(variable, incumbent[variable]);
    domain.unary[cell] = graph_.domain.unary[cell];
  }
  const Multipliers multipliers = current_multipliers();
  subproblems_ = std::make_unique<Subproblems>(
      graph_, reduce(graph_, std::move(domain), deadline_),
      WarmStart{&incumbent, &multipliers, memory_, in_move_, has_idle_threads_}, deadline_);
  relaxation_.reset();
  smoothed_dual_.reset();
  return true;
}

}  // namespace stockade::solver
