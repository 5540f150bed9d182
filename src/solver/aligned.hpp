#pragma once

#include <cstddef>
#include <vector>

#include "base/blocks.hpp"

namespace stockade::solver {

template <class Value>
struct BlockAllocator {
  using value_type = Value;  // NOLINT(readability-identifier-naming): the standard's name.

  BlockAllocator() = default;
  template <class Other>
  BlockAllocator(const BlockAllocator<Other>& /*other*/) {}

  Value* allocate(std::size_t count) {
    return static_cast<Value*>(allocate_block(count * sizeof(Value)));
  }
  void deallocate(Value* block, std::size_t count) { free_block(block, count * sizeof(Value)); }
  void construct(Value* /*place*/) {}
  void construct(Value* place, Value value) { *place = value; }
  bool operator==(const BlockAllocator& /*other*/) const { return true; }
};

/// For numbers. A vector that straddles two cache lines takes twice as long to load. New cells hold
/// anything, unless they are given a value.
template <class Value>
using Aligned = std::vector<Value, BlockAllocator<Value>>;

}  // namespace stockade::solver
