#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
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

/// How long the lists are.
struct NeighbourCounts {
  std::size_t nearest;
  std::size_t in_each_quadrant = 0;
};

/// The cheapest few of those that it is offered.
class Shortlist {
 public:
  explicit Shortlist(std::size_t room) : room_{room} {}

  [[nodiscard]] double bar() const { return kept_.size() < room_ ? infinity : room_ == 0 ? 0 : kept_.back().cost; }
  [[nodiscard]] const std::vector<CandidateNeighbour>& kept() const { return kept_; }
  void clear() { kept_.clear(); }

  void offer(std::size_t target, double cost) {
    if (cost >= bar()) return;
    if (kept_.size() == room_) kept_.pop_back();
    kept_.insert(std::ranges::upper_bound(kept_, cost, {}, &CandidateNeighbour::cost), {target, cost});
  }

 private:
  std::size_t room_;
  std::vector<CandidateNeighbour> kept_;
};

/// A kd-tree that finds the nearest points, and also the nearest in each quadrant. Those link clusters to each other.
class QuadrantTree {
 public:
  /// It is of no use if the budget is spent meanwhile.
  QuadrantTree(const std::vector<Point>& points, std::size_t nearest, std::size_t in_each_quadrant, BudgetMeter& meter)
      : points_{&points}, order_(points.size()), boxes_(points.size()), nearest_{nearest} {
    quadrants_.assign(4, Shortlist{in_each_quadrant});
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
    if (first == end || (end - first > 256 && meter.is_spent())) return;
    const std::size_t middle = (first + end) / 2;
    const std::span range = std::span{order_}.subspan(first, end - first);
    Box<2>& box = boxes_[middle] = Box<2>::around((*points_)[range.front()]);
    for (const std::size_t i : range) box = box.including((*points_)[i]);
    std::ranges::nth_element(range, range.begin() + std::ssize(range) / 2, {},
                             [&, axis = axis_of(box)](std::size_t i) { return std::pair{(*points_)[i][axis], i}; });
    build(first, middle, meter);
    build(middle + 1, end, meter);
  }

  [[nodiscard]] bool may_hold_better(const Box<2>& box, const Point& centre) const {
    const double gap = squared_gap(box, Box<2>::around(centre));
    const std::array across{box.min.x() < centre.x(), box.max.x() > centre.x()};
    const std::array up{box.min.y() < centre.y(), box.max.y() > centre.y()};
    for (std::size_t i = 0; i < 4; ++i) {
      if (across[i % 2] && up[i / 2] && gap < quadrants_[i].bar()) return true;
    }
    return gap < nearest_.bar();
  }

  void search(std::size_t first, std::size_t end, std::size_t target) {
    const std::size_t middle = (first + end) / 2;
    const Point& centre = (*points_)[target];
    if (first == end || !may_hold_better(boxes_[middle], centre)) return;
    const std::size_t other = order_[middle];
    const Point offset = (*points_)[other] - centre;
    const double side = offset[axis_of(boxes_[middle])];
    const bool is_before = side > 0 || (side == 0 && target < other);
    is_before ? search(first, middle, target) : search(middle + 1, end, target);
    if (other != target) nearest_.offer(other, offset.squaredNorm());
    if (offset.x() != 0 && offset.y() != 0)  // Else a row of points would hide all that lies to one side of it.
      quadrants_[(offset.x() > 0 ? 1U : 0U) + (offset.y() > 0 ? 2U : 0U)].offer(other, offset.squaredNorm());
    is_before ? search(middle + 1, end, target) : search(first, middle, target);
  }

  const std::vector<Point>* points_;
  std::vector<std::size_t> order_;
  std::vector<Box<2>> boxes_;
  Shortlist nearest_;
  std::vector<Shortlist> quadrants_;
};

/// Where the costs have no points, the quadrants' share goes to more of the nearest. Nothing if the budget is spent.
[[nodiscard]] inline std::optional<NeighbourLists> neighbour_lists(const TourCosts& costs, NeighbourCounts counts,
                                                                   BudgetMeter& meter) {
  const auto [nearest, in_each_quadrant] = counts;
  if (meter.is_spent()) return std::nullopt;
  std::optional<QuadrantTree> tree;
  if (!costs.points().empty()) tree.emplace(costs.points(), nearest, in_each_quadrant, meter);
  NeighbourLists lists;
  for (std::size_t target = 0; target < costs.size(); ++target) {
    if (target % 16 == 0 && meter.is_spent()) return std::nullopt;
    Shortlist cheapest{nearest + (tree ? 4 : 3) * in_each_quadrant};
    if (tree) {
      for (const auto& [other, square] : tree->around(target)) {
        if (std::ranges::count(cheapest.kept(), other, &CandidateNeighbour::target) == 0)
          cheapest.offer(other, costs(other, target));
      }
    } else {
      // Starting from the target itself spreads ties over all the others.
      for (std::size_t step = 1; step < costs.size(); ++step) {
        const std::size_t other = (target + step) % costs.size();
        cheapest.offer(other, costs.is_symmetric() ? costs(target, other) : costs(other, target));
      }
    }
    lists.push_back(cheapest.kept());
  }
  return lists;
}

}  // namespace kinopath::detail
