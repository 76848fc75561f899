#pragma once

// Lines and arcs by their ends and tangents. No formula here uses an arc's centre, so each stays accurate as the
// curvature nears 0.

#include <algorithm>
#include <cmath>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/geometry/predicates.hpp>

namespace kinopath::detail {

[[nodiscard]] inline Point unit_vector(double angle) {
  const auto direction = direction_of(Lanes<1>{wrap_angle(angle)});
  return {direction.x[0], direction.y[0]};
}

/// A circle with a smaller radius, in metres, counts as a point. Every checker's margin is larger.
inline constexpr double least_turn_radius = 1e-100;

/// `v` turned by the angle of the unit vector `by`.
[[nodiscard]] inline Point rotated(const Point& v, const Point& by) {
  return {v.x() * by.x() - v.y() * by.y(), v.x() * by.y() + v.y() * by.x()};
}

/// `to - from`. This and the next few do in plain arithmetic what takes long to compile as an expression of Eigen's.
[[nodiscard]] inline Point offset_between(const Point& from, const Point& to) {
  return {to.x() - from.x(), to.y() - from.y()};
}

[[nodiscard]] inline double dot(const Point& a, const Point& b) { return a.x() * b.x() + a.y() * b.y(); }

/// `point + distance * direction`.
[[nodiscard]] inline Point ahead_of(const Point& point, const Point& direction, double distance) {
  return {point.x() + distance * direction.x(), point.y() + distance * direction.y()};
}

[[nodiscard]] inline Point midpoint(const Point& a, const Point& b) {
  return {(a.x() + b.x()) / 2, (a.y() + b.y()) / 2};
}

[[nodiscard]] inline double squared_distance(const Point& a, const Point& b) {
  const Point offset = offset_between(a, b);
  return dot(offset, offset);
}

[[nodiscard]] KINOPATH_INLINE double distance_between(const Point& a, const Point& b) {
  return std::sqrt(squared_distance(a, b));
}

/// A unit vector. It is +x where the points are too near to give one.
[[nodiscard]] inline Point direction_between(const Point& from, const Point& to) {
  const double length = distance_between(from, to);
  if (length < least_turn_radius) return {1, 0};
  return {(to.x() - from.x()) / length, (to.y() - from.y()) / length};
}

[[nodiscard]] inline Point nearest_on(const Segment<2>& segment, const Point& point) {
  const Point along = offset_between(segment.from, segment.to);
  const double ahead = dot(along, offset_between(segment.from, point));
  if (ahead <= 0) return segment.from;
  if (ahead >= dot(along, along)) return segment.to;
  return ahead_of(segment.from, along, ahead / dot(along, along));
}

[[nodiscard]] inline double distance_between(const Point& point, const Segment<2>& segment) {
  return distance_between(point, nearest_on(segment, point));
}

/// A place on a line or an arc, and the unit vector along it there.
struct Station {
  Point point;
  Point tangent;

  /// The station `distance` further on.
  [[nodiscard]] Station advanced(double curvature, double distance) const {
    constexpr double least_turn = 1e-100;  // Nearer to underflow, the chord's formula would lose its digits.
    if (std::abs(curvature * distance) < least_turn) return {ahead_of(point, tangent, distance), tangent};
    const Point half = unit_vector(curvature * distance / 2);
    const Point chord = rotated(tangent, half);
    return {ahead_of(point, chord, 2 * half.y() / curvature), rotated(chord, half)};
  }
};

/// A line or an arc that is followed forward.
struct Course {
  Station start;
  double curvature;
  double length;  ///< At most one whole circle.

  /// The course that stays at a point.
  [[nodiscard]] static Course at(const Point& point) { return {{point, {1, 0}}, 0, 0}; }

  [[nodiscard]] static Course of(const Station& start, double curvature, double length) {
    if (curvature == 0) return {start, 0, length};
    if (std::abs(curvature) * least_turn_radius > 1) return at(start.point);
    return {start, curvature, std::min(length, two_pi / std::abs(curvature))};
  }

  [[nodiscard]] static Course of(const Piece& piece) {
    const double gear = piece.travel < 0 ? -1 : 1;
    const Point axis = unit_vector(piece.start.heading);
    return of({piece.start.position(), {gear * axis.x(), gear * axis.y()}}, gear * piece.curvature, piece.length());
  }

  [[nodiscard]] static Course of(const Segment<2>& segment) {
    return {{segment.from, direction_between(segment.from, segment.to)}, 0, segment.length()};
  }

  /// That of a point of a body which moves by `velocity`, and turns by `turn`, for each unit of `progress`.
  [[nodiscard]] static Course of(const Point& point, const Point& velocity, double turn, double progress) {
    const double speed = velocity.norm();
    if (speed < least_turn_radius) return at(point);
    return of({point, {velocity.x() / speed, velocity.y() / speed}}, turn / speed, speed * progress);
  }
};

/// A part of a line or an arc that turns by at most a quarter. Its distances are right to a few roundings of the
/// coordinates.
class Stretch {
 public:
  Stretch(const Station& first, const Station& last, double curvature)
      : first_{first}, last_{last}, curvature_{curvature} {}

  [[nodiscard]] const Point& first() const { return first_.point; }
  [[nodiscard]] const Point& last() const { return last_.point; }

  /// At least as much as it strays from its chord.
  [[nodiscard]] double bulge() const { return std::abs(curvature_) * squared_distance(first(), last()) / 6; }
  [[nodiscard]] Box<2> bounds() const { return Box<2>::around(first()).including(last()).grown(bulge()); }

  /// Whether the point lies between the normals at the two ends.
  [[nodiscard]] bool is_abreast(const Point& point) const {
    return dot(offset_between(first_.point, point), first_.tangent) >= 0 &&
           dot(offset_between(last_.point, point), last_.tangent) <= 0;
  }

  /// The distance to the left of the whole line or circle.
  [[nodiscard]] double offset_of(const Point& point) const {
    const Point away = point - first();
    if (curvature_ == 0) return cross(first_.tangent, away);
    const double from_centre = ahead_of(left_of(first_.tangent), away, -curvature_).norm();  // In radii.
    return power_of(away) / (1 + from_centre);
  }

  [[nodiscard]] double distance_to(const Point& point) const {
    const double to_ends = std::sqrt(std::min(squared_distance(first(), point), squared_distance(last(), point)));
    return is_abreast(point) && first() != last() ? std::min(std::abs(offset_of(point)), to_ends) : to_ends;
  }

  /// It is nearest at an end of one of them, or where they are parallel, or where they cross.
  [[nodiscard]] double distance_to(const Segment<2>& segment) const {
    double least = std::min({distance_to(segment.from), distance_to(segment.to), distance_between(first(), segment),
                             distance_between(last(), segment)});
    // At s metres along the segment from the foot of the first point, the power is c + 2 b s + a s^2. From an end of a
    // long segment, these terms would cancel and the roots would lose their digits.
    const Point along = direction_between(segment.from, segment.to);
    const Point behind = segment.from - first();
    const double start = dot(along, behind);
    const Point foot = ahead_of(behind, along, -start);
    const double a = -curvature_;
    const double b = cross(first_.tangent, along) - curvature_ * dot(along, foot);
    const double c = power_of(foot);
    const double q = -(b + std::copysign(std::sqrt(b * b - a * c), b));
    const double end = start + segment.length();
    for (const double s : {-b / a, c / q, q / a}) {  // One that does not exist is not finite.
      if (s > start && s < end) least = std::min(least, distance_to(Point{first() + ahead_of(foot, along, s)}));
    }
    return least;
  }

 private:
  /// Of the point at `away` from the first one: 0 on the line or circle, and positive to its left.
  [[nodiscard]] double power_of(const Point& away) const {
    return 2 * cross(first_.tangent, away) - curvature_ * away.squaredNorm();
  }

  Station first_;
  Station last_;
  double curvature_;
};

/// Whether `test(stretch)` holds for some part of a course.
template <class Test>
bool any_stretch(const Course& course, const Test& test) {
  const int count = static_cast<int>(std::abs(course.curvature) * course.length / (pi / 2)) + 1;
  Station here = course.start;
  for (int i = 1; i <= count; ++i) {
    const Station next = course.start.advanced(course.curvature, course.length * i / count);
    if (test(Stretch{here, next, course.curvature})) return true;
    here = next;
  }
  return false;
}

}  // namespace kinopath::detail
