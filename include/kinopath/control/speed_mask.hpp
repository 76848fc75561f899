#pragma once

#include <utility>

#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

/// A `SpeedLimit` that is read from a grid, as Nav2's speed filter reads its mask. A cell's value from 1 to 100 is that
/// percentage of the full speed. A cell of 0, an unknown one, and all that is off the grid set no limit.
class SpeedMask {
 public:
  /// The grid need not have the layout of the map.
  /// @throws InputError unless the full speed, in m/s, is positive and finite.
  SpeedMask(OccupancyGrid percentages, double full_speed)
      : percentages_{std::move(percentages)}, full_speed_{detail::require_positive(full_speed, "full_speed")} {}

  /// In m/s.
  [[nodiscard]] double operator()(const Point& place) const {
    const auto cell = percentages_.layout().cell_at(place);
    const Occupancy percentage = cell ? percentages_.at(*cell) : free_cell;
    return percentage > 0 ? full_speed_ * percentage / 100 : infinity;
  }

 private:
  OccupancyGrid percentages_;
  double full_speed_;
};

}  // namespace kinopath
