#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace stockade::stock {

/// The entry at or below `value` that has another after it, or else the first. Entries rise.
inline std::size_t entry_below(std::span<const double> entries, double value) {
  const auto next = std::upper_bound(entries.begin() + 1, entries.end() - 1, value);
  return static_cast<std::size_t>(next - entries.begin()) - 1;
}

/// The same, by steps from an earlier answer.
inline std::size_t entry_below(std::span<const double> entries, double value, std::size_t near) {
  while (near > 0 && value < entries[near]) --near;
  while (near + 2 < entries.size() && value >= entries[near + 1]) ++near;
  return near;
}

/// From `low` at a share of 0 to `high` at 1. It never passes `high`, which rounding might.
inline double rising_between(double low, double high, double share) {
  return std::min(low + share * (high - low), high);
}

}  // namespace stockade::stock
