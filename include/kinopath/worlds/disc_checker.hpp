#pragma once

#include <span>
#include <utility>

#include <kinopath/worlds/detail/grid/grid_discs.hpp>
#include <kinopath/worlds/detail/plane/round_checker.hpp>

namespace kinopath {

/// Proves a round robot free on an occupancy grid, at a point or along whole lines, arcs, curves and paths. Touching
/// counts as collision, so even a robot of radius 0 cannot slip between two cells that meet at a corner.
///
/// It is exact but for `margin()`, and has no resolution to tune. It keeps no reference to the grid.
/// Every question throws InputError unless its values are finite.
class DiscChecker : public detail::RoundChecker<detail::GridDiscs> {
 public:
  /// @throws InputError if the radius, in metres, is negative or not finite.
  template <class = void>
  DiscChecker(const OccupancyGrid& grid, double radius, const GridOptions& options = {})
      : DiscChecker{DistanceField{grid, options}, radius} {}

  /// On a grid that is prepared already, as for another radius.
  template <class = void>
  DiscChecker(DistanceField field, double radius) : RoundChecker{{std::move(field), radius}} {}

  [[nodiscard]] const DistanceField& field() const { return core().field(); }

  /// What is added to the radius to outweigh rounding, in metres: a millionth of a cell, and more far from the origin.
  [[nodiscard]] double margin() const { return core().margin(); }

  /// See `DistanceField::update`.
  template <class = void>
  void update(std::span<const CellChange> changes) {
    core().update(changes);
  }
};

}  // namespace kinopath
