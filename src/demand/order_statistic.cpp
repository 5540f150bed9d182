// One step of Floyd and Rivest's selection: a sample gives a pivot a little below the value sought,
// and a pass without branches sets aside all that is smaller.

#include "demand/order_statistic.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace stockade::demand {
namespace {

constexpr std::size_t sample_size = 64;

double selected(std::span<double> values, std::size_t rank) {
  std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(rank));
  return values[rank];
}

double pivot_below(std::span<const double> values, std::size_t rank) {
  std::array<double, sample_size> sample{};
  for (std::size_t at = 0; at < sample_size; ++at)
    sample[at] = values[at * values.size() / sample_size];
  const double share = static_cast<double>(rank) / static_cast<double>(values.size());
  const double deviation = std::sqrt(sample_size * share * (1 - share));
  const double place = sample_size * share - 2 * deviation - 1;
  return selected(sample, static_cast<std::size_t>(std::max(place, 0.0)));
}

}  // namespace

double order_statistic(std::span<double> values, std::size_t rank) {
  if (values.size() < 4 * sample_size) return selected(values, rank);
  const double pivot = pivot_below(values, rank);
  std::size_t large = 0;
  for (double& value : values) {
    const bool is_large = value >= pivot;
    std::swap(value, values[large]);
    large += static_cast<std::size_t>(is_large);
  }
  const std::size_t small = values.size() - large;
  return rank < small ? selected(values.subspan(large), rank)
                      : selected(values.first(large), rank - small);
}

}  // namespace stockade::demand
