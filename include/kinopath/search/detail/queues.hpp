#pragma once

// The orders in which a search takes its open nodes. Each has `push(key, id)`, `top()`, `pop()`, `empty()` and
// `clear()`.

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace kinopath::detail {

/// Least key first. Four children to a node keep it shallow, and one cache line holds them. In a deque it is slower,
/// but never stops to move its entries.
template <class Key, class Value = std::uint32_t, template <class...> class Store = std::vector>
class MinHeap {
 public:
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] const Value& top() const { return entries_.front().value; }
  [[nodiscard]] const Key& top_key() const { return entries_.front().key; }
  void clear() { entries_.clear(); }

  void push(const Key& key, const Value& value) {
    entries_.push_back({key, value});
    raise(entries_.size() - 1, {key, value});
  }

  /// The hole sinks to a leaf with no comparison that a processor must guess, and the last entry rises from there.
  Value pop() {
    const Value first = top();
    const Entry last = entries_.back();
    entries_.pop_back();
    std::size_t hole = 0;
    for (std::size_t child = 1; child < entries_.size(); child = 4 * hole + 1) {
      std::size_t least = child;
      if (child + 3 < entries_.size()) {
        least = lesser(lesser(child, child + 1), lesser(child + 2, child + 3));
      } else {
        while (++child < entries_.size()) least = lesser(least, child);
      }
      entries_[std::exchange(hole, least)] = entries_[least];
    }
    if (!entries_.empty()) raise(hole, last);
    return first;
  }

 private:
  struct Entry {
    Key key;
    Value value;
  };

  [[nodiscard]] std::size_t lesser(std::size_t a, std::size_t b) const {
    return a + (b - a) * static_cast<std::size_t>(entries_[b].key < entries_[a].key);
  }

  void raise(std::size_t hole, const Entry& entry) {
    for (; hole > 0 && entry.key < entries_[(hole - 1) / 4].key; hole = (hole - 1) / 4) {
      entries_[hole] = entries_[(hole - 1) / 4];
    }
    entries_[hole] = entry;
  }

  Store<Entry> entries_;
};

enum class Arrival : std::uint8_t { first_in_first_out, last_in_first_out };

template <Arrival Order>
class ArrivalQueue {
 public:
  [[nodiscard]] bool empty() const { return first_ == ids_.size(); }
  void push(const auto& /*key*/, std::uint32_t id) { ids_.push_back(id); }

  [[nodiscard]] std::uint32_t top() const {
    if constexpr (Order == Arrival::last_in_first_out) return ids_.back();
    return ids_[first_];
  }

  std::uint32_t pop() {
    const std::uint32_t id = top();
    if constexpr (Order == Arrival::last_in_first_out) {
      ids_.pop_back();
    } else {
      ++first_;
    }
    return id;
  }

  void clear() {
    ids_.clear();
    first_ = 0;
  }

 private:
  std::vector<std::uint32_t> ids_;
  std::size_t first_ = 0;
};

/// A*'s key: the estimate of the whole cost, and on a tie, of what is left.
template <class Cost>
struct Estimate {
  Cost total;
  Cost rest;

  friend bool operator<(const Estimate& a, const Estimate& b) {
    return a.total < b.total || (!(b.total < a.total) && a.rest < b.rest);
  }
};

}  // namespace kinopath::detail
