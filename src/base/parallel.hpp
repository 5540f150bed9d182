#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "stockade/threads.hpp"

namespace stockade {

/// The grain of a loop that spends some tens of nanoseconds on an index, as on a row or a stage.
inline constexpr std::size_t light_grain = 3072;

/// How many threads a loop started here may use.
int thread_count();

/// Calls `body(first, last)` on disjoint ranges that cover [0, count). A count of up to `grain`
/// runs on the calling thread, so small models never pay for starting threads.
void parallel_ranges(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body);

/// Calls `body(index)` for each index in [0, count).
template <class Body>
void parallel_for(std::size_t count, std::size_t grain, const Body& body) {
  parallel_ranges(count, grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t index = first; index < last; ++index) body(index);
  });
}

/// The same, but each range is `grain` long or the last, and they are handed out in rising order.
void parallel_in_turn(std::size_t count, std::size_t grain,
                      const std::function<void(std::size_t, std::size_t)>& body);

/// Calls `make(index, text)` for each index in [0, count) on any thread, and then `use(text)` in
/// the order of the indices. Only a few texts exist at a time, and each is empty when it is to be
/// made.
void parallel_texts(std::size_t count, const std::function<void(std::size_t, std::string&)>& make,
                    const std::function<void(const std::string&)>& use);

/// Runs the tasks side by side, if the `size` of their work is above `light_grain`.
template <class... Tasks>
void side_by_side(std::size_t size, const Tasks&... tasks) {
  const std::array<std::function<void()>, sizeof...(tasks)> all{std::cref(tasks)...};
  parallel_in_turn(all.size(), size > light_grain ? 1 : all.size(),
                   [&](std::size_t first, std::size_t last) {
                     for (std::size_t task = first; task < last; ++task) all[task]();
                   });
}

std::vector<std::uint32_t> joined(const std::vector<std::vector<std::uint32_t>>& lists);

/// The indices in [0, count) that pass a quick test, rising.
template <class Test>
std::vector<std::uint32_t> indices_where(std::size_t count, const Test& test) {
  constexpr std::size_t grain = 4 * light_grain;
  std::vector<std::vector<std::uint32_t>> found(count / grain + 1);
  parallel_in_turn(count, grain, [&](std::size_t first, std::size_t last) {
    std::vector<std::uint32_t> own;
    for (auto index = static_cast<std::uint32_t>(first); index < last; ++index) {
      if (test(index)) own.push_back(index);
    }
    found[first / grain] = std::move(own);
  });
  return joined(found);
}

/// Stable, and so the same on any thread count.
template <class Iterator, class Less>
void parallel_sort(Iterator first, Iterator last, const Less& less) {
  constexpr std::ptrdiff_t most_alone = 50'000;
  if (last - first <= most_alone) {
    std::stable_sort(first, last, less);
    return;
  }
  const Iterator middle = first + (last - first) / 2;
  parallel_for(2, 1, [&](std::size_t half) {
    half == 0 ? parallel_sort(first, middle, less) : parallel_sort(middle, last, less);
  });
  std::inplace_merge(first, middle, last, less);
}

}  // namespace stockade
