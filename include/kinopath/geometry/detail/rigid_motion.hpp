#pragma once

#include <algorithm>
#include <cmath>

#include <kinopath/geometry/body_move.hpp>
#include <kinopath/geometry/detail/stretch.hpp>

namespace kinopath::detail {

/// Where a body is: a pose whose heading is a unit vector.
struct Body {
  Point position;
  Point axis;

  [[nodiscard]] static Body at(const Pose& pose) { return {pose.position(), unit_vector(pose.heading)}; }

  [[nodiscard]] Point to_world(const Point& local) const { return position + rotated(local, axis); }
  [[nodiscard]] Point unturned(const Point& v) const { return {dot(axis, v), cross(axis, v)}; }
  [[nodiscard]] Point to_local(const Point& world) const { return unturned(world - position); }
};

/// The way of a move's reference point.
[[nodiscard]] inline Course course_of(const BodyMove& move) {
  if (std::abs(move.travel) <= least_turn_radius * std::abs(move.turn)) return Course::at(move.start.position());
  return Course::of(move.track());
}

/// A motion with a constant twist in the body's own frame, so that each of its points follows a line or an arc.
/// Its progress is in metres of the reference point's way, or in radians for a turn on the spot.
struct RigidMotion {
  Body start;
  Point velocity;    ///< Of the reference point, in the body's frame: a unit vector, or zero.
  double turn_rate;  ///< For each unit of progress.
  double extent;     ///< The whole progress. It is at most one revolution.

  /// The body turns with the course, whatever the angle between them.
  [[nodiscard]] static RigidMotion along(const Course& course, const Body& start) {
    return {start, start.unturned(course.start.tangent), course.curvature, course.length};
  }

  [[nodiscard]] static RigidMotion spin(const Body& start, double turn) {
    return {start, {0, 0}, std::copysign(1.0, turn), std::min(std::abs(turn), two_pi)};
  }

  /// The one that has the same ends as a move. It is the move itself, unless that slides while it turns.
  [[nodiscard]] static RigidMotion between_ends_of(const BodyMove& move) {
    const Body start = Body::at(move.start);
    if (std::abs(move.travel) <= least_turn_radius * std::abs(move.turn)) return spin(start, move.turn);
    Point tangent = start.axis;
    double length = std::abs(move.travel);
    if (move.bearing) {
      tangent = unit_vector(wrap_angle(*move.bearing) - move.turn / 2);
      length /= sinc(move.turn / 2);
    }
    tangent *= std::copysign(1.0, move.travel);
    return along(Course::of({start.position, tangent}, move.turn / length, length), start);
  }

  /// Of the body's point at `local`, in the body's frame.
  [[nodiscard]] Point velocity_at(const Point& local) const { return ahead_of(velocity, left_of(local), turn_rate); }

  /// Every point keeps this value, as seen from the moving body: it tells which circle about the centre of the turn, or
  /// which parallel line, the point is on. Its gradient is twice the point's speed.
  [[nodiscard]] double lane_of(const Point& local) const {
    return 2 * cross(velocity, local) - turn_rate * local.squaredNorm();
  }

  [[nodiscard]] Body at(double progress) const {
    const Station track = Station{start.position, rotated(velocity, start.axis)}.advanced(turn_rate, progress);
    if (turn_rate == 0 || progress == 0) return {track.point, start.axis};
    if (velocity.x() == 0 && velocity.y() == 0)
      return {start.position, rotated(start.axis, unit_vector(turn_rate * progress))};
    return {track.point, rotated(track.tangent, {velocity.x(), -velocity.y()})};
  }
};

}  // namespace kinopath::detail
