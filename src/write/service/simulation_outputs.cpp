#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.hpp"
#include "model/settings.hpp"
#include "model/words.hpp"
#include "simulation/verdict.hpp"
#include "write/json.hpp"
#include "write/service/service_files.hpp"
#include "write/settings_text.hpp"
#include "write/text_table.hpp"

namespace stockade {
namespace write {
namespace {

constexpr std::size_t listed_stages = 10;

struct Overview {
  std::size_t unclear = 0;
  std::vector<StageId> suppliers;  ///< Those that expedited the largest share first.
  double expedited_share = 0;
};

double expedited_share(const Simulation& simulation, StageId id) {
  const StageProfile& profile = simulation.plan.network.profile(id);
  return std::min(1.0, simulation.stages[id].expedited / (profile.pooled.mean - profile.own.mean));
}

Overview overview_of(const Simulation& simulation) {
  const Network& network = simulation.plan.network;
  Overview all;
  for (StageId id = 0; id < network.size(); ++id) {
    const StageProfile& profile = network.profile(id);
    const StageService& service = simulation.stages[id];
    if (profile.pooled.mean > profile.own.mean && simulation.options.supply == Supply::promised) {
      all.suppliers.push_back(id);
      all.expedited_share += expedited_share(simulation, id);
    }
    if (!profile.customer_facing || simulation::verdict(service, profile.target).empty()) continue;
    all.unclear += simulation::verdict(service, profile.target) == "unclear" ? 1 : 0;
  }
  const auto mean = [](double sum, std::size_t count) -> double {
    return count > 0 ? sum / static_cast<double>(count) : NAN;
  };
  all.expedited_share = mean(all.expedited_share, all.suppliers.size());
  std::ranges::stable_sort(all.suppliers, std::greater(),
                           [&](StageId id) { return expedited_share(simulation, id); });
  return all;
}

std::string run_words(const Simulation& simulation) {
  const bool in_blocks =
      simulation.options.resampling == Resampling::blocks && simulation.plan.network.has_history();
  return fmt::format("{} with seed {} and {} supply{}{}",
                     counted(static_cast<std::size_t>(*simulation.options.periods),
                             model::period_word(simulation.plan.network.settings())),
                     simulation.options.seed, name_of(simulation.options.supply),
                     in_blocks ? ", history in blocks" : "",
                     simulation.options.subperiods > 1
                         ? fmt::format(", each in {} parts", simulation.options.subperiods)
                         : "");
}

std::string service_list(const Simulation& simulation, const char* heading,
                         std::span<const StageId> stages) {
  const Network& network = simulation.plan.network;
  const auto two_places = [](double share) {
    return std::isnan(share) ? "-" : fmt::format("{:.2f}%", 100 * share);
  };
  write::TextTable table({heading, "measure", "target", "delivered", "95% interval", "on hand"});
  for (const StageId id : stages.first(std::min(stages.size(), listed_stages))) {
    const Target& target = network.profile(id).target;
    const Estimate& got = simulation::delivered(simulation.stages[id], target);
    table.add({network.name(id), std::string(model::target_words(target.kind)),
               fine_percent(target.level), two_places(got.value),
               two_places(got.low) + " to " + two_places(got.high),
               amount(simulation.stages[id].mean_on_hand.value)});
  }
  if (stages.size() <= listed_stages) return table.text();
  return fmt::format("{}  and {} more in service.csv (-o DIR)\n", table.text(),
                     amount(static_cast<double>(stages.size() - listed_stages)));
}

/// The misses, and the other customer-facing stages too if they are few.
std::string service_lists(const Simulation& simulation) {
  const Network& network = simulation.plan.network;
  std::vector<StageId> others;
  for (StageId id = 0; id < network.size(); ++id) {
    const StageProfile& profile = network.profile(id);
    if (profile.customer_facing && !simulation::misses(simulation.stages[id], profile.target)) {
      others.push_back(id);
    }
  }
  if (others.size() > listed_stages) others.clear();
  return service_list(simulation, "Short of target", simulation.misses) +
         service_list(simulation, "On target or within chance", others);
}

std::string expediting_text(const Simulation& simulation, const Overview& all) {
  if (all.suppliers.empty()) return {};
  write::TextTable table({"Most expedited", "share", "units a period"});
  for (const StageId id :
       std::span(all.suppliers).first(std::min<std::size_t>(all.suppliers.size(), 5))) {
    if (simulation.stages[id].expedited == 0) break;
    table.add({simulation.plan.network.name(id), percent(expedited_share(simulation, id)),
               amount(simulation.stages[id].expedited)});
  }
  return fmt::format(
      "\nTo keep its promise, the mean supplier expedited {} of what it shipped.\n"
      "Use --supply actual to let those shortages reach the customers.\n{}",
      percent(all.expedited_share), table.text());
}

std::string periods_text(const Simulation& simulation) {
  const std::vector<double>& delivered = simulation.delivered_by_period;
  std::vector<std::size_t> measured;
  for (std::size_t period = 0; period < delivered.size(); ++period) {
    if (!std::isnan(delivered[period])) measured.push_back(period);
  }
  if (measured.empty()) return {};
  const std::vector<std::string>& horizon = simulation.plan.network.data().horizon;
  const auto [low, high] =
      std::ranges::minmax(measured, {}, [&](std::size_t period) { return delivered[period]; });
  return fmt::format(
      "Over {} of the forecast, it ranged from {} in {} to {} in {}.\n"
      "The targets by period follow from plan.csv: changes to targets.csv are not read.\n",
      counted(*simulation.options.periods / horizon.size(), "run"), percent(delivered[low]),
      horizon[low], percent(delivered[high]), horizon[high]);
}

write::Json misses_json(const Simulation& simulation) {
  const Network& network = simulation.plan.network;
  write::Json list = write::Json::array();
  for (const StageId id : simulation.misses) {
    const Target& target = network.profile(id).target;
    const Estimate& got = simulation::delivered(simulation.stages[id], target);
    write::Json& row = list.emplace_back();
    row["item"] = network.stage(id).item;
    row["location"] = network.stage(id).location;
    row["target_kind"] = target.kind == TargetKind::fill_rate ? "fill_rate" : "service_level";
    row["target"] = target.level;
    row["delivered"] = got.value;
    row["delivered_low"] = got.low;
    row["delivered_high"] = got.high;
  }
  return list;
}

}  // namespace
}  // namespace write

std::string summary_json(const Simulation& simulation) {
  const Plan& plan = simulation.plan;
  const write::Overview all = write::overview_of(simulation);
  const bool solved = plan.status != Status::evaluated;
  write::Json json;
  json["format_version"] = write::format_version;
  json["status"] = name_of(plan.status);
  json["cost"] = plan.cost;
  json["lower_bound"] = solved ? plan.lower_bound : NAN;
  json["gap"] = solved ? plan.gap : NAN;
  json["stages"] = plan.stages.size();
  json["seconds"] = simulation.seconds;
  json["periods"] = *simulation.options.periods;
  json["warm_up"] = simulation.warm_up;
  json["seed"] = simulation.options.seed;
  json["supply"] = name_of(simulation.options.supply);
  SolverOptions solver = plan.solver;
  solver.threads = simulation.options.threads;
  write::add_settings(json, plan.network.settings(), solver);
  write::add_service_total(json, simulation.total);
  json["subperiods"] = simulation.options.subperiods;
  json["resampling"] = name_of(simulation.options.resampling);
  json["expedited_share"] = all.expedited_share;
  if (plan.targets) json["delivered_by_period"] = simulation.delivered_by_period;
  json["misses"] = write::misses_json(simulation);
  json["warnings"] =
      write::warnings_json({&plan.network.warnings(), &plan.warnings, &simulation.warnings});
  return write::pretty(json);
}

std::string summary_text(const Simulation& simulation) {
  using namespace write;
  const write::Overview all = write::overview_of(simulation);
  const std::size_t missed = simulation.misses.size();
  std::string text = fmt::format("Simulated {} for {}, after a warm-up of {}\n\n",
                                 counted(simulation.stages.size(), "stage"),
                                 write::run_words(simulation), simulation.warm_up);
  text += fmt::format("Mean service was {} against a mean target of {}.\n",
                      percent(simulation.total.delivered.value), percent(simulation.total.target));
  text += write::periods_text(simulation);
  text += fmt::format("{} of {} missed the target", amount(static_cast<double>(missed)),
                      counted(simulation.total.customer_facing, "customer-facing stage"));
  if (all.unclear > 0) {
    text += fmt::format("; {} fell below it by no more than chance explains",
                        amount(static_cast<double>(all.unclear)));
  }
  text += fmt::format(".\nAll stock on hand costs {} to hold; the plan's safety stock, {}.\n",
                      amount(simulation.total.on_hand_cost), amount(simulation.plan.cost));
  if (simulation.total.waiting_cost > 0) {
    text += fmt::format("Of the first, {} is for components that wait for others.\n",
                        amount(simulation.total.waiting_cost));
  }
  if (simulation.total.backorder_cost > 0) {
    text += fmt::format("Backorders cost {}.\n", amount(simulation.total.backorder_cost));
  }
  return text + write::service_lists(simulation) + write::expediting_text(simulation, all) +
         settings_text(simulation.plan.network.settings());
}

std::vector<std::filesystem::path> write::simulation_files(const Simulation& simulation,
                                                           const std::filesystem::path& dir,
                                                           const ServiceOutputs& outputs,
                                                           const std::optional<Curve>& curve) {
  write::ServiceFiles files{{service_table(simulation)}, summary_json(simulation)};
  if (simulation.plan.targets) files.tables.push_back(period_service_table(simulation));
  if (outputs.report) {
    const ServiceTotal& total = simulation.total;
    files.page = write::service_page(simulation.plan, simulation.stages,
                                     {total.customer_facing, total.target, total.delivered},
                                     "Simulated for " + write::run_words(simulation), curve);
  }
  return write::write_files(files, simulation.plan.network, dir, outputs);
}

}  // namespace stockade
