#pragma once

// A radix heap (after Ahuja, Mehlhorn, Orlin and Tarjan, 1990). An entry waits in a list for the highest digit in which
// its key differs from the last one taken, so it moves about twice before it leaves.
//
// Invariant: no key is below the last one taken. Ours has digits of six bits, and also takes doubles, by their bits.

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/core/detail/inline.hpp>

namespace kinopath::detail {

/// Least key first, for numbers that are not negative. Equal keys leave last in, first out, which sends A* straight on
/// towards the goal.
template <class Key>
class RadixQueue {
 public:
  RadixQueue() { heads_.fill(none); }

  [[nodiscard]] bool empty() const { return equal_ == none && levels_ == 0; }

  void clear() {
    while (levels_ != 0) take_first_list();
    entries_.clear();
    equal_ = spare_ = none;
    last_ = 0;
  }

  KINOPATH_INLINE void push(Key key, std::uint32_t id) {
    std::uint32_t slot = spare_;
    if (slot == none) {
      slot = static_cast<std::uint32_t>(entries_.size());
      entries_.emplace_back();
    } else {
      spare_ = entries_[slot].next;
    }
    entries_[slot].bits = bits_of(key);
    entries_[slot].id = id;
    file(slot);
  }

  /// From now on no key may be below this entry's.
  [[nodiscard]] KINOPATH_INLINE std::uint32_t top() {
    return top([](std::uint32_t /*id*/) {});
  }

  /// Also calls `announce(id)` for the entries that move up, and so will soon leave.
  template <class Announce>
  [[nodiscard]] KINOPATH_INLINE std::uint32_t top(const Announce& announce) {
    if (equal_ == none) {
      const std::uint32_t first = take_first_list();
      last_ = entries_[first].bits;
      for (std::uint32_t slot = entries_[first].next; slot != none; slot = entries_[slot].next) {
        last_ = std::min(last_, entries_[slot].bits);
        announce(entries_[slot].id);
      }
      for (std::uint32_t slot = first; slot != none;) file(std::exchange(slot, entries_[slot].next));
    }
    return entries_[equal_].id;
  }

  KINOPATH_INLINE std::uint32_t pop() {
    const std::uint32_t id = top();
    const std::uint32_t slot = std::exchange(equal_, entries_[equal_].next);
    entries_[slot].next = std::exchange(spare_, slot);
    return id;
  }

 private:
  static constexpr std::uint32_t none = ~0U;
  static constexpr unsigned digit_bits = 6;  // So that one word has a bit for each value of a digit.
  static constexpr unsigned radix = 1U << digit_bits;
  static constexpr std::size_t digit_count = 11;  // They cover 64 bits.

  struct Entry {
    std::uint64_t bits;
    std::uint32_t id;
    std::uint32_t next;
  };

  /// The bits of doubles that are not negative are in the same order as they are.
  [[nodiscard]] static std::uint64_t bits_of(Key key) {
    if constexpr (std::integral<Key>) {
      return static_cast<std::uint64_t>(key);
    } else {
      return std::bit_cast<std::uint64_t>(static_cast<double>(key));
    }
  }

  KINOPATH_INLINE void file(std::uint32_t slot) {
    Entry& entry = entries_[slot];
    if (entry.bits == last_) {
      entry.next = std::exchange(equal_, slot);
      return;
    }
    const unsigned level = static_cast<unsigned>(63 - std::countl_zero(entry.bits ^ last_)) / digit_bits;
    const auto digit = static_cast<unsigned>(entry.bits >> (level * digit_bits)) % radix;
    entry.next = std::exchange(heads_[level * radix + digit], slot);
    digits_[level] |= std::uint64_t{1} << digit;
    levels_ |= 1U << level;
  }

  std::uint32_t take_first_list() {
    const auto level = static_cast<unsigned>(std::countr_zero(levels_));
    const auto digit = static_cast<unsigned>(std::countr_zero(digits_[level]));
    digits_[level] &= digits_[level] - 1;
    levels_ &= ~(static_cast<unsigned>(digits_[level] == 0) << level);
    return std::exchange(heads_[level * radix + digit], none);
  }

  std::vector<Entry> entries_;
  std::array<std::uint32_t, digit_count * radix> heads_{};
  std::array<std::uint64_t, digit_count> digits_{};  // For each level, a bit for each list that is not empty.
  unsigned levels_ = 0;
  std::uint32_t equal_ = none;
  std::uint32_t spare_ = none;
  std::uint64_t last_ = 0;
};

template <class Cost>
concept RadixKey = std::is_arithmetic_v<Cost> && sizeof(Cost) <= sizeof(std::uint64_t);

}  // namespace kinopath::detail
