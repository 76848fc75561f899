#pragma once

// Candidate lists for local search: a good tour joins each target to some of its nearest. Where targets are clustered
// those all lie in one cluster, so the nearest in each quadrant are added (Miller and Pekny, 1995).
//
// The kd-tree is this file's own, since a search that prunes by quadrant must see each node's box.

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/tours/costs.hpp>

namespace kinopath::detail {

struct CandidateNeighbour {
  std::size_t target;
  double cost;  ///< From there to the target whose list this is.
};

/// For each target, some others from which it is cheap to reach, the cheapest first.
using NeighbourLists = std::vector<std::vector<CandidateNeighbour>>;

inline constexpr std::size_t quadrant_count = 4;

/// How long the lists are.
struct NeighbourCounts {
  std::size_t nearest;
  std::size_t in_each_quadrant = 0;
};

/// The cheapest few of those that it is offered.
class Shortlist {
 public:
  explicit Shortlist(std::size_t room) : room_{room} {}

  /// What an offer must cost less than.
  [[nodiscard]] double bound() const {
    if (kept_.size() < room_) return infinity;
    return kept_.empty() ? 0 : kept_.back().cost;
  }

  [[nodiscard]] bool has(std::size_t target) const {
    for (const CandidateNeighbour& one : kept_) {
      if (one.target == target) return true;
    }
    return false;
  }

  [[nodiscard]] const std::vector<CandidateNeighbour>& kept() const { return kept_; }
  void clear() { kept_.clear(); }

  template <class = void>
  void offer(std::size_t target, double cost) {
    if (cost >= bound()) return;
    if (kept_.size() == room_) kept_.pop_back();
    const auto is_below = [](double offered, const CandidateNeighbour& one) { return offered < one.cost; };
    kept_.insert(std::upper_bound(kept_.begin(), kept_.end(), cost, is_below), {target, cost});
  }

 private:
  std::size_t room_;
  std::vector<CandidateNeighbour> kept_;
};

/// A kd-tree that finds the nearest points, and also the nearest in each quadrant. Those link clusters to each other.
template <class = void>
class QuadrantTree {
 public:
  /// It is of no use if the budget is spent meanwhile.
  QuadrantTree(const std::vector<Point>& points, NeighbourCounts counts, BudgetMeter& meter)
      : points_{&points}, order_(points.size()), boxes_(points.size()), nearest_{counts.nearest} {
    quadrants_.assign(quadrant_count, Shortlist{counts.in_each_quadrant});
    std::iota(order_.begin(), order_.end(), 0U);
    build(0, order_.size(), meter);
  }

  /// Some may come twice.
  [[nodiscard]] std::vector<CandidateNeighbour> around(std::size_t target) {
    nearest_.clear();
    for (Shortlist& quadrant : quadrants_) quadrant.clear();
    search(0, order_.size(), target);
    std::vector<CandidateNeighbour> found = nearest_.kept();
    for (const Shortlist& quadrant : quadrants_)
      found.insert(found.end(), quadrant.kept().begin(), quadrant.kept().end());
    return found;
  }

 private:
  [[nodiscard]] static Eigen::Index axis_of(const Box<2>& box) { return box.size().x() < box.size().y() ? 1 : 0; }

  /// The middle of a range of `order_` splits it, and has its box.
  void build(std::size_t first, std::size_t end, BudgetMeter& meter) {
    constexpr std::size_t points_between_polls = 256;
    if (first == end || (end - first > points_between_polls && meter.is_spent())) return;
    const std::vector<Point>& points = *points_;
    Box<2> box = Box<2>::around(points[order_[first]]);
    for (std::size_t i = first; i < end; ++i) box = box.including(points[order_[i]]);
    const std::size_t middle = (first + end) / 2;
    boxes_[middle] = box;

    const Eigen::Index axis = axis_of(box);
    const auto is_before = [&](std::size_t a, std::size_t b) {
      return std::pair{points[a][axis], a} < std::pair{points[b][axis], b};
    };
    std::nth_element(order_.data() + first, order_.data() + middle, order_.data() + end, is_before);
    build(first, middle, meter);
    build(middle + 1, end, meter);
  }

  [[nodiscard]] bool may_hold_better(const Box<2>& box, const Point& centre) const {
    const double gap = squared_gap(box, Box<2>::around(centre));
    const std::array across{box.min.x() < centre.x(), box.max.x() > centre.x()};
    const std::array up{box.min.y() < centre.y(), box.max.y() > centre.y()};
    for (std::size_t i = 0; i < quadrant_count; ++i) {
      if (across[i % 2] && up[i / 2] && gap < quadrants_[i].bound()) return true;
    }
    return gap < nearest_.bound();
  }

  void search(std::size_t first, std::size_t end, std::size_t target) {
    const std::size_t middle = (first + end) / 2;
    const Point& centre = (*points_)[target];
    if (first == end || !may_hold_better(boxes_[middle], centre)) return;
    const std::size_t other = order_[middle];
    const Point offset = (*points_)[other] - centre;
    const double side = offset[axis_of(boxes_[middle])];
    const bool is_target_in_lower_half = side > 0 || (side == 0 && target < other);
    std::pair near_half{first, middle};
    std::pair far_half{middle + 1, end};
    if (!is_target_in_lower_half) std::swap(near_half, far_half);

    search(near_half.first, near_half.second, target);
    if (other != target) offer(other, offset);
    search(far_half.first, far_half.second, target);
  }

  void offer(std::size_t other, const Point& offset) {
    nearest_.offer(other, offset.squaredNorm());
    // A point on an axis is in no quadrant. Else a row of points would hide all that lies to one side of it.
    if (offset.x() == 0 || offset.y() == 0) return;
    std::size_t quadrant = 0;
    if (offset.x() > 0) quadrant += 1;
    if (offset.y() > 0) quadrant += 2;
    quadrants_[quadrant].offer(other, offset.squaredNorm());
  }

  const std::vector<Point>* points_;
  std::vector<std::size_t> order_;
  std::vector<Box<2>> boxes_;
  Shortlist nearest_;
  std::vector<Shortlist> quadrants_;
};

template <class = void>
[[nodiscard]] Shortlist neighbours_by_tree(const TourCosts& costs, std::size_t target, NeighbourCounts counts,
                                           QuadrantTree<>& tree) {
  Shortlist cheapest{counts.nearest + quadrant_count * counts.in_each_quadrant};
  for (const CandidateNeighbour& found : tree.around(target)) {
    if (!cheapest.has(found.target)) cheapest.offer(found.target, costs(found.target, target));
  }
  return cheapest;
}

/// For costs that have no points. The quadrants' share goes to more of the nearest, less what they would repeat.
template <class = void>
[[nodiscard]] Shortlist neighbours_by_scan(const TourCosts& costs, std::size_t target, NeighbourCounts counts) {
  Shortlist cheapest{counts.nearest + (quadrant_count - 1) * counts.in_each_quadrant};
  // Starting from the target itself spreads ties over all the others. A row is quicker to read than a column.
  for (std::size_t step = 1; step < costs.size(); ++step) {
    const std::size_t other = (target + step) % costs.size();
    cheapest.offer(other, costs.is_symmetric() ? costs(target, other) : costs(other, target));
  }
  return cheapest;
}

/// Nothing if the budget is spent.
template <class = void>
[[nodiscard]] std::optional<NeighbourLists> neighbour_lists(const TourCosts& costs, NeighbourCounts counts,
                                                            BudgetMeter& meter) {
  constexpr std::size_t targets_between_polls = 16;
  if (meter.is_spent()) return std::nullopt;
  std::optional<QuadrantTree<>> tree;
  if (!costs.points().empty()) tree.emplace(costs.points(), counts, meter);
  NeighbourLists lists;
  for (std::size_t target = 0; target < costs.size(); ++target) {
    if (target % targets_between_polls == 0 && meter.is_spent()) return std::nullopt;
    if (tree) {
      lists.push_back(neighbours_by_tree(costs, target, counts, *tree).kept());
    } else {
      lists.push_back(neighbours_by_scan(costs, target, counts).kept());
    }
  }
  return lists;
}

}  // namespace kinopath::detail
