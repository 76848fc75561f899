#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/core/error.hpp>

namespace kinopath::detail {

/// A state's number in an index, and its node's in a tree.
using NodeId = std::uint32_t;

struct Neighbour {
  double distance;
  NodeId node;

  friend bool operator<(const Neighbour& a, const Neighbour& b) {
    if (a.distance == b.distance) return a.node < b.node;
    return a.distance < b.distance;
  }
};

/// `std::nth_element` for neighbours, which are all different. It is quickselect, with a partition that has no branch
/// to mispredict.
inline void select_nth(std::span<Neighbour> all, std::size_t nth) {
  while (all.size() > 1) {
    const std::size_t last = all.size() - 1;
    std::swap(all[nth], all[last]);  // Near neighbours tend to come first, so this one is a good pivot.
    const Neighbour pivot = all[last];
    std::size_t nearer = 0;
    for (Neighbour& place : all.first(last)) {
      const Neighbour neighbour = place;
      place = all[nearer];
      all[nearer] = neighbour;
      nearer += static_cast<std::size_t>(neighbour < pivot);
    }
    std::swap(all[nearer], all[last]);
    if (nearer == nth) return;
    if (nearer > nth) {
      all = all.first(nearer);
    } else {
      all = all.subspan(nearer + 1);
      nth -= nearer + 1;
    }
  }
}

/// Keeps the `count` nearest of the neighbours that it is offered. It thins them only now and then, which costs a
/// constant time for each where a heap would cost a logarithm.
template <class = void>
class KNearest {
 public:
  void reset(std::size_t count, double radius) {
    kept_.clear();
    count_ = count;
    radius_ = radius;
  }

  /// No neighbour beyond this can be among the nearest.
  [[nodiscard]] double radius() const { return radius_; }

  KINOPATH_INLINE void offer(const Neighbour& neighbour) {
    if (neighbour.distance > radius_) return;
    if (count_ > 1 || kept_.empty()) kept_.push_back(neighbour);
    if (count_ == 1) {
      kept_[0] = std::min(kept_[0], neighbour);
      radius_ = kept_[0].distance;
    }
  }

  KINOPATH_INLINE void thin_if_crowded() {
    const std::size_t crowd = radius_ == infinity ? count_ : 2 * count_;  // The first radius is worth having early.
    if (count_ > 1 && kept_.size() >= crowd) thin();
  }

  /// The nearest, in no order.
  [[nodiscard]] std::span<const Neighbour> finish() {
    if (kept_.size() >= count_) thin();
    return kept_;
  }

 private:
  void thin() {
    select_nth(kept_, count_ - 1);
    kept_.resize(count_);
    radius_ = kept_.back().distance;
  }

  std::vector<Neighbour> kept_;
  std::size_t count_ = 1;
  double radius_ = infinity;
};

}  // namespace kinopath::detail
