#pragma once

#include <utility>
#include <vector>

#include <kinopath/geometry/detail/rigid_motion.hpp>
#include <kinopath/worlds/detail/plane/compound_questions.hpp>

namespace kinopath {

template <class Discs>
class FootprintChecker;

namespace detail {

/// The clearance of a core's disc, or any value above `enough` where it has more than that.
template <class DiscCore>
[[nodiscard]] double clearance_up_to(const DiscCore& core, const Point& point, double enough) {
  require_finite(point, "point");
  if (DiscCore::has_quick_estimates && core.nearby_clearance(point) - core.clearance_error() > enough) return infinity;
  return core.clearance(point);
}

template <class DiscCore>
void add_corners_of(const DiscCore& core, const Box<2>& box, std::vector<Point>& corners) {
  core.any_corner(box, [&](const Point& corner) {
    corners.push_back(corner);
    return false;
  });
}

/// A checker of a round robot, on the core that knows one kind of map. A core has
/// - `radius()`, the `margin()` that outweighs its rounding, and the `contact_distance()` within which it is blocked;
/// - `clearance(point)`, a `clearance_estimate(point)` of that, and the `clearance_error()` of the estimate;
/// - `is_free` for a point and for a `Course`.
///
/// For a `FootprintSweep`, it also has
/// - `for_footprint(reach, meter)`, the core to use, and the `allowed_overlap()` of a footprint with an obstacle;
/// - `nearby_clearance(point)`, the quickest estimate. Above that reach it may be too low, and deep in an obstacle too
///   high;
/// - `stays_free(course, padding)`, for a course that does not start inside an obstacle;
/// - `any_corner(box, test)`: whether `test(point)` holds for a corner of an obstacle. It tries at least the convex
///   ones in the box;
/// - `rounding_within(point, distance)`: the padding that a motion needs there, beyond the margin;
/// - what sets the pace: `has_quick_estimates`, the `exact_step` in radii of the body, and a `feature_size()`.
template <class DiscCore>
class RoundChecker : public CompoundQuestions<RoundChecker<DiscCore>> {
 public:
  /// In metres.
  [[nodiscard]] double radius() const { return core_.radius(); }

  /// The distance from the robot's rim to the nearest obstacle, negative where they overlap.
  [[nodiscard]] double clearance(const Point& point) const {
    require_finite(point, "point");
    return core_.clearance(point);
  }

  [[nodiscard]] double clearance(const Pose& pose) const { return clearance(pose.position()); }

  /// The clearance to within `clearance_error()`, sooner and with no jumps. See `ClearanceEstimator`.
  [[nodiscard]] double clearance_estimate(const Point& point) const {
    require_finite(point, "point");
    return core_.clearance_estimate(point);
  }

  [[nodiscard]] double clearance_error() const { return core_.clearance_error(); }

  /// Whether the robot is clear of every obstacle, at one place or along a whole motion.
  [[nodiscard]] bool is_free(const Point& point) const {
    require_finite(point, "point");
    return core_.is_free(point);
  }

  [[nodiscard]] bool is_free(const Pose& pose) const { return is_free(pose.position()); }

  [[nodiscard]] bool is_free(const Segment<2>& segment) const {
    require_finite(segment);
    return core_.is_free(Course::of(segment));
  }

  [[nodiscard]] bool is_free(const Piece& piece) const {
    require_finite(piece);
    return core_.is_free(Course::of(piece));
  }

  template <class = void>  // So that three values in braces stay a piece.
  [[nodiscard]] bool is_free(const BodyMove& move) const {
    require_finite(move);
    return core_.is_free(course_of(move));
  }

  using CompoundQuestions<RoundChecker>::is_free;

  /// See `CorridorChecker`.
  [[nodiscard]] bool keeps_room(const BodyMove& move, double room) const {
    require_finite(move);
    return core_.stays_free(course_of(move), room);
  }

  [[nodiscard]] double point_clearance(const Point& point, double enough) const {
    return clearance_up_to(core_, point, enough);
  }

  void add_corners(const Box<2>& box, std::vector<Point>& corners) const { add_corners_of(core_, box, corners); }
  [[nodiscard]] std::vector<Point> footprint() const { return {}; }

 protected:
  using Core = DiscCore;

  explicit RoundChecker(Core core) : core_{std::move(core)} {}

  [[nodiscard]] const Core& core() const { return core_; }
  [[nodiscard]] Core& core() { return core_; }

 private:
  template <class>
  friend class kinopath::FootprintChecker;

  [[nodiscard]] friend const Core& core_of(const RoundChecker& checker) { return checker.core_; }

  Core core_;
};

}  // namespace detail
}  // namespace kinopath
