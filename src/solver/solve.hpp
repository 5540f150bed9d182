// Minimises the energy E of problem.hpp, and proves a lower bound on it. E is a sum over connected
// components, so each is reduced (reduction.hpp) and solved (component_solver.hpp) by itself.

#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/deadline.hpp"
#include "solver/problem.hpp"

namespace stockade::solver {

/// The labels of one connected problem, all variables together, may number this many. Each takes
/// eight bytes.
inline constexpr std::size_t most_labels = 500'000'000;

/// Thrown for a problem past that limit, with one of its cost functions.
struct TooLarge {
  CostId cost;
  std::size_t labels;
};

struct Solution {
  Labels labels;
  double bound = 0;
  bool finished = false;  ///< The gap was reached, and the deadline played no part.
};

/// Of the sum of several problems.
struct Solutions {
  std::vector<Labels> labels;
  double bound = 0;
  bool finished = false;
};

/// Called between rounds of work, with the best cost and the bound.
using Observer = std::function<void(double cost, double bound)>;

/// Works until the bound is within the fraction `gap` of the cost, or the deadline passes. Either
/// way the labels have finite cost and the bound is true. Work is counted and not timed, so a
/// finished solution is the same on any number of threads.
Solution solve(const Problem& problem, double gap, const Deadline& deadline,
               const Observer& observer = {});

/// The same for problems that share no variable, whose set-up threads can then share.
Solutions solve_all(std::span<const Problem> problems, double gap, const Deadline& deadline,
                    const Observer& observer = {});

}  // namespace stockade::solver
