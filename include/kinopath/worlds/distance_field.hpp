#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/cell_bits.hpp>
#include <kinopath/worlds/detail/distance_transform.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

/// What a planner takes unknown cells to be.
enum class Unknown : std::uint8_t { blocked, free };

struct GridOptions {
  Unknown unknown = Unknown::blocked;
  int threads = 1;  ///< For preparing the grid.
};

namespace detail {

[[nodiscard]] constexpr bool is_blocked(Occupancy value, Unknown unknown) {
  return value != free_cell && (value != unknown_cell || unknown == Unknown::blocked);
}

[[nodiscard]] inline CellBits blocked_cells(const OccupancyGrid& grid, Unknown unknown) {
  const GridLayout& layout = grid.layout();
  return CellBits::where(layout.width(), layout.height(),
                         [&](int x, int y) { return is_blocked(grid.cells()[layout.index({x, y})], unknown); });
}

/// Blocked cells and the signed distances to them. Everything is in grid coordinates.
class CellDistances {
 public:
  struct Bounds {
    double low;
    double high;
  };

  CellDistances(const OccupancyGrid& grid, const GridOptions& options)
      : blocked_{blocked_cells(grid, options.unknown)},
        corners_{signed_distance_transform(blocked_, options.threads)} {}

  [[nodiscard]] const CellBits& blocked() const { return blocked_; }
  [[nodiscard]] Point size() const { return {blocked_.width(), blocked_.height()}; }

  [[nodiscard]] bool is_inside(const Point& point) const {
    return point.x() > 0 && point.y() > 0 && point.x() < blocked_.width() && point.y() < blocked_.height();
  }

  [[nodiscard]] float at_corner(int x, int y) const {
    return corners_[static_cast<std::size_t>(y) * static_cast<std::size_t>(blocked_.width() + 1) +
                    static_cast<std::size_t>(x)];
  }

  /// The least and the greatest among a cell's corners.
  [[nodiscard]] std::pair<float, float> corner_range(int x, int y) const {
    const float a = at_corner(x, y);
    const float b = at_corner(x + 1, y);
    const float c = at_corner(x, y + 1);
    const float d = at_corner(x + 1, y + 1);
    return {std::min(std::min(a, b), std::min(c, d)), std::max(std::max(a, b), std::max(c, d))};
  }

  [[nodiscard]] float at_corner_nearest(const Point& point) const {
    return at_corner(static_cast<int>(point.x() + 0.5), static_cast<int>(point.y() + 0.5));
  }

  /// Bounds on the distance at a point of the grid, from the nearest corner: a distance changes no faster than one
  /// moves.
  [[nodiscard]] Bounds bounds_at(const Point& point) const {
    const Eigen::Vector2i corner = (point.array() + 0.5).cast<int>();
    const double distance = at_corner(corner.x(), corner.y());
    const double doubt = (point - corner.cast<double>()).norm() + 2e-7 * std::abs(distance);  // Floats round.
    return {distance - doubt, distance + doubt};
  }

  /// The distance at any point. The bounds say how far to look, and the cells there give the exact value.
  [[nodiscard]] double at(const Point& point) const {
    const bool is_free = is_inside(point) && !blocked_.get(static_cast<int>(point.x()), static_cast<int>(point.y()));
    const Point on_grid = point.cwiseMax(0).cwiseMin(size());
    const auto [low, high] = bounds_at(on_grid);
    const double reach = std::max(high, -low) + (point - on_grid).norm();
    const double to_edge = std::min(point.minCoeff(), (size() - point).minCoeff());
    double nearest = is_free ? to_edge * to_edge : infinity;
    const Box<2> here = Box<2>::around(point);
    blocked_.any_run(is_free, here.grown(reach), [&](const Box<2>& run) {
      nearest = std::min(nearest, squared_gap(here, run));
      return false;
    });
    return is_free ? std::sqrt(nearest) : -std::sqrt(nearest);
  }

 private:
  CellBits blocked_;
  std::vector<float> corners_;
};

}  // namespace detail

/// The signed distance to the obstacles of a grid. It keeps no reference to the grid, and takes 4.1 bytes a cell.
class DistanceField {
 public:
  explicit DistanceField(const OccupancyGrid& grid, const GridOptions& options = {})
      : layout_{grid.layout()}, cells_{grid, options} {}

  [[nodiscard]] const GridLayout& layout() const { return layout_; }

  /// The exact distance in metres from a point to the nearest blocked square or edge of the grid. Where the point is
  /// blocked, it is minus the distance to the nearest free square. The time grows with the distance.
  /// @throws InputError unless the point is finite.
  [[nodiscard]] double at(const Point& point) const {
    detail::require_finite(point, "point");
    const Point on_grid = layout_.to_grid(point);
    return on_grid.allFinite() ? layout_.resolution() * cells_.at(on_grid) : -infinity;
  }

  /// For the library's checkers and planners.
  [[nodiscard]] const detail::CellDistances& cell_distances() const { return cells_; }

 private:
  GridLayout layout_;
  detail::CellDistances cells_;
};

}  // namespace kinopath
