#include "simulation/run.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "simulation/queue.hpp"
#include "simulation/waiting.hpp"

namespace stockade::simulation {
namespace {

/// Orders depend on demand alone, never on what has arrived. So a run needs no clock: it takes one
/// stage at a time through all its periods, up the network for the orders and, if shortages
/// travel, down again for the deliveries.
class Runner {
 public:
  Runner(const Experiment& experiment, const Group& group, const Run& run, Workspace& space)
      : experiment_(experiment),
        network_(experiment.network),
        run_(run),
        space_(space),
        size_(static_cast<std::size_t>(run.periods) + 1),
        series_(group.stages.size()) {}

  /// Completes the stage's demand, and passes its orders to its suppliers.
  void order(StageId id) {
    add_own_demand(id);
    orders_ = orders_of(id);
    for (const Link& link : network_.suppliers(id)) {
      if (!is_run(link.supplier)) continue;
      std::vector<double>& demand = series(link.supplier);
      if (demand.empty()) demand = zeros();
      const double units = link.quantity;
      for (const Shipment& order : orders_) demand[order.ordered] += units * order.quantity;
    }
  }

  /// Straight after order(), with every supplier on time.
  void deliver_as_promised(StageId id, std::span<Tally> tallies) {
    std::span<Shipment> shipments = orders_;
    if (has_capacity(id)) {
      space_.scratch.assign(size_, run_.periods);
      queue(id, shipments, space_.scratch, tallies);
      shipments = hold_back(shipments, space_.scratch, space_.shipments);
    }
    settle(id, shipments, tallies[experiment_.grouping.place[id]], false);
    release(id);
  }

  /// Once all the stage's suppliers have had their turn.
  void deliver_as_able(StageId id, std::span<Tally> tallies) {
    std::span<Shipment> shipments = orders_of(id);
    if (!network_.suppliers(id).empty() || has_capacity(id)) {
      const std::span<double> begun = served_by_all(id);
      count_waiting(id, shipments, begun, tallies);
      if (has_capacity(id)) queue(id, shipments, begun, tallies);
      shipments = hold_back(shipments, begun, space_.shipments);
    }
    settle(id, shipments, tallies[experiment_.grouping.place[id]], !network_.customers(id).empty());
  }

  /// Once nothing will look at the stage again.
  void release(StageId id) { space_.spare.push_back(std::exchange(series(id), {})); }

 private:
  bool is_run(StageId id) const { return experiment_.grouping.place[id] != not_run; }

  /// A stage's demand by period, until settle() replaces it with how far the stage has served it.
  std::vector<double>& series(StageId id) { return series_[experiment_.grouping.place[id]]; }

  std::span<Shipment> orders_of(StageId id) {
    const Policy& policy = experiment_.policy[id];
    if (experiment_.moving.empty())
      return place_orders(policy, opening_surplus(id), series(id), space_.orders);
    experiment_.moving[id].add_rises(policy, run_.horizon_start, series(id), space_.wanted);
    return place_orders(policy, opening_surplus(id), space_.wanted, space_.orders);
  }

  double opening_base_stock(StageId id) const {
    return experiment_.moving.empty() ? experiment_.policy[id].base_stock
                                      : experiment_.moving[id].base_stock(1 - run_.horizon_start);
  }

  /// A season is no randomness within a period. Other stages' batches are, and only the run shows
  /// their size.
  void split_as_forecast(StageId id, DemandCurve& demand) const {
    if (experiment_.moving.empty()) return;
    if (!experiment_.policy[id].flows_evenly && !network_.customers(id).empty()) return;
    demand.split_by([this, id](Tick period) {
      const auto level = experiment_.moving[id].pooled_level(period - run_.horizon_start);
      const Demand& pooled = network_.profile(id).pooled;
      return Demand{level.mean * pooled.mean, level.sd * pooled.sd};
    });
  }

  Random stream(StageId id, Purpose purpose) const {
    return {experiment_.seed, run_.number, id, purpose};
  }

  std::vector<double> zeros() {
    if (space_.spare.empty()) return std::vector<double>(size_);
    std::vector<double> values = std::move(space_.spare.back());
    space_.spare.pop_back();
    values.assign(size_, 0);
    return values;
  }

  void add_own_demand(StageId id) {
    Random random = stream(id, Purpose::demand);
    std::vector<double>& demand = series(id);
    if (demand.empty()) {
      demand = zeros();
      run_.demand(id, random, std::span(demand).subspan(1));
    } else if (network_.profile(id).customer_facing || network_.stage(id).history) {
      space_.scratch.resize(size_);
      run_.demand(id, random, std::span(space_.scratch).subspan(1));
      for (std::size_t period = 1; period < size_; ++period)
        demand[period] += space_.scratch[period];
    }
  }

  double opening_surplus(StageId id) const {
    const double moq = experiment_.policy[id].moq;
    if (moq == 0 || !run_.random_start || network_.profile(id).pooled.mean == 0) return 0;
    // In whole units, so that demand in whole units can bring the position exactly to base stock.
    return std::floor(moq * (1 - stream(id, Purpose::start).uniform()));
  }

  /// A stage waits for the slowest of its suppliers. One that promised less than the inbound time
  /// may be late by the difference, and no harm done.
  std::span<double> served_by_all(StageId id) {
    space_.scratch.assign(size_, run_.periods);
    for (const Link& link : network_.suppliers(id)) {
      const auto shift = static_cast<std::size_t>(experiment_.whole_grace(link));
      const std::vector<double>& served = series(link.supplier);
      for (std::size_t period = 0; period + shift < size_; ++period) {
        space_.scratch[period] = std::min(space_.scratch[period], served[period + shift]);
      }
    }
    return space_.scratch;
  }

  /// The components that wait at the stage belong to its suppliers' tallies.
  void count_waiting(StageId id, std::span<const Shipment> orders, std::span<const double> begun,
                     std::span<Tally> tallies) {
    std::span<double> ordered;
    if (network_.suppliers(id).size() > 1) {
      space_.totals.resize(size_);
      ordered = space_.totals;
      add_up_orders(orders, ordered);
    }
    const StageProfile& profile = network_.profile(id);
    for (const Link& link : network_.suppliers(id)) {
      const Window window = run_.window(link.supplier);
      const Waiting mean = find_waiting(series(link.supplier), experiment_.whole_grace(link), begun,
                                        ordered, window);
      const double periods = std::max(window.end - window.start, 0);
      Tally& tally = tallies[experiment_.grouping.place[link.supplier]];
      tally.shipped_late += periods * link.quantity * mean.shipped_late;
      tally.waiting_for_late += periods * link.quantity * mean.for_late;
      tally.delayed_units += periods * link.quantity * profile.pooled.mean * mean.delay;
      tally.held_up_cost += periods * profile.holding_cost * profile.pooled.mean * mean.delay;
    }
  }

  bool has_capacity(StageId id) const { return std::isfinite(experiment_.policy[id].capacity); }

  /// The components of the orders in the queue have come, and wait too.
  void queue(StageId id, std::span<const Shipment> orders, std::span<double> begun,
             std::span<Tally> tallies) {
    space_.totals.resize(size_);
    add_up_orders(orders, space_.totals);
    const Window own = run_.window(id);
    const double queued =
        queue_for_capacity(experiment_.policy[id].capacity, space_.totals, begun, own);
    for (const Link& link : network_.suppliers(id)) {
      if (!is_run(link.supplier)) continue;
      const Window window = run_.window(link.supplier);
      const double periods = std::max(window.end - window.start, 0);
      tallies[experiment_.grouping.place[link.supplier]].waiting_for_late +=
          periods * link.quantity * queued / std::max(own.end - own.start, 1);
    }
  }

  void settle(StageId id, std::span<Shipment> shipments, Tally& tally, bool keeps_served) {
    const Policy& policy = experiment_.policy[id];
    std::span<double> lead_times;
    if (policy.lead_times) {
      space_.scratch.resize(size_);
      lead_times = space_.scratch;
      policy.lead_times->draw(stream(id, Purpose::lead_time), lead_times);
    }
    travel(policy.lag, lead_times, shipments);
    DemandCurve demand(series(id), policy.flows_evenly, stream(id, Purpose::within_period),
                       space_.totals);
    split_as_forecast(id, demand);
    Ledger ledger(opening_base_stock(id) + opening_surplus(id), demand, shipments);
    ledger.add_up_supply(space_.supply);
    if (const Window window = run_.window(id); window.end > window.start) {
      const double lag = policy.lag + (policy.lead_times ? network_.stage(id).lead_time : 0);
      ledger.count_shortages(window, lag, tally);
      ledger.count_stock(window, space_.supply, tally);
    }
    if (keeps_served) ledger.find_served(space_.supply, series(id));
  }

  const Experiment& experiment_;
  const Network& network_;
  const Run& run_;
  Workspace& space_;
  std::size_t size_;
  std::vector<std::vector<double>> series_;
  std::span<Shipment> orders_;
};

}  // namespace

void run_group(const Experiment& experiment, const Group& group, const Run& run,
               std::span<Tally> tallies, Workspace& space, WorkMeter& meter) {
  Runner runner(experiment, group, run, space);
  const bool promised = experiment.supply == Supply::promised;
  for (const auto& stage : group.stages) {
    runner.order(stage);
    if (promised) runner.deliver_as_promised(stage, tallies);
    meter.advance(run.periods * (promised ? 1 : 0.5));
  }
  if (promised) return;
  for (std::size_t place = group.stages.size(); place-- > 0;) {
    runner.deliver_as_able(group.stages[place], tallies);
    meter.advance(run.periods * 0.5);
  }
  for (const StageId id : group.stages) runner.release(id);
}

}  // namespace stockade::simulation
