#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace stockade {

/// Groups of the numbers from 0, each named by its lowest member.
class DisjointSets {
 public:
  using Member = std::uint32_t;

  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  Member find(Member member) {
    while (parents_[member] != member) {
      member = parents_[member] = parents_[parents_[member]];
    }
    return member;
  }

  /// False if the two were in one group already.
  bool join(Member first, Member second) {
    first = find(first);
    second = find(second);
    parents_[std::max(first, second)] = std::min(first, second);
    return first != second;
  }

 private:
  std::vector<Member> parents_;
};

}  // namespace stockade
