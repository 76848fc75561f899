#pragma once

#include <string>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/plan/detail/robot_model.hpp>
#include <kinopath/spaces/detail/place_costs.hpp>

namespace kinopath::detail {

/// Where the centre of the robot's disc may be at a stop: within `doubt` of a place at which it is free.
struct DiscPlace {
  Point centre;
  double doubt = 0;
};

/// A robot on a map, as the default planner's pipeline sees it. So that is compiled once for every kind of map.
class Workspace : public BodyChecker {
 public:
  [[nodiscard]] virtual const RobotModel& robot() const = 0;
  [[nodiscard]] virtual Box<2> bounds() const = 0;

  /// Null where every metre costs the same.
  [[nodiscard]] virtual const PlaceCosts* place_costs() const = 0;

  /// The distance from the body to the nearest obstacle. Where they overlap, it is minus the depth.
  [[nodiscard]] virtual double clearance(const Pose& pose) const = 0;

  /// For the centre of the robot's disc.
  [[nodiscard]] virtual bool is_disc_free(const Segment<2>& line) const = 0;

  /// Whether no path of a round holonomic robot is shorter than its guide.
  [[nodiscard]] virtual bool is_guide_shortest() const = 0;

  /// The distance from a point to the nearest obstacle, negative inside one.
  [[nodiscard]] virtual double map_clearance(const Point& point) const = 0;

  /// In words, what blocks a point that is not free, such as "an occupied cell".
  [[nodiscard]] virtual std::string obstacle_at(const Point& point) const = 0;

  /// True only if the robot collides at every heading within `half_width` of the pose's own.
  [[nodiscard]] virtual bool is_blocked_around(const Pose& pose, double half_width) const = 0;

  /// The corners of a short way for the robot's disc. It is `no_path` only if the disc surely has none between any two
  /// places within the doubts.
  [[nodiscard]] virtual Result<std::vector<Point>> guide(const DiscPlace& start, const DiscPlace& goal,
                                                         BudgetMeter& meter) = 0;

 protected:
  ~Workspace() = default;
};

}  // namespace kinopath::detail
