#pragma once

#include <cmath>

#include <kinopath/core/angles.hpp>
#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// The bipolar transform: it moves, turns and scales the plane until two points lie at (-1, 0) and (1, 0). That leaves
/// three of a Dubins problem's seven numbers: the two headings, and the greatest curvature.
class BipolarTransform {
 public:
  /// @throws InputError unless the points are finite and apart.
  BipolarTransform(const Point& from, const Point& to) : frame_{frame_between(from, to)} {}

  /// Lambda: half the distance between the points. A length in the standard frame, times this, is in metres.
  [[nodiscard]] double scale() const { return frame_.unit(); }

  /// Phi: the bearing from the first point to the second.
  [[nodiscard]] double angle() const { return frame_.origin().heading; }

  /// The transform itself.
  [[nodiscard]] Point to_standard(const Point& point) const { return frame_.to_local(point); }
  [[nodiscard]] Pose to_standard(const Pose& pose) const {
    return pose_of(to_standard(pose.position()), pose.heading - angle());
  }

  /// Its inverse.
  [[nodiscard]] Point from_standard(const Point& point) const { return frame_.to_world(point); }
  [[nodiscard]] Pose from_standard(const Pose& pose) const {
    return pose_of(from_standard(pose.position()), pose.heading + angle());
  }

  /// What a curvature in 1/m becomes in the standard frame.
  [[nodiscard]] double standard_curvature(double curvature) const { return scale() * curvature; }

 private:
  [[nodiscard]] static Pose pose_of(const Point& position, double heading) {
    return {position.x(), position.y(), wrap_angle(heading)};
  }

  [[nodiscard]] static detail::Frame frame_between(const Point& from, const Point& to) {
    detail::require_finite(from, "the first point");
    detail::require_finite(to, "the second point");
    const Point half{to.x() / 2 - from.x() / 2, to.y() / 2 - from.y() / 2};
    const double scale = detail::require_positive(std::hypot(half.x(), half.y()), "the distance between the points");
    return detail::Frame{{from.x() + half.x(), from.y() + half.y(), std::atan2(half.y(), half.x())}, scale};
  }

  detail::Frame frame_;
};

}  // namespace kinopath
