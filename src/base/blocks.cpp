#include "base/blocks.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <new>

#include "base/huge_pages.hpp"
#include "base/system.hpp"

namespace stockade {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t least_large_block = 400 << 10;
constexpr std::size_t most_kept_bytes = 64 << 20;

struct KeptBlock {
  void* start = nullptr;
  std::size_t bytes = 0;
};

/// The newest last.
struct KeptBlocks {
  std::mutex mutex;
  std::array<KeptBlock, most_kept_bytes / huge_page> blocks;
  std::size_t count = 0;
  std::size_t bytes = 0;
  int users = 0;

  void* take(std::size_t at) {
    const KeptBlock taken = blocks[at];
    std::copy(blocks.data() + at + 1, blocks.data() + count--, blocks.data() + at);
    bytes -= taken.bytes;
    return taken.start;
  }
} kept_blocks;

std::size_t in_whole_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) / huge_page * huge_page;
}

void free_large(void* block) { ::operator delete (block, std::align_val_t{huge_page}); }

}  // namespace

void* allocate_block(std::size_t bytes) {
  if (bytes < least_large_block) return ::operator new (bytes, std::align_val_t{cache_line});
  bytes = in_whole_pages(bytes);
  {
    const std::scoped_lock lock(kept_blocks.mutex);
    for (std::size_t at = kept_blocks.count; at-- > 0;) {
      if (kept_blocks.blocks[at].bytes == bytes) return kept_blocks.take(at);
    }
  }
  void* const block = ::operator new (bytes, std::align_val_t{huge_page});
  os::advise_huge_pages(block, bytes);
  return block;
}

void free_block(void* block, std::size_t bytes) {
  if (bytes < least_large_block) return ::operator delete (block, std::align_val_t{cache_line});
  bytes = in_whole_pages(bytes);
  const std::scoped_lock lock(kept_blocks.mutex);
  if (kept_blocks.users == 0 || bytes > most_kept_bytes / 4) return free_large(block);
  while (kept_blocks.bytes + bytes > most_kept_bytes) free_large(kept_blocks.take(0));
  kept_blocks.blocks[kept_blocks.count++] = {block, bytes};
  kept_blocks.bytes += bytes;
}

BlockReuse::BlockReuse() {
  const std::scoped_lock lock(kept_blocks.mutex);
  ++kept_blocks.users;
}

BlockReuse::~BlockReuse() {
  const std::scoped_lock lock(kept_blocks.mutex);
  if (--kept_blocks.users > 0) return;
  while (kept_blocks.count > 0) free_large(kept_blocks.take(0));
}

}  // namespace stockade
