#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/free_space.hpp>

namespace kinopath {

class PolygonMap;

namespace detail {

[[nodiscard]] inline const FreeSpace& triangles_of(const PolygonMap& map);

/// As `PolygonMap::shrunk`, but no place that is free is lost.
[[nodiscard]] inline PolygonMap shrunk_generously(const PolygonMap& map, double radius);

}  // namespace detail

/// For `PolygonMap`.
struct PolygonMapOptions {
  bool is_free_space = false;      ///< The polygons are the free area, and not the obstacles.
  std::optional<Box<2>> bounds{};  ///< All outside is blocked. Without them, obstacles stand in an open plane.
  WarningHandler warn = print_warning;
};

/// A map of polygons. A path may run along their boundary, but not pass where two of them touch.
/// It never changes, and copies share their data.
class PolygonMap {
 public:
  /// See `union_of` for what the polygons may be.
  /// @throws InputError unless every coordinate is finite, and the bounds are in order.
  explicit PolygonMap(const std::vector<Polygon>& polygons, const PolygonMapOptions& options = {})
      : PolygonMap{repaired(polygons, options.warn), frame_for(polygons, options), options.is_free_space,
                   !options.is_free_space && !options.bounds} {}

  /// Where planners look for a path. In an open plane it is a box with room round the obstacles, and no wall.
  [[nodiscard]] const Box<2>& bounds() const { return bounds_; }
  [[nodiscard]] bool is_open() const { return is_open_; }

  /// The free and the blocked part of the bounds, as valid polygons.
  [[nodiscard]] const std::vector<Polygon>& free_space() const { return data_->polygons; }
  [[nodiscard]] std::vector<Polygon> obstacles() const {
    detail::Overlay overlay;
    overlay.add(ring_of(bounds_));
    overlay.add(free_space(), -detail::Overlay::first);
    return overlay.region().polygons();
  }

  /// The same map. If it is open, its bounds hold the box with room to spare.
  [[nodiscard]] PolygonMap reaching(const Box<2>& box) const {
    if (!is_open_ || (bounds_.contains(box.min) && bounds_.contains(box.max))) return *this;
    return {valid(obstacles()), bounds_.including(roomy(box)), false, true};
  }

  /// The places of the centre of a disc. Obstacles grow as `offset` grows them, so some that are free are lost.
  /// @throws InputError if the radius is negative or not finite.
  [[nodiscard]] PolygonMap shrunk(double radius) const {
    return shrunk(detail::require_non_negative(radius, "radius"), true);
  }

 private:
  friend const detail::FreeSpace& detail::triangles_of(const PolygonMap& map);
  friend PolygonMap detail::shrunk_generously(const PolygonMap& map, double radius);

  struct Data {
    std::vector<Polygon> polygons;
    detail::FreeSpace triangles{polygons};
  };

  PolygonMap(detail::Overlay overlay, const Box<2>& bounds, bool is_free_space, bool is_open)
      : bounds_{bounds}, is_open_{is_open} {
    overlay.add(ring_of(bounds), detail::Overlay::second);
    const auto is_free = [&](detail::Winding winding) {
      return winding.second > 0 && (winding.first > 0) == is_free_space;
    };
    data_ = std::make_shared<const Data>(Data{overlay.region(is_free).polygons()});
  }

  [[nodiscard]] static detail::Overlay repaired(const std::vector<Polygon>& polygons, const WarningHandler& warn) {
    detail::Overlay overlay;
    detail::add_repaired(overlay, polygons, warn);
    return overlay;
  }

  [[nodiscard]] static detail::Overlay valid(const std::vector<Polygon>& polygons) {
    detail::Overlay overlay;
    overlay.add(polygons);
    return overlay;
  }

  [[nodiscard]] static Box<2> roomy(const Box<2>& box) {
    return box.grown(box.size().isZero(0) ? 1 : box.size().maxCoeff() / 8);
  }

  [[nodiscard]] static Box<2> frame_for(const std::vector<Polygon>& polygons, const PolygonMapOptions& options) {
    if (options.bounds) {
      detail::require_box(*options.bounds, "bounds");
      return *options.bounds;
    }
    std::optional<Box<2>> box;
    for (const Polygon& polygon : polygons) {
      if (!polygon.outer.empty())
        box = bounds_of(polygon.outer).including(box.value_or(Box<2>::around(polygon.outer[0])));
    }
    return box && options.is_free_space ? *box : roomy(box.value_or(Box<2>::around({0, 0})));
  }

  [[nodiscard]] PolygonMap shrunk(double radius, bool is_circumscribed) const {
    if (radius == 0) return *this;
    const auto moved = detail::offset_valid(is_open_ ? obstacles() : free_space(), is_open_ ? radius : -radius, 0.005,
                                            is_circumscribed);
    return {valid(moved), bounds_.grown(is_open_ ? 1.5 * radius : 0), !is_open_, is_open_};
  }

  Box<2> bounds_;
  bool is_open_;
  std::shared_ptr<const Data> data_;
};

namespace detail {

inline const FreeSpace& triangles_of(const PolygonMap& map) { return map.data_->triangles; }
inline PolygonMap shrunk_generously(const PolygonMap& map, double radius) { return map.shrunk(radius, false); }

}  // namespace detail
}  // namespace kinopath
