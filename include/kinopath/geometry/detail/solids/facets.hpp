#pragma once

// Triangles for drawing simple solids. Their vertices lie on the true surface.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/core/angles.hpp>
#include <kinopath/geometry/triangle_mesh.hpp>

namespace kinopath::detail {

/// Turns a profile about the z axis. Its points are (radius, z), from the bottom up, and both its ends are on the axis.
template <class = void>
[[nodiscard]] TriangleMesh solid_of_revolution(const std::vector<Point>& profile, std::uint32_t sides) {
  TriangleMesh mesh;
  for (const Point& point : profile) {
    for (std::uint32_t side = 0; side < sides; ++side) {
      const double angle = two_pi * side / sides;
      mesh.vertices.emplace_back(point.x() * std::cos(angle), point.x() * std::sin(angle), point.y());
    }
  }
  for (std::uint32_t ring = 0; ring + 1 < profile.size(); ++ring) {
    for (std::uint32_t side = 0; side < sides; ++side) {
      const std::uint32_t here = ring * sides + side;
      const std::uint32_t next = ring * sides + (side + 1) % sides;
      if (ring > 0) mesh.triangles.push_back({here, next, next + sides});
      if (ring + 2 < profile.size()) mesh.triangles.push_back({here, next + sides, here + sides});
    }
  }
  return mesh;
}

inline constexpr std::uint32_t sides_of_a_round_solid = 24;

template <class = void>
[[nodiscard]] TriangleMesh box_facets(const Vector<3>& half_size) {
  TriangleMesh mesh;
  for (const double z : {-half_size.z(), half_size.z()}) {
    for (const double y : {-half_size.y(), half_size.y()}) {
      for (const double x : {-half_size.x(), half_size.x()}) mesh.vertices.emplace_back(x, y, z);
    }
  }
  mesh.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
  return mesh;
}

template <class = void>
[[nodiscard]] TriangleMesh cylinder_facets(double radius, double half_length) {
  return solid_of_revolution({{0, -half_length}, {radius, -half_length}, {radius, half_length}, {0, half_length}},
                             sides_of_a_round_solid);
}

template <class = void>
[[nodiscard]] TriangleMesh capsule_facets(double radius, double half_length) {
  constexpr int steps = sides_of_a_round_solid / 4;  // From a pole to the equator.
  std::vector<Point> profile;
  const auto add = [&](int step, double side) {
    const double angle = pi / 2 * step / steps;
    profile.emplace_back(radius * std::sin(angle), side * (half_length + radius * std::cos(angle)));
  };
  for (int step = 0; step <= steps; ++step) add(step, -1);
  for (int step = half_length > 0 ? steps : steps - 1; step >= 0; --step) add(step, 1);
  return solid_of_revolution(profile, sides_of_a_round_solid);
}

/// An octahedron for each point.
template <class = void>
[[nodiscard]] TriangleMesh cloud_facets(const std::vector<Vector<3>>& points, double radius) {
  const TriangleMesh octahedron = solid_of_revolution({{0, -radius}, {radius, 0}, {0, radius}}, 4);
  TriangleMesh mesh;
  for (const Vector<3>& point : points) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (const Vector<3>& vertex : octahedron.vertices) mesh.vertices.emplace_back(point + vertex);
    for (const auto& [a, b, c] : octahedron.triangles) mesh.triangles.push_back({first + a, first + b, first + c});
  }
  return mesh;
}

}  // namespace kinopath::detail
