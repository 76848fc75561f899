#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/polygons/free_space.hpp>

namespace kinopath {

class PolygonMap;

namespace detail {

/// How far a point robot's walls are sunk into the obstacles, in roundings of the map's largest coordinate.
inline constexpr double wall_depth = 256;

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
  /// See `union_of` for what the polygons may be. An obstacle with no width, or such a slit in the free area, is a
  /// wall.
  /// @throws InputError unless every coordinate is finite, and the bounds are in order and near enough to the polygons
  /// that their rounding stays under a millimetre or a millionth of the polygons' extent.
  explicit PolygonMap(const std::vector<Polygon>& polygons, const PolygonMapOptions& options = {})
      : PolygonMap{repaired(polygons, options), frame_for(polygons, options), kind_for(options)} {}

  /// Where planners look for a path. In an open plane it is a box with room round the obstacles, and no wall.
  [[nodiscard]] const Box<2>& bounds() const { return bounds_; }
  [[nodiscard]] bool is_open() const { return kind_ == Kind::open_plane; }

  /// The free and the blocked part of the bounds, as valid polygons.
  [[nodiscard]] const std::vector<Polygon>& free_space() const { return data_->polygons; }
  [[nodiscard]] std::vector<Polygon> obstacles() const {
    detail::Overlay overlay;
    overlay.add(ring_of(bounds_));
    overlay.add(free_space(), -detail::Overlay::first);
    return overlay.region().polygons();
  }

  /// The same map. If it is open, its bounds hold the box with room to spare.
  /// @throws InputError if the box is so far away that rounding would swallow the obstacles, as for the constructor.
  [[nodiscard]] PolygonMap reaching(const Box<2>& box) const {
    if (!is_open() || (bounds_.contains(box.min) && bounds_.contains(box.max))) return *this;
    const std::vector<Polygon> blocked = obstacles();
    const Box<2> wider = bounds_.including(roomy(box));
    if (would_blur(wider, blocked)) refuse_as_far("the ends lie in", box, "plan between nearer ones");
    return {valid(blocked), wider, kind_};
  }

  /// The places of the centre of a disc. Obstacles grow as `offset` grows them, so some that are free are lost.
  /// @throws InputError if the radius is negative or not finite.
  [[nodiscard]] PolygonMap shrunk(double radius) const {
    return shrunk(detail::require_non_negative(radius, "radius"), Corners::circumscribed);
  }

 private:
  friend const detail::FreeSpace& detail::triangles_of(const PolygonMap& map);
  friend PolygonMap detail::shrunk_generously(const PolygonMap& map, double radius);

  enum class Kind : std::uint8_t { open_plane, bounded_obstacles, free_area };
  enum class Corners : std::uint8_t { inscribed, circumscribed };

  struct Data {
    std::vector<Polygon> polygons;
    detail::FreeSpace triangles{polygons};
  };

  struct Outlines {
    detail::Overlay overlay;
    std::vector<Segment<2>> thin_walls;
  };

  PolygonMap(Outlines outlines, const Box<2>& bounds, Kind kind) : bounds_{bounds}, kind_{kind} {
    outlines.overlay.add(ring_of(bounds), detail::Overlay::second);
    const detail::Region free = outlines.overlay.region([&](detail::Winding winding) {
      return winding.second > 0 && (winding.first > 0) == (kind == Kind::free_area);
    });
    if (kind != Kind::free_area) {  // An obstacle may be thinner than the rounding of the bounds.
      detail::BareEdges collapsed;
      collapsed.gather(free);
      outlines.thin_walls.insert(outlines.thin_walls.end(), collapsed.inside.begin(), collapsed.inside.end());
    }
    data_ = std::make_shared<const Data>(Data{without(free.polygons(), outlines.thin_walls)});
  }

  /// Takes walls out of the free area, each just thick enough to hold a point robot's sunk walls.
  [[nodiscard]] std::vector<Polygon> without(std::vector<Polygon> free, const std::vector<Segment<2>>& walls) const {
    if (walls.empty()) return free;
    const double half = 2 * detail::wall_depth * detail::rounding_in(bounds_);
    detail::Overlay overlay;
    overlay.add(free);
    for (const Segment<2>& wall : walls) {
      const Ring box = ring_of({{-half, -half}, {wall.length() + half, half}});
      overlay.add(placed(box, wall.pieces()[0].start), detail::Overlay::second);
    }
    return overlay.region([](detail::Winding winding) { return winding.first > 0 && winding.second == 0; }).polygons();
  }

  [[nodiscard]] static Kind kind_for(const PolygonMapOptions& options) {
    if (options.is_free_space) return Kind::free_area;
    return options.bounds ? Kind::bounded_obstacles : Kind::open_plane;
  }

  [[nodiscard]] static Outlines repaired(const std::vector<Polygon>& polygons, const PolygonMapOptions& options) {
    Outlines outlines;
    if (options.is_free_space) {
      outlines.thin_walls = detail::add_repaired(outlines.overlay, polygons, options.warn).inside;
    } else {
      outlines.thin_walls = detail::add_repaired(outlines.overlay, polygons, options.warn, "is a thin wall").outside;
    }
    return outlines;
  }

  [[nodiscard]] static Outlines valid(const std::vector<Polygon>& polygons) {
    Outlines outlines;
    outlines.overlay.add(polygons);
    return outlines;
  }

  [[nodiscard]] static Box<2> roomy(const Box<2>& box) {
    const double extent = box.size().maxCoeff();
    return box.grown(extent == 0 ? 1 : extent / 8);
  }

  [[nodiscard]] static std::optional<Box<2>> box_round(const std::vector<Polygon>& polygons) {
    std::optional<Box<2>> box;
    for (const Polygon& polygon : polygons) {
      if (polygon.outer.empty()) continue;
      box = bounds_of(polygon.outer).including(box.value_or(Box<2>::around(polygon.outer[0])));
    }
    return box;
  }

  [[nodiscard]] static bool would_blur(const Box<2>& frame, const std::vector<Polygon>& polygons) {
    constexpr double harmless_metres = 1e-3;
    constexpr double harmless_share = 1e-6;
    const auto box = box_round(polygons);
    const double blur = detail::wall_depth * detail::rounding_in(frame);
    return box && blur > std::max(harmless_metres, harmless_share * box->size().maxCoeff());
  }

  [[noreturn]] static void refuse_as_far(const std::string& subject, const Box<2>& box, const std::string& advice) {
    throw InputError{subject + " a box from " + detail::to_text(box.min) + " to " + detail::to_text(box.max) +
                     ", and the polygons would be lost in the rounding of such coordinates: " + advice};
  }

  [[nodiscard]] static Box<2> frame_for(const std::vector<Polygon>& polygons, const PolygonMapOptions& options) {
    if (options.bounds) {
      detail::require_box(*options.bounds, "bounds");
      if (would_blur(*options.bounds, polygons))
        refuse_as_far("the bounds are", *options.bounds, "give tighter bounds, or none for an open plane");
      return *options.bounds;
    }
    const std::optional<Box<2>> box = box_round(polygons);
    if (box && would_blur(*box, polygons)) refuse_as_far("the map lies in", *box, "move it nearer to the origin");
    if (box && options.is_free_space) return *box;
    return roomy(box.value_or(Box<2>::around({0, 0})));
  }

  [[nodiscard]] PolygonMap shrunk(double radius, Corners corners) const {
    constexpr double corner_tolerance = 0.005;  // Of the radius.
    if (radius == 0) return *this;
    const bool is_circumscribed = corners == Corners::circumscribed;
    if (!is_open()) {
      const auto free = detail::offset_valid(free_space(), -radius, corner_tolerance, is_circumscribed);
      return {valid(free), bounds_, Kind::free_area};
    }
    const auto blocked = detail::offset_valid(obstacles(), radius, corner_tolerance, is_circumscribed);
    return {valid(blocked), bounds_.grown(1.5 * radius), Kind::open_plane};
  }

  Box<2> bounds_;
  Kind kind_;
  std::shared_ptr<const Data> data_;
};

namespace detail {

inline const FreeSpace& triangles_of(const PolygonMap& map) { return map.data_->triangles; }
inline PolygonMap shrunk_generously(const PolygonMap& map, double radius) {
  return map.shrunk(radius, PolygonMap::Corners::inscribed);
}

}  // namespace detail
}  // namespace kinopath
