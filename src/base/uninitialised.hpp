#pragma once

#include <memory>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

namespace stockade {

template <class Value>
struct IdleAllocator : std::allocator<Value> {
  static_assert(std::is_trivially_copyable_v<Value>);

  IdleAllocator() = default;
  template <class Other>
  IdleAllocator(const IdleAllocator<Other>& /*other*/) {}

  void construct(Value* /*place*/) {}
  template <class Source>
  void construct(Value* place, Source&& source) {
    ::new (place) Value(std::forward<Source>(source));
  }
};

/// Growing it writes nothing, so the threads that fill it are the first to touch its pages.
template <class Value>
using Uninitialised = std::vector<Value, IdleAllocator<Value>>;

}  // namespace stockade
