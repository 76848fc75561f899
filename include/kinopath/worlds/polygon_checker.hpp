#pragma once

#include <cstdint>
#include <utility>

#include <kinopath/worlds/detail/polygon_discs.hpp>
#include <kinopath/worlds/detail/round_checker.hpp>

namespace kinopath {

/// What a box of places holds.
enum class Filling : std::uint8_t { empty, full, mixed };

/// Proves a point or a disc free among polygons, along whole lines, arcs, curves and paths. It may touch an obstacle,
/// but may not pass where two of them touch.
///
/// A line along a boundary strays to both sides of it by rounding. So the checker's walls stand `tolerance()` inside
/// the obstacles, and it is exact against those. Every question throws InputError unless its values are finite.
class PolygonChecker : public detail::RoundChecker<detail::PolygonDiscs> {
 public:
  /// @throws InputError if the radius is negative or not finite.
  explicit PolygonChecker(PolygonMap map, double radius = 0) : RoundChecker{{std::move(map), radius}} {}

  [[nodiscard]] const PolygonMap& map() const { return detail::core_of(*this).map(); }

  /// In metres: 6e-14 of the largest coordinate.
  [[nodiscard]] double tolerance() const { return detail::core_of(*this).tolerance(); }

  /// Whether the robot is free at every place in a box, at none, or perhaps at some.
  [[nodiscard]] Filling filling(const Box<2>& box) const {
    const detail::PolygonDiscs& discs = detail::core_of(*this);
    const Point centre = (box.min + box.max) / 2;
    if (!discs.is_near_wall(box)) return discs.is_inside_walls(centre) ? Filling::empty : Filling::full;
    return clearance(centre) < -box.size().norm() / 2 ? Filling::full : Filling::mixed;
  }
};

}  // namespace kinopath
