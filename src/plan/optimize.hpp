#pragma once

#include "solver/solve.hpp"
#include "stockade/plan.hpp"

namespace stockade::plan {

/// The cheapest plan under the published model without shared limits, with no advice on it. Throws
/// as optimize() does.
Plan find_plan(const Network& network, const SolverOptions& options, const Monitor& monitor);

void check_solver_options(const SolverOptions& options);

/// Tells the monitor twice a second. Both arguments must outlive it.
solver::Observer progress_observer(const Monitor& monitor, const solver::Deadline& deadline);

/// solver::solve_all(), with an InputError for a problem that is too large. Its costs are stages'.
solver::Solutions solve_problems(const Network& network, std::span<const solver::Problem> problems,
                                 double gap, const solver::Deadline& deadline,
                                 const solver::Observer& observer);

/// With the bound, the gap and the seconds taken.
void set_status(Plan& plan, double bound, bool finished, const solver::Deadline& deadline);

}  // namespace stockade::plan
