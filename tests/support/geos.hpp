#pragma once

// GEOS as an independent judge of polygons.

#include <memory>
#include <vector>

#include <geos_c.h>

#include <kinopath/geometry/polygon.hpp>

namespace support {

class Shape {
 public:
  explicit Shape(const kinopath::Polygon& polygon) {
    std::vector<GEOSGeometry*> holes;
    holes.reserve(polygon.holes.size());
    for (const auto& hole : polygon.holes)
      holes.push_back(GEOSGeom_createLinearRing_r(context(), sequence(hole, true)));
    own(GEOSGeom_createPolygon_r(context(), GEOSGeom_createLinearRing_r(context(), sequence(polygon.outer, true)),
                                 holes.data(), static_cast<unsigned>(holes.size())));
  }

  /// The union.
  explicit Shape(const std::vector<kinopath::Polygon>& polygons) {
    std::vector<GEOSGeometry*> parts;
    parts.reserve(polygons.size());
    for (const auto& polygon : polygons) parts.push_back(GEOSGeom_clone_r(context(), Shape{polygon}.get()));
    const Shape all{GEOSGeom_createCollection_r(context(), GEOS_GEOMETRYCOLLECTION, parts.data(),
                                                static_cast<unsigned>(parts.size()))};
    own(GEOSUnaryUnion_r(context(), all.get()));
  }

  /// A collection, whose parts may overlap. It serves for distances.
  static Shape all_of(const std::vector<Shape>& shapes) {
    std::vector<GEOSGeometry*> parts;
    parts.reserve(shapes.size());
    for (const Shape& shape : shapes) parts.push_back(GEOSGeom_clone_r(context(), shape.get()));
    return Shape{GEOSGeom_createCollection_r(context(), GEOS_GEOMETRYCOLLECTION, parts.data(),
                                             static_cast<unsigned>(parts.size()))};
  }

  static Shape point(const kinopath::Point& point) {
    return Shape{GEOSGeom_createPointFromXY_r(context(), point.x(), point.y())};
  }
  static Shape line(const std::vector<kinopath::Point>& points) {
    return Shape{GEOSGeom_createLineString_r(context(), sequence(points, false))};
  }

  [[nodiscard]] double area() const { return measure(GEOSArea_r); }
  [[nodiscard]] double length() const { return measure(GEOSLength_r); }
  [[nodiscard]] bool is_valid() const { return GEOSisValid_r(context(), get()) == 1; }
  [[nodiscard]] Shape grown(double distance) const { return Shape{GEOSBuffer_r(context(), get(), distance, 32)}; }
  [[nodiscard]] Shape hull() const { return Shape{GEOSConvexHull_r(context(), get())}; }
  [[nodiscard]] Shape without(const Shape& other) const {
    return Shape{GEOSDifference_r(context(), get(), other.get())};
  }
  [[nodiscard]] bool intersects(const Shape& other) const {
    return GEOSIntersects_r(context(), get(), other.get()) == 1;
  }

  [[nodiscard]] double distance(const Shape& other) const {
    double value = 0;
    GEOSDistance_r(context(), get(), other.get(), &value);
    return value;
  }

 private:
  explicit Shape(GEOSGeometry* geometry) { own(geometry); }

  static GEOSContextHandle_t context() {
    static const std::shared_ptr<GEOSContextHandle_HS> handle{GEOS_init_r(), GEOS_finish_r};
    return handle.get();
  }

  static GEOSCoordSequence* sequence(std::vector<kinopath::Point> points, bool is_closed) {
    if (is_closed) points.push_back(points.front());
    return GEOSCoordSeq_copyFromBuffer_r(context(), points.front().data(), static_cast<unsigned>(points.size()), 0, 0);
  }

  template <class Function>
  [[nodiscard]] double measure(Function function) const {
    double value = 0;
    function(context(), get(), &value);
    return value;
  }

  void own(GEOSGeometry* geometry) {
    geometry_.reset(geometry, [](GEOSGeometry* owned) { GEOSGeom_destroy_r(context(), owned); });
  }
  [[nodiscard]] GEOSGeometry* get() const { return geometry_.get(); }

  std::shared_ptr<GEOSGeometry> geometry_;
};

}  // namespace support
