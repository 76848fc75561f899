#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/plane/footprint_sweep.hpp>
#include <kinopath/worlds/detail/plane/round_checker.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath {

/// Continuous collision checking of a polygon robot, convex or not: it proves all the area free that the robot sweeps
/// along lines and arcs, in turns on the spot, and in slides.
///
/// It is built on a map's checker for discs, whose radius becomes a padding round the polygon:
/// `FootprintChecker{DiscChecker{map, 0}, outline}`. It is as exact as that one, and agrees with it on whether to touch
/// is to collide. A slide that turns as it goes may be called blocked within 0.1 mm of an obstacle.
///
/// Along pieces and curves the polygon turns with the heading. At points and along segments it keeps heading 0.
template <class Discs>
class FootprintChecker : public detail::CompoundQuestions<FootprintChecker<Discs>> {
 public:
  /// The footprint is in the robot's own frame, with +x ahead.
  /// @throws InputError, naming the edges, unless it is a simple polygon.
  FootprintChecker(Discs discs, const Ring& footprint)
      : FootprintChecker{std::move(discs), footprint, detail::unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  FootprintChecker(Discs discs, const Ring& footprint, detail::BudgetMeter& meter)
      : sweep_{std::move(discs.core_).for_footprint(detail::reach_of(footprint), meter),
               detail::require_simple(footprint, "the footprint")} {}

  [[nodiscard]] const Ring& footprint() const { return sweep_.footprint(); }

  /// On a grid: see `DistanceField::update`.
  void update(std::span<const CellChange> changes)
    requires requires(Discs discs) { discs.field(); }
  {
    sweep_.discs().update(changes);
  }

  /// The distance to the nearest obstacle. Where they overlap it is 0 or less: minus the depth of the deepest vertex of
  /// either one inside the other.
  [[nodiscard]] double clearance(const Pose& pose) const {
    detail::require_finite(pose, "pose");
    return sweep_.clearance(pose);
  }

  /// The clearance of the largest disc about the robot's position that the robot covers at every heading, to within
  /// `clearance_error()`. See `ClearanceEstimator`.
  [[nodiscard]] double clearance_estimate(const Point& point) const {
    detail::require_finite(point, "point");
    return sweep_.clearance_estimate(point);
  }

  [[nodiscard]] double clearance_error() const { return sweep_.discs().clearance_error(); }

  /// Whether the robot is clear of every obstacle, at one place or along a whole motion.
  [[nodiscard]] bool is_free(const Pose& pose) const {
    detail::require_finite(pose, "pose");
    return sweep_.is_free(detail::Body::at(pose));
  }

  [[nodiscard]] bool is_free(const Point& point) const { return is_free(Pose{point.x(), point.y(), 0}); }

  [[nodiscard]] bool is_free(const Segment<2>& segment) const {
    detail::require_finite(segment);
    return is_free_along(detail::Course::of(segment), {segment.from, {1, 0}});
  }

  [[nodiscard]] bool is_free(const Piece& piece) const {
    detail::require_finite(piece);
    if (std::abs(piece.curvature) * detail::least_turn_radius > 1) return is_free(spin_of(piece));
    return is_free_along(detail::Course::of(piece), detail::Body::at(piece.start));
  }

  template <class = void>  // So that three values in braces stay a piece.
  [[nodiscard]] bool is_free(const BodyMove& move) const {
    return is_free(move.start) && is_free_after_start(*this, move);
  }

  using detail::CompoundQuestions<FootprintChecker>::is_free;

  /// See `CorridorChecker`.
  [[nodiscard]] bool keeps_room(const BodyMove& move, double room) const {
    detail::require_finite(move);
    return sweep_.stays_free(detail::RigidMotion::between_ends_of(move), room);
  }

  [[nodiscard]] double point_clearance(const Point& point, double enough) const {
    return detail::clearance_up_to(sweep_.discs(), point, enough);
  }

  void add_corners(const Box<2>& box, std::vector<Point>& corners) const {
    detail::add_corners_of(sweep_.discs(), box, corners);
  }

  [[nodiscard]] double radius() const { return sweep_.discs().radius(); }

 private:
  [[nodiscard]] friend const auto& core_of(const FootprintChecker& checker) { return checker.sweep_.discs(); }

  /// The same as `is_free(move)` where the robot is known to be free at the move's start, and sooner.
  [[nodiscard]] friend bool is_free_after_start(const FootprintChecker& checker, const BodyMove& move) {
    constexpr double most_turn_of_a_slide = 1e3;  // It bounds the work.
    detail::require_finite(move);
    return (!move.bearing || std::abs(move.turn) < most_turn_of_a_slide) && checker.sweep_.stays_free(move);
  }

  /// True only if the robot collides at every heading within `half_width` radians of the pose's own.
  [[nodiscard]] friend bool is_blocked_at_headings(const FootprintChecker& checker, const Pose& pose,
                                                   double half_width) {
    return checker.sweep_.collides_deeply(detail::Body::at(pose), half_width * detail::reach_of(checker.footprint()));
  }

  [[nodiscard]] static BodyMove spin_of(const Piece& piece) {
    return {piece.start, 0, std::clamp(piece.curvature * piece.travel, -two_pi, two_pi)};
  }

  [[nodiscard]] bool is_free_along(const detail::Course& course, const detail::Body& start) const {
    return sweep_.is_free(start) && sweep_.stays_free(detail::RigidMotion::along(course, start));
  }

  detail::FootprintSweep<typename Discs::Core> sweep_;
};

}  // namespace kinopath
