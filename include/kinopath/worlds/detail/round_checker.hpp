#pragma once

#include <utility>

#include <kinopath/core/detail/access.hpp>
#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/worlds/detail/plane_checker.hpp>

namespace kinopath::detail {

/// A checker of a round robot, on the core that knows one kind of map. A core has
/// - `radius()`, and the `margin()` that it adds to that against rounding;
/// - `clearance(point)`, and `is_free` for a point and for a `Course`;
/// - `rough_clearance(point)`, a quick estimate, and `roughness()`, the most that it errs by;
/// - `any_corner(box, test)`: whether `test(point)` holds for a corner of an obstacle. It tries at least the convex
///   ones in the box.
template <class Core>
class RoundChecker : public PlaneChecker<RoundChecker<Core>> {
 public:
  /// In metres.
  [[nodiscard]] double radius() const { return core_.radius(); }

  /// The distance from the robot's rim to the nearest obstacle, negative where they overlap.
  [[nodiscard]] double clearance(const Point& point) const {
    require_finite(point, "point");
    return core_.clearance(point);
  }

  [[nodiscard]] double clearance(const Pose& pose) const { return clearance(pose.position()); }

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

  using PlaneChecker<RoundChecker>::is_free;

 protected:
  explicit RoundChecker(Core core) : core_{std::move(core)} {}

 private:
  friend Access;

  Core core_;
};

}  // namespace kinopath::detail
