#include "stock/rules/stock_surface.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "stock/rules/table_place.hpp"

namespace stockade::stock {
namespace {

/// Times this far apart leave an interpolation error of about 0.1% of a deviation.
constexpr double time_spacing = 0.17;
/// For a stage that can cover too many variances to give each a row.
constexpr double variance_ratio = 1.2;
constexpr double most_variance_rows = 48;

/// Adds the times after `low` and up to `high`, as close as the time step can tell apart.
void subdivide(std::vector<double>& times, double low, double high, const CoverRange& range) {
  const bool has_fractions = range.step != std::round(range.step);
  while (has_fractions && low < high) {
    const double gap = time_spacing * std::max(low, std::sqrt(range.least_variance));
    low += range.step * std::max(std::floor(gap / range.step), 1.0);
    if (low < high - 1e-9) times.push_back(low);
  }
  times.push_back(high);
}

/// Whole periods from the stage's own time, which it most often covers.
std::vector<double> surface_times(const CoverRange& range) {
  const auto gap = [&](double time) { return std::max(std::floor(time_spacing * time), 1.0); };
  std::vector<double> wholes;
  for (double time = range.own_time; time > 1e-9;) {
    wholes.push_back(time);
    time -= gap(time / (1 + time_spacing));
  }
  wholes.push_back(0);
  std::ranges::reverse(wholes);
  while (wholes.size() < 2 || wholes.back() < range.longest - 1e-9) {
    wholes.push_back(wholes.back() + gap(wholes.back()));
  }
  std::vector<double> times{0};
  for (std::size_t at = 1; at < wholes.size(); ++at)
    subdivide(times, wholes[at - 1], wholes[at], range);
  return times;
}

/// From the least variance to the most, each up to `variance_ratio` times the one before if the
/// rows allow.
std::vector<Reach> geometric_rows(const CoverRange& range) {
  const double most = range.lead_time_variance;
  const double least = std::max(range.least_variance, 1e-4 * most);
  const double ratios = std::log(most / least) / std::log(variance_ratio);
  const auto steps = static_cast<int>(std::min(std::ceil(ratios), most_variance_rows - 1));
  std::vector<Reach> rows;
  for (int row = 0; row <= steps; ++row) {
    const double share = row == steps ? 1 : static_cast<double>(row) / steps;
    rows.push_back({least * std::pow(most / least, share), -range.most_slack, range.longest});
  }
  return rows;
}

/// The cost formula takes a period's mean demand off the stock for each period of slack, but a late
/// delivery still meets lumps. This is the stock from which that leaves enough, at the most slack
/// that needs any. It is no less than the stock `without_slack`.
double stock_before_slack(Need& need, const LateTime& late, double mean, double most_slack,
                          double without_slack) {
  const auto raised = [&](double slack, double stock) {
    const double periods = -slack;
    need.raise({&periods, 1}, late, {&stock, 1});
    return stock;
  };
  const auto needs_stock = [&](double slack) { return raised(slack, mean * slack) > mean * slack; };
  double low = without_slack / mean;
  double high = std::min(most_slack, 20 * late.deviation());
  if (high <= low) return raised(high, without_slack);
  if (!needs_stock(low)) return without_slack;
  if (const double stock = raised(high, mean * high); stock > mean * high) return stock;
  for (int halving = 0; halving < 10; ++halving) {
    const double middle = std::midpoint(low, high);
    (needs_stock(middle) ? low : high) = middle;
  }
  return mean * high;
}

}  // namespace

StockSurface::StockSurface(std::shared_ptr<const Sizing> punctual, const Stage& stage,
                           const CoverRange& range, double mean, Need& need)
    : punctual_(std::move(punctual)), times_(surface_times(range)) {
  const std::vector<Reach> rows = range.reaches.empty() ? geometric_rows(range) : range.reaches;
  stocks_.reserve(times_.size() * rows.size());
  // Each row starts from the one before, which is both its floor and close to it.
  std::vector<double> stocks(times_.size());
  for (const Reach& row : rows) {
    const LateTime late(lateness_of(stage, row.variance));
    const std::size_t first = entry_below(times_, row.shortest + 1e-9);
    const std::size_t count = std::max(entry_below(times_, row.longest - 1e-9), first) + 2 - first;
    need.raise(std::span(times_).subspan(first, count), late,
               std::span(stocks).subspan(first, count));
    if (row.shortest < 0 && range.most_slack > 0) {
      stocks[0] = stock_before_slack(need, late, mean, range.most_slack, stocks[0]);
    }
    for (std::size_t at = 1; at < stocks.size(); ++at) {
      stocks[at] = std::max(stocks[at], stocks[at - 1]);
    }
    variances_.push_back(row.variance);
    stocks_.insert(stocks_.end(), stocks.begin(), stocks.end());
  }
}

inline double StockSurface::late_stock(double net_lead_time, double lead_time_variance,
                                       double punctual, std::size_t row, std::size_t column) const {
  const double along = (net_lead_time - times_[column]) / (times_[column + 1] - times_[column]);
  const auto stock_in = [&](std::size_t entry) {
    if (entry == 0) return punctual;
    const double* pair = &stocks_[(entry - 1) * times_.size() + column];
    return std::max(punctual, along < 1 ? rising_between(pair[0], pair[1], along)
                                        : pair[1] * std::sqrt(net_lead_time / times_.back()));
  };
  const double low = variances_[row];
  const double high = variances_[row + 1];
  if (lead_time_variance == low) return stock_in(row);
  if (lead_time_variance >= high) return stock_in(row + 1) * std::sqrt(lead_time_variance / high);
  // Variances add, so the square of the stock is close to linear in them.
  const double share = (lead_time_variance - low) / (high - low);
  const double below = stock_in(row);
  const double above = stock_in(row + 1);
  const double between = std::sqrt((1 - share) * below * below + share * above * above);
  return below < above ? std::clamp(between, below, above) : below;
}

double StockSurface::safety_stock(double net_lead_time, double lead_time_variance) const {
  const double punctual = punctual_->safety_stock(net_lead_time, 0);
  if (lead_time_variance == 0) return punctual;
  return late_stock(net_lead_time, lead_time_variance, punctual,
                    entry_below(variances_, lead_time_variance),
                    entry_below(times_, net_lead_time));
}

void StockSurface::safety_stocks(std::span<const double> net_lead_times,
                                 const double* lead_time_variances, double* stocks) const {
  punctual_->safety_stocks(net_lead_times, lead_time_variances, stocks);
  std::size_t row = entry_below(variances_, lead_time_variances[0]);
  std::size_t column = entry_below(times_, net_lead_times.front());
  for (std::size_t at = 0; at < net_lead_times.size(); ++at) {
    if (lead_time_variances[at] == 0) continue;
    row = entry_below(variances_, lead_time_variances[at], row);
    column = entry_below(times_, net_lead_times[at], column);
    stocks[at] = late_stock(net_lead_times[at], lead_time_variances[at], stocks[at], row, column);
  }
}

}  // namespace stockade::stock
