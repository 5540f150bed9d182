#include "sharing/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/iterator/counting_iterator.hpp>
#include <cmath>
#include <utility>

#include "base/number_text.hpp"
#include "base/per_thread.hpp"
#include "plan/limits.hpp"
#include "plan/optimize.hpp"
#include "solver/solve.hpp"

namespace stockade::sharing {
namespace {

/// The stock model's costs, with each stage's stock and shortage at its prices.
class PricedCosts final : public solver::Costs {
 public:
  PricedCosts(const Usage& usage, const solver::Costs& units, std::span<const StagePrice> prices)
      : usage_(usage), units_(units), prices_(prices) {}

  double at(solver::CostId id, int tail, int head) const override {
    return usage_.priced(id, Steps(tail), Steps(head), prices_[id]);
  }

  void fill(solver::CostId id, solver::End varying, std::span<const int> fixed, int first,
            std::size_t count, std::size_t stride, double* out) const override {
    if (is_proportional(id)) {
      units_.fill(id, varying, fixed, first, count, stride, out);
      return scale(id, {out, fixed.size() * stride});
    }
    for (const int other : fixed) {
      for (int label = first; label < first + static_cast<int>(count); ++label)
        *out++ = varying == solver::End::tail ? at(id, label, other) : at(id, other, label);
      out = std::fill_n(out, stride - count, 0.0);
    }
  }

  std::vector<solver::Range> blocks(solver::CostId id, solver::End end,
                                    solver::Range range) const override {
    return units_.blocks(id, end, range);
  }

  void fill_diagonals(solver::CostId id, solver::Range tail, solver::Range head,
                      double* out) const override {
    if (is_proportional(id)) {
      units_.fill_diagonals(id, tail, head, out);
      return scale(id, {out, tail.size() + head.size() - 1});
    }
    for (int label = tail.high; label > tail.low; --label) *out++ = at(id, label, head.low);
    for (int label = head.low; label <= head.high; ++label) *out++ = at(id, tail.low, label);
  }

  bool may_be_infinite(solver::CostId id) const override { return units_.may_be_infinite(id); }

 private:
  bool is_proportional(StageId id) const {
    return usage_.member(id) == nullptr && prices_[id].by_period.empty();
  }

  void scale(StageId id, std::span<double> costs) const {
    const double price = prices_[id].stock;
    for (double& cost : costs) cost = cost == solver::infinity ? cost : price * cost;
  }

  const Usage& usage_;
  const solver::Costs& units_;
  std::span<const StagePrice> prices_;
};

}  // namespace

Parts::Parts(const Usage& usage)
    : usage_(usage),
      translation_(std::in_place, usage.units(), plan::shortest_service_times(usage.units())),
      homes_(usage.network().size()),
      places_(usage.network().size()),
      prices_(usage.network().size()) {
  const solver::Problem& whole = translation_.value().problems().front();
  std::vector<solver::Edge> edges;
  for (const solver::Term& term : whole.terms) edges.push_back({term.tail, term.head, term.cost});
  for (const solver::Component& component : solver::find_components(whole.ranges.size(), edges))
    add_part(whole, component);
}

Parts::Parts(const Usage& usage, const Cutting& cutting, std::vector<Steps> centre)
    : usage_(usage),
      homes_(centre.size()),
      places_(centre.size()),
      is_held_(cutting.is_held),
      centre_(std::move(centre)) {
  for (const std::vector<StageId>& stages : cutting.pieces) add_stages(stages);
}

Part& Parts::add_stages(std::vector<StageId> stages) {
  Part& part = parts_.emplace_back(Part{std::move(stages)});
  std::map<Row, std::uint32_t> spans;
  for (std::size_t place = 0; place < part.stages.size(); ++place) {
    const StageId id = part.stages[place];
    homes_[id] = parts_.size() - 1;
    places_[id] = place;
    if (usage_.member(id) != nullptr) part.members.push_back({id});
    spans.try_emplace(usage_.rows().shortage(id).first, 1);
    for (const Entry& entry : usage_.rows().stock(id)) spans.try_emplace(entry.first, entry.count);
  }
  for (const auto& [first, count] : spans) {
    for (Row row = first; row < first + count; ++row) part.rows.push_back(row);
  }
  return part;
}

void Parts::add_part(const solver::Problem& whole, const solver::Component& component) {
  std::vector<StageId> stages;
  for (const solver::Edge& edge : component.edges) {
    if (edge.cost != solver::order) stages.push_back(edge.cost);
  }
  Part& part = add_stages(std::move(stages));
  for (const solver::Variable origin : component.origins)
    part.problem.ranges.push_back(whole.ranges[origin]);
  for (const solver::Edge& edge : component.edges) {
    part.problem.terms.push_back({edge.tail, edge.head, edge.cost});
    if (edge.cost != solver::order) part.variables.push_back(edge.head);
  }
  if (const auto id = raise_lows(part, part.problem.ranges)) {
    const auto term = std::ranges::find(part.problem.terms, *id, &solver::Term::cost);
    refuse_floor(*id, Steps(part.problem.ranges[term->tail].low));
  }
}

void Parts::refuse_floor(StageId id, Steps inbound) const {
  const Network& network = usage_.network();
  const Steps longest = usage_.units().service_range(id).high;
  if (usage_.member(id) == nullptr) {
    throw InfeasibleError(
        {{.file = network.data().origin.stages,
          .row = network.stage(id).row,
          .column = "max_safety_stock",
          .message = fmt::format("{} cannot keep its cap on stock, since the min_fill_rate and the "
                                 "cap of a stage above it keep it waiting",
                                 network.name(id)),
          .remedy = "Raise one of the caps, or lower min_fill_rate"}});
  }
  const Cover cover = usage_.cover(id, inbound, longest);
  const std::string needed = plan::at_least(usage_.member(id)->capped_stock(cover, cover.low));
  throw InfeasibleError(
      {{.file = network.data().origin.stages,
        .row = network.stage(id).row,
        .column = network.stage(id).stocking ? "max_safety_stock" : "stocking",
        .message = fmt::format("{} may hold {:g} units, but needs {} for the min_fill_rate of {}",
                               network.name(id), usage_.units().formula(id).ceiling, needed,
                               fine_percent(network.profile(id).min_fill_rate)),
        .remedy = fmt::format("Allow it {} units, or lower min_fill_rate", needed)}});
}

std::optional<StageId> Parts::raise_lows(const Part& part,
                                         std::vector<solver::Range>& ranges) const {
  const StagePrice unpriced;
  for (const solver::Term& term : part.problem.terms) {
    const int inbound = ranges[term.tail].low;
    solver::Range& head = ranges[term.head];
    if (term.cost == solver::order) {
      head.low = std::max(head.low, inbound);
      continue;
    }
    if (head.low <= head.high && usage_.units().is_capped(term.cost)) {
      using Label = boost::counting_iterator<int>;
      head.low = *std::partition_point(Label(head.low), Label(head.high + 1), [&](int label) {
        return std::isinf(usage_.priced(term.cost, Steps(inbound), Steps(label), unpriced));
      });
    }
    if (head.low > head.high) return term.cost;
  }
  return std::nullopt;
}

Steps Parts::inbound(StageId id, const Times& times) const {
  Steps inbound;
  for (const Link& link : usage_.network().suppliers(id)) {
    const std::optional<Steps> held = held_time(link.supplier);
    inbound = std::max(inbound, held ? *held : times[places_[link.supplier]]);
  }
  return inbound;
}

bool Parts::allows(std::size_t part, const Times& times) const {
  return std::ranges::none_of(parts_[part].stages, [&](StageId id) {
    return usage_.units().is_capped(id) &&
           std::isinf(usage_.priced(id, inbound(id, times), times[places_[id]], {}));
  });
}

PartSolution Parts::solve(std::size_t index, std::span<const double> prices,
                          std::span<const Branch> branches, double gap,
                          const solver::Deadline& deadline) {
  Part& part = parts_[index];
  solver::Problem problem{.ranges = part.problem.ranges};
  for (const Branch& branch : branches) {
    if (branch.part != index) continue;
    solver::Range& range = problem.ranges[part.variables[branch.place]];
    range = {std::max(range.low, branch.range.low.count()),
             std::min(range.high, branch.range.high.count())};
  }
  if (raise_lows(part, problem.ranges)) return {.bound = INFINITY};
  std::vector<double> own_prices;
  for (const Row row : part.rows) own_prices.push_back(prices[row]);
  if (part.last.finished && gap >= part.last_gap && own_prices == part.last_prices &&
      problem.ranges == part.last_ranges)
    return part.last;

  for (const StageId id : part.stages) prices_[id] = usage_.price(id, prices);
  const PricedCosts costs(usage_, translation_.value(), prices_);
  problem.costs = &costs;
  problem.terms = part.problem.terms;
  for (const solver::Range& range : problem.ranges) problem.start.push_back(range.low);
  solver::Solutions solution{.labels = {problem.start}, .finished = true};
  if (std::ranges::all_of(problem.ranges, [](solver::Range range) { return range.size() == 1; })) {
    for (const solver::Term& term : problem.terms) {
      if (term.cost == solver::order) continue;
      solution.bound += costs.at(term.cost, problem.start[term.tail], problem.start[term.head]);
    }
  } else {
    solution = plan::solve_problems(usage_.network(), {&problem, 1}, gap, deadline, {});
  }
  Times times;
  for (const solver::Variable variable : part.variables)
    times.emplace_back(solution.labels.front()[variable]);
  part.last_gap = gap;
  part.last_prices = std::move(own_prices);
  part.last_ranges = std::move(problem.ranges);
  return part.last = {&placement(index, times), solution.bound, solution.finished};
}

Placement& Parts::placement(std::size_t index, const Times& times) {
  Part& part = parts_[index];
  const auto [entry, is_new] = part.known.try_emplace(times);
  if (!is_new) return *entry->second;
  Placement& placement = part.placements.emplace_back(Placement{times});
  entry->second = &placement;
  auto& use = per_thread<ByRow, struct KeptUse>();
  use.resize(usage_.rows().size());
  auto member = part.members.begin();
  for (const StageId id : part.stages) {
    const std::pair both(inbound(id, times), times[places_[id]]);
    if (usage_.member(id) == nullptr) {
      usage_.add(id, both.first, both.second, 1, use);
      continue;
    }
    placement.covers.push_back(std::ranges::find(member->times, both) - member->times.begin());
    if (placement.covers.back() == member->times.size()) {
      member->times.push_back(both);
      member->covers.push_back(usage_.cover(id, both.first, both.second));
    }
    ++member;
  }
  placement.use = take_rows(part, use);
  return placement;
}

std::vector<Placement*> Parts::placements(std::span<const Steps> service) {
  std::vector<Placement*> all;
  for (std::size_t index = 0; index < size(); ++index) {
    Times times;
    for (const StageId id : parts_[index].stages) {
      const StepRange range = usage_.units().service_range(id);
      times.push_back(std::clamp(service[id], range.low, range.high));
    }
    if (!allows(index, times)) return {};
    all.push_back(&placement(index, times));
  }
  return all;
}

std::vector<double> take_rows(const Part& part, std::span<double> use) {
  std::vector<double> taken;
  taken.reserve(part.rows.size());
  for (const Row row : part.rows) taken.push_back(std::exchange(use[row], 0));
  return taken;
}

}  // namespace stockade::sharing
