#pragma once

// The poses within a goal's tolerance. To miss the goal has a cost, which is more than a robot saves just by stopping
// short or turning less. So a miss pays only where it spares a manoeuvre.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include <kinopath/grids/detail/hybrid_setting.hpp>
#include <kinopath/plan/detail/workspace.hpp>
#include <kinopath/plan/options.hpp>

namespace kinopath::detail {

template <class = void>
class GoalRegion {
 public:
  /// The workspace must outlive it.
  /// @throws InputError if a tolerance is negative or not finite.
  GoalRegion(const Workspace& workspace, const Waypoint& goal, const GoalTolerance& tolerance)
      : workspace_{&workspace},
        goal_{goal},
        distance_{require_non_negative(tolerance.distance, "goal_tolerance.distance")},
        angle_{require_non_negative(tolerance.heading, "goal_tolerance.heading")} {
    if (!robot().drive.has_heading()) goal_.headings = {};
  }

  [[nodiscard]] const Point& centre() const { return goal_.position; }
  [[nodiscard]] double radius() const { return distance_; }

  /// Whether it has any pose but the goal's own.
  [[nodiscard]] bool is_wider_than_goal() const { return distance_ > 0 || (angle_ > 0 && !goal_.headings.is_free()); }

  [[nodiscard]] bool contains(const Pose& pose, double slack = 0) const {
    return distance_between(pose.position(), centre()) <= distance_ + slack && angle_off(pose) <= angle_ + slack;
  }

  /// A path is shorter by at most a metre for each that its end moves, and by two turning radii for each radian.
  [[nodiscard]] double cost_of_missing(const Pose& pose) const {
    return 2 * (distance_between(pose.position(), centre()) + robot().bend_size * angle_off(pose));
  }

  /// No two places of the robot's disc are farther apart.
  [[nodiscard]] double spread() const { return 2 * (distance_ + robot().disc.centre.norm()); }

  /// Free poses all over it, the nearest first.
  [[nodiscard]] const std::vector<Terminal>& free_poses() const {
    if (!free_poses_) free_poses_ = find_free_poses();
    return *free_poses_;
  }

 private:
  static constexpr double just_within = 1 - 1e-6;  // Of a tolerance, so that rounding leaves a pose inside it.

  [[nodiscard]] std::vector<Terminal> find_free_poses() const {
    constexpr int rings = 3;
    constexpr int directions = 8;
    std::vector<Terminal> poses;
    const auto add = [&](const Pose& pose) {
      const Terminal terminal{pose, cost_of_missing(pose)};
      auto place = poses.begin();
      while (place != poses.end() && place->cost <= terminal.cost) ++place;
      poses.insert(place, terminal);
    };
    for (const double heading : headings()) {
      if (const std::optional<Pose> nearest = nearest_free_pose(heading)) add(*nearest);
      for (int i = 0; i < rings * directions && distance_ > 0; ++i) {
        const int ring = i / directions + 1;
        const Pose pose = pose_at(two_pi * i / directions, distance_ * ring / rings, heading);
        if (workspace_->is_free(pose)) add(pose);
      }
    }
    return poses;
  }

  [[nodiscard]] const RobotModel& robot() const { return workspace_->robot(); }

  [[nodiscard]] double angle_off(const Pose& pose) const {
    const auto [least, greatest] = goal_.headings;
    if (goal_.headings.contains(pose.heading)) return 0;
    return std::abs(wrap_angle(pose.heading - (least + greatest) / 2)) - (greatest - least) / 2;
  }

  /// Spread evenly over all that are allowed, with the middle one first.
  [[nodiscard]] std::vector<double> headings() const {
    if (!robot().drive.has_heading()) return {0};
    const auto [least, greatest] = goal_.headings;
    const double half_width = std::min((greatest - least) / 2 + just_within * angle_, pi);
    const int to_each_side = half_width > pi / 4 ? 4 : 2;
    std::vector<double> all{wrap_angle((least + greatest) / 2)};
    for (int i = 1; i <= to_each_side && half_width > 0; ++i) {
      for (const int side : {1, -1}) all.push_back(wrap_angle(all[0] + side * half_width * i / to_each_side));
    }
    return all;
  }

  [[nodiscard]] Pose pose_at(double bearing, double distance, double heading) const {
    const Point place = ahead_of(centre(), unit_vector(bearing), just_within * distance);
    return {place.x(), place.y(), heading};
  }

  /// By rings that lie closest near the goal, and then by bisection towards it.
  [[nodiscard]] std::optional<Pose> nearest_free_pose(double heading) const {
    constexpr int rings = 24;
    constexpr int directions = 32;
    constexpr int halvings = 6;  // They leave a little room, in which a robot can arrive.
    const auto is_free = [&](double bearing, double distance) {
      return workspace_->is_free(pose_at(bearing, distance, heading));
    };
    if (is_free(0, 0)) return pose_at(0, 0, heading);
    const auto radius_of = [&](int ring) { return distance_ * ring * ring / (rings * rings); };
    std::optional<Pose> nearest;
    for (int ring = 1; ring <= rings && distance_ > 0 && !nearest; ++ring) {
      double free = radius_of(ring);
      for (int i = 0; i < directions; ++i) {
        const double bearing = two_pi * i / directions;
        if (!is_free(bearing, free)) continue;
        double blocked = radius_of(ring - 1);
        for (int halving = 0; halving < halvings; ++halving) {
          const double middle = (blocked + free) / 2;
          (is_free(bearing, middle) ? free : blocked) = middle;
        }
        nearest = pose_at(bearing, free, heading);
      }
    }
    return nearest;
  }

  const Workspace* workspace_;
  Waypoint goal_;
  double distance_;
  double angle_;
  mutable std::optional<std::vector<Terminal>> free_poses_;
};

}  // namespace kinopath::detail
