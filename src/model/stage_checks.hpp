#pragma once

#include "model/findings.hpp"
#include "model/graph.hpp"
#include "model/in_use.hpp"

namespace stockade::model {

/// Reports figures that are negative, not finite, or out of range.
InUse check_stage_figures(const NetworkData& data, Findings& findings);

/// Reports the first stage on each path that spans more than `max_horizon_steps`.
void check_horizon(const NetworkData& data, const Graph& graph, double time_step,
                   Findings& findings);

/// Warns of figures that have no effect.
void warn_of_ignored_figures(const NetworkData& data, const Graph& graph, Findings& findings);

}  // namespace stockade::model
