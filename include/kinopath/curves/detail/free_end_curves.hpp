#pragma once

// The curves of two pieces from a pose to a point, at turning radius 1: an arc and a line, or two arcs. The shortest
// way to a point is among them (Bui and Boissonnat, 1994). And a Dubins length jumps only where its curve is two arcs,
// so these also give the headings that lie on a jump.

#include <algorithm>
#include <cmath>

#include <kinopath/curves/detail/standard_problem.hpp>

namespace kinopath::detail {

/// How a curve of two pieces arrives, and their lengths.
struct FreeEndCurve {
  double heading;
  double first;
  double second;

  [[nodiscard]] double length() const { return first + second; }
};

/// A leg with the heading of one end given. It need not be said which: driven backwards and turned by half a turn, a
/// leg has the same chord, and its headings are exchanged.
class FreeEndLeg {
 public:
  FreeEndLeg(const Point& start, const Point& end, double turn_radius)
      : chord_{(end - start) / turn_radius},
        tolerance_{radius_tolerance + coordinate_tolerance * (start.lpNorm<1>() + end.lpNorm<1>()) / turn_radius} {}

  /// Whether both ends are one point, so that only equal headings need no loop.
  [[nodiscard]] bool is_repeat() const { return chord_.norm() <= tolerance_; }

  /// Two arcs reach no farther than four radii.
  [[nodiscard]] bool may_jump() const { return chord_.squaredNorm() < 4 * 4; }

  /// Calls `visit` for up to four curves. The second circle touches the first, and passes through the free end.
  template <class Visit>
  void for_each_two_arcs(double heading, const Visit& visit) const {
    const Point left{-std::sin(heading), std::cos(heading)};
    for (const double hand : both_hands) {
      const Point to_end = chord_ - hand * left;  // From the first circle's centre.
      const double distance = to_end.norm();
      if (distance < 1 - tolerance_ || distance > 3 + tolerance_) continue;
      const double bearing = std::atan2(to_end.y(), to_end.x());
      const double at_centre = std::acos(std::min((distance * distance + 3) / (4 * distance), 1.0));
      const double at_end = std::acos(std::clamp((distance * distance - 3) / (2 * distance), -1.0, 1.0));
      for (const double side : both_hands) {
        const double at_join = bearing + side * at_centre + hand * pi / 2;
        const double last = bearing + pi - side * at_end + hand * pi / 2;
        visit(FreeEndCurve{wrap_angle(last), arc(hand * (at_join - heading)), arc(hand * (at_join - last))});
      }
    }
  }

  /// Calls `visit` for up to two curves: the tangents from the free end to the turning circles.
  template <class Visit>
  void for_each_arc_and_line(double heading, const Visit& visit) const {
    const Point left{-std::sin(heading), std::cos(heading)};
    for (const double hand : both_hands) {
      const Point to_end = chord_ - hand * left;
      if (to_end.norm() < 1 - tolerance_) continue;
      const double line = std::sqrt(std::max(to_end.squaredNorm() - 1, 0.0));
      const double last = std::atan2(to_end.y(), to_end.x()) + hand * std::atan2(1, line);
      visit(FreeEndCurve{wrap_angle(last), arc(hand * (last - heading)), line});
    }
  }

 private:
  /// The left turn by an angle. One that is a whole loop but for rounding is none. An error in a distance makes one of
  /// its square root in the angle of a tangent.
  [[nodiscard]] double arc(double angle) const {
    const double turn = wrap_angle(angle);
    return turn < -2 * std::sqrt(tolerance_) ? turn + two_pi : std::max(turn, 0.0);
  }

  Point chord_;
  double tolerance_;
};

}  // namespace kinopath::detail
