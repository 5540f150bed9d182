#include "solver/solve.hpp"

#include <algorithm>
#include <iterator>
#include <memory>
#include <mutex>
#include <numeric>
#include <utility>

#include "base/blocks.hpp"
#include "base/disjoint_sets.hpp"
#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "solver/components.hpp"
#include "solver/subproblems.hpp"

namespace stockade::solver {
namespace {

/// Components take turns, so that a hard one cannot use up the time of the others.
constexpr int rounds_in_a_turn = 8;
/// For the open nodes of all components together, and of the smallest.
constexpr std::size_t all_memory = std::size_t{512} << 20;
constexpr std::size_t least_memory = std::size_t{16} << 20;
/// A smaller problem is not worth a second thread.
constexpr std::size_t least_terms_to_solve_in_parallel = 256;
/// Enough to balance the threads, without a task for each tiny component.
constexpr std::size_t parallel_chunks = 1024;

/// One connected part of a problem. Only those in hand take memory for their labels.
struct Job {
  std::size_t problem = 0;
  std::vector<Variable> origins;
  std::span<const Term> terms;
  std::vector<Term> own_terms;  ///< Holds them, unless they are all the problem's.
  double cost = 0;
  double bound = 0;
  bool closed = false;
  std::unique_ptr<Graph> graph;
  std::unique_ptr<Subproblems> subproblems;
};

std::vector<Edge> edges_of(std::span<const Term> terms) {
  std::vector<Edge> edges;
  edges.reserve(terms.size());
  for (const Term& term : terms) edges.push_back({term.tail, term.head, term.cost});
  return edges;
}

bool is_connected(const Problem& problem) {
  DisjointSets sets(problem.ranges.size());
  std::size_t joins = 0;
  for (const Term& term : problem.terms) joins += sets.join(term.tail, term.head) ? 1 : 0;
  return joins > 0 && joins + 1 == problem.ranges.size();
}

std::vector<Job> jobs_of(const Problem& problem, std::size_t number) {
  std::vector<Job> jobs;
  if (is_connected(problem)) {
    Job& job =
        jobs.emplace_back(Job{number, std::vector<Variable>(problem.ranges.size()), problem.terms});
    std::iota(job.origins.begin(), job.origins.end(), 0);
    return jobs;
  }
  for (Component& component : find_components(problem.ranges.size(), edges_of(problem.terms))) {
    Job& job = jobs.emplace_back(Job{number, std::move(component.origins)});
    job.own_terms.reserve(component.edges.size());
    for (const Edge& edge : component.edges)
      job.own_terms.push_back({edge.tail, edge.head, edge.cost});
    job.terms = job.own_terms;
  }
  return jobs;
}

double cost_of_start(const Job& job, const Problem& problem) {
  const auto start = [&](Variable variable) { return problem.start[job.origins[variable]]; };
  double cost = 0;
  visit_fetching(
      job.terms.begin(), job.terms.end(),
      [&](const Term& term) {
        if (term.cost != order) problem.costs->fetch(term.cost);
      },
      [&](const Term& term) {
        if (term.cost != order)
          cost += problem.costs->at(term.cost, start(term.tail), start(term.head));
      });
  return cost;
}

void check_size(const Job& job, const Problem& problem) {
  std::size_t labels = 0;
  for (const Variable origin : job.origins) labels += problem.ranges[origin].size();
  if (labels > most_labels) throw TooLarge{job.terms.back().cost, labels};
}

class Scheduler {
 public:
  Scheduler(std::span<const Problem> problems, const Deadline& deadline, const Observer& observer)
      : problems_(problems), deadline_(deadline), observer_(observer), labels_(problems.size()) {
    std::vector<std::vector<Job>> made(problems.size());
    parallel_for(problems.size(), 1, [&](std::size_t at) {
      made[at] = jobs_of(problems[at], at);
      for (Job& job : made[at]) job.cost = cost_of_start(job, problems[at]);
      labels_[at] = problems[at].start;
    });
    for (std::vector<Job>& jobs : made) std::ranges::move(jobs, std::back_inserter(jobs_));
    for (Job& job : jobs_) {
      check_size(job, problems[job.problem]);
      terms_ += job.terms.size();
      running_cost_ += job.cost;
      open_.push_back(&job);
    }
  }

  Solutions run(double gap) && {
    bool finished = false;
    while (!finished && !deadline_.passed()) {
      parallel_for(open_.size(), grain(), [&](std::size_t at) { advance(*open_[at]); });
      std::erase_if(open_, [](const Job* job) { return job->closed; });
      const double cost = total(&Job::cost);
      finished = !stopped_ && (open_.empty() || cost - total(&Job::bound) <= gap * cost);
    }
    parallel_for(open_.size(), 1, [&](std::size_t at) { collect(*open_[at]); });
    return {std::move(labels_), total(&Job::bound), finished};
  }

 private:
  std::size_t grain() const {
    return terms_ < least_terms_to_solve_in_parallel
               ? open_.size()
               : std::max<std::size_t>(1, open_.size() / parallel_chunks);
  }

  double total(double Job::*figure) const {
    double sum = 0;
    for (const Job& job : jobs_) sum += job.*figure;
    return sum;
  }

  void advance(Job& job) {
    try {
      deadline_.check();
      if (!job.subproblems) begin(job);
      // A part that is nearly done is finished in one go, so that its memory is free for the next.
      for (int round = 0; round < rounds_in_a_turn && !job.subproblems->closed(); ++round) {
        job.subproblems->advance();
        record(job);
        if (open_.size() == 1) break;
      }
    } catch (const Stopped&) {
      stopped_ = true;
    }
    if (!job.subproblems) return;
    record(job);
    job.closed = job.subproblems->closed();
    if (job.closed) collect(job);
  }

  void begin(Job& job) const {
    const Problem& problem = problems_[job.problem];
    const std::size_t memory = std::max(least_memory, all_memory / terms_ * job.terms.size());
    std::vector<Range> ranges;
    ranges.reserve(job.origins.size());
    for (const Variable origin : job.origins) ranges.push_back(problem.ranges[origin]);
    job.graph = std::make_unique<Graph>(*problem.costs, std::move(ranges), edges_of(job.terms),
                                        Graph::Unary::none);
    job.subproblems = std::make_unique<Subproblems>(
        *job.graph, reduce_from_zero(*job.graph, deadline_),
        WarmStart{.memory = memory, .has_idle_threads = std::ssize(open_) < thread_count()},
        deadline_);
  }

  void record(Job& job) {
    const double cost = job.subproblems->cost();
    const double bound = job.subproblems->bound();
    const std::scoped_lock lock(mutex_);
    running_cost_ += cost - std::exchange(job.cost, cost);
    running_bound_ += bound - std::exchange(job.bound, bound);
    if (observer_) observer_(running_cost_, running_bound_);
  }

  void collect(Job& job) {
    if (!job.subproblems) return;
    const Labels labels = job.subproblems->labels();
    for (Variable at = 0; at < labels.size(); ++at)
      labels_[job.problem][job.origins[at]] = labels[at];
    job.subproblems.reset();
    job.graph.reset();
  }

  std::span<const Problem> problems_;
  const Deadline& deadline_;
  const Observer& observer_;
  std::vector<Job> jobs_;
  std::vector<Job*> open_;
  std::size_t terms_ = 0;
  std::vector<Labels> labels_;
  std::atomic<bool> stopped_ = false;
  std::mutex mutex_;
  double running_cost_ = 0;  ///< For the observer alone: the order of its sums varies.
  double running_bound_ = 0;
};

}  // namespace

Solution solve(const Problem& problem, double gap, const Deadline& deadline,
               const Observer& observer) {
  Solutions all = solve_all({&problem, 1}, gap, deadline, observer);
  return {std::move(all.labels.front()), all.bound, all.finished};
}

Solutions solve_all(std::span<const Problem> problems, double gap, const Deadline& deadline,
                    const Observer& observer) {
  const BlockReuse reuse;
  return Scheduler(problems, deadline, observer).run(gap);
}

}  // namespace stockade::solver
