#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/spaces/roadmap.hpp>
#include <kinopath/worlds/polygon_checker.hpp>

namespace kinopath::detail {

/// What every planner among polygons does round its own search: it checks the ends, widens an open map to reach them,
/// and says `no_path` only with a proof.
///
/// `Method{map, radius, meter}` has `holds(point)`, for a point that it can start from and that is surely free, and
/// `find(start, goal, budget)`, which gives the corners of a free path between two such.
template <class Method>
class PolygonPlanner {
 public:
  /// For a disc, or a point. It keeps no reference to the map.
  /// @throws InputError if the radius is negative or not finite.
  explicit PolygonPlanner(const PolygonMap& map, double radius = 0) : PolygonPlanner{map, radius, unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  PolygonPlanner(const PolygonMap& map, double radius, BudgetMeter& meter)
      : checker_{map, radius, meter}, method_{std::make_unique<Method>(map, radius, meter)} {}

  /// An iteration of the budget expands a node, and the default is no limit. A gap that a disc fits by less than 1% of
  /// its radius may be missed. An end beyond the bounds of an open map makes it prepare the map again.
  /// @throws InputError unless the ends are finite.
  [[nodiscard]] Result<Path<Segment<2>>> plan(const Point& start, const Point& goal, const Budget& budget = {}) {
    BudgetMeter meter{budget, unlimited_iterations};
    return plan(start, goal, meter, budget.iterations);
  }

  /// For the library's own calls, which share a meter. The search expands at most so many nodes.
  [[nodiscard]] Result<Path<Segment<2>>> plan(const Point& start, const Point& goal, BudgetMeter& meter,
                                              std::optional<std::int64_t> expansions) {
    return plan_by(&Method::find, start, goal, meter, expansions);
  }

  /// Every edge of it is free for the disc.
  [[nodiscard]] const PlaneRoadmap& roadmap() { return method_->roadmap(); }

 protected:
  [[nodiscard]] Method& method() const { return *method_; }

  /// Plans by another member of the method that answers as `find` does.
  template <class Find>
  [[nodiscard]] Result<Path<Segment<2>>> plan_by(Find find, const Point& start, const Point& goal, BudgetMeter& meter,
                                                 std::optional<std::int64_t> expansions) {
    require_finite(start, "the start");
    require_finite(goal, "the goal");
    widen_to(Box<2>::around(start).including(goal), meter);
    if (meter.was_spent()) return {.status = meter.reason(), .statistics = meter.statistics(0)};
    const auto first = foothold(start);
    const auto last = foothold(goal);
    if (!first && !checker_.is_free(start)) return {.status = Status::start_blocked};
    if (!last && !checker_.is_free(goal)) return {.status = Status::goal_blocked};

    Result<std::vector<Point>> found;
    if (first && last) found = (method().*find)(*first, *last, meter.rest(expansions));
    if (!found && checker_.is_free(Segment<2>{start, goal})) found.value = {start, goal};
    if (!found) found.status = are_apart(start, goal, meter) ? Status::no_path : meter.reason();
    found.statistics.seconds = meter.statistics(0).seconds;
    if (!found) return {.status = found.status, .statistics = found.statistics};

    std::vector<Point> corners{start};
    for (const Point& corner : *found) {
      if (corner != corners.back()) corners.push_back(corner);
    }
    if (goal != corners.back()) corners.push_back(goal);
    return {Status::solved, path_through(EuclideanSpace{map().bounds()}, corners), true, found.statistics};
  }

 private:
  [[nodiscard]] const PolygonMap& map() const { return checker_.map(); }

  /// It stays as it was if the meter is spent first.
  void widen_to(const Box<2>& ends, BudgetMeter& meter) {
    constexpr double room_at_ends = 1.1;  // Radii: the disc, and a little for its footholds.
    const PolygonMap wider = map().reaching(ends.grown(room_at_ends * checker_.radius()), meter);
    if (wider.bounds().size() == map().bounds().size()) return;
    PolygonPlanner widened{wider, checker_.radius(), meter};
    if (!meter.was_spent()) *this = std::move(widened);
  }

  /// The point itself, unless it lies in the thin band that rounding or a grown corner takes from the free space.
  [[nodiscard]] std::optional<Point> foothold(const Point& point) const {
    if (method_->holds(point)) return point;
    if (!checker_.is_free(point)) return std::nullopt;
    // Rings that double in size, from just beyond rounding to well beyond what a grown corner takes.
    constexpr int directions = 32;
    const double first_reach = 2 * checker_.tolerance() + 1e-6 * checker_.radius();
    const double last_reach = 100 * checker_.tolerance() + checker_.radius() / 8;
    for (double reach = first_reach; reach < last_reach; reach *= 2) {
      for (int step = 0; step < directions; ++step) {
        const Point near = point + reach * unit_vector(step * two_pi / directions);
        if (method_->holds(near) && checker_.is_free(Segment<2>{point, near})) return near;
      }
    }
    return std::nullopt;
  }

  /// False if the budget ends first.
  [[nodiscard]] bool are_apart(const Point& a, const Point& b, BudgetMeter& meter) {
    const double radius = std::max(checker_.radius() - 2 * checker_.tolerance(), 0.0);
    if (meter.is_spent()) return false;
    if (!generous_) {
      PolygonMap shrunk = map().shrunk(radius, ArcFit::inscribed, meter);
      if (meter.was_spent()) return false;
      generous_ = std::make_unique<PolygonMap>(std::move(shrunk));
    }
    const FreeSpace& space = triangles_of(*generous_);
    const auto at_a = space.triangles_at(a);
    const auto at_b = space.triangles_at(b);
    return !at_a.empty() && !at_b.empty() && space.component(at_a[0]) != space.component(at_b[0]);
  }

  PolygonChecker checker_;
  std::unique_ptr<Method> method_;
  std::unique_ptr<PolygonMap> generous_;  // Every place that is free for the disc. Made when a search first fails.
};

}  // namespace kinopath::detail
