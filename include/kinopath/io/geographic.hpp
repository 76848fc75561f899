#pragma once

// Longitude and latitude. This header needs GeographicLib, by the target kinopath::geographic.

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include <GeographicLib/TransverseMercator.hpp>

#include <kinopath/geometry/areas.hpp>
#include <kinopath/io/detail/polygons/geojson_writer.hpp>
#include <kinopath/io/shapes.hpp>

namespace kinopath {

/// A plane in metres round a place on the WGS 84 ellipsoid, with x to the east and y to the north: a transverse
/// Mercator projection that is true to scale on that place's meridian. It keeps angles, so a disc stays a disc.
///
/// A place is a `Point` of longitude and then latitude, in degrees.
class LocalProjection {
 public:
  /// In metres east or west of the origin. Within it, lengths in the plane are at most 0.1% too long.
  static constexpr double reach = 280'000;

  /// @throws InputError if the origin is not a place.
  explicit LocalProjection(const Point& origin) : origin_{origin}, northing_{project(origin).point.y()} {}

  /// With its origin in the middle of the shapes, which may lie on both sides of longitude 180.
  /// @throws InputError if there are none, or a vertex is not a place.
  [[nodiscard]] static LocalProjection centred_on(const Shapes& shapes) {
    std::vector<Point> places;
    for (const Polygon& polygon : shapes.polygons)
      places.insert(places.end(), polygon.outer.begin(), polygon.outer.end());
    for (const LineString& line : shapes.lines) places.insert(places.end(), line.begin(), line.end());
    if (places.empty()) throw InputError{"there is no shape to centre a projection on"};
    const double first = places[0].x();
    for (Point& place : places) {
      require_place(place);
      place.x() = first + std::remainder(place.x() - first, full_turn);
    }
    const Box<2> box = bounds_of(places);
    return LocalProjection{
        {std::remainder((box.min.x() + box.max.x()) / 2, full_turn), (box.min.y() + box.max.y()) / 2}};
  }

  /// The place that is (0, 0) in the plane.
  [[nodiscard]] const Point& origin() const { return origin_; }

  /// @throws InputError if it is not a place, or is beyond the `reach`.
  [[nodiscard]] Point to_plane(const Point& place) const {
    const Point point = project(place).point;
    if (!(std::abs(point.x()) <= reach)) {
      throw InputError{"the place " + detail::to_text(place) + " is over 280 km east or west of the middle at " +
                       detail::to_text(origin_) + ", too far for one plane. Longitude comes before latitude"};
    }
    return {point.x(), point.y() - northing_};
  }

  /// A heading at a place, in radians counter-clockwise from true east, as a heading in the plane.
  [[nodiscard]] double heading_in_plane(const Point& place, double heading) const {
    return heading + project(place).convergence * two_pi / full_turn;
  }

  /// Edges are straight in longitude and latitude, as GeoJSON defines them, so they gain vertices to follow their
  /// curves to a millimetre. Polygons are first united, so that no crack opens between two that touch.
  /// @throws InputError as for a point.
  [[nodiscard]] Shapes to_plane(const Shapes& shapes, const WarningHandler& warn = print_warning) const {
    Shapes plane;
    for (Polygon polygon : union_of(shapes.polygons, warn)) {
      detail::for_each_ring(polygon, [&](Ring& ring) {
        ring.push_back(Point{ring.front()});
        ring = line_in_plane(ring);
        ring.pop_back();
      });
      plane.polygons.push_back(polygon);
    }
    for (const LineString& line : shapes.lines) plane.lines.push_back(line_in_plane(line));
    return plane;
  }

  /// The place of a point of the plane.
  [[nodiscard]] Point to_place(const Point& point) const {
    double latitude = 0;
    double longitude = 0;
    mercator().Reverse(origin_.x(), point.x(), point.y() + northing_, latitude, longitude);
    return {longitude, latitude};
  }

 private:
  static constexpr double full_turn = 360;
  static constexpr double edge_tolerance = 1e-3;   // In metres.
  static constexpr double longest_chord = 10'000;  // The middle of a longer edge may lie on its chord by chance.

  struct Projected {
    Point point;
    double convergence;  ///< The degrees by which the plane's y lies clockwise of true north.
  };

  [[nodiscard]] static const GeographicLib::TransverseMercator& mercator() {
    static const GeographicLib::TransverseMercator true_to_scale{GeographicLib::Constants::WGS84_a(),
                                                                 GeographicLib::Constants::WGS84_f(), 1};
    return true_to_scale;
  }

  /// Some files count longitude from 0 to 360.
  static void require_place(const Point& place) {
    if (std::abs(place.x()) <= full_turn && std::abs(place.y()) <= full_turn / 4) return;
    throw InputError{detail::to_text(place) + " is not a longitude and a latitude in degrees"};
  }

  [[nodiscard]] Projected project(const Point& place) const {
    require_place(place);
    Projected projected{{0, 0}, 0};
    double scale = 0;
    mercator().Forward(origin_.x(), place.y(), place.x(), projected.point.x(), projected.point.y(),
                       projected.convergence, scale);
    return projected;
  }

  [[nodiscard]] LineString line_in_plane(const LineString& places) const {
    LineString line;
    if (!places.empty()) line.push_back(to_plane(places[0]));
    for (std::size_t i = 1; i < places.size(); ++i) append_edge(places[i - 1], places[i], line);
    return line;
  }

  /// The line ends at `from`. Halves the edge until its middle is near its chord.
  void append_edge(const Point& from, const Point& to, LineString& line) const {
    const Point middle = (from + to) / 2;
    const Point end = to_plane(to);
    const double stray = (to_plane(middle) - (line.back() + end) / 2).norm();
    if (stray <= edge_tolerance && (end - line.back()).norm() <= longest_chord) return line.push_back(end);
    append_edge(from, middle, line);
    append_edge(middle, to, line);
  }

  Point origin_;
  double northing_;
};

/// Writes paths of the projection's plane as GeoJSON in longitude and latitude. Each `length` is in metres.
/// @throws InputError if the file cannot be written.
inline void write_geojson(const std::filesystem::path& file, const std::vector<PlanePath>& paths,
                          const LocalProjection& projection) {
  constexpr double longest_line = 100;  // In metres. Below latitude 75 it strays from the path by under a millimetre.
  const auto to_place = [&](const Point& point) { return projection.to_place(point); };
  detail::write_file(file, detail::geojson_of(paths, to_place, longest_line));
}

}  // namespace kinopath
