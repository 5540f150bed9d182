#include "read/network/key_index.hpp"

#include <bit>
#include <functional>

#include "base/huge_pages.hpp"
#include "base/prefetch.hpp"

namespace stockade::read {
namespace {

std::uint32_t hash_key(std::string_view key) { return std::hash<std::string_view>()(key); }

}  // namespace

std::size_t KeyIndex::probe(std::string_view wanted, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
    const Slot& slot = slots_[at];
    if (slot.id == vacant || (slot.hash == hash && key(slot.id) == wanted)) return at;
  }
}

void KeyIndex::fetch(std::string_view key) const {
  prefetch(slots_[hash_key(key) & (slots_.size() - 1)]);
}

void KeyIndex::reserve(std::size_t keys) {
  starts_.reserve(keys + 1);
  if (2 * keys > slots_.size()) grow(std::bit_ceil(2 * keys));
}

void KeyIndex::grow(std::size_t count) {
  auto slots = huge<std::vector<Slot>>(count);
  const std::size_t mask = slots.size() - 1;
  for (const Slot& slot : slots_) {
    if (slot.id == vacant) continue;
    std::size_t at = slot.hash & mask;
    while (slots[at].id != vacant) at = (at + 1) & mask;
    slots[at] = slot;
  }
  slots_ = std::move(slots);
}

std::pair<std::uint32_t, bool> KeyIndex::add(std::string_view key) {
  if (size() * std::size_t{2} >= slots_.size()) grow(2 * slots_.size());
  const std::uint32_t hash = hash_key(key);
  Slot& slot = slots_[probe(key, hash)];
  if (slot.id != vacant) return {slot.id, false};
  slot = {hash, size()};
  bytes_ += key;
  starts_.push_back(bytes_.size());
  return {slot.id, true};
}

std::optional<std::uint32_t> KeyIndex::find(std::string_view key) const {
  const std::uint32_t id = slots_[probe(key, hash_key(key))].id;
  return id == vacant ? std::nullopt : std::optional(id);
}

}  // namespace stockade::read
