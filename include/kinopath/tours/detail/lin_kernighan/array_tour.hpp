#pragma once

// The array representation of a tour (Fredman, Johnson, McGeoch and Ostheimer, 1995): the nodes in order, and each
// node's place. Invariant: those two are inverses. A journal of reversals lets a kick that did not pay be undone in
// time that grows with the kick, and not with the tour.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kinopath::detail {

/// The ranks from `first` to `last`, turned round.
struct Reversal {
  std::size_t first;
  std::size_t last;

  /// Where a rank goes, and also where it came from.
  [[nodiscard]] std::size_t operator()(std::size_t rank) const {
    const bool is_within = rank - first <= last - first;  // A rank below `first` wraps round to a huge number.
    return is_within ? first + last - rank : rank;
  }
};

/// The rank, before some reversals, of the node that has `rank` after them.
[[nodiscard]] inline std::size_t rank_before(std::span<const Reversal> reversals, std::size_t rank) {
  for (std::size_t i = reversals.size(); i-- > 0;) rank = reversals[i](rank);
  return rank;
}

/// Nodes in a ring. They are known by their ranks, which count from any one of them, in either direction.
template <class = void>
class ArrayTour {
 public:
  explicit ArrayTour(const std::vector<std::size_t>& order) : size_{order.size()}, nodes_(size_), places_(size_) {
    for (std::size_t place = 0; place < size_; ++place) put(static_cast<std::uint32_t>(order[place]), place);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t at(std::size_t rank) const { return nodes_[place_of(rank)]; }

  [[nodiscard]] std::size_t rank_of(std::size_t node) const {
    return wrapped(is_forward_ ? size_ + places_[node] - origin_ : size_ + origin_ - places_[node]);
  }

  [[nodiscard]] std::vector<std::size_t> order() const {
    std::vector<std::size_t> nodes(size_);
    for (std::size_t rank = 0; rank < size_; ++rank) nodes[rank] = at(rank);
    return nodes;
  }

  void count_from(std::size_t node) { origin_ = places_[node]; }
  void turn_round() { is_forward_ = !is_forward_; }

  /// Moves no more than half of the nodes: reversing the rest and counting the other way comes to the same.
  void apply(const Reversal& reversal) {
    const auto [first, last] = reversal;
    const std::size_t count = last - first + 1;
    const std::size_t lowest_place = place_of(is_forward_ ? first : last);
    if (2 * count <= size_) {
      reverse(journal_.emplace_back(Stretch{lowest_place, count}));
      return;
    }
    reverse(journal_.emplace_back(Stretch{wrapped(lowest_place + count), size_ - count}));
    origin_ = place_of(wrapped(first + last));
    turn_round();
  }

  /// Makes this the ring that `roll_back` comes back to.
  void commit() {
    journal_.clear();
    was_forward_ = is_forward_;
  }

  void roll_back() {
    for (; !journal_.empty(); journal_.pop_back()) reverse(journal_.back());
    is_forward_ = was_forward_;
  }

 private:
  struct Stretch {
    std::size_t place;
    std::size_t count;
  };

  [[nodiscard]] std::size_t wrapped(std::size_t place) const { return place < size_ ? place : place - size_; }
  [[nodiscard]] std::size_t place_of(std::size_t rank) const {
    return wrapped(is_forward_ ? origin_ + rank : origin_ + size_ - rank);
  }

  void put(std::uint32_t node, std::size_t place) {
    nodes_[place] = node;
    places_[node] = static_cast<std::uint32_t>(place);
  }

  void reverse(const Stretch& stretch) {
    for (std::size_t i = 0; i < stretch.count / 2; ++i) {
      const std::size_t low = wrapped(stretch.place + i);
      const std::size_t high = wrapped(stretch.place + stretch.count - 1 - i);
      const std::uint32_t node = nodes_[low];
      put(nodes_[high], low);
      put(node, high);
    }
  }

  std::size_t size_;
  std::vector<std::uint32_t> nodes_;
  std::vector<std::uint32_t> places_;
  std::size_t origin_ = 0;
  bool is_forward_ = true;
  bool was_forward_ = true;
  std::vector<Stretch> journal_;
};

}  // namespace kinopath::detail
