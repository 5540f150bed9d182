#include "base/parallel.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

namespace stockade {

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0) {
    work();
    return;
  }
  tbb::task_arena(std::min(threads, thread_count())).execute(work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

void parallel_ranges(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= grain) {
    body(0, count);
    return;
  }
  // Isolation keeps a waiting thread from picking up a long task of an enclosing loop.
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain),
                      [&](const auto& range) { body(range.begin(), range.end()); });
  });
}

void parallel_in_turn(std::size_t count, std::size_t grain,
                      const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= grain) {
    body(0, count);
    return;
  }
  std::atomic<std::size_t> next = 0;
  const std::size_t workers = std::min<std::size_t>(thread_count(), (count - 1) / grain + 1);
  parallel_for(workers, 1, [&](std::size_t /*worker*/) {
    try {
      for (std::size_t first = 0; (first = next.fetch_add(grain)) < count;)
        body(first, std::min(first + grain, count));
    } catch (...) {
      next = count;
      throw;
    }
  });
}

void parallel_texts(std::size_t count, const std::function<void(std::size_t, std::string&)>& make,
                    const std::function<void(const std::string&)>& use) {
  // Aligned, so that no two threads write to one cache line.
  struct alignas(64) Slot {
    std::string text;
  };
  constexpr std::size_t most_alone = 2;
  std::vector<Slot> slots(count <= most_alone ? 1 : 2 * thread_count());
  const auto fill = [&](std::size_t index) {
    std::string& text = slots[index % slots.size()].text;
    text.clear();
    make(index, text);
    return &text;
  };
  if (count <= most_alone) {
    for (std::size_t index = 0; index < count; ++index) use(*fill(index));
    return;
  }
  std::size_t next = 0;
  const auto hand_out = [&](tbb::flow_control& control) {
    if (next == count) control.stop();
    return next++;
  };
  using Mode = tbb::filter_mode;
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_pipeline(slots.size(),
                           tbb::make_filter<void, std::size_t>(Mode::serial_in_order, hand_out) &
                               tbb::make_filter<std::size_t, std::string*>(Mode::parallel, fill) &
                               tbb::make_filter<std::string*, void>(
                                   Mode::serial_in_order, [&](std::string* text) { use(*text); }));
  });
}

std::vector<std::uint32_t> joined(const std::vector<std::vector<std::uint32_t>>& lists) {
  std::size_t count = 0;
  for (const auto& list : lists) count += list.size();
  std::vector<std::uint32_t> all;
  all.reserve(count);
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

}  // namespace stockade
