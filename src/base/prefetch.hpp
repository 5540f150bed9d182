#pragma once

#include <algorithm>
#include <cstddef>

namespace stockade {

/// How many turns of a loop ahead a value is asked for. Memory takes about that long to answer.
inline constexpr std::size_t fetch_distance = 32;

template <class Value>
void prefetch_one(const Value& value) {
  constexpr std::size_t cache_line = 64;
  const char* const first = reinterpret_cast<const char*>(&value);
  for (std::size_t byte = 0; byte < sizeof value; byte += cache_line)
    __builtin_prefetch(first + byte);
  if constexpr (sizeof value > alignof(Value)) __builtin_prefetch(first + sizeof value - 1);
}

/// Asks for the values to be brought into the cache.
template <class... Values>
void prefetch(const Values&... values) {
  (prefetch_one(values), ...);
}

/// The element that a loop at `index` should now ask for.
template <class Values>
const auto& ahead_of(const Values& values, std::size_t index) {
  return values[std::min(index + fetch_distance, values.size() - 1)];
}

/// Calls `visit` with each element, and `fetch` with it some turns earlier.
template <class Iterator, class Fetch, class Visit>
void visit_fetching(Iterator first, Iterator last, const Fetch& fetch, const Visit& visit) {
  constexpr auto distance = static_cast<std::ptrdiff_t>(fetch_distance);
  for (; first != last; ++first) {
    if (last - first > distance) fetch(first[distance]);
    visit(*first);
  }
}

}  // namespace stockade
