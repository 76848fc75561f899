#pragma once

#include <functional>
#include <vector>

#include <kinopath/plan/detail/terrain.hpp>
#include <kinopath/roadmaps/shortest_paths.hpp>

namespace kinopath::detail {

/// The corners of the shortest way for a disc among polygons.
class PolygonGuide {
 public:
  /// A penalty is left to the polishing.
  PolygonGuide(const PolygonChecker& checker, const std::function<double(const Point&)>& /*penalty*/)
      : paths_{checker.map(), checker.radius()} {}

  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, const BudgetMeter& meter) {
    const auto path = paths_.plan(start, goal, meter.rest());
    if (!path) return {.status = path.status};
    return {Status::solved, path->waypoints()};
  }

 private:
  ShortestPaths paths_;
};

template <>
struct MapKind<PolygonMap> {
  using Discs = PolygonChecker;
  using Guide = PolygonGuide;
  static constexpr bool is_guide_shortest = true;

  [[nodiscard]] static Discs discs(const PolygonMap& map, double radius, const PlannerOptions& /*options*/) {
    return Discs{map, radius};
  }
  [[nodiscard]] static Discs with_radius(const Discs& discs, double radius) { return Discs{discs.map(), radius}; }
  [[nodiscard]] static double grain(const PolygonMap& map) { return 1e-4 * map.bounds().size().maxCoeff(); }
};

}  // namespace kinopath::detail
