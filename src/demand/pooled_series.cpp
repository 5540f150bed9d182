#include "demand/pooled_series.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/huge_pages.hpp"
#include "demand/series.hpp"
#include "model/forecast/outlooks.hpp"
#include "model/walks.hpp"

namespace stockade::demand {
namespace {

/// A part that is missing in some period counts at its mean there. The period stays a gap only if
/// every part is missing.
void add_part(std::span<double> swings, std::span<const double> part, double mean, double units) {
  if (!std::isnan(sum_of(part)) && !std::isnan(sum_of(swings))) {
    for (std::size_t period = 0; period < part.size(); ++period)
      swings[period] += units * (part[period] - mean);
    return;
  }
  for (std::size_t period = 0; period < part.size(); ++period) {
    if (std::isnan(part[period])) continue;
    if (std::isnan(swings[period])) swings[period] = 0;
    swings[period] += units * (part[period] - mean);
  }
}

/// The same for the first part.
void start_with(std::span<double> swings, std::span<const double> part, double mean, double units) {
  for (std::size_t period = 0; period < part.size(); ++period)
    swings[period] = units * (part[period] - mean);
  std::ranges::fill(swings.subspan(part.size()), NAN);
}

/// What a series has of `count` periods from `first` on.
template <class Value>
std::span<Value> slice(std::span<Value> series, std::size_t first, std::size_t count) {
  first = std::min(first, series.size());
  return series.subspan(first, std::min(count, series.size() - first));
}

}  // namespace

PooledSeries::PooledSeries(const Network& network) : stages_(network.size()) {
  parallel_for(network.size(), 256, [&](StageId id) { take_own(network, id); });
  const std::vector<std::size_t> starts = lay_out(network);
  std::size_t periods = 0;
  for (const Entry& entry : stages_) periods = std::max(periods, entry.series.size());
  // Periods are independent, so threads can share even a network that is all one.
  constexpr std::size_t least_values_to_share = 1 << 18;
  const std::size_t length = sums_.size() < least_values_to_share
                                 ? periods
                                 : std::max<std::size_t>(periods / thread_count() + 1, 128);
  parallel_in_turn(periods, length, [&](std::size_t first, std::size_t last) {
    model::walk_upstream(network, [&](StageId id) {
      const std::span<double> sums(sums_.data() + starts[id], sums_.data() + starts[id + 1]);
      if (first < sums.size()) pool(network, id, first, slice(sums, first, last - first));
    });
  });
}

/// Gives each stage that supplies others its room in `sums_`, and returns where that starts.
std::vector<std::size_t> PooledSeries::lay_out(const Network& network) {
  std::vector<std::size_t> lengths(network.size());
  model::walk_upstream(network, [&](StageId id) {
    lengths[id] = stages_[id].own.size();
    for (const Link& link : network.customers(id)) {
      lengths[id] = std::max(lengths[id], lengths[link.customer]);
      stages_[id].unseen_variance += link.quantity * link.quantity * unseen_variance(link.customer);
    }
  });
  std::vector<std::size_t> starts(network.size() + 1);
  for (StageId id = 0; id < network.size(); ++id)
    starts[id + 1] = starts[id] + (network.customers(id).empty() ? 0 : lengths[id]);
  reserve_huge(sums_, starts.back(), true);
  sums_.resize(starts.back());
  for (StageId id = 0; id < network.size(); ++id) {
    stages_[id].series = network.customers(id).empty()
                             ? stages_[id].own
                             : std::span<const double>(sums_).subspan(starts[id], lengths[id]);
  }
  return starts;
}

void PooledSeries::take_own(const Network& network, StageId id) {
  const StageProfile& profile = network.profile(id);
  const auto& history = network.stage(id).history;
  Entry& entry = stages_[id];
  if (!profile.customer_facing) return;
  if (!history || series_moments(history->quantity).count < 2 ||
      model::has_error_apart_from_history(network.stage(id), network.outlook(id))) {
    entry.unseen_variance = profile.own.sd * profile.own.sd;
  } else if (is_as_sold(*history, profile.own)) {
    entry.own = history->quantity;
  } else {
    entry.own = entry.restated = demand_series(*history, profile.own);
  }
}

/// `sums` are the stage's from the period `first` on.
void PooledSeries::pool(const Network& network, StageId id, std::size_t first,
                        std::span<double> sums) const {
  auto* add = start_with;
  const auto take = [&](std::span<const double> series, double mean, double units) {
    if (!series.empty())
      std::exchange(add, add_part)(sums, slice(series, first, sums.size()), mean, units);
  };
  take(stages_[id].own, network.profile(id).own.mean, 1);
  for (const Link& link : network.customers(id))
    take(of(link.customer), network.profile(link.customer).pooled.mean, link.quantity);
  const double mean = network.profile(id).pooled.mean;
  for (double& value : sums) value += mean;
}

}  // namespace stockade::demand
