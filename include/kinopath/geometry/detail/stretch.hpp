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

/// `v` turned by the angle of the unit vector `by`.
[[nodiscard]] inline Point rotated(const Point& v, const Point& by) { return v.x() * by + v.y() * left_of(by); }

[[nodiscard]] inline Point nearest_on(const Segment<2>& segment, const Point& point) {
  const Point along = segment.to - segment.from;
  const double ahead = along.dot(point - segment.from);
  if (ahead <= 0) return segment.from;
  return ahead >= along.squaredNorm() ? segment.to : Point{segment.from + ahead / along.squaredNorm() * along};
}

/// A place on a line or an arc, and the unit vector along it there.
struct Station {
  Point point;
  Point tangent;

  /// The station `distance` further on.
  [[nodiscard]] Station advanced(double curvature, double distance) const {
    if (curvature == 0 || distance == 0) return {point + distance * tangent, tangent};
    const Point half = unit_vector(curvature * distance / 2);
    const Point chord = rotated(tangent, half);
    return {point + (2 * half.y() / curvature) * chord, rotated(chord, half)};
  }
};

/// A line or an arc that is followed forward.
struct Course {
  Station start;
  double curvature;
  double length;  ///< At most one whole circle.

  [[nodiscard]] static Course of(const Station& start, double curvature, double length) {
    return {start, curvature, curvature == 0 ? length : std::min(length, two_pi / std::abs(curvature))};
  }

  [[nodiscard]] static Course of(const Piece& piece) {
    const double forward = piece.travel < 0 ? -1 : 1;
    return of({piece.start.position(), forward * unit_vector(piece.start.heading)}, forward * piece.curvature,
              piece.length());
  }

  [[nodiscard]] static Course of(const Segment<2>& segment) {
    const double length = segment.length();
    return {{segment.from, length > 0 ? Point{(segment.to - segment.from) / length} : Point{1, 0}}, 0, length};
  }

  /// That of a point of a body which moves by `velocity`, and turns by `turn`, for each unit of `progress`.
  [[nodiscard]] static Course of(const Point& point, const Point& velocity, double turn, double progress) {
    const double speed = velocity.norm();
    if (speed < 1e-14) return {{point, {1, 0}}, 0, 0};
    return of({point, velocity / speed}, turn / speed, speed * progress);
  }
};

/// A part of a line or an arc that turns by at most a quarter.
class Stretch {
 public:
  Stretch(const Station& first, const Station& last, double curvature)
      : first_{first}, last_{last}, curvature_{curvature} {}

  [[nodiscard]] const Point& first() const { return first_.point; }
  [[nodiscard]] const Point& last() const { return last_.point; }

  /// At least as much as it strays from its chord.
  [[nodiscard]] double bulge() const { return std::abs(curvature_) * (last() - first()).squaredNorm() / 6; }
  [[nodiscard]] Box<2> bounds() const { return Box<2>::around(first()).including(last()).grown(bulge()); }

  /// Whether the point lies between the normals at the two ends.
  [[nodiscard]] bool is_abreast(const Point& point) const {
    return (point - first_.point).dot(first_.tangent) >= 0 && (point - last_.point).dot(last_.tangent) <= 0;
  }

  /// The distance to the left of the whole line or circle.
  [[nodiscard]] double offset_of(const Point& point) const {
    const double power = power_of(point);
    return curvature_ == 0 ? power / 2 : power / (1 + std::sqrt(std::max(1 - curvature_ * power, 0.0)));
  }

  [[nodiscard]] double distance_to(const Point& point) const {
    const double to_ends = std::sqrt(std::min((point - first()).squaredNorm(), (point - last()).squaredNorm()));
    return is_abreast(point) && first() != last() ? std::min(std::abs(offset_of(point)), to_ends) : to_ends;
  }

  /// It is nearest at an end of one of them, or where they are parallel, or where they cross.
  [[nodiscard]] double distance_to(const Segment<2>& segment) const {
    double least =
        std::min({distance_to(segment.from), distance_to(segment.to), (nearest_on(segment, first()) - first()).norm(),
                  (nearest_on(segment, last()) - last()).norm()});
    // Along the segment, the power is c + 2 b t + a t^2.
    const Point along = segment.to - segment.from;
    const double a = -curvature_ * along.squaredNorm();
    const double b = cross(first_.tangent, along) - curvature_ * along.dot(segment.from - first());
    const double c = power_of(segment.from);
    const double q = -(b + std::copysign(std::sqrt(b * b - a * c), b));
    for (const double t : {-b / a, c / q, q / a}) {  // One that does not exist is not finite.
      if (t > 0 && t < 1) least = std::min(least, distance_to(Point{segment.from + t * along}));
    }
    return least;
  }

 private:
  /// 0 on the line or circle, and positive to its left.
  [[nodiscard]] double power_of(const Point& point) const {
    const Point away = point - first_.point;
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
