#pragma once

#include <cstdint>
#include <utility>

#include <kinopath/worlds/detail/plane/round_checker.hpp>
#include <kinopath/worlds/detail/polygons/polygon_discs.hpp>
#include <kinopath/worlds/filling.hpp>

namespace kinopath {

/// Proves a point or a disc free among polygons, along whole lines, arcs, curves and paths. It may touch an obstacle,
/// but may not pass where two of them touch.
///
/// A line along a boundary strays to both sides of it by rounding. So a point may enter an obstacle by `tolerance()`,
/// and a disc by a tenth of that. A point may be blocked within 65 tolerances of a corner where obstacles touch.
/// Every question throws InputError unless its values are finite.
class PolygonChecker : public detail::RoundChecker<detail::PolygonDiscs<>> {
 public:
  /// @throws InputError if the radius is negative or not finite.
  template <class = void>
  explicit PolygonChecker(PolygonMap map, double radius = 0)
      : PolygonChecker{std::move(map), radius, detail::unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  template <class = void>
  PolygonChecker(PolygonMap map, double radius, detail::BudgetMeter& meter)
      : RoundChecker{{std::move(map), radius, meter}} {}

  template <class = void>
  [[nodiscard]] const PolygonMap& map() const {
    return core().map();
  }

  /// In metres: 6e-14 of the largest coordinate.
  template <class = void>
  [[nodiscard]] double tolerance() const {
    return core().tolerance();
  }

  /// Whether the robot is free at every place in a box, at none, or perhaps at some.
  template <class = void>
  [[nodiscard]] Filling filling(const Box<2>& box) const {
    const detail::PolygonDiscs<>& discs = core();
    const Point centre = detail::midpoint(box.min, box.max);
    if (!discs.is_near_wall(box)) return discs.is_inside_walls(centre) ? Filling::empty : Filling::full;
    return clearance(centre) < -box.size().norm() / 2 ? Filling::full : Filling::mixed;
  }
};

}  // namespace kinopath
