#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "demand/series.hpp"
#include "simulation/run.hpp"

namespace stockade::simulation {

Experiment::Experiment(const Plan& plan, Supply supply_mode, std::uint64_t first_seed,
                       Resampling resampling)
    : network(plan.network),
      supply(supply_mode),
      seed(first_seed),
      policy(policies(plan)),
      grouping(group_stages(network)),
      observations(network.size()) {
  if (resampling == Resampling::blocks) {
    blocks.emplace(network);
    return;
  }
  parallel_for(network.size(), 256, [&](StageId id) {
    const Demand& own = network.profile(id).own;
    if (own.distribution != Distribution::empirical || own.sd == 0) return;
    std::vector<double> values =
        demand::without_gaps(demand::demand_series(*network.stage(id).history, own));
    if (demand::series_moments(values).variance > 0) observations[id] = std::move(values);
  });
}

void Experiment::draw_demand(StageId id, std::uint64_t run, Random& random,
                             std::span<double> demand) const {
  const Demand& own = network.profile(id).own;
  if (own.sd == 0) {
    std::ranges::fill(demand, own.mean);
  } else if (blocks && !blocks->series(id).empty()) {
    // No stage has this number, so all meet the same calendar.
    Random shared(seed, run, network.size(), Purpose::demand);
    demand::BlockCalendar calendar(blocks->blocks(id), [&] { return shared.uniform(); });
    for (double& value : demand) value = blocks->series(id)[calendar.next()];
  } else if (!observations[id].empty()) {
    random.fill_from(demand, observations[id]);
  } else if (own.distribution == Distribution::normal || own.sd < 1e-6 * own.mean) {
    random.fill_normal(demand, own.mean, own.sd);
  } else {
    random.fill_gamma(demand, own.mean, own.sd);
  }
}

void Experiment::follow_targets(const Plan& plan, int parts) {
  for (StageId id = 0; plan.targets && id < network.size(); ++id)
    moving.emplace_back(plan, id, parts);
}

void Experiment::draw_forecast_demand(StageId id, std::uint64_t run, Tick start, Random& random,
                                      std::span<double> demand) const {
  const bool is_forecast = !moving.empty() && moving[id].has_own_forecast();
  const Demand& own = network.profile(id).own;
  const bool is_gamma = is_forecast && own.distribution == Distribution::gamma &&
                        !(blocks && !blocks->series(id).empty());
  if (!is_gamma) draw_demand(id, run, random, demand);
  for (std::size_t at = 0; is_forecast && at < demand.size(); ++at) {
    const MovingPolicy::Level level = moving[id].own_level(static_cast<Tick>(at) + 1 - start);
    const double mean = level.mean * own.mean;
    const double sd = level.sd * own.sd;
    if (!is_gamma) {
      demand[at] = mean + level.sd * (demand[at] - own.mean);
    } else if (mean == 0 || sd < 1e-6 * mean) {
      random.fill_normal(demand.subspan(at, 1), mean, sd);
    } else {
      random.fill_gamma(demand.subspan(at, 1), mean, sd);
    }
  }
}

Tick Experiment::run_out(const Group& group) const {
  double longest = 0;
  for (const StageId id : group.stages) longest = std::max(longest, policy[id].service_time);
  return static_cast<Tick>(std::ceil(longest)) + 2;
}

int Experiment::batches_in(StageId id, Tick periods, int fewest, int most) const {
  const Policy& stage = policy[id];
  const double own =
      std::max(stage.exposure, 0.0) + 3 * network.stage(id).lead_time_sd + stage.settling_time;
  const double memory = std::max<double>(supply == Supply::actual ? stage.path : own, stage.review);
  const int batches = std::min(std::max(static_cast<int>(periods / (5 * memory)), fewest), most);
  return std::max(1, std::min(batches, periods));
}

StageService Experiment::service(StageId id, const Tally& tally) const {
  StageService service = tally.service(std::max(policy[id].exposure, 1.0));
  const StageProfile& profile = network.profile(id);
  // Sales and returns that cancel out leave nothing to take a share of.
  if (profile.pooled.mean == 0 && profile.pooled.sd > 0) service.fill_rate = {NAN, NAN, NAN};
  if (supply == Supply::promised && profile.pooled.mean > 0 && tally.stock.bottom() > 0) {
    const double to_other_stages = 1 - profile.own.mean / profile.pooled.mean;
    service.expedited =
        std::max(0.0, tally.late_units.top() / tally.stock.bottom() * to_other_stages);
  }
  const double periods = std::max(tally.stock.bottom(), 1.0);
  double early = 0;
  for (const Link& link : network.customers(id)) {
    early += link.quantity * network.profile(link.customer).pooled.mean * grace(link);
  }
  // Returns can take these means below 0.
  service.waiting_for_slower = std::max(early - tally.shipped_late / periods, 0.0);
  service.waiting_for_late = std::max(tally.waiting_for_late / periods, 0.0);
  service.mean_backorders = tally.backorders / periods;
  const double to_stages = profile.pooled.mean - profile.own.mean;
  service.delay_caused = to_stages > 0 ? tally.delayed_units / periods / to_stages : 0;
  service.held_up_cost = tally.held_up_cost / periods;
  return service;
}

}  // namespace stockade::simulation
