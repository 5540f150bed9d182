#include "model/shared_limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/parallel.hpp"
#include "model/capacity.hpp"
#include "model/settings.hpp"

namespace stockade::model {
namespace {

/// Stands in until a budget has found its rate.
constexpr double usual_fill_rate = 0.95;

class SharedLimitsCheck {
 public:
  explicit SharedLimitsCheck(const ProfileContext& context)
      : context_(context), data_(context.data), findings_(context.findings) {}

  SharedLimits run() && {
    if (!figures_are_valid()) return {};
    find_members();
    if (context_.settings.budget || data_.shared.overall_fill_rate) {
      join_all_members();
    } else if (!groups_fit()) {
      shared_.groups.clear();
      for (StageProfile& profile : context_.profiles) {
        profile.group.reset();
        profile.min_fill_rate = 0;
      }
    }
    check_values();
    tell_of_replaced_targets();
    find_sites();
    return std::move(shared_);
  }

 private:
  template <class Test>
  std::vector<StageId> stages_where(const Test& test) const {
    return indices_where(data_.stages.size(),
                         [&](StageId id) { return test(data_.stages[id], context_.profiles[id]); });
  }

  void warn_of_groups(std::size_t row, std::string message, std::string remedy, Doubt doubt) {
    findings_.add({Severity::warning, data_.origin.groups, row, row > 0 ? "group" : "",
                   std::move(message), std::move(remedy), doubt});
  }

  /// One part cannot ignore a table that the others keep.
  void refuse_in_a_part(std::span<const StageId> ids, const char* column) {
    if (ids.empty() || !data_.shared.is_part) return;
    findings_.error(ids.front(), column, "is blank, but a shared limit needs it", "Enter it");
  }

  /// The readers refuse these too, but a program can build a network without them.
  bool figures_are_valid() {
    bool is_valid = true;
    const auto check = [&](bool holds, const std::string& file, std::size_t row,
                           std::string fault) {
      if (!holds) findings_.add({Severity::error, file, row, "", std::move(fault), "Correct it"});
      is_valid = is_valid && holds;
    };
    for (const ServiceGroup& group : data_.shared.groups) {
      check(is_valid_target(group.fill_rate) && is_valid_target(group.min_fill_rate.value_or(0.5)),
            data_.origin.groups, group.row, "a fill rate is not between 0 and 1");
    }
    check(is_valid_target(data_.shared.overall_fill_rate.value_or(0.5)), "", 0,
          "the overall fill rate is not between 0 and 1");
    for (const StorageLimit& limit : data_.shared.storage) {
      check(limit.most >= 0 && std::isfinite(limit.most), data_.origin.locations, limit.row,
            "a limit on storage is not 0 or more");
    }
    const auto has_bad_volume = [](const Stage& stage, const StageProfile& /*profile*/) {
      return stage.unit_volume && !(*stage.unit_volume >= 0 && std::isfinite(*stage.unit_volume));
    };
    for (const StageId id :
         context_.in_use.unit_volume ? stages_where(has_bad_volume) : std::vector<StageId>())
      check(false, data_.origin.stages, data_.stages[id].row, "a unit_volume is not 0 or more");
    if (data_.shared.is_part && context_.settings.budget) {
      findings_.add({.message = "a budget is for a whole model, and this is one batch of it",
                     .remedy = "Solve it in one batch"});
    }
    check(data_.mix.empty() || data_.mix.size() == data_.stages.size(), "", 0,
          "the members' levels are not one for each stage");
    return is_valid;
  }

  void find_members() {
    if (data_.shared.groups.empty()) return;
    shared_.groups = data_.shared.groups;
    std::ranges::sort(shared_.groups, {}, &ServiceGroup::name);
    for (StageId id = 0; id < data_.stages.size(); ++id) {
      StageProfile& profile = context_.profiles[id];
      const std::string& name = data_.stages[id].group;
      const auto group = std::ranges::lower_bound(shared_.groups, name, {}, &ServiceGroup::name);
      if (!profile.customer_facing || group == shared_.groups.end() || group->name != name)
        continue;
      profile.group = group - shared_.groups.begin();
      profile.min_fill_rate = group->min_fill_rate.value_or(0);
    }
  }

  bool weighs_by_value(const StageProfile& profile) const {
    return profile.group && shared_.groups[*profile.group].weight == GroupWeight::value;
  }

  bool groups_fit() {
    if (shared_.groups.empty()) return true;
    if (context_.settings.service_level || context_.settings.fill_rate) {
      warn_of_groups(0,
                     fmt::format("is not used, since {} sets the target of every stage",
                                 context_.settings.fill_rate ? "fill-rate" : "service-level"),
                     "Leave out that flag or setting to plan for the groups", Doubt::none);
      return false;
    }
    std::vector<bool> has_members(shared_.groups.size(), data_.shared.is_part);
    for (const StageProfile& profile : context_.profiles) {
      if (profile.group) has_members[*profile.group] = true;
    }
    if (std::ranges::count(has_members, true) == 0) {
      warn_of_groups(0, "is ignored, since no customer-facing stage names one of its groups",
                     "Add the column group to the stages, or rename the file", Doubt::unfit);
      return false;
    }
    const auto unvalued = stages_where([&](const Stage&, const StageProfile& profile) {
      return weighs_by_value(profile) && !profile.value;
    });
    refuse_in_a_part(unvalued, "unit_cost");
    findings_.warn(unvalued, "unit_cost",
                   fmt::format("{} is ignored, since it weighs by value a stage that has none",
                               data_.origin.groups),
                   "Enter a unit_cost, or weigh by units", Doubt::unfit);
    if (!unvalued.empty()) return false;
    for (std::size_t group = 0; group < has_members.size(); ++group) {
      if (has_members[group]) continue;
      warn_of_groups(shared_.groups[group].row, "no customer-facing stage is in this group",
                     "Correct its name, or delete the row", Doubt::reading);
    }
    const auto strays = stages_where([](const Stage& stage, const StageProfile& profile) {
      return profile.customer_facing && !stage.group.empty() && !profile.group;
    });
    findings_.warn(strays, "group",
                   fmt::format("a stage whose group is not in {} keeps a target of its own",
                               data_.origin.groups),
                   "Correct the name, or add the group", Doubt::reading);
    return true;
  }

  /// Members keep their floors, and the weight if all groups agree on it.
  void join_all_members() {
    const bool by_value = !shared_.groups.empty() &&
                          std::ranges::all_of(shared_.groups, [](const ServiceGroup& group) {
                            return group.weight == GroupWeight::value;
                          });
    if (!shared_.groups.empty() && context_.settings.budget) {
      warn_of_groups(0,
                     "a budget puts all customer-facing stages in one group, so each keeps its "
                     "min_fill_rate, and the groups' own fill rates are not used",
                     "Leave out the budget to plan for those", Doubt::none);
    }
    shared_.overall_fill_rate = data_.shared.overall_fill_rate.value_or(usual_fill_rate);
    shared_.groups = {{.name = "all",
                       .fill_rate = *shared_.overall_fill_rate,
                       .weight = by_value ? GroupWeight::value : GroupWeight::units}};
    for (StageProfile& profile : context_.profiles) {
      if (profile.customer_facing) profile.group = 0;
    }
  }

  void check_values() {
    if (findings_.has_errors() || !shared_.overall_fill_rate) return;
    const auto unvalued = stages_where([&](const Stage&, const StageProfile& profile) {
      const bool counts =
          context_.settings.budget ? profile.serves_demand : weighs_by_value(profile);
      return counts && !profile.value;
    });
    for (const StageId id : unvalued) {
      findings_.error(id, "unit_cost",
                      fmt::format("{} has no value, which {} needs", stage_name(data_.stages[id]),
                                  context_.settings.budget ? "a budget" : "a weight by value"),
                      "Enter a unit_cost or an added_cost");
    }
  }

  void tell_of_replaced_targets() {
    if (shared_.groups.empty() || shared_.overall_fill_rate) return;
    const auto ids = stages_where([](const Stage& stage, const StageProfile& profile) {
      return profile.group && (stage.target || stage.shortage_cost);
    });
    findings_.warn(ids, "group", "a group's fill rate replaces the targets of its members",
                   "Clear a stage's group to keep its target, or give the group a min_fill_rate");
  }

  void find_sites() {
    if (data_.shared.storage.empty()) return;
    shared_.storage = data_.shared.storage;
    std::ranges::sort(shared_.storage, {}, [](const StorageLimit& limit) {
      return std::tie(limit.location, limit.measure);
    });
    std::multimap<std::string_view, std::uint32_t> limits;
    for (std::uint32_t index = 0; index < shared_.storage.size(); ++index) {
      limits.emplace(shared_.storage[index].location, index);
      for (const std::string& other : shared_.storage[index].other_spellings)
        limits.emplace(other, index);
    }
    std::array<std::vector<StageId>, 2> unmeasured;
    for (StageId id = 0; id < data_.stages.size(); ++id) {
      const Stage& stage = data_.stages[id];
      StageProfile& profile = context_.profiles[id];
      for (auto [at, end] = limits.equal_range(stage.location); at != end; ++at) {
        const StorageMeasure measure = shared_.storage[at->second].measure;
        profile.storage.at(static_cast<std::size_t>(measure)) = at->second;
        const bool is_known =
            (measure == StorageMeasure::volume ? stage.unit_volume : profile.value).has_value();
        if (!is_known && (profile.serves_demand || stage.min_safety_stock))
          unmeasured.at(static_cast<std::size_t>(measure)).push_back(id);
      }
    }
    if (unmeasured[0].empty() && unmeasured[1].empty()) return;
    ignore_storage(unmeasured[0], "unit_volume", "volume", "Enter a unit_volume, or 0 for no room");
    ignore_storage(unmeasured[1], "unit_cost", "value", "Enter a unit_cost or an added_cost");
    shared_.storage.clear();
    for (StageProfile& profile : context_.profiles) profile.storage.fill(no_limit);
  }

  void ignore_storage(std::span<const StageId> ids, const char* column, const char* measure,
                      const char* remedy) {
    refuse_in_a_part(ids, column);
    findings_.warn(ids, column,
                   fmt::format("{} is ignored, since it limits the {} of a stage that has none",
                               data_.origin.locations, measure),
                   remedy, Doubt::unfit);
  }

  const ProfileContext& context_;
  const NetworkData& data_;
  Findings& findings_;
  SharedLimits shared_;
};

}  // namespace

SharedLimits derive_shared_limits(const ProfileContext& context) {
  return SharedLimitsCheck(context).run();
}

std::vector<double> member_weights(const Network& network, Members members) {
  const std::vector<ServiceGroup>& groups = network.shared().groups;
  std::vector<double> weights(network.size());
  std::vector<double> totals(groups.size());
  for (const StageId id : network.order()) {
    const StageProfile& profile = network.profile(id);
    if (!profile.group || (members == Members::that_pick && !picks_level(profile))) continue;
    weights[id] = weighed_demand(network, id);
    totals[*profile.group] += weights[id];
  }
  for (StageId id = 0; id < network.size(); ++id) {
    const auto group = network.profile(id).group;
    if (group && weights[id] > 0) weights[id] /= totals[*group];
  }
  return weights;
}

double weighed_demand(const Network& network, StageId id) {
  const StageProfile& profile = network.profile(id);
  const bool by_value =
      network.shared().groups[profile.group.value_or(0)].weight == GroupWeight::value;
  return profile.own.mean * (by_value ? profile.value.value_or(0) : 1);
}

double room_of_a_unit(const Network& network, StageId id, StorageMeasure measure) {
  return measure == StorageMeasure::volume ? network.stage(id).unit_volume.value_or(0)
                                           : network.profile(id).value.value_or(0);
}

std::string column_of(const StorageLimit& limit) {
  return fmt::format("max_{}", name_of(limit.measure));
}

std::string place_of(const StorageLimit& limit) {
  return limit.location.empty() ? "the unnamed location" : limit.location;
}

NetworkData with_own_targets(const Network& network) {
  constexpr double least_level = 1e-3;
  NetworkData data = network.data();
  data.shared = {};
  data.mix.clear();
  data.options.budget.reset();
  for (StageId id = 0; id < network.size() && !network.shared().groups.empty(); ++id) {
    const StageProfile& profile = network.profile(id);
    if (!profile.serves_demand || profile.shortage_cost) continue;
    data.stages[id].target = {profile.target.kind, std::max(profile.target.level, least_level)};
    data.stages[id].shortage_cost.reset();
  }
  return data;
}

Network with_levels(const Network& network, std::vector<MemberLevel> levels) {
  if (network.shared().groups.empty()) return network;
  NetworkData data = network.data();
  data.mix = std::move(levels);
  return Network(std::move(data));
}

Network with_levels_and_rate(const Network& network, std::vector<MemberLevel> levels) {
  if (!network.settings().budget) return with_levels(network, std::move(levels));
  const std::vector<double> weights = member_weights(network);
  double shortage = 0;
  for (const StageId id : network.order()) shortage += weights[id] * (1 - levels[id].fill_rate);
  return with_levels(with_overall_rate(network, std::clamp(1 - shortage, 1e-3, 1 - 1e-6)),
                     std::move(levels));
}

Network with_overall_rate(const Network& network, double fill_rate) {
  NetworkData data = network.data();
  data.shared.overall_fill_rate = fill_rate;
  data.mix.clear();
  return Network(std::move(data));
}

}  // namespace stockade::model

namespace stockade {

std::string_view name_of(GroupWeight weight) {
  return weight == GroupWeight::units ? "units" : "value";
}

std::string_view name_of(StorageMeasure measure) {
  return measure == StorageMeasure::volume ? "volume" : "value";
}

}  // namespace stockade
