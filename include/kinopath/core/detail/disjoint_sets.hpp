#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace kinopath::detail {

/// Numbers, in sets that only merge. A set is known by its least member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size = 0) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0U); }

  /// The next number, in a set of its own.
  std::uint32_t add() { return parents_.emplace_back(static_cast<std::uint32_t>(parents_.size())); }

  [[nodiscard]] std::uint32_t find(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  /// Whether they were apart.
  bool join(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace kinopath::detail
