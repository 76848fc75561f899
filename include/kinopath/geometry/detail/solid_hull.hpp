#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/geometry/predicates.hpp>

namespace kinopath::detail {

[[nodiscard]] inline Vector<3> cross_in_space(const Vector<3>& a, const Vector<3>& b) {
  return {a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(), a.x() * b.y() - a.y() * b.x()};
}

/// 1 if `d` is on the side from which `a`, `b` and `c` run counter-clockwise, -1 if on the other, else 0. Exact.
template <class = void>
[[nodiscard]] int orientation_in_space(const Vector<3>& a, const Vector<3>& b, const Vector<3>& c, const Vector<3>& d) {
  constexpr double error_bound = 1e-14;  // On the rounding of the volume, as a share of the product of its edges.
  const double volume = cross_in_space(b - a, c - a).dot(d - a);
  if (std::abs(volume) > error_bound * (b - a).norm() * (c - a).norm() * (d - a).norm()) return volume > 0 ? 1 : -1;
  return ((Expansion{d.z()} - a.z()) * exact_cross(a.head<2>(), b.head<2>(), c.head<2>()) +
          (Expansion{d.x()} - a.x()) * exact_cross(a.tail<2>(), b.tail<2>(), c.tail<2>()) +
          (Expansion{d.y()} - a.y()) * exact_cross({a.z(), a.x()}, {b.z(), b.x()}, {c.z(), c.x()}))
      .sign();
}

/// The triangles of the hull of points in space, counter-clockwise from outside. None if the points lie in a plane.
/// Points are added one by one, so the time is their number times that of the triangles.
template <class = void>
[[nodiscard]] std::vector<std::array<std::size_t, 3>> solid_hull(const std::vector<Vector<3>>& points) {
  using Face = std::array<std::size_t, 3>;
  if (points.empty()) return {};
  const auto side = [&](const Face& face, std::size_t i) {
    return orientation_in_space(points[face[0]], points[face[1]], points[face[2]], points[i]);
  };
  const auto farthest = [&](const auto& measure) {
    const auto is_less = [&](const auto& a, const auto& b) { return measure(a) < measure(b); };
    return static_cast<std::size_t>(std::max_element(points.begin(), points.end(), is_less) - points.begin());
  };
  const std::size_t a = farthest([&](const Vector<3>& p) { return (p - points[0]).norm(); });
  const std::size_t b = farthest([&](const Vector<3>& p) { return (p - points[a]).norm(); });
  const auto normal = [&](const Vector<3>& p) { return cross_in_space(points[b] - points[a], p - points[a]); };
  const std::size_t c = farthest([&](const Vector<3>& p) { return normal(p).norm(); });
  const std::size_t d = farthest([&](const Vector<3>& p) { return std::abs(normal(points[c]).dot(p - points[a])); });
  if (side({a, b, c}, d) == 0) return {};

  std::vector<Face> faces{{a, b, c}, {a, c, b}};
  const auto add = [&](std::size_t i) {
    std::set<std::pair<std::size_t, std::size_t>> horizon;
    std::erase_if(faces, [&](const Face& face) {
      if (side(face, i) <= 0) return false;
      for (std::size_t k = 0; k < 3; ++k) {
        if (horizon.erase({face[(k + 1) % 3], face[k]}) == 0) horizon.emplace(face[k], face[(k + 1) % 3]);
      }
      return true;
    });
    for (const auto& [from, to] : horizon) faces.push_back({from, to, i});
  };
  add(d);
  for (std::size_t i = 0; i < points.size(); ++i) add(i);
  return faces;
}

}  // namespace kinopath::detail
