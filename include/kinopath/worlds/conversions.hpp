#pragma once

// From each kind of map to the other, so that every planner runs on every map.

#include <cmath>
#include <cstdint>

#include <kinopath/worlds/distance_field.hpp>
#include <kinopath/worlds/polygon_checker.hpp>

namespace kinopath {

/// The same free area. A path among polygons may touch an obstacle, which one on a grid may not: plan with some radius.
/// The last two arguments are as in `GridOptions`.
template <class = void>
[[nodiscard]] PolygonMap to_polygons(const OccupancyGrid& grid, Unknown unknown = Unknown::blocked,
                                     int occupied_from = 1) {
  const GridLayout& layout = grid.layout();
  const detail::BlockingRule rule{{.unknown = unknown, .occupied_from = occupied_from}};
  const auto is_free = [&](Cell cell) {
    return layout.contains(cell) && !rule.blocks(grid.cells()[layout.index(cell)]);
  };
  detail::Overlay overlay;  // In grid coordinates, where it is exact.
  const auto trace = [&](int lines, int length, const auto& side_at, const auto& corner) {
    for (int line = 0; line <= lines; ++line) {
      for (int first = 0, end = 0; first < length; first = end) {
        const int side = side_at(first, line);
        while (end < length && side_at(end, line) == side) ++end;
        if (side > 0) overlay.add(Segment<2>{corner(first, line), corner(end, line)});
        if (side < 0) overlay.add(Segment<2>{corner(end, line), corner(first, line)});
      }
    }
  };
  const auto side_between = [&](Cell left, Cell right) {
    return static_cast<int>(is_free(left)) - static_cast<int>(is_free(right));
  };
  trace(
      layout.height(), layout.width(), [&](int x, int y) { return side_between({x, y}, {x, y - 1}); },
      [](int x, int y) { return Point{x, y}; });
  trace(
      layout.width(), layout.height(), [&](int y, int x) { return side_between({x - 1, y}, {x, y}); },
      [](int y, int x) { return Point{x, y}; });

  std::vector<Polygon> polygons = overlay.region().polygons();
  for (Polygon& polygon : polygons) {
    detail::for_each_ring(polygon, [&](Ring& ring) {
      for (Point& vertex : ring) vertex = layout.to_world(vertex);
    });
  }
  return PolygonMap{polygons, {.is_free_space = true}};
}

/// A grid over the map's bounds, in which a cell is free only if all of it is.
/// @throws InputError unless the resolution is positive, and gives a grid of a size that is allowed.
template <class = void>
[[nodiscard]] OccupancyGrid to_grid(const PolygonMap& map, double resolution) {
  constexpr double most_cells = 1e9;  // Along a side. It fits an int, and `GridLayout` then refuses it.
  constexpr double epsilon = 1e-9;    // Cells. So that rounding adds no row.
  constexpr double blunting = 40;     // Tolerances of the checker. It takes the tips off where cells touch.
  const Point size = (map.bounds().size() / detail::require_positive(resolution, "resolution")).cwiseMin(most_cells);
  const auto count = [](double cells) { return std::max(static_cast<int>(std::ceil(cells - epsilon)), 1); };
  OccupancyGrid grid{
      GridLayout{count(size.x()), count(size.y()), resolution, {map.bounds().min.x(), map.bounds().min.y(), 0}},
      occupied_cell};
  const PolygonChecker checker{map};
  for (std::vector<detail::Window> pending{{0, 0, grid.layout().width(), grid.layout().height()}}; !pending.empty();) {
    const detail::Window cells = pending.back();
    pending.pop_back();
    const Box<2> box{grid.layout().to_world({cells.left, cells.bottom}),
                     grid.layout().to_world({cells.right, cells.top})};
    const Filling filling = checker.filling(box.grown(-blunting * checker.tolerance()));
    if (filling == Filling::empty) cells.for_each([&](int x, int y) { grid.set({x, y}, free_cell); });
    if (filling != Filling::mixed || cells.rows() * cells.columns() == 1) continue;
    detail::Window low = cells;
    detail::Window high = cells;
    if (cells.columns() > cells.rows()) {
      low.right = high.left = (cells.left + cells.right) / 2;
    } else {
      low.top = high.bottom = (cells.bottom + cells.top) / 2;
    }
    pending.insert(pending.end(), {low, high});
  }
  return grid;
}

}  // namespace kinopath
