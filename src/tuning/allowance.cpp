#include "tuning/allowance.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "base/parallel.hpp"
#include "base/special_functions.hpp"
#include "demand/order_statistic.hpp"
#include "demand/pooled_series.hpp"
#include "demand/resampling.hpp"
#include "demand/series.hpp"
#include "model/settings.hpp"
#include "model/shared_limits.hpp"
#include "simulation/random.hpp"
#include "stock/stock_model.hpp"

namespace stockade::tuning {
namespace {

constexpr std::size_t fewest_windows = 2000;

/// Lots, queues and late deliveries are the tuning's to size for, so both sides leave them out.
Network without_lots_and_lateness(const Network& network) {
  NetworkData data = model::with_own_targets(network);
  data.problems.clear();
  data.options.strict = false;
  data.options.refuse_unfit = false;
  data.options.time_step = 1;
  for (StageId id = 0; id < network.size(); ++id) {
    Stage& stage = data.stages[id];
    if (network.profile(id).pooled.mean > 0) stage.moq = stage.order_multiple = 0;
    stage.lead_time_sd = 0;
    stage.capacity = INFINITY;
  }
  return Network(std::move(data));
}

/// Shuffled starts of blocks, equally many in each period of a history.
std::vector<std::uint32_t> block_starts(std::size_t periods, std::size_t block) {
  const std::size_t stride = std::max<std::size_t>(periods * block / (4 * fewest_windows), 1);
  std::vector<std::uint32_t> starts;
  for (std::uint64_t round = 0; starts.size() * block + 1 < fewest_windows; ++round) {
    const auto earlier = std::ssize(starts);
    for (std::size_t start = 0; start < periods; start += stride) starts.push_back(start);
    std::ranges::sort(starts.begin() + earlier, starts.end(), {}, [&](std::uint32_t start) {
      return simulation::scramble(start + (round << 32));
    });
  }
  return starts;
}

/// Histories of one length share their shuffle.
class BlockSampler {
 public:
  /// Cumulative demand along the blocks.
  std::vector<double> totals(std::span<const double> series, std::size_t block) {
    std::vector<std::uint32_t>& starts = starts_[{series.size(), block}];
    if (starts.empty()) starts = block_starts(series.size(), block);
    std::vector<double> totals(starts.size() * block + 1);
    std::size_t at = 0;
    double total = 0;
    for (std::size_t period : starts) {
      for (std::size_t taken = 0; taken < block; ++taken) {
        totals[++at] = total += series[period];
        if (++period == series.size()) period = 0;
      }
    }
    return totals;
  }

 private:
  std::map<std::pair<std::size_t, std::size_t>, std::vector<std::uint32_t>> starts_;
};

/// The base stock that the target needs for so many periods of this demand.
double resampled_need(std::span<const double> totals, std::size_t periods, std::size_t review,
                      const Target& target) {
  periods = std::min(periods, totals.size() / 2);
  std::vector<double> sums(totals.size() - periods);
  for (std::size_t at = 0; at < sums.size(); ++at) sums[at] = totals[at + periods] - totals[at];
  if (target.kind == TargetKind::service_level) {
    return demand::order_statistic(
        sums, static_cast<std::size_t>(target.level * static_cast<double>(sums.size())));
  }
  const std::size_t before = periods - std::min(review, periods);
  const auto excess = [&](double stock) {
    double late = 0;
    for (std::size_t at = 0; at < sums.size(); ++at) {
      const double earlier = totals[at + before] - totals[at];
      late += std::max(sums[at], stock) - std::max(earlier, stock) -
              (1 - target.level) * (sums[at] - earlier);
    }
    return late;
  };
  return falling_root(excess, std::max(std::ranges::max(sums), 1e-300));
}

/// Each stage's net lead time in whole periods, which is the only time that the rule is asked for.
std::vector<StagePlan> in_whole_periods(const Plan& plan) {
  std::vector<StagePlan> stages(plan.stages.size());
  for (StageId id = 0; id < stages.size(); ++id) {
    stages[id].net_lead_time = std::max(std::round(plan.stages[id].net_lead_time), 1.0);
  }
  return stages;
}

class Allowances {
 public:
  explicit Allowances(const Plan& plan)
      : plan_(plan),
        whole_(in_whole_periods(plan)),
        calibrated_(without_lots_and_lateness(plan.network),
                    {.planned = whole_, .above_history = true}),
        resampling_(plan.network),
        pooled_(plan.network) {}

  double of(StageId id, BlockSampler& sampler) const {
    const Stage& stage = plan_.network.stage(id);
    const StageProfile& profile = plan_.network.profile(id);
    const StagePlan& planned = plan_.stages[id];
    const double time = planned.net_lead_time;
    const double held = planned.safety_stock;
    if (time <= 0 || !stage.stocking || (held <= 0 && !profile.customer_facing)) return 0;
    const std::vector<double> series =
        demand::without_gaps({pooled_.of(id).begin(), pooled_.of(id).end()});
    if (series.size() < 2) return 0;
    const double mean = profile.pooled.mean;
    const double periods = whole_[id].net_lead_time;
    const double rule = calibrated_.formula(id).needed_stock(periods, 0);
    const double seen = seen_need(id, series, periods, sampler);
    double allowance = std::max(rule - seen, 0.0) * std::sqrt(std::min(time / periods, 1.0));
    // A supplier that holds less than its customers' target would need gets as much less.
    if (!profile.customer_facing) allowance *= held / std::max(held, seen);
    const auto units = [&](const StockAmount& limit) {
      return limit.value * (limit.is_cover ? mean : 1);
    };
    // What a floor adds to the tuned stock counts as allowance already.
    if (stage.min_safety_stock &&
        held <= units(*stage.min_safety_stock) + 1e-6 * planned.base_stock) {
      allowance = std::clamp(rule - held, 0.0, allowance);
    }
    return stage.max_safety_stock
               ? std::clamp(units(*stage.max_safety_stock) - held, 0.0, allowance)
               : allowance;
  }

 private:
  /// The safety stock that the demand of the tuning needs.
  double seen_need(StageId id, std::span<const double> series, double periods,
                   BlockSampler& sampler) const {
    const StageProfile& profile = plan_.network.profile(id);
    const std::size_t block = std::max<std::size_t>(resampling_.blocks(id).length, 1);
    const double review = std::max(std::round(plan_.network.stage(id).review_period), 1.0);
    const double base_stock =
        resampled_need(sampler.totals(series, block), static_cast<std::size_t>(periods),
                       static_cast<std::size_t>(review), profile.target);
    const double from_history = base_stock - profile.pooled.mean * periods;
    if (pooled_.unseen_variance(id) == 0) return from_history;
    const double factor = normal_quantile(std::max(profile.target.level, 0.5));
    return std::hypot(std::max(from_history, 0.0),
                      factor * std::sqrt(pooled_.unseen_variance(id) * periods));
  }

  const Plan& plan_;
  std::vector<StagePlan> whole_;
  stock::StockModel calibrated_;
  demand::BlockResampling resampling_;
  demand::PooledSeries pooled_;
};

}  // namespace

std::vector<double> unseen_allowances(const Plan& plan) {
  const Network& network = plan.network;
  std::vector<double> stocks(network.size());
  if (network.settings().demand_rule != DemandRule::calibrated || !network.has_history()) {
    return stocks;
  }
  const Allowances allowances(plan);
  parallel_ranges(stocks.size(), 64, [&](std::size_t first, std::size_t last) {
    BlockSampler sampler;
    for (auto id = static_cast<StageId>(first); id < last; ++id) {
      const double stock = allowances.of(id, sampler);
      // Two whole numbers differ by a whole number, whatever the rounding of the means between.
      const double slack = 1e-6 * std::max(stock, network.profile(id).pooled.sd);
      stocks[id] = std::abs(stock - std::round(stock)) < slack ? std::round(stock) : stock;
    }
  });
  return stocks;
}

}  // namespace stockade::tuning
