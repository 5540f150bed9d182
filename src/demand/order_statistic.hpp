#pragma once

#include <cstddef>
#include <span>

namespace stockade::demand {

/// The value that would stand at `rank` if they were sorted. It is quickest for a high rank, and
/// leaves the values in any order. None may be NaN.
double order_statistic(std::span<double> values, std::size_t rank);

}  // namespace stockade::demand
