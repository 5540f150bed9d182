#include "formulation/miqcp_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "stock/fill_rate.hpp"

namespace stockade::formulation {
namespace {

/// Keeps rounding from cutting off a plan that lies exactly on a bound.
constexpr double hair = 1e-9;

/// Eqs. 2 and 5 are bounds. The rest follows from Eqs. 3, 4 and 6.
void bound_times(const Network& network, StageId id, std::vector<StageBounds>& all) {
  const Stage& stage = network.stage(id);
  StageBounds& bounds = all[id];
  const double own = bounds.replenishment_time = stage.lead_time + stage.review_period;
  // Eq. 4 allows no slack, so a stage that must quote more than it needs has to order later.
  double earliest = std::max(stage.min_service_time - own, 0.0);
  if (network.suppliers(id).empty()) earliest = std::max(earliest, stage.supplier_service_time);
  Interval& inbound = bounds.inbound = {earliest, earliest};
  for (const Link& link : network.suppliers(id)) {
    const Interval quoted = all[link.supplier].service;
    inbound = {std::max(inbound.low, quoted.low), std::max(inbound.high, quoted.high)};
  }
  const double limit =
      stage.max_service_time.value_or(network.profile(id).customer_facing ? 0 : stock::unlimited);
  bounds.service = {stage.min_service_time,
                    std::max(stage.min_service_time, std::min(limit, inbound.high + own))};
  bounds.net_lead_time = {std::max(inbound.low + own - bounds.service.high, 0.0),
                          std::max(inbound.high + own - bounds.service.low, 0.0)};
}

std::vector<PaperStep> reachable_steps(const stock::StockModel& model, StageId id, Interval net) {
  std::vector<PaperStep> steps{{net, 0}};
  for (const stock::VarianceStep& step : model.variance_steps(id)) {
    // The model starts a step a hair after the paper's boundary.
    const double boundary = std::round(step.start * 1e8) / 1e8 * model.formula(id).time_step;
    const double tolerance = 1e-8 * model.formula(id).time_step;
    if (boundary >= net.high - tolerance) break;
    const double start = std::max(boundary, net.low);
    steps.back().net_lead_time.high = start;
    if (boundary < net.low - tolerance) steps.pop_back();
    steps.push_back({{start, net.high}, step.variance});
  }
  return steps;
}

double exact_factor(const stock::StockFormula& formula, double deviation) {
  if (formula.allowed_shortage == 0) return formula.safety_factor;
  if (deviation == 0) return 0;
  const double spread = deviation * deviation * formula.spread_scale();
  return formula.allowed_shortage * stock::fill_rate::stock_ratio(spread) / deviation;
}

/// The largest deviation, up to `high`, whose stock is within the planner's ceiling.
double allowed_deviation(const stock::StockFormula& formula, double high) {
  const auto allowed = [&](double deviation) {
    return exact_factor(formula, deviation) * deviation <= formula.ceiling;
  };
  if (allowed(high)) return high;
  double low = 0;
  for (int halving = 0; halving < 64; ++halving) {
    const double middle = (low + high) / 2;
    (allowed(middle) ? low : high) = middle;
  }
  return low;
}

void bound_stock(const stock::StockModel& model, StageId id, StageBounds& bounds) {
  const stock::StockFormula formula = model.formula(id);
  Interval& net = bounds.net_lead_time;
  bounds.steps = reachable_steps(model, id, net);
  const double most = std::sqrt(formula.exposure(net.high, bounds.steps.back().variance));
  const double high = allowed_deviation(formula, most);
  // A ceiling is stated on the times as well, where no tolerance on U can blur it.
  const auto too_much = [&](const PaperStep& step) {
    return formula.exposure(step.net_lead_time.low, step.variance) > high * high * (1 + hair);
  };
  while (bounds.steps.size() > 1 && too_much(bounds.steps.back())) bounds.steps.pop_back();
  Interval& last = bounds.steps.back().net_lead_time;
  if (high < most && formula.demand_variance > 0) {
    const double room = high * high - formula.exposure(0, bounds.steps.back().variance);
    last.high = std::clamp(room / formula.demand_variance, last.low, last.high);
  }
  net.high = last.high;
  const double low = std::min(std::sqrt(formula.exposure(net.low, bounds.steps[0].variance)), high);
  bounds.factor = {exact_factor(formula, low), exact_factor(formula, high)};
  if (most > 0) bounds.unit = std::max(std::sqrt(formula.demand_variance), formula.mean / 1000);
  bounds.deviation = {low / bounds.unit, high / bounds.unit * (1 + hair)};
}

}  // namespace

std::vector<StageBounds> miqcp_bounds(const stock::StockModel& model) {
  const Network& network = model.network();
  std::vector<StageBounds> all(network.size());
  for (const StageId id : network.order()) {
    bound_times(network, id, all);
    bound_stock(model, id, all[id]);
  }
  return all;
}

}  // namespace stockade::formulation
