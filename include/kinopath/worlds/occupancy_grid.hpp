#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/box.hpp>

namespace kinopath {

namespace detail {

inline constexpr int max_grid_side = 1 << 16;
inline constexpr std::size_t max_grid_cells = std::size_t{1} << 29U;

inline void require_grid_size(std::int64_t width, std::int64_t height) {
  const bool sides_fit = width > 0 && height > 0 && width <= max_grid_side && height <= max_grid_side;
  if (sides_fit && std::cmp_less_equal(width * height, max_grid_cells)) return;
  throw InputError{"a grid of " + std::to_string(width) + " x " + std::to_string(height) +
                   " cells is out of range: a side may have 1 to " + std::to_string(max_grid_side) +
                   ", and the whole " + std::to_string(max_grid_cells)};
}

}  // namespace detail

/// A cell of a grid: its column `x` and its row `y`.
struct Cell {
  int x = 0;
  int y = 0;

  friend bool operator==(const Cell&, const Cell&) = default;
};

/// How likely a cell is to be occupied, in percent, as in a ROS `OccupancyGrid`. Only 0 is free, unless
/// `GridOptions::occupied_from` says otherwise.
using Occupancy = std::int8_t;

inline constexpr Occupancy free_cell = 0;        ///< Seen to be clear.
inline constexpr Occupancy occupied_cell = 100;  ///< Seen to be taken.
inline constexpr Occupancy unknown_cell = -1;    ///< Never seen.

/// A new value for one cell, for the `update` of a checker or a planner.
struct CellChange {
  Cell cell;
  Occupancy value = occupied_cell;
};

/// The size of a grid, and where it lies. Columns run along the origin's heading, and rows to the left of that.
class GridLayout {
 public:
  static constexpr int max_side = detail::max_grid_side;
  static constexpr std::size_t max_cells = detail::max_grid_cells;

  /// `resolution` is the side of a cell in metres. `origin` is the pose of the outer corner of cell (0, 0).
  /// @throws InputError unless the sizes are positive and within the limits, and the origin is finite.
  GridLayout(int width, int height, double resolution = 1, const Pose& origin = {})
      : width_{width}, height_{height}, frame_{origin, detail::require_positive(resolution, "resolution")} {
    detail::require_finite(origin, "origin");
    detail::require_grid_size(width, height);
    detail::require_finite(bounds().size(), "the grid's extent");
  }

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] std::size_t size() const { return index({0, height_}); }
  [[nodiscard]] double resolution() const { return frame_.unit(); }
  [[nodiscard]] const Pose& origin() const { return frame_.origin(); }

  [[nodiscard]] bool contains(Cell cell) const {
    return cell.x >= 0 && cell.y >= 0 && cell.x < width_ && cell.y < height_;
  }

  /// A cell's place among all, row by row from row 0.
  [[nodiscard]] std::size_t index(Cell cell) const {
    return static_cast<std::size_t>(cell.y) * static_cast<std::size_t>(width_) + static_cast<std::size_t>(cell.x);
  }

  /// @throws InputError if the cell is off the grid.
  [[nodiscard]] std::size_t checked_index(Cell cell) const {
    if (contains(cell)) return index(cell);
    throw InputError{"cell " + detail::to_text(Point{cell.x, cell.y}) + " is outside the grid of " +
                     std::to_string(width_) + " x " + std::to_string(height_)};
  }

  /// In grid coordinates, cell (i, j) is the square from (i, j) to (i + 1, j + 1).
  [[nodiscard]] Point to_grid(const Point& world) const { return frame_.to_local(world); }
  [[nodiscard]] Point to_world(const Point& grid) const { return frame_.to_world(grid); }

  /// The least box in grid coordinates that holds a box of the world.
  [[nodiscard]] Box<2> to_grid(const Box<2>& world) const {
    Box<2> box = Box<2>::around(to_grid(world.min));
    for (const Point& corner : detail::corners_of(world)) box = box.including(to_grid(corner));
    return box;
  }

  [[nodiscard]] Point centre_of(Cell cell) const { return to_world({cell.x + 0.5, cell.y + 0.5}); }

  /// The cell under a point of the world, if it is on the grid.
  [[nodiscard]] std::optional<Cell> cell_at(const Point& world) const {
    const Point point = to_grid(world);
    if (!(point.x() >= 0 && point.y() >= 0 && point.x() < width_ && point.y() < height_)) return std::nullopt;
    return Cell{static_cast<int>(point.x()), static_cast<int>(point.y())};
  }

  friend bool operator==(const GridLayout& a, const GridLayout& b) {
    return a.width_ == b.width_ && a.height_ == b.height_ && a.resolution() == b.resolution() &&
           a.origin() == b.origin();
  }

  /// The least box of the world that holds the grid.
  [[nodiscard]] Box<2> bounds() const {
    return Box<2>::around(origin().position())
        .including(to_world({width_, 0}))
        .including(to_world({0, height_}))
        .including(to_world({width_, height_}));
  }

 private:
  int width_;
  int height_;
  detail::Frame frame_;
};

/// A map of square cells. To a checker, a blocked cell is a closed square, and all that is outside the grid is blocked.
class OccupancyGrid {
 public:
  explicit OccupancyGrid(const GridLayout& layout, Occupancy everywhere = free_cell)
      : layout_{layout}, cells_(layout.size(), everywhere) {}

  /// `cells` runs row by row from row 0, as the data of a ROS message does.
  /// @throws InputError unless there is one value for each cell.
  OccupancyGrid(const GridLayout& layout, std::vector<Occupancy> cells) : layout_{layout}, cells_{std::move(cells)} {
    detail::require_size(cells_.size(), layout.size(), "cells");
  }

  [[nodiscard]] const GridLayout& layout() const { return layout_; }
  [[nodiscard]] Box<2> bounds() const { return layout_.bounds(); }
  [[nodiscard]] std::span<const Occupancy> cells() const { return cells_; }

  /// @throws InputError if the cell is off the grid.
  [[nodiscard]] Occupancy at(Cell cell) const { return cells_[layout_.checked_index(cell)]; }
  void set(Cell cell, Occupancy value) { cells_[layout_.checked_index(cell)] = value; }

  /// Sets the cells whose centres lie in a box of the world.
  template <class = void>
  void fill(const Box<2>& box, Occupancy value) {
    detail::require_box(box, "box");
    const Box<2> reach = layout_.to_grid(box);
    const Point size{layout_.width(), layout_.height()};
    const Point first = reach.min.cwiseMax(0).cwiseMin(size);
    const Point last = reach.max.cwiseMax(0).cwiseMin(size);
    for (int y = static_cast<int>(first.y()); y < last.y(); ++y) {
      for (int x = static_cast<int>(first.x()); x < last.x(); ++x) {
        if (box.contains(layout_.centre_of({x, y}))) set({x, y}, value);
      }
    }
  }

 private:
  GridLayout layout_;
  std::vector<Occupancy> cells_;
};

}  // namespace kinopath
