#pragma once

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
/// `Method{map, radius}` has `holds(point)`, for a point that it can start from and that is surely free, and
/// `find(start, goal, budget)`, which gives the corners of a free path between two such.
template <class Method>
class PolygonPlanner {
 public:
  /// For a disc, or a point. It keeps no reference to the map.
  /// @throws InputError if the radius is negative or not finite.
  explicit PolygonPlanner(const PolygonMap& map, double radius = 0)
      : checker_{map, radius}, method_{std::make_unique<Method>(map, radius)} {}

  /// An iteration of the budget expands a node, and the default is no limit. A gap that a disc fits by less than 1% of
  /// its radius may be missed. An end beyond the bounds of an open map makes it prepare the map again.
  /// @throws InputError unless the ends are finite.
  [[nodiscard]] Result<Path<Segment<2>>> plan(const Point& start, const Point& goal, const Budget& budget = {}) {
    BudgetMeter meter{budget, unlimited_iterations};
    require_finite(start, "the start");
    require_finite(goal, "the goal");
    if (!unless_spent(meter, [&] { widen_to(Box<2>::around(start).including(goal)); }))
      return {.status = meter.reason(), .statistics = meter.statistics(0)};
    const auto first = foothold(start);
    const auto last = foothold(goal);
    if (!first && !checker_.is_free(start)) return {.status = Status::start_blocked};
    if (!last && !checker_.is_free(goal)) return {.status = Status::goal_blocked};

    Result<std::vector<Point>> found;
    if (first && last) found = method_->find(*first, *last, meter.rest(budget.iterations));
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

  /// Every edge of it is free for the disc.
  [[nodiscard]] const PlaneRoadmap& roadmap() { return method_->roadmap(); }

 protected:
  [[nodiscard]] Method& method() const { return *method_; }

 private:
  [[nodiscard]] const PolygonMap& map() const { return checker_.map(); }

  void widen_to(const Box<2>& ends) {
    const PolygonMap wider = map().reaching(ends.grown(1.1 * checker_.radius()));
    if (wider.bounds().size() != map().bounds().size()) *this = PolygonPlanner{wider, checker_.radius()};
  }

  /// The point itself, unless it lies in the thin band that rounding or a grown corner takes from the free space.
  [[nodiscard]] std::optional<Point> foothold(const Point& point) const {
    if (method_->holds(point)) return point;
    if (!checker_.is_free(point)) return std::nullopt;
    for (double reach = 2 * checker_.tolerance() + 1e-6 * checker_.radius(),
                limit = 100 * checker_.tolerance() + checker_.radius() / 8;
         reach < limit; reach *= 2) {
      for (int step = 0; step < 32; ++step) {
        const Point near = point + reach * unit_vector(step * pi / 16);
        if (method_->holds(near) && checker_.is_free(Segment<2>{point, near})) return near;
      }
    }
    return std::nullopt;
  }

  /// False if the budget ends first.
  [[nodiscard]] bool are_apart(const Point& a, const Point& b, BudgetMeter& meter) {
    const double radius = std::max(checker_.radius() - 2 * checker_.tolerance(), 0.0);
    if (meter.is_spent() || (!generous_ && !unless_spent(meter, [&] { generous_ = shrunk_generously(map(), radius); })))
      return false;
    const FreeSpace& space = triangles_of(*generous_);
    const auto at_a = space.triangles_at(a);
    const auto at_b = space.triangles_at(b);
    return !at_a.empty() && !at_b.empty() && space.component(at_a[0]) != space.component(at_b[0]);
  }

  PolygonChecker checker_;
  std::unique_ptr<Method> method_;
  std::optional<PolygonMap> generous_;  // Holds every place that is free for the disc. Made when a search first fails.
};

}  // namespace kinopath::detail
