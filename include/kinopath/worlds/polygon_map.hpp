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
  template <class = void>
  explicit PolygonMap(const std::vector<Polygon>& polygons, const PolygonMapOptions& options = {})
      : PolygonMap{repaired(polygons, options), frame_for(polygons, options), kind_for(options),
                   detail::unlimited_meter()} {}

  /// Where planners look for a path. In an open plane it is a box with room round the obstacles, and no wall.
  [[nodiscard]] const Box<2>& bounds() const { return bounds_; }
  [[nodiscard]] bool is_open() const { return kind_ == Kind::open_plane; }

  /// The free and the blocked part of the bounds, as valid polygons.
  [[nodiscard]] const std::vector<Polygon>& free_space() const { return data_->polygons; }
  template <class = void>
  [[nodiscard]] std::vector<Polygon> obstacles() const {
    return obstacles(detail::unlimited_meter());
  }

  /// The same map. If it is open, its bounds hold the box with room to spare.
  /// @throws InputError if the box is so far away that rounding would swallow the obstacles, as for the constructor.
  template <class = void>
  [[nodiscard]] PolygonMap reaching(const Box<2>& box) const {
    return reaching(box, detail::unlimited_meter());
  }

  /// The places of the centre of a disc. Obstacles grow as `offset` grows them, so some that are free are lost.
  /// @throws InputError if the radius is negative or not finite.
  template <class = void>
  [[nodiscard]] PolygonMap shrunk(double radius) const {
    return shrunk(detail::require_non_negative(radius, "radius"), detail::ArcFit::circumscribed,
                  detail::unlimited_meter());
  }

  /// For the library's own calls that have a budget. A map that the meter cuts short has no free space.
  template <class = void>
  [[nodiscard]] PolygonMap reaching(const Box<2>& box, detail::BudgetMeter& meter) const {
    if (!is_open() || (bounds_.contains(box.min) && bounds_.contains(box.max))) return *this;
    const std::vector<Polygon> blocked = obstacles(meter);
    const Box<2> wider = bounds_.including(roomy(box));
    if (would_blur(wider, blocked)) refuse_as_far("the ends lie in", box, "plan between nearer ones");
    return {valid(blocked), wider, kind_, meter};
  }

  /// Likewise for the library's own calls. With inscribed arcs, no place that is free is lost.
  template <class = void>
  [[nodiscard]] PolygonMap shrunk(double radius, detail::ArcFit fit, detail::BudgetMeter& meter) const {
    constexpr double corner_tolerance = 0.005;  // Of the radius.
    constexpr double frame_growth = 1.5;        // Radii. The frame of an open map stays clear of the grown obstacles.
    if (radius == 0) return *this;
    if (!is_open()) {
      const auto free = detail::offset_valid(free_space(), -radius, corner_tolerance, fit, meter);
      return {valid(free), bounds_, Kind::free_area, meter};
    }
    const auto blocked = detail::offset_valid(obstacles(meter), radius, corner_tolerance, fit, meter);
    return {valid(blocked), bounds_.grown(frame_growth * radius), Kind::open_plane, meter};
  }

 private:
  friend const detail::FreeSpace& detail::triangles_of(const PolygonMap& map);

  enum class Kind : std::uint8_t { open_plane, bounded_obstacles, free_area };

  struct Data {
    std::vector<Polygon> polygons;
    detail::FreeSpace triangles;

    template <class = void>
    Data(std::vector<Polygon> free, detail::BudgetMeter& meter)
        : polygons{std::move(free)}, triangles{polygons, meter} {}
  };

  struct Outlines {
    detail::Overlay overlay;
    std::vector<Segment<2>> thin_walls;
  };

  template <class = void>
  PolygonMap(Outlines outlines, const Box<2>& bounds, Kind kind, detail::BudgetMeter& meter)
      : bounds_{bounds}, kind_{kind} {
    outlines.overlay.add(ring_of(bounds), detail::Overlay::second);
    const detail::Region free = outlines.overlay.region_where(
        [&](detail::Winding winding) { return winding.second > 0 && (winding.first > 0) == (kind == Kind::free_area); },
        meter);
    if (kind != Kind::free_area) {  // An obstacle may be thinner than the rounding of the bounds.
      detail::BareEdges collapsed;
      collapsed.gather(free);
      outlines.thin_walls.insert(outlines.thin_walls.end(), collapsed.inside.begin(), collapsed.inside.end());
    }
    data_ = std::make_shared<const Data>(without(free.polygons(meter), outlines.thin_walls, meter), meter);
    if (meter.was_spent()) data_ = std::make_shared<const Data>(std::vector<Polygon>{}, meter);
  }

  /// Takes walls out of the free area, each just thick enough to hold a point robot's sunk walls.
  template <class = void>
  [[nodiscard]] std::vector<Polygon> without(std::vector<Polygon> free, const std::vector<Segment<2>>& walls,
                                             detail::BudgetMeter& meter) const {
    if (walls.empty()) return free;
    const double half = 2 * detail::wall_depth * detail::rounding_in(bounds_);
    detail::Overlay overlay;
    overlay.add(free);
    for (const Segment<2>& wall : walls) {
      const Ring box = ring_of({{-half, -half}, {wall.length() + half, half}});
      overlay.add(placed(box, wall.pieces()[0].start), detail::Overlay::second);
    }
    return overlay.region_where([](detail::Winding winding) { return winding.first > 0 && winding.second == 0; }, meter)
        .polygons(meter);
  }

  [[nodiscard]] static Kind kind_for(const PolygonMapOptions& options) {
    if (options.is_free_space) return Kind::free_area;
    return options.bounds ? Kind::bounded_obstacles : Kind::open_plane;
  }

  template <class = void>
  [[nodiscard]] static Outlines repaired(const std::vector<Polygon>& polygons, const PolygonMapOptions& options) {
    Outlines outlines;
    if (options.is_free_space) {
      outlines.thin_walls = detail::add_repaired(outlines.overlay, polygons, options.warn).inside;
    } else {
      outlines.thin_walls = detail::add_repaired(outlines.overlay, polygons, options.warn, "is a thin wall").outside;
    }
    return outlines;
  }

  template <class = void>
  [[nodiscard]] static Outlines valid(const std::vector<Polygon>& polygons) {
    Outlines outlines;
    outlines.overlay.add(polygons);
    return outlines;
  }

  [[nodiscard]] static Box<2> roomy(const Box<2>& box) {
    const double extent = box.size().maxCoeff();
    return box.grown(extent == 0 ? 1 : extent / 8);
  }

  template <class = void>
  [[nodiscard]] static std::optional<Box<2>> box_round(const std::vector<Polygon>& polygons) {
    std::optional<Box<2>> box;
    for (const Polygon& polygon : polygons) {
      if (polygon.outer.empty()) continue;
      box = bounds_of(polygon.outer).including(box.value_or(Box<2>::around(polygon.outer[0])));
    }
    return box;
  }

  template <class = void>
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

  template <class = void>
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

  template <class = void>
  [[nodiscard]] std::vector<Polygon> obstacles(detail::BudgetMeter& meter) const {
    detail::Overlay overlay;
    overlay.add(ring_of(bounds_));
    overlay.add(free_space(), -detail::Overlay::first);
    return overlay.region(meter).polygons(meter);
  }

  Box<2> bounds_;
  Kind kind_;
  std::shared_ptr<const Data> data_;
};

namespace detail {

inline const FreeSpace& triangles_of(const PolygonMap& map) { return map.data_->triangles; }

}  // namespace detail
}  // namespace kinopath
