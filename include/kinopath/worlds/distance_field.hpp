#pragma once

#include <span>

#include <kinopath/worlds/detail/grid/cell_distances.hpp>
#include <kinopath/worlds/grid_options.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

class DistanceField;

namespace detail {

[[nodiscard]] inline const CellDistances& cells_of(const DistanceField& field);

[[nodiscard]] constexpr bool is_blocked(Occupancy value, Unknown unknown) {
  return value != free_cell && (value != unknown_cell || unknown == Unknown::blocked);
}

template <class = void>
[[nodiscard]] CellBits blocked_cells(const OccupancyGrid& grid, Unknown unknown, BudgetMeter& meter) {
  const GridLayout& layout = grid.layout();
  return CellBits::where(layout.width(), layout.height(), meter,
                         [&](int x, int y) { return is_blocked(grid.cells()[layout.index({x, y})], unknown); });
}

}  // namespace detail

/// The signed distance to the obstacles of a grid. It keeps no reference to the grid, and takes 4.1 bytes a cell.
class DistanceField {
 public:
  template <class = void>
  explicit DistanceField(const OccupancyGrid& grid, const GridOptions& options = {})
      : DistanceField{grid, options, detail::unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  template <class = void>
  DistanceField(const OccupancyGrid& grid, const GridOptions& options, detail::BudgetMeter& meter)
      : layout_{grid.layout()},
        unknown_{options.unknown},
        core_{detail::blocked_cells(grid, unknown_, meter), options.threads, meter} {}

  [[nodiscard]] const GridLayout& layout() const { return layout_; }

  /// The exact distance in metres from a point to the nearest blocked square or edge of the grid. Where the point is
  /// blocked, it is minus the distance to the nearest free square. The time grows with the distance.
  /// @throws InputError unless the point is finite.
  template <class = void>
  [[nodiscard]] double at(const Point& point) const {
    detail::require_finite(point, "point");
    const Point on_grid = layout_.to_grid(point);
    return on_grid.allFinite() ? layout_.resolution() * core_.at(on_grid) : -infinity;
  }

  /// Changes cells, and redoes only the distances that the box round them can affect.
  /// @throws InputError, with nothing changed, if a cell is off the grid.
  template <class = void>
  void update(std::span<const CellChange> changes) {
    for (const CellChange& change : changes) static_cast<void>(layout_.checked_index(change.cell));
    detail::Window changed;
    for (const auto& [cell, value] : changes) {
      if (core_.blocked().get(cell.x, cell.y) == detail::is_blocked(value, unknown_)) continue;
      core_.set(cell.x, cell.y, detail::is_blocked(value, unknown_));
      changed = changed.including(cell.x, cell.y);
    }
    core_.refresh(changed);
  }

 private:
  friend const detail::CellDistances& detail::cells_of(const DistanceField& field);

  GridLayout layout_;
  Unknown unknown_;
  detail::CellDistances core_;
};

namespace detail {

inline const CellDistances& cells_of(const DistanceField& field) { return field.core_; }

}  // namespace detail

}  // namespace kinopath
