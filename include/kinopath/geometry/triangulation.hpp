#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <kinopath/geometry/areas.hpp>

namespace kinopath {

struct Triangulation {
  std::vector<Point> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;  ///< Each counter-clockwise.
};

namespace detail {

[[nodiscard]] inline Triangulation triangles_of(const Region& region) {
  const Mesh& mesh = region.mesh();
  Triangulation result{{mesh.points().begin() + 4, mesh.points().end()}, {}};
  for (Mesh::Id edge = 0; edge < mesh.edge_count(); edge += 3) {
    if (region.is_kept(edge))
      result.triangles.push_back({mesh.origin(edge) - 4, mesh.origin(edge + 1) - 4, mesh.origin(edge + 2) - 4});
  }
  return result;
}

}  // namespace detail

/// The constrained Delaunay triangulation of the area that polygons cover. See `union_of` for what it takes.
[[nodiscard]] inline Triangulation triangulate(const std::vector<Polygon>& polygons) {
  detail::Overlay overlay;
  overlay.add(union_of(polygons));
  return detail::triangles_of(overlay.region());
}

/// The constrained Delaunay triangulation of the hull of points, in which the given pairs of them are edges. Repeated
/// points merge, and a vertex is added where two edges cross, so the vertices are not in the order of the points.
/// @throws InputError if a point is not finite, or an edge names one that is not there.
[[nodiscard]] inline Triangulation triangulate(const std::vector<Point>& points,
                                               const std::vector<std::pair<std::size_t, std::size_t>>& edges) {
  detail::MeshBuilder builder{points};
  for (const auto& [from, to] : edges) {
    if (std::max(from, to) >= points.size())
      throw InputError{"an edge names point " + std::to_string(std::max(from, to)) + ", which is not there"};
    builder.add_wall(from, to, {});
  }
  const std::vector<std::size_t> hull = detail::hull_of(points);
  for (std::size_t i = 0; i < hull.size(); ++i)
    builder.add_wall(hull[i], hull[(i + 1) % hull.size()], detail::Overlay::first);
  const auto windings = detail::windings_of(builder.mesh());
  return detail::triangles_of(
      {std::move(builder).mesh(), [&](std::uint32_t triangle) { return windings[triangle].first > 0; }});
}

}  // namespace kinopath
