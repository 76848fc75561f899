#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include <kinopath/plan/detail/prepared_map.hpp>
#include <kinopath/roadmaps/shortest_paths.hpp>

namespace kinopath::detail {

/// The corners of the shortest way for a disc among polygons.
template <std::same_as<PolygonMap> Map>
class Guide<Map> {
 public:
  using Checker = PolygonChecker;
  static constexpr bool is_shortest = true;

  [[nodiscard]] static double feature_size(const Map& map) {
    constexpr double share_of_diagonal = 1e-4;  // Polygons have no resolution, so this stands for one.
    return share_of_diagonal * map.bounds().size().norm();
  }

  [[nodiscard]] static Checker checker_for(const Map& map, const RobotModel& robot, const PlannerOptions& /*options*/,
                                           BudgetMeter& meter) {
    return Checker{map, robot.disc.radius, meter};
  }

  [[nodiscard]] static Checker with_radius(const Checker& other, double radius, BudgetMeter& meter) {
    return Checker{other.map(), radius, meter};
  }

  Guide(const Checker& checker, BudgetMeter& meter)
      : map_{checker.map()}, radius_{checker.radius()}, paths_{map_, radius_, meter} {}

  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, Finish /*finish*/,
                                                BudgetMeter& meter) {
    const auto path = paths_.plan(start, goal, meter, std::nullopt);
    if (!path) return {.status = path.status};
    return {Status::solved, path->waypoints()};
  }

  /// False also if the meter is spent before there is a proof.
  [[nodiscard]] bool are_apart(const Box<2>& a, const Box<2>& b, BudgetMeter& meter) const {
    const Map wide = map_.reaching(a.including(b).grown(2 * radius_), meter);
    const Map generous = wide.shrunk(radius_, ArcFit::inscribed, meter);
    return !meter.was_spent() && triangles_of(generous).are_apart(a, b);
  }

 private:
  Map map_;
  double radius_;
  ShortestPaths paths_;
};

}  // namespace kinopath::detail
