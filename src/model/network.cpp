#include "stockade/network.hpp"

#include <utility>

#include "base/huge_pages.hpp"
#include "model/forecast/outlooks.hpp"
#include "model/profiles.hpp"
#include "model/settings.hpp"
#include "model/shared_limits.hpp"
#include "model/stage_checks.hpp"
#include "model/unit_checks.hpp"

namespace stockade {

struct Network::Contents {
  NetworkData data;
  Settings settings;
  model::InUse in_use;
  model::Graph graph;
  std::vector<StageProfile> profiles;
  std::vector<Outlook> outlooks;
  SharedLimits shared;
  std::vector<Problem> warnings;

  explicit Contents(NetworkData given)
      : data(std::move(given)),
        settings(model::resolve_settings(data)),
        profiles(filled_in_parallel<StageProfile>(data.stages.size(), [](auto&&...) {})) {
    model::Findings findings(data);
    if (data.stages.empty() && !findings.has_errors()) {
      findings.add({.file = data.origin.stages,
                    .message = "the model has no stages",
                    .remedy = "Add one row for each item at each location"});
    }
    const std::vector<Problem> bad_options = model::option_problems(data.options);
    for (const Problem& problem : bad_options) findings.add(problem);
    for (const Problem& problem : model::option_warnings(data.options)) findings.add(problem);
    in_use = model::check_stage_figures(data, findings);
    graph = model::Graph(data, findings);
    if (bad_options.empty()) model::check_horizon(data, graph, settings.time_step, findings);
    if (in_use.forecast) {
      outlooks = model::own_outlooks(data, findings);
    } else {
      data.horizon.clear();
    }
    const model::ProfileContext context{data,     graph,    settings, in_use,
                                        findings, profiles, outlooks};
    model::derive_costs(context);
    model::derive_demand(context);
    model::pool_outlooks(context);
    shared = model::derive_shared_limits(context);
    model::derive_targets(context, shared.groups);
    model::derive_spare_capacity(context);
    if (in_use.current_cover) state_current_stock_in_units();
    if (in_use.supplier_service_time) model::warn_of_ignored_figures(data, graph, findings);
    model::warn_of_units(context);
    model::adopt_levels(context);
    warnings = findings.finish();
  }

  /// Only the network knows the demand that reaches a stage.
  void state_current_stock_in_units() {
    const auto is_cover = [&](StageId id) { return data.stages[id].current_is_cover; };
    for (const StageId id : indices_where(profiles.size(), is_cover)) {
      Stage& stage = data.stages[id];
      stage.current_is_cover = false;
      if (stage.current_safety_stock) *stage.current_safety_stock *= profiles[id].pooled.mean;
    }
  }
};

Network::Network(NetworkData data) : contents_(std::make_shared<Contents>(std::move(data))) {}

std::size_t Network::size() const { return contents_->profiles.size(); }
const Stage& Network::stage(StageId id) const { return contents_->data.stages[id]; }
const StageProfile& Network::profile(StageId id) const { return contents_->profiles[id]; }
std::span<const Link> Network::suppliers(StageId id) const {
  return contents_->graph.suppliers(id);
}
std::span<const Link> Network::customers(StageId id) const {
  return contents_->graph.customers(id);
}
std::span<const StageId> Network::order() const { return contents_->graph.order(); }
std::span<const std::vector<StageId>> Network::subnetworks() const {
  return contents_->graph.subnetworks();
}
bool Network::has_history() const { return contents_->in_use.history; }
const Settings& Network::settings() const { return contents_->settings; }
const std::vector<Problem>& Network::warnings() const { return contents_->warnings; }
const NetworkData& Network::data() const { return contents_->data; }
const Outlook& Network::outlook(StageId id) const {
  static const Outlook none;
  return contents_->outlooks.empty() ? none : contents_->outlooks[id];
}
const SharedLimits& Network::shared() const { return contents_->shared; }
std::string Network::name(StageId id) const { return model::stage_name(stage(id)); }

}  // namespace stockade
