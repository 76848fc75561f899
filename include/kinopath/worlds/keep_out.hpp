#pragma once

// Keep-out masks: a second map, of either kind, whose obstacles are added to the first.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/worlds/conversions.hpp>

namespace kinopath {

namespace detail {

/// A mask that does not reach the map is taken for a mistake, such as one in another frame or in degrees.
template <class = void>
void require_mask_on_map(const Box<2>& mask, const Box<2>& map) {
  const auto overlaps = [&](int axis) { return mask.min[axis] < map.max[axis] && map.min[axis] < mask.max[axis]; };
  if (overlaps(0) && overlaps(1)) return;
  throw InputError{"the keep-out mask lies from " + to_text(mask.min) + " to " + to_text(mask.max) +
                   ", and so in another place than the map, which runs from " + to_text(map.min) + " to " +
                   to_text(map.max)};
}

/// An open plane has no edge, so there a mask may lie well beyond the obstacles.
template <class = void>
[[nodiscard]] Box<2> place_of(const PolygonMap& map, const Box<2>& mask) {
  constexpr double sizes_away = 10;
  if (!map.is_open()) return map.bounds();
  if (map.obstacles().empty()) return mask;
  return map.bounds().grown(sizes_away * (map.bounds().size().norm() + mask.size().norm()));
}

/// A mask as polygons. The blocked cells of a grid stand in an open plane, so that it may cover just a part of a map.
template <class = void>
[[nodiscard]] PolygonMap zones_of(const OccupancyGrid& mask, const GridOptions& options) {
  const BlockingRule rule{options};
  std::vector<Occupancy> inverse(mask.cells().size(), occupied_cell);
  for (std::size_t i = 0; i < inverse.size(); ++i) {
    if (rule.blocks(mask.cells()[i])) inverse[i] = free_cell;
  }
  return PolygonMap{to_polygons({mask.layout(), std::move(inverse)}).free_space()};
}

template <class = void>
[[nodiscard]] PolygonMap zones_of(const PolygonMap& mask, const GridOptions& /*options*/) {
  return mask;
}

[[nodiscard]] inline bool is_empty(const OccupancyGrid& /*mask*/) { return false; }

template <class = void>
[[nodiscard]] bool is_empty(const PolygonMap& mask) {
  return mask.is_open() && mask.obstacles().empty();
}

/// The cells of a layout that a zone covers a part of.
template <class = void>
[[nodiscard]] CellBits cells_in_zones(const GridLayout& layout, const PolygonMap& zones) {
  constexpr double rounding = 1e-6;  // In cells. A zone that is drawn along their sides takes none beyond them.
  const auto snapped = [](double cells) {
    return std::abs(cells - std::round(cells)) < rounding ? std::round(cells) : cells;
  };
  std::vector<Polygon> polygons = zones.is_open() ? zones.obstacles() : zones.free_space();
  for (Polygon& polygon : polygons) {
    for_each_ring(polygon, [&](Ring& ring) {
      for (Point& vertex : ring) vertex = {snapped(layout.to_grid(vertex).x()), snapped(layout.to_grid(vertex).y())};
    });
  }
  const Box<2> all_cells{{0, 0}, {layout.width(), layout.height()}};
  const PolygonMap on_grid{polygons, {.is_free_space = !zones.is_open(), .bounds = all_cells, .warn = {}}};
  return BlockingRule{{}}.blocked_cells(to_grid(on_grid, 1), unlimited_meter());
}

/// @throws InputError if the mask lies in another place.
template <class Mask>
[[nodiscard]] CellBits cells_kept_out(const GridLayout& layout, const Mask& mask, const GridOptions& options) {
  if (is_empty(mask)) return {layout.width(), layout.height()};
  require_mask_on_map(mask.bounds(), layout.bounds());
  if constexpr (std::same_as<Mask, OccupancyGrid>) {
    if (mask.layout() == layout) return BlockingRule{options}.blocked_cells(mask, unlimited_meter());
  }
  return cells_in_zones(layout, zones_of(mask, options));
}

template <class = void>
[[nodiscard]] PolygonMap with_zones(const PolygonMap& map, const PolygonMap& zones) {
  std::vector<Polygon> obstacles = map.obstacles();
  for (Polygon& zone : zones.obstacles()) obstacles.push_back(std::move(zone));
  PolygonMapOptions options{.warn = {}};
  for (const PolygonMap* layer : {&map, &zones}) {
    if (layer->is_open()) continue;
    const Box<2> others = options.bounds.value_or(layer->bounds());
    options.bounds = {others.min.cwiseMax(layer->bounds().min), others.max.cwiseMin(layer->bounds().max)};
  }
  return PolygonMap{obstacles, options};
}

}  // namespace detail

/// The map, with all that is blocked in a mask blocked too. Either may be a grid or polygons, and two grids may differ
/// in size, resolution and origin. A cell is blocked if a zone covers any part of it.
///
/// The options say which cells of a mask are blocked. A grid keeps nothing out beyond its edge. Polygons that have
/// bounds, or are a free area, keep out all that is outside: they are a geofence.
/// @throws InputError if the mask lies in another place than the map.
template <class Mask>
[[nodiscard]] OccupancyGrid with_keep_out(OccupancyGrid map, const Mask& mask, const GridOptions& options = {}) {
  const detail::CellBits kept_out = detail::cells_kept_out(map.layout(), mask, options);
  kept_out.all_cells().for_each([&](int x, int y) {
    if (kept_out.get(x, y)) map.set({x, y}, occupied_cell);
  });
  return map;
}

/// The same for a map of polygons.
template <class Mask>
[[nodiscard]] PolygonMap with_keep_out(const PolygonMap& map, const Mask& mask, const GridOptions& options = {}) {
  if (detail::is_empty(mask)) return map;
  detail::require_mask_on_map(mask.bounds(), detail::place_of(map, mask.bounds()));
  return detail::with_zones(map, detail::zones_of(mask, options));
}

}  // namespace kinopath
