#pragma once

#include <cstddef>

namespace stockade {

/// A block that starts at a cache line. A large one is made of whole huge pages, one of which costs
/// less than a hundred small ones. free_block() takes the same size.
void* allocate_block(std::size_t bytes);
void free_block(void* block, std::size_t bytes);

/// While any of these exists, some large blocks that are freed are kept for the next to be asked
/// for. Aligned as they are, they would otherwise leave the heap full of holes.
class BlockReuse {
 public:
  BlockReuse();
  BlockReuse(const BlockReuse&) = delete;
  BlockReuse& operator=(const BlockReuse&) = delete;
  ~BlockReuse();
};

}  // namespace stockade
