// Using the stock model: the variance, stock and cost of a stage at given times.

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/per_thread.hpp"
#include "stock/stock_model.hpp"

namespace stockade::stock {
namespace {

std::span<double> variance_buffer(std::size_t count) {
  auto& buffer = per_thread<std::vector<double>, struct KeptBuffer>();
  if (buffer.size() < count) buffer.resize(count);
  return {buffer.data(), count};
}

}  // namespace

double StockModel::StageStock::leaving(int service_time) const {
  return hands_on && service_time > 0 ? arriving(service_time - whole_lead_steps) : 0;
}

void StockModel::StageStock::sample_arriving(int first, std::span<double> values) const {
  sample_variance(steps(), own_variance, first, values);
}

void StockModel::StageStock::sample_leaving(int first, std::span<double> values) const {
  if (hands_on) sample_arriving(first - whole_lead_steps, values);
  const std::size_t keeps_all = hands_on ? std::max(1 - first, 0) : values.size();
  std::fill_n(values.begin(), std::min(keeps_all, values.size()), 0.0);
}

double StockModel::variance(StageId id, Steps inbound, Steps service) const {
  const StageStock& stage = stages_[id];
  if (rule_ == LeadTimeRule::steps) {
    return variance_at(stage.steps(), (inbound - service).count() + stage.lead_steps);
  }
  return std::max(stage.arriving(inbound.count()) - stage.leaving(service.count()), 0.0);
}

double StockModel::cost(StageId id, Steps inbound, Steps service) const {
  const StockFormula formula = this->formula(id);
  return formula.cost(formula.net_lead_time((inbound - service).count()),
                      variance(id, inbound, service));
}

Steps StockModel::block_end(StageId id, Time which, Steps time) const {
  const StageStock& stage = stages_[id];
  const bool is_service = which == Time::service;
  if (rule_ != LeadTimeRule::carried || (is_service && !stage.hands_on)) return endless_steps;
  if (is_service && time == Steps(0) && stage.leaving(1) > 0) return time;
  const int delay = is_service ? stage.whole_lead_steps : 0;
  const std::size_t next = steps_started(stage.steps(), time.count() - delay);
  return next == stage.step_count ? endless_steps
                                  : Steps(static_cast<int>(stage.steps()[next].start) + delay - 1);
}

StagePlan StockModel::price(StageId id, Steps inbound, Steps service) const {
  const StockFormula formula = this->formula(id);
  const double net = formula.net_lead_time((inbound - service).count());
  StagePlan plan{
      .inbound_service_time = network_.suppliers(id).empty()
                                  ? network_.stage(id).supplier_service_time
                                  : grid_.time_at(inbound).count(),
      .service_time = grid_.time_at(service).count(),
      .net_lead_time = grid_.length_of((inbound - service).count() + formula.lead_steps).count(),
      .lead_time_variance = variance(id, inbound, service),
      .safety_factor = formula.safety_factor};
  if (formula.sizing != nullptr || formula.allowed_shortage > 0 || formula.queue.exists()) {
    const double deviation = std::sqrt(formula.exposure(net, plan.lead_time_variance));
    const double stock = formula.needed_stock(std::max(net, 0.0), plan.lead_time_variance);
    plan.safety_factor = deviation > 0 ? stock / deviation : 0;
  }
  plan.needed_stock = formula.needed_stock(net, plan.lead_time_variance);
  plan.safety_stock = formula.moving != nullptr ? formula.held_stock(net, plan.lead_time_variance)
                                                : std::max(plan.needed_stock, formula.floor);
  plan.base_stock = formula.mean * std::max(plan.net_lead_time, 0.0) + plan.safety_stock;
  plan.safety_stock_cost = formula.holding_cost * plan.safety_stock;
  return plan;
}

void StockModel::fill_costs(StageId id, Time varying, std::span<const int> fixed, Steps from,
                            std::size_t count, std::size_t stride, double* out) const {
  auto& lines = per_thread<std::vector<CostLine>, struct KeptLines>();
  const int first = from.count();
  const std::span<double> variances = variance_buffer(stride);
  const StageStock& stage = stages_[id];
  const bool is_inbound = varying == Time::inbound;
  const int direction = is_inbound ? 1 : -1;
  if (rule_ == LeadTimeRule::steps) {
    for (const int time : fixed) {
      const CostLine line{.lag = static_cast<double>(direction * (first - time))};
      for (std::size_t at = 0; at < stride; ++at) {
        const double lag = line.lag + direction * static_cast<double>(at);
        variances[at] = direction * variance_at(stage.steps(), lag + stage.lead_steps);
      }
      fill_cost_lines(formula(id), {&line, 1}, direction, variances.data(), count, stride, out);
      out += stride;
    }
    return;
  }
  is_inbound ? stage.sample_arriving(first, variances) : stage.sample_leaving(first, variances);
  lines.resize(fixed.size());
  std::ranges::transform(fixed, lines.begin(), [&](int time) {
    return CostLine{static_cast<double>(direction * (first - time)),
                    is_inbound ? stage.leaving(time) : stage.arriving(time)};
  });
  fill_cost_lines(formula(id), lines, direction, variances.data(), count, stride, out);
}

void StockModel::fill_costs_by_lag(StageId id, Steps inbound, Steps service, std::size_t count,
                                   std::size_t stride, double* out) const {
  if (rule_ == LeadTimeRule::steps) {
    const int fixed = inbound.count();
    fill_costs(id, Time::service, {&fixed, 1}, service, count, stride, out);
    return;
  }
  auto& zeros = per_thread<std::vector<double>, struct KeptZeros>();
  if (zeros.size() < stride) zeros.resize(stride);
  const CostLine line{static_cast<double>((inbound - service).count()),
                      variance(id, inbound, service)};
  fill_cost_lines(formula(id), {&line, 1}, -1, zeros.data(), count, stride, out);
}

}  // namespace stockade::stock
