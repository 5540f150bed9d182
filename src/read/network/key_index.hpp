#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stockade::read {

/// Numbers distinct byte strings from 0, in a flat hash table.
class KeyIndex {
 public:
  /// The key's number, and whether it is new.
  std::pair<std::uint32_t, bool> add(std::string_view key);
  std::optional<std::uint32_t> find(std::string_view key) const;
  /// Asks for the key's slot to be brought into the cache.
  void fetch(std::string_view key) const;
  void reserve(std::size_t keys);
  std::uint32_t size() const { return starts_.size() - 1; }
  std::string_view key(std::uint32_t id) const {
    return {bytes_.data() + starts_[id], starts_[id + 1] - starts_[id]};
  }

 private:
  static constexpr std::uint32_t vacant = UINT32_MAX;
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t id = vacant;
  };

  std::size_t probe(std::string_view key, std::uint32_t hash) const;
  void grow(std::size_t count);

  std::string bytes_;
  std::vector<std::size_t> starts_{0};
  std::vector<Slot> slots_ = std::vector<Slot>(16);
};

}  // namespace stockade::read
