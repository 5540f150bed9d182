#include "stock/rules/sizing.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <utility>

#include "base/parallel.hpp"
#include "model/capacity.hpp"
#include "stock/rules/calibrated_need.hpp"
#include "stock/rules/calibration.hpp"
#include "stock/rules/late_counts.hpp"
#include "stock/rules/safety_factor.hpp"
#include "stock/rules/stage_need.hpp"
#include "stock/rules/stock_curve.hpp"
#include "stock/rules/stock_surface.hpp"

namespace stockade::stock {
namespace {

/// Whether the stage is sized from the distribution of its demand over the net lead time.
bool needs_distribution(const Network& network, StageId id) {
  const StageProfile& profile = network.profile(id);
  if (!profile.serves_demand || profile.pooled.distribution == Distribution::normal) return false;
  if (!has_spread(profile.pooled.mean, profile.pooled.sd * profile.pooled.sd)) return false;
  const DemandRule rule = network.settings().demand_rule;
  return profile.target.kind == TargetKind::fill_rate || rule == DemandRule::quantile ||
         rule == DemandRule::calibrated;
}

/// With the need under lead-time variance, if any can reach the stage.
std::shared_ptr<const Sizing> tabulate(const Network& network, StageId id, const CoverRange& range,
                                       double stepped_periods, Need& need) {
  auto punctual = std::make_shared<StockCurve>(range, stepped_periods, need);
  if (range.lead_time_variance == 0) return punctual;
  return std::make_shared<StockSurface>(std::move(punctual), network.stage(id), range,
                                        network.profile(id).pooled.mean, need);
}

/// The most periods of demand that the stage's tables add up.
double longest_sum(const Network& network, StageId id, const CoverRange& range) {
  const Demand& demand = network.profile(id).pooled;
  const double variance = range.lead_time_variance;
  // The tables end up to a fifth past the longest time, and smooth sums are interpolated.
  const double longest = 1.25 * range.longest + 1;
  if (variance == 0) return longest;
  return longest + std::max(variance * std::pow(demand.mean / demand.sd, 2),
                            longest_lateness(lateness_of(network.stage(id), variance)));
}

std::shared_ptr<const Sizing> distribution_sizing(const Network& network, StageId id,
                                                  const CoverRange& range) {
  StageNeed need(network, id, longest_sum(network, id, range));
  return tabulate(network, id, range, need.stepped_periods(), need);
}

std::shared_ptr<const Sizing> calibrated_sizing(const Network& network, StageId id,
                                                const CoverRange& range,
                                                const Calibration& calibration) {
  const StageProfile& profile = network.profile(id);
  const Target nominal{profile.target.kind, calibration.nominal_level(id)};
  if (nominal.kind == TargetKind::fill_rate) {
    StageNeed independent(network, id, longest_sum(network, id, range));
    CalibratedNeed need(profile.pooled, calibration.demand(id), nominal, &independent, false);
    return tabulate(network, id, range, 0, need);
  }
  // Against demand in whole units, part of a unit of base stock saves no cycle.
  const bool counts = range.lead_time_variance == 0 && !network.outlook(id).moves &&
                      std::ranges::all_of(calibration.series(id), is_whole);
  CalibratedNeed need(profile.pooled, calibration.demand(id), nominal, nullptr, counts);
  return tabulate(network, id, range, counts ? range.longest : 0, need);
}

}  // namespace

double plain_factor(const Network& network, StageId id) {
  const StageProfile& profile = network.profile(id);
  if (!profile.serves_demand || profile.target.kind != TargetKind::service_level) return 0;
  if (network.settings().demand_rule == DemandRule::factor) return skew_aware_factor(network, id);
  return normal_factor(profile.target.level);
}

std::vector<std::shared_ptr<const Sizing>> stage_sizings(const Network& network,
                                                         const Narrowing& narrow,
                                                         bool above_history) {
  std::optional<Calibration> calibration;
  if (network.settings().demand_rule == DemandRule::calibrated)
    calibration.emplace(network, above_history);
  const auto is_calibrated = [&](StageId id) {
    const Demand& demand = network.profile(id).pooled;
    return calibration && !calibration->series(id).empty() &&
           has_spread(demand.mean, demand.sd * demand.sd);
  };
  const std::vector<StageId> sized = indices_where(network.size(), [&](StageId id) {
    return (is_calibrated(id) || needs_distribution(network, id)) &&
           !model::picks_level(network.profile(id));
  });
  if (sized.empty()) return {};
  const std::vector<CoverRange> ranges = cover_ranges(network);
  std::vector<std::shared_ptr<const Sizing>> sizings(network.size());
  std::atomic<std::size_t> begun = 0;
  parallel_for(sized.size(), 16, [&](std::size_t index) {
    const StageId id = sized[index];
    CoverRange range = ranges[id];
    narrow(id, range, static_cast<double>(begun++) / static_cast<double>(sized.size()));
    sizings[id] = is_calibrated(id) ? calibrated_sizing(network, id, range, *calibration)
                                    : distribution_sizing(network, id, range);
  });
  return sizings;
}

}  // namespace stockade::stock
