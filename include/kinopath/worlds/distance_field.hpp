#pragma once

#include <span>

#include <kinopath/worlds/detail/grid/blocking_rule.hpp>
#include <kinopath/worlds/detail/grid/cell_distances.hpp>
#include <kinopath/worlds/grid_options.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

class DistanceField;

namespace detail {

[[nodiscard]] inline const CellDistances& cells_of(const DistanceField& field);
[[nodiscard]] inline CellDistances& cells_of(DistanceField& field);

/// Asks for a distance field that works out each tile when it is first needed.
struct Lazily {};

}  // namespace detail

/// The signed distance to the obstacles of a grid. It keeps no reference to the grid, and takes 4.1 bytes a cell.
class DistanceField {
 public:
  /// @throws InputError if an option is out of range.
  template <class = void>
  explicit DistanceField(const OccupancyGrid& grid, const GridOptions& options = {})
      : DistanceField{grid, options, detail::unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  template <class = void>
  DistanceField(const OccupancyGrid& grid, const GridOptions& options, detail::BudgetMeter& meter)
      : layout_{grid.layout()}, rule_{options}, core_{rule_.blocked_cells(grid, meter), options.threads, meter} {}

  /// For the library's own planner.
  template <class = void>
  DistanceField(const OccupancyGrid& grid, const GridOptions& options, detail::Lazily /*tag*/,
                detail::BudgetMeter& meter)
      : layout_{grid.layout()}, rule_{options}, core_{rule_.blocked_cells(grid, meter)} {}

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

  /// Changes cells, in a time that does not grow with the grid. From the first change on, it keeps distances only near
  /// obstacles, in tiles that are worked out when they are next needed.
  /// @throws InputError, with nothing changed, if a cell is off the grid.
  template <class = void>
  void update(std::span<const CellChange> changes) {
    for (const CellChange& change : changes) static_cast<void>(layout_.checked_index(change.cell));
    for (const auto& [cell, value] : changes) core_.set(cell.x, cell.y, rule_.blocks(value));
  }

 private:
  friend const detail::CellDistances& detail::cells_of(const DistanceField& field);
  friend detail::CellDistances& detail::cells_of(DistanceField& field);

  GridLayout layout_;
  detail::BlockingRule rule_;
  detail::CellDistances core_;
};

namespace detail {

inline const CellDistances& cells_of(const DistanceField& field) { return field.core_; }
inline CellDistances& cells_of(DistanceField& field) { return field.core_; }

}  // namespace detail

}  // namespace kinopath
