#pragma once

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <vector>

#include "base/parallel.hpp"

namespace stockade {

inline constexpr std::size_t huge_page = 2 << 20;

/// Asks for huge pages for a large block. If it will be `all_used`, all threads fault them in. With
/// a million stages, page faults otherwise take a large share of the time.
void prepare_pages(void* start, std::size_t bytes, bool all_used);

template <class Container>
void reserve_huge(Container& container, std::size_t size, bool all_used = false) {
  container.reserve(size);
  prepare_pages(container.data(), size * sizeof(*container.data()), all_used);
}

template <class Container>
Container huge(std::size_t size) {
  Container container;
  reserve_huge(container, size, true);
  container.resize(size);
  return container;
}

/// Has the system back these bytes with memory now, which is quicker than a fault for each page.
void fault_in(void* start, std::size_t bytes);

/// `size` values, each set by `fill(index, value)` on some thread. A stretch is faulted in,
/// constructed and filled by one thread, while it is in that thread's cache.
template <class Value, class Fill>
std::vector<Value> filled_in_parallel(std::size_t size, const Fill& fill) {
  const bool is_large = size * sizeof(Value) > 8 * huge_page;
  const std::size_t stretch = is_large ? huge_page / sizeof(Value) : light_grain / 4;
  std::vector<Value> values;
  reserve_huge(values, size);
  Value* const start = values.data();
  std::mutex growing;
  parallel_in_turn(size, size > light_grain ? stretch : light_grain,
                   [&](std::size_t first, std::size_t last) {
                     fault_in(start + first, (last - first) * sizeof(Value));
                     {
                       const std::scoped_lock lock(growing);
                       values.resize(std::max(values.size(), last));
                     }
                     for (std::size_t index = first; index < last; ++index)
                       fill(index, start[index]);
                   });
  return values;
}

}  // namespace stockade
