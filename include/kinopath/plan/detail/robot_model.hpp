#pragma once

#include <algorithm>
#include <string>

#include <kinopath/geometry/detail/outline.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/spaces/detail/drive_model.hpp>

namespace kinopath::detail {

/// A `Robot` as the default planner sees it. Its sizes come from the body and the map, and never from the turning
/// radius alone.
struct RobotModel {
  Ring footprint;
  double padding;
  bool is_round;
  InscribedDisc disc;  ///< The largest inside the padded body. It gives the guide, the heuristic and `no_path`.
  double reach;        ///< Of the padded body, from the reference point.
  double size;         ///< The reach, or the map's least detail if that is larger.
  double bend_size;    ///< Of the bends of its paths.
  DriveModel drive;

  /// `feature_size` is that of the least detail of the map that matters.
  /// @throws InputError, naming the member, for a value that is out of range or that the drive cannot honour.
  template <class = void>
  RobotModel(const Robot& robot, double feature_size)
      : footprint{robot.footprint.empty() ? Ring{} : require_simple(robot.footprint, "the footprint")},
        padding{require_non_negative(robot.radius, "radius")},
        is_round{footprint.empty()},
        disc{inscribed_disc()},
        reach{reach_of(footprint) + padding},
        size{std::max(reach, feature_size)},
        bend_size{std::max(require_non_negative(robot.turn_radius, "turn_radius"), size)},
        drive{drive_of(robot, std::max(disc.radius, size / 2))} {}

  [[nodiscard]] Point disc_at(const Pose& pose) const {
    if (is_disc_centred()) return pose.position();
    return pose.position() + rotated(disc.centre, unit_vector(pose.heading));
  }

  [[nodiscard]] bool is_disc_centred() const { return disc.centre.x() == 0 && disc.centre.y() == 0; }

  /// A holonomic robot keeps heading 0.
  [[nodiscard]] Pose pose_with_disc_at(const Point& centre, double heading) const {
    const double own = drive.has_heading() ? wrap_angle(heading) : 0;
    const Point offset = disc_at({0, 0, own});
    return {centre.x() - offset.x(), centre.y() - offset.y(), own};
  }

 private:
  template <class = void>
  [[nodiscard]] InscribedDisc inscribed_disc() const {
    if (is_round) return {{0, 0}, padding};
    const InscribedDisc inner = largest_inscribed_disc(footprint);
    if (inner.radius <= 0) return {footprint.front(), padding};  // A sliver in which none was found.
    return {inner.centre, inner.radius + padding};
  }

  [[noreturn, gnu::cold]] static void refuse_member(const std::string& member, const std::string& owner) {
    throw InputError{member + " is only for " + owner + ", which this robot is not"};
  }

  /// A base rounds corners on arcs of `body_radius`, which is how its body clears them most closely.
  [[nodiscard]] static DriveModel drive_of(const Robot& robot, double body_radius) {
    constexpr double default_cusp_cost = 0.1;
    // In body radii. A base then turns on the spot by more than about a quarter circle, and on an arc by less.
    const MotionCosts turning{.spin = 0.25 * body_radius, .stop = 0.1 * body_radius};
    DriveModel drive;
    switch (robot.drive) {
      case Drive::car_or_holonomic:
        if (robot.turn_radius > 0) drive = {Kinematics::car, robot.can_reverse, robot.turn_radius};
        break;
      case Drive::differential:
        drive = {Kinematics::differential, true, body_radius, turning};
        drive.costs.reverse = 1;
        break;
      case Drive::forward_differential:
        if (robot.can_reverse) refuse_member("can_reverse", "a car");
        drive = {Kinematics::differential, false, body_radius, turning};
        break;
      case Drive::omnidirectional:
        drive = {Kinematics::omnidirectional, true, body_radius, turning};
        break;
    }
    if (robot.turn_radius > 0 && drive.kinematics != Kinematics::car) refuse_member("turn_radius", "a car");
    if (drive.can_reverse && !drive.can_slide()) {
      drive.costs.reverse = require_non_negative(robot.reverse_cost.value_or(drive.costs.reverse), "reverse_cost");
      drive.costs.cusp = require_non_negative(robot.cusp_cost.value_or(default_cusp_cost), "cusp_cost");
    } else if (robot.reverse_cost || robot.cusp_cost) {
      refuse_member(robot.reverse_cost ? "reverse_cost" : "cusp_cost",
                    "a car or a differential drive that can reverse");
    }
    return drive;
  }
};

}  // namespace kinopath::detail
