#include "base/huge_pages.hpp"

#include <cstdint>
#include <new>

#include "base/parallel.hpp"
#include "base/system.hpp"

namespace stockade {
namespace {

constexpr std::size_t page = 2 << 20;

std::size_t block_alignment(std::size_t bytes) {
  constexpr std::size_t cache_line = 64;
  return bytes < page / 2 ? cache_line : page;
}

}  // namespace

void* allocate_block(std::size_t bytes) {
  const std::size_t alignment = block_alignment(bytes);
  const std::size_t whole = (bytes + alignment - 1) / alignment * alignment;
  void* const block = ::operator new (whole, std::align_val_t{alignment});
  if (alignment == page) os::advise_huge_pages(block, whole);
  return block;
}

void free_block(void* block, std::size_t bytes) {
  ::operator delete (block, std::align_val_t{block_alignment(bytes)});
}

void fault_in(void* start, std::size_t bytes) {
  constexpr std::size_t small_page = 4096;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % small_page;
  if (bytes < 8 * small_page) return;
  os::advise_populate(static_cast<char*>(start) + skipped,
                      (bytes - skipped) / small_page * small_page);
}

void prepare_pages(void* start, std::size_t bytes, bool all_used) {
  if (bytes < 4 * page) return;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % page;
  char* const first = static_cast<char*>(start) + skipped;
  const std::size_t pages = (bytes - skipped) / page;
  os::advise_huge_pages(first, pages * page);
  if (!all_used) return;
  parallel_ranges(pages, 4, [&](std::size_t from, std::size_t to) {
    os::advise_populate(first + from * page, (to - from) * page);
  });
}

}  // namespace stockade
