#pragma once

#include <functional>
#include <string>
#include <vector>

#include <kinopath/plan/detail/prepared_map.hpp>
#include <kinopath/roadmaps/shortest_paths.hpp>

namespace kinopath::detail {

/// The corners of the shortest way for a disc among polygons.
template <>
class Guide<PolygonMap> {
 public:
  using Checker = PolygonChecker;
  static constexpr bool is_shortest = true;

  [[nodiscard]] static double feature_size(const PolygonMap& map) { return 1e-4 * map.bounds().size().norm(); }

  [[nodiscard]] static Checker checker_for(const PolygonMap& map, double radius, const PlannerOptions& /*options*/) {
    return Checker{map, radius};
  }

  [[nodiscard]] static Checker with_radius(const Checker& other, double radius) { return Checker{other.map(), radius}; }

  /// The costs of places are left to the optimiser.
  Guide(const PolygonMap& map, const Checker& checker, const std::function<double(const Point&)>& /*place_cost*/)
      : map_{map}, radius_{checker.radius()}, paths_{map, radius_} {}

  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, const BudgetMeter& meter) {
    const auto path = paths_.plan(start, goal, meter.rest());
    if (!path) return {.status = path.status};
    return {Status::solved, path->waypoints()};
  }

  [[nodiscard]] bool are_apart(const Box<2>& a, const Box<2>& b, BudgetMeter& meter) const {
    bool are_apart = false;
    const auto decide = [&] {
      const PolygonMap wide = map_.reaching(a.including(b).grown(2 * radius_));
      are_apart = triangles_of(shrunk_generously(wide, radius_)).are_apart(a, b);
    };
    return unless_spent(meter, decide) && are_apart;
  }

  [[nodiscard]] std::string obstacle_at(const Point& point) const {
    return map_.bounds().contains(point) ? "not in the free area" : "outside the map";
  }

 private:
  PolygonMap map_;
  double radius_;
  ShortestPaths paths_;
};

}  // namespace kinopath::detail
