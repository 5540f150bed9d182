#pragma once

#include <vector>

#include "model/profiles.hpp"

namespace stockade::model {

/// The most stages times periods of a horizon.
inline constexpr std::size_t max_horizon_values = 100'000'000;

/// By stage, its own forecast with its error, where some stage has one. Gives the histories of
/// those stages their scaled errors.
std::vector<Outlook> own_outlooks(NetworkData& data, Findings& findings);

/// Whether the error is stated, and the history has no past errors to give it a shape. Past demand
/// will not do for that, since its season would pass for streaks of error.
bool has_error_apart_from_history(const Stage& stage, const Outlook& outlook);

/// The mean period of a stage's own forecast.
Demand mean_demand(const Stage& stage, const Outlook& outlook);

/// Adds all that each stage serves. Needs the profiles' demand.
void pool_outlooks(const ProfileContext& context);

}  // namespace stockade::model
