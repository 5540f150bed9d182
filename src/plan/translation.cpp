#include "plan/translation.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/parallel.hpp"

namespace stockade::plan {
namespace {

struct SameSuppliers {
  std::size_t operator()(std::span<const Link> links) const {
    std::size_t hash = 0;
    for (const Link& link : links) hash = (hash + link.supplier + 1) * 0x9E3779B97F4A7C15;
    return hash;
  }
  bool operator()(std::span<const Link> first, std::span<const Link> second) const {
    return std::ranges::equal(first, second, {}, &Link::supplier, &Link::supplier);
  }
};

stock::StockModel::Time time_at(solver::End end) {
  return end == solver::End::tail ? stock::StockModel::Time::inbound
                                  : stock::StockModel::Time::service;
}

solver::Variable add_variable(solver::Problem& problem, solver::Range range) {
  problem.ranges.push_back(range);
  problem.start.push_back(range.low);
  return problem.ranges.size() - 1;
}

}  // namespace

Translation::Translation(const stock::StockModel& model, std::span<const Steps> shortest,
                         std::span<const std::vector<StageId>> subnetworks)
    : model_(model), subnetworks_(subnetworks.begin(), subnetworks.end()) {
  translate(shortest);
}

Translation::Translation(const stock::StockModel& model, std::span<const Steps> shortest)
    : model_(model), subnetworks_{model.network().order()} {
  translate(shortest);
}

void Translation::translate(std::span<const Steps> shortest) {
  service_.resize(shortest.size());
  problems_.resize(subnetworks_.size());
  parallel_for(problems_.size(), 1,
               [&](std::size_t at) { problems_[at] = problem_of(subnetworks_[at], shortest); });
}

solver::Problem Translation::problem_of(std::span<const StageId> stages,
                                        std::span<const Steps> shortest) {
  const Network& network = model_.network();
  // Stages with the same suppliers wait equally long. Saying so removes cycles from the problem.
  std::unordered_map<std::span<const Link>, solver::Variable, SameSuppliers, SameSuppliers> shared;
  const auto serves_one = [&](const Link& link) {
    return network.customers(link.supplier).size() == 1;
  };
  std::size_t variables = 0;
  std::size_t terms = 0;
  for (const StageId id : stages) {
    const std::size_t count = network.suppliers(id).size();
    variables += count == 1 ? 1 : 2;
    terms += count == 1 ? 1 : 1 + count;
  }
  solver::Problem problem{.costs = this};
  problem.ranges.reserve(variables);
  problem.start.reserve(variables);
  problem.terms.reserve(terms);
  for (std::size_t at = 0; at < stages.size(); ++at) {
    const StageId id = stages[at];
    model_.fetch(ahead_of(stages, at));
    const auto suppliers = network.suppliers(id);
    solver::Variable inbound = 0;
    if (suppliers.empty()) {
      inbound = add_variable(problem, {0, 0});
    } else if (suppliers.size() == 1) {
      inbound = service_[suppliers.front().supplier];
    } else if (std::ranges::any_of(suppliers, serves_one)) {
      inbound = add_inbound_time(problem, suppliers);
    } else {
      const auto [entry, is_new] = shared.try_emplace(suppliers);
      if (is_new) entry->second = add_inbound_time(problem, suppliers);
      inbound = entry->second;
    }
    service_[id] =
        add_variable(problem, {shortest[id].count(), model_.service_range(id).high.count()});
    problem.terms.push_back({inbound, service_[id], id});
  }
  return problem;
}

solver::Variable Translation::add_inbound_time(solver::Problem& problem,
                                               std::span<const Link> suppliers) const {
  solver::Range range;
  for (const Link& link : suppliers) {
    const solver::Range service = problem.ranges[service_[link.supplier]];
    range = {std::max(range.low, service.low), std::max(range.high, service.high)};
  }
  const solver::Variable inbound = add_variable(problem, range);
  for (const Link& link : suppliers) problem.terms.push_back({service_[link.supplier], inbound});
  return inbound;
}

std::vector<Steps> Translation::service_times(std::span<const solver::Labels> labels) const {
  std::vector<Steps> times(service_.size());
  parallel_for(labels.size(), 1, [&](std::size_t at) {
    for (const StageId id : subnetworks_[at]) times[id] = Steps(labels[at][service_[id]]);
  });
  return times;
}

double Translation::at(solver::CostId id, int tail, int head) const {
  return model_.cost(id, Steps(tail), Steps(head));
}

void Translation::fill(solver::CostId id, solver::End varying, std::span<const int> fixed,
                       int first, std::size_t count, std::size_t stride, double* out) const {
  model_.fill_costs(id, time_at(varying), fixed, Steps(first), count, stride, out);
}

std::vector<solver::Range> Translation::blocks(solver::CostId id, solver::End end,
                                               solver::Range range) const {
  std::vector<solver::Range> blocks;
  blocks.reserve(8);
  for (int low = range.low; low <= range.high; low = blocks.back().high + 1) {
    blocks.push_back(
        {low, std::min(model_.block_end(id, time_at(end), Steps(low)).count(), range.high)});
  }
  return blocks;
}

void Translation::fill_diagonals(solver::CostId id, solver::Range tail, solver::Range head,
                                 double* out) const {
  const std::size_t count = tail.size() + head.size() - 1;
  model_.fill_costs_by_lag(id, Steps(tail.high), Steps(head.low), count, solver::padded(count),
                           out);
}

bool Translation::may_be_infinite(solver::CostId id) const { return model_.is_capped(id); }

}  // namespace stockade::plan
