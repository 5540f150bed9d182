#pragma once

#include <span>

#include "model/graph.hpp"
#include "model/in_use.hpp"

namespace stockade::model {

/// What the steps that fill in the stages' profiles share.
struct ProfileContext {
  const NetworkData& data;
  const Graph& graph;
  const Settings& settings;
  const InUse& in_use;
  Findings& findings;
  std::span<StageProfile> profiles;
  std::span<Outlook> outlooks{};  ///< Empty without a forecast.
};

/// Own and pooled demand, and which stages serve any.
void derive_demand(const ProfileContext& context);

/// Each stage's target, stated or inherited. Needs the demand.
void derive_targets(const ProfileContext& context, std::span<const ServiceGroup> groups);

/// Gives members the levels that a plan has chosen. Their suppliers keep the group's rate.
void adopt_levels(const ProfileContext& context);

/// Needs the demand, and any forecast pooled.
void derive_spare_capacity(const ProfileContext& context);

/// Value and holding cost.
void derive_costs(const ProfileContext& context);

}  // namespace stockade::model
