#include "plan/targets.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "demand/horizon_sum.hpp"
#include "plan/pricing.hpp"
#include "plan/tuned_shape.hpp"
#include "stock/moving_stock.hpp"
#include "stockade/targets.hpp"

namespace stockade::plan {
namespace {

/// Of one stage's orders before the horizon, in periods. It bounds their memory.
constexpr double longest_lead = 2000;

/// At the end of a span that ends at the given time.
using SafetyStock = std::function<double(double)>;

double ceiling_in_units(const Stage& stage) {
  const auto& cap = stage.max_safety_stock;
  return cap && !cap->is_cover ? cap->value : stock::unlimited;
}

SafetyStock proved_safety_stock(const Plan& plan, const stock::StockModel& model, StageId id,
                                std::span<const double> flow) {
  const StagePlan& planned = plan.stages[id];
  const stock::StockFormula formula = model.formula(id);
  const double net = planned.net_lead_time;
  const double variance = planned.lead_time_variance;
  const double priced = formula.held_stock(net, variance);
  // A plan that was read from a file has nine digits.
  const bool is_changed = std::abs(planned.safety_stock - priced) > 1e-8 * planned.base_stock;
  if (is_changed && priced == 0) return [&](double /*end*/) { return planned.safety_stock; };
  const double scale = is_changed ? planned.safety_stock / priced : 1;
  // The shift must not take a stage past a cap that it keeps without it.
  const double ceiling = std::max(ceiling_in_units(plan.network.stage(id)),
                                  scale * formula.capped_stock(net, variance));
  return [=, moving = stock::MovingStock(plan.network, id, formula, flow)](double end) {
    return std::min(scale * moving.held_at(formula, end, net, variance), ceiling);
  };
}

/// Figures for the horizon and for `lead` periods before it, when orders for it are placed already.
struct Series {
  std::size_t lead = 0;
  std::vector<double> values;

  std::vector<double> in_horizon() const {
    return {values.begin() + static_cast<std::ptrdiff_t>(lead), values.end()};
  }
};

/// Works up the network, from each stage's targets to its planned orders.
class TargetMaker {
 public:
  explicit TargetMaker(const Plan& plan)
      : plan_(plan), network_(plan.network), orders_(network_.size()) {
    if (plan.status == Status::tuned) {
      tuned_ = tuned_shapes(plan);
    } else {
      model_ = model_of(plan);
    }
  }

  /// After all of the stage's customers.
  StageTargets make(StageId id) {
    const StagePlan& planned = plan_.stages[id];
    const double covered = model_ ? std::max(planned.net_lead_time, 0.0) : tuned_[id].covered();
    Series flow = flow_of(id, covered);
    StageTargets targets{.forecast = flow.in_horizon()};
    if (!network_.outlook(id).moves &&
        std::ranges::adjacent_find(flow.values, std::not_equal_to()) == flow.values.end()) {
      targets.safety_stock.resize(network_.horizon(), planned.safety_stock);
      targets.base_stock.resize(network_.horizon(), planned.base_stock);
      orders_[id] = {0, targets.forecast};
      return targets;
    }
    const SafetyStock safety = model_ ? proved_safety_stock(plan_, *model_, id, targets.forecast)
                                      : std::bind_front(&TunedShape::safety_stock, &tuned_[id]);
    // A tuned plan counts safety stock from its net lead time, which need not be the time covered.
    const double spare = covered - std::max(planned.net_lead_time, 0.0);
    for (std::size_t period = 0; period < network_.horizon(); ++period) {
      targets.safety_stock.push_back(safety(static_cast<double>(period + 1)) +
                                     spare * targets.forecast[period]);
    }
    Series base = base_stocks(flow, covered, safety);
    orders_[id] = planned_orders(std::move(flow), base);
    targets.base_stock = base.in_horizon();
    base.values.resize(base.lead);
    targets.earlier_base_stock = std::move(base.values);
    return targets;
  }

 private:
  Series flow_of(StageId id, double covered) const {
    const std::vector<double>& own = network_.outlook(id).own_mean;
    std::size_t lead = 0;
    for (const Link& link : network_.customers(id))
      lead = std::max(lead, orders_[link.customer].lead);
    lead += static_cast<std::size_t>(std::ceil(std::min(covered, longest_lead)));
    Series flow{lead, std::vector(lead, own.empty() ? network_.profile(id).own.mean : own[0])};
    flow.values.insert(flow.values.end(), own.begin(), own.end());
    flow.values.resize(lead + network_.horizon(), network_.profile(id).own.mean);
    for (const Link& link : network_.customers(id)) {
      const Series& orders = orders_[link.customer];
      const std::size_t start = lead - orders.lead;
      const double before = network_.outlook(link.customer).mean[0];
      for (std::size_t at = 0; at < flow.values.size(); ++at)
        flow.values[at] += link.quantity * (at < start ? before : orders.values[at - start]);
    }
    return flow;
  }

  static Series base_stocks(const Series& flow, double covered, const SafetyStock& safety) {
    const demand::HorizonSum sums(flow.values);
    const double at_first = safety(0);
    Series base{flow.lead, std::vector<double>(flow.values.size())};
    for (std::size_t at = 0; at < base.values.size(); ++at) {
      const auto start = static_cast<double>(at);
      const double end = start - static_cast<double>(flow.lead) + (covered > 0 ? covered : 1);
      base.values[at] =
          std::max(sums.before(start + covered, covered) + (end > 0 ? safety(end) : at_first), 0.0);
    }
    return base;
  }

  static Series planned_orders(Series flow, const Series& base) {
    double surplus = 0;
    for (std::size_t at = 0; at < flow.values.size(); ++at) {
      const double next = base.values[std::min(at + 1, base.values.size() - 1)];
      const double wanted = flow.values[at] + (next - base.values[at]) - surplus;
      // What rounding leaves of a difference is no order.
      flow.values[at] = wanted > 1e-11 * base.values[at] ? wanted : 0;
      surplus = std::max(-wanted, 0.0);
    }
    return flow;
  }

  const Plan& plan_;
  const Network& network_;
  std::shared_ptr<const stock::StockModel> model_;  ///< Null for a tuned plan.
  std::vector<TunedShape> tuned_;
  std::vector<Series> orders_;
};

}  // namespace

void set_targets(Plan& plan) {
  const Network& network = plan.network;
  if (network.horizon() == 0) return;
  auto all = std::make_shared<Targets>(Targets{std::vector<StageTargets>(network.size())});
  TargetMaker maker(plan);
  for (std::size_t place = network.size(); place-- > 0;) {
    const StageId id = network.order()[place];
    all->stages[id] = maker.make(id);
  }
  plan.targets = std::move(all);
}

}  // namespace stockade::plan
