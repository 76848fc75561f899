#pragma once

// Paints one solid, lit from over the viewer's left shoulder, in few enough shades to keep the file small.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <kinopath/geometry/hull.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/worlds/obstacle.hpp>

namespace kinopath::detail {

/// How a solid is coloured.
struct Paint {
  std::array<int, 3> colour;  ///< Red, green and blue, in full light.
  const char* outline;
  double opacity = 1;
};

template <class = void>
class SolidPainter {
 public:
  /// The picture must outlive it. `pixel` is the size of one, in metres.
  SolidPainter(Picture& picture, const Box<2>& view, double pixel) : picture_{&picture}, view_{view}, pixel_{pixel} {}

  /// The surface is in the camera's frame.
  void paint(Obstacle::Shape shape, const TriangleMesh& surface, const Paint& paint) {
    if (shape == Obstacle::Shape::point_cloud) return paint_dots(surface, paint);
    if (shape == Obstacle::Shape::mesh) return paint_mesh(surface, paint);
    const std::vector<Facet> facets = facets_of(surface, Sides::front, 0);
    if (shape == Obstacle::Shape::capsule && paint.opacity == 1) {
      paint_rounded(facets, paint);
    } else {
      paint_convex(facets, paint);
    }
    paint_hull(surface, {.stroke = paint.outline, .width = 0.8});
  }

  void paint_hull(const TriangleMesh& surface, const Style& style) {
    std::vector<Point> points;
    for (const Vector<3>& vertex : surface.vertices) points.emplace_back(vertex.x(), vertex.y());
    picture_->add_polygon({convex_hull(points)}, style);
  }

 private:
  static constexpr int shades = 8;

  enum class Sides : std::uint8_t { front, both };

  struct Facet {
    Ring corners;
    int shade;  // From 0, the darkest.
    double nearness;
  };

  /// With a `grid`, corners move to its nearest points, and triangles that this flattens are left out.
  [[nodiscard]] static std::vector<Facet> facets_of(const TriangleMesh& surface, Sides sides, double grid) {
    const Vector<3> light = Vector<3>{-0.35, 0.65, 0.68}.normalized();
    const auto snapped = [&](double value) { return grid > 0 ? grid * std::round(value / grid) : value; };
    std::vector<Facet> facets;
    for (const auto& triangle : surface.triangles) {
      const auto vertex = [&](std::size_t i) -> const Vector<3>& { return surface.vertices[triangle[i]]; };
      const Vector<3> normal = cross_in_space(vertex(1) - vertex(0), vertex(2) - vertex(0)).normalized();
      Ring corners;
      for (std::size_t i = 0; i < 3; ++i) corners.emplace_back(snapped(vertex(i).x()), snapped(vertex(i).y()));
      const bool is_flat = corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
      if (is_flat || (normal.z() <= 0 && sides == Sides::front)) continue;
      const double brightness = std::clamp(std::copysign(1.0, normal.z()) * normal.dot(light), 0.0, 1.0);
      facets.push_back({corners, static_cast<int>(std::lround((shades - 1) * brightness)),
                        vertex(0).z() + vertex(1).z() + vertex(2).z()});
    }
    return facets;
  }

  [[nodiscard]] static Style style_of(const Paint& paint, int shade) {
    constexpr double ambient = 0.62;
    const double light = ambient + (1 - ambient) * shade / (shades - 1);
    std::string colour = "#";
    for (const int channel : paint.colour) {
      const long level = std::lround(light * channel);
      colour += {"0123456789abcdef"[level / 16], "0123456789abcdef"[level % 16]};
    }
    // A stroke closes the seams between facets, but would show through paint that is not opaque.
    return {.stroke = paint.opacity == 1 ? colour : "none", .fill = colour, .width = 0.5, .opacity = paint.opacity};
  }

  /// The front facets of a convex solid do not overlap, so all of one shade make one shape.
  void paint_convex(const std::vector<Facet>& facets, const Paint& paint) {
    for (int shade = 0; shade < shades; ++shade) {
      std::vector<Polygon> patch;
      for (const Facet& facet : facets) {
        if (facet.shade == shade) patch.push_back({facet.corners});
      }
      picture_->add_polygons(patch, style_of(paint, shade));
    }
  }

  /// On a sphere or a capsule, what is at least so bright is nearly convex.
  void paint_rounded(const std::vector<Facet>& facets, const Paint& paint) {
    for (int shade = 0; shade < shades; ++shade) {
      std::vector<Point> points;
      for (const Facet& facet : facets) {
        if (facet.shade >= shade) points.insert(points.end(), facet.corners.begin(), facet.corners.end());
      }
      if (!points.empty()) picture_->add_polygon({convex_hull(points)}, style_of(paint, shade));
    }
  }

  /// A mesh may be open, or wound either way, so both sides are painted, from the back to the front.
  void paint_mesh(const TriangleMesh& surface, const Paint& paint) {
    constexpr std::size_t many_triangles = 2000;
    constexpr double coarse_pixels = 4;
    const double grid = pixel_ * (surface.triangles.size() > many_triangles ? coarse_pixels : 1);
    std::vector<Facet> facets = facets_of(surface, Sides::both, grid);
    std::sort(facets.begin(), facets.end(), [](const Facet& a, const Facet& b) { return a.nearness < b.nearness; });
    for (const Facet& facet : facets) picture_->add_polygon({facet.corners}, style_of(paint, facet.shade));
  }

  /// However many points a cloud has, each dot of the picture is painted once.
  void paint_dots(const TriangleMesh& surface, const Paint& paint) {
    const double dot = 2 * pixel_;
    const Point size = view_.size() / dot;
    const GridLayout dots{
        static_cast<int>(size.x()) + 1, static_cast<int>(size.y()) + 1, dot, {view_.min.x(), view_.min.y(), 0}};
    std::vector<bool> is_set(static_cast<std::size_t>(dots.width()) * static_cast<std::size_t>(dots.height()));
    for (const Vector<3>& vertex : surface.vertices) {
      if (!view_.contains(Point{vertex.x(), vertex.y()})) continue;
      is_set[dots.index({static_cast<int>((vertex.x() - view_.min.x()) / dot),
                         static_cast<int>((vertex.y() - view_.min.y()) / dot)})] = true;
    }
    picture_->add_cells(dots, [&](Cell cell) -> bool { return is_set[dots.index(cell)]; },
                        {.fill = paint.outline, .opacity = paint.opacity});
  }

  Picture* picture_;
  Box<2> view_;
  double pixel_;
};

}  // namespace kinopath::detail
