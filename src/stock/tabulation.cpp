// Giving the stock model its tables: which pairs of time and variance each stage can be asked for.

#include <algorithm>
#include <atomic>
#include <mutex>

#include "stock/stock_model.hpp"

namespace stockade::stock {
namespace {

/// More rows than this would cost more than a table that is interpolated between variances.
constexpr std::size_t most_reaches = 160;

/// Sorts them, drops those without variance, and joins those whose variances differ by rounding.
void merge_reaches(std::vector<Reach>& reaches) {
  std::erase_if(reaches, [](const Reach& reach) { return reach.variance <= 0; });
  std::ranges::sort(reaches, {}, &Reach::variance);
  std::size_t kept = 0;
  for (const Reach& reach : reaches) {
    if (kept == 0 || reach.variance > reaches[kept - 1].variance * (1 + 1e-9)) {
      reaches[kept++] = reach;
      continue;
    }
    Reach& same = reaches[kept - 1];
    same.shortest = std::min(same.shortest, reach.shortest);
    same.longest = std::max(same.longest, reach.longest);
  }
  reaches.resize(kept);
}

void keep_only(CoverRange& range, const Reach& reach) {
  range.longest = std::max(reach.longest, range.shortest);
  range.lead_time_variance = reach.variance;
  range.reaches = {reach};
}

}  // namespace

void StockModel::tabulate(const Scope& scope) {
  std::atomic<bool> hurried = false;
  std::once_flag once;
  std::vector<bool> waits;
  const Narrowing narrow = [&](StageId id, CoverRange& range, double done) {
    if (scope.must_hurry && scope.must_hurry(done)) {
      std::call_once(once, [&] { waits = may_wait(); });
      hurried = true;
    }
    if (network_.outlook(id).moves) {
      // Each period of a forecast reads the table at a time and a variance of its own.
      if (rule_ == LeadTimeRule::none) range.lead_time_variance = 0;
    } else if (!scope.planned.empty()) {
      const StagePlan& planned = scope.planned[id];
      keep_only(range, {planned.lead_time_variance, planned.net_lead_time, planned.net_lead_time});
    } else if (hurried && !waits[id]) {
      const StageStock& stage = stages_[id];
      const double shortest = stage.hands_on ? range.own_time : -range.most_slack;
      keep_only(range, {variance(id, Steps(0), Steps(0)), shortest, range.own_time});
    } else {
      keep_reachable(id, range, scope.beyond_limits);
    }
  };
  sizings_ = stage_sizings(network_, narrow, scope.above_history);
  is_hurried_ = hurried;
  if (sizings_.empty()) return;
  // How much slack is of use depends on the stock. The variance steps do not.
  extras_.resize(stages_.size());
  for (const StageId id : network_.order()) {
    extras_[id].sizing = sizings_[id].get();
    stages_[id].has_extras = true;
    derive_service_range(id);
  }
}

/// Whether a limit, there or upstream, may keep a stage's shortest times above 0.
std::vector<bool> StockModel::may_wait() const {
  std::vector<bool> waits(network_.size());
  for (const StageId id : network_.order()) {
    const auto supplier_waits = [&](const Link& link) -> bool { return waits[link.supplier]; };
    waits[id] = stages_[id].service.low > Steps(0) || is_capped(id) ||
                std::ranges::any_of(network_.suppliers(id), supplier_waits);
  }
  return waits;
}

void StockModel::keep_reachable(StageId id, CoverRange& range, bool beyond_limits) const {
  range.reaches =
      rule_ == LeadTimeRule::steps ? paper_reaches(id, range.longest) : carried_reaches(id);
  const bool are_too_many = range.reaches.size() > most_reaches;
  if (are_too_many) range.reaches.clear();
  merge_reaches(range.reaches);
  if (range.reaches.empty() && !are_too_many) range.lead_time_variance = 0;
  // The remedy for a cap that cannot hold may be a longer promise.
  if (!beyond_limits && !is_capped(id)) return;
  for (Reach& reach : range.reaches) reach = {reach.variance, -unlimited, range.longest};
}

/// One for each pair of blocks, or just over the most that are of use.
std::vector<Reach> StockModel::carried_reaches(StageId id) const {
  const StageStock& stage = stages_[id];
  const Steps longest_wait = inbound_range(id).high;
  const Steps longest_promise = stage.hands_on ? stage.service.high : service_limit(id);
  const auto net = [&](Steps inbound, Steps service) {
    return formula(id).net_lead_time(static_cast<double>(inbound.count()) - service.count());
  };
  std::vector<Reach> reaches;
  for (Steps inbound; inbound <= longest_wait && reaches.size() <= most_reaches;) {
    // The last block is open, since slack upstream may yet lengthen the wait.
    const Steps last_inbound = block_end(id, Time::inbound, inbound);
    for (Steps service; service <= longest_promise;) {
      const Steps last_service = std::min(block_end(id, Time::service, service), longest_promise);
      const double covered = variance(id, inbound, service);
      if (covered == 0) break;
      reaches.push_back({covered, net(inbound, last_service), net(last_inbound, service)});
      if (last_service == longest_promise) break;
      service = last_service + one_step;
    }
    if (last_inbound >= longest_wait) break;
    inbound = last_inbound + one_step;
  }
  return reaches;
}

std::vector<Reach> StockModel::paper_reaches(StageId id, double longest) const {
  const StageStock& stage = stages_[id];
  std::vector<Reach> reaches;
  for (const VarianceStep& step : stage.steps()) {
    const double start = step.start * grid_.step().count();
    if (!reaches.empty()) reaches.back().longest = start;
    reaches.push_back({step.variance, start, longest});
  }
  return reaches;
}

}  // namespace stockade::stock
