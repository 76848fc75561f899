#pragma once

#include <span>
#include <utility>

#include <kinopath/worlds/detail/footprint_sweep.hpp>
#include <kinopath/worlds/detail/plane_checker.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath {

/// Proves a polygon robot free, convex or not, over all the area that it sweeps along lines and arcs.
///
/// It is built on a map's checker for discs, whose radius becomes a padding round the polygon:
/// `FootprintChecker{DiscChecker{map, 0}, outline}`. It is as exact as that one, and agrees with it on whether to touch
/// is to collide. Along pieces and curves the polygon turns with the heading. At points and along segments it keeps
/// heading 0.
template <class Discs>
class FootprintChecker : public detail::PlaneChecker<FootprintChecker<Discs>> {
 public:
  /// The footprint is in the robot's own frame, with +x ahead.
  /// @throws InputError, naming the edges, unless it is a simple polygon.
  FootprintChecker(Discs discs, const Ring& footprint)
      : core_{std::move(detail::core_of(discs)), detail::require_simple(footprint, "the footprint")} {}

  [[nodiscard]] const Ring& footprint() const { return core_.footprint(); }

  /// On a grid: see `DistanceField::update`.
  void update(std::span<const CellChange> changes)
    requires requires(Discs discs) { discs.field(); }
  {
    core_.discs().update(changes);
  }

  /// The distance to the nearest obstacle. Where they overlap it is 0 or less, but no measure of the depth.
  [[nodiscard]] double clearance(const Pose& pose) const {
    detail::require_finite(pose, "pose");
    return core_.clearance(pose);
  }

  /// Whether the robot is clear of every obstacle, at one place or along a whole motion.
  [[nodiscard]] bool is_free(const Pose& pose) const {
    detail::require_finite(pose, "pose");
    return core_.is_free(detail::Body::at(pose));
  }

  [[nodiscard]] bool is_free(const Point& point) const { return is_free(Pose{point.x(), point.y(), 0}); }

  [[nodiscard]] bool is_free(const Segment<2>& segment) const {
    detail::require_finite(segment);
    return is_free(segment.from) && core_.stays_free(detail::Course::of(segment), {segment.from, {1, 0}});
  }

  [[nodiscard]] bool is_free(const Piece& piece) const {
    detail::require_finite(piece);
    const auto start = detail::Body::at(piece.start);
    return core_.is_free(start) && core_.stays_free(detail::Course::of(piece), start);
  }

  using detail::PlaneChecker<FootprintChecker>::is_free;

 private:
  friend detail::Access;

  detail::FootprintSweep<detail::CoreOf<Discs>> core_;
};

}  // namespace kinopath
