#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <kinopath/geometry/areas.hpp>

namespace kinopath {

/// Triangles that share their corners.
struct Triangulation {
  std::vector<Point> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;  ///< Each counter-clockwise.
};

namespace detail {

/// Those for which `is_kept(edge)` holds, none of which may touch a corner of the mesh's box.
template <class IsKept>
[[nodiscard]] Triangulation kept_triangles(const Mesh& mesh, const IsKept& is_kept) {
  Triangulation result{{mesh.points().begin() + 4, mesh.points().end()}, {}};
  result.triangles.reserve(mesh.triangle_count());
  for (Mesh::Id edge = 0; edge < mesh.edge_count(); edge += 3) {
    if (is_kept(edge))
      result.triangles.push_back({mesh.origin(edge) - 4, mesh.origin(edge + 1) - 4, mesh.origin(edge + 2) - 4});
  }
  return result;
}

/// The triangles that are reached from the mesh's box without a change of winding. Round a hull, they are few.
template <class = void>
[[nodiscard]] std::vector<bool> outermost_triangles(const Mesh& mesh) {
  std::vector<bool> is_reached(mesh.triangle_count());
  std::vector stack{mesh.find_leaving(0, [](Mesh::Id /*edge*/) { return true; })};
  while (!stack.empty()) {
    const Mesh::Id triangle = stack.back() / 3;
    stack.pop_back();
    if (is_reached[triangle]) continue;
    is_reached[triangle] = true;
    for (Mesh::Id edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
      if (mesh.twin(edge) != Mesh::none && mesh.step(edge).first == 0) stack.push_back(mesh.twin(edge));
    }
  }
  return is_reached;
}

}  // namespace detail

/// The constrained Delaunay triangulation of the area that polygons cover. See `union_of` for what it takes.
template <class = void>
[[nodiscard]] Triangulation triangulate(const std::vector<Polygon>& polygons) {
  detail::Overlay overlay;
  overlay.add(union_of(polygons));
  const detail::Region region = overlay.region();
  return detail::kept_triangles(region.mesh(), [&](std::uint32_t edge) { return region.is_kept(edge); });
}

/// The constrained Delaunay triangulation of the hull of points, in which the given pairs of them are edges. Repeated
/// points merge, and a vertex is added where two edges cross, so the vertices are not in the order of the points.
/// @throws InputError if a point is not finite, or an edge names one that is not there.
template <class = void>
[[nodiscard]] Triangulation triangulate(const std::vector<Point>& points,
                                        const std::vector<std::pair<std::size_t, std::size_t>>& edges) {
  detail::MeshBuilder<> builder{points, detail::MeshCoordinates::real, detail::unlimited_meter()};
  for (const auto& [from, to] : edges) {
    if (std::max(from, to) >= points.size())
      throw InputError{"an edge names point " + std::to_string(std::max(from, to)) + ", which is not there"};
    builder.add_wall(from, to, {});
  }
  const std::vector<std::size_t> hull = detail::hull_of(points);
  for (std::size_t i = 0; i < hull.size(); ++i)
    builder.add_wall(hull[i], hull[(i + 1) % hull.size()], detail::Overlay::first);
  const std::vector<bool> is_outside = detail::outermost_triangles(builder.mesh());
  return detail::kept_triangles(builder.mesh(), [&](std::uint32_t edge) { return !is_outside[edge / 3]; });
}

}  // namespace kinopath
