#include "base/huge_pages.hpp"

#include <cstdint>

#include "base/parallel.hpp"
#include "base/system.hpp"

namespace stockade {

void fault_in(void* start, std::size_t bytes) {
  constexpr std::size_t small_page = 4096;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % small_page;
  if (bytes < 8 * small_page) return;
  os::advise_populate(static_cast<char*>(start) + skipped,
                      (bytes - skipped) / small_page * small_page);
}

void prepare_pages(void* start, std::size_t bytes, bool all_used) {
  if (bytes < 4 * huge_page) return;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % huge_page;
  char* const first = static_cast<char*>(start) + skipped;
  const std::size_t pages = (bytes - skipped) / huge_page;
  os::advise_huge_pages(first, pages * huge_page);
  if (!all_used) return;
  parallel_ranges(pages, 4, [&](std::size_t from, std::size_t to) {
    os::advise_populate(first + from * huge_page, (to - from) * huge_page);
  });
}

}  // namespace stockade
