#pragma once

// A triangle mesh as a solid: its triangles, and all that its closed components enclose. A point cloud is a mesh whose
// triangles are points.
//
// It has a bounding volume hierarchy (BVH) in which each node has two volumes: a box, which is quick to test against a
// point or a ray, and the convex hull of its triangles, which is tight.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/geometry/box_tree.hpp>
#include <kinopath/geometry/detail/solids/shells.hpp>
#include <kinopath/geometry/detail/solids/support_maps.hpp>
#include <kinopath/geometry/detail/solids/triangle.hpp>

namespace kinopath::detail {

template <class = void>
class BasicMeshTree {
 public:
  /// The mesh must have a triangle, and finite vertices for all.
  explicit BasicMeshTree(TriangleMesh mesh) : mesh_{welded(std::move(mesh))}, shells_{mesh_}, boxes_{triangle_boxes()} {
    hulls_.resize(nodes().size());
    if (!is_cloud()) gather_hulls(0);
    hull_excess_ = measure_hull_excess();
  }

  [[nodiscard]] const TriangleMesh& mesh() const { return mesh_; }
  [[nodiscard]] const std::vector<BoxNode<3>>& nodes() const { return boxes_.nodes(); }
  [[nodiscard]] const Box<3>& bounds() const { return nodes()[0].box; }
  [[nodiscard]] bool has_inside() const { return shells_.has_inside; }

  [[nodiscard]] SpatialTriangle triangle(std::size_t number) const {
    const auto& [a, b, c] = mesh_.triangles[number];
    return {mesh_.vertices[a], mesh_.vertices[b], mesh_.vertices[c]};
  }

  /// A leaf has none, and nor has a node with very many vertices.
  [[nodiscard]] bool has_hull(std::size_t node) const { return hulls_[node].lists > 0; }

  /// The vertex under a node that is farthest along a direction, from the centre of its box. See `SupportMaps`.
  [[nodiscard]] Vector<3> hull_support(std::size_t node, const Vector<3>& direction) const {
    return support_maps_.support(hulls_[node], direction);
  }

  /// No point of the convex hull of the whole mesh is farther than this from the solid. It may be infinite.
  [[nodiscard]] double hull_excess() const { return hull_excess_; }

  /// The point of its triangles that is nearest.
  [[nodiscard]] Vector<3> nearest_to(const Vector<3>& point) const {
    Vector<3> nearest = mesh_.vertices[0];
    static_cast<void>(boxes_.least_distance(point, [&](std::size_t number) {
      const Vector<3> candidate = nearest_on_triangle(triangle(number), point);
      if ((candidate - point).squaredNorm() < (nearest - point).squaredNorm()) nearest = candidate;
      return (candidate - point).norm();
    }));
    return nearest;
  }

  /// Whether a point is inside. So is one that rounding cannot tell from the surface.
  [[nodiscard]] bool encloses(const Vector<3>& point) const {
    constexpr int max_rays = 6;  // One that passes through an edge is cast again, another way.
    if (!has_inside() || !bounds().contains(point)) return false;
    for (int ray = 1; ray <= max_rays; ++ray) {
      const Vector<3> direction{std::cos(ray), std::sin(ray), std::sin(std::numbers::e * ray)};
      if (const std::optional<int> winding = winding_number(point, direction))
        return shells_.is_oriented ? *winding != 0 : *winding % 2 != 0;
    }
    return true;
  }

  /// Whether `test(point)` holds for a seed: one point of each connected component. It may skip those outside `window`.
  template <class Test>
  [[nodiscard]] bool any_seed(const Box<3>& window, const Test& test) const {
    if (is_cloud()) return boxes_.any_in(window, [&](std::size_t number) { return test(triangle(number)[0]); });
    for (const std::uint32_t seed : shells_.seeds) {
      if (window.contains(mesh_.vertices[seed]) && test(mesh_.vertices[seed])) return true;
    }
    return false;
  }

  /// Whether it is one closed component whose triangles all face outwards. A union of such meshes keeps their insides.
  [[nodiscard]] bool is_simple_solid() const {
    if (component_count() != 1 || !has_inside() || !shells_.is_oriented) return false;
    double volume = 0;
    for (std::size_t i = 0; i < mesh_.triangles.size(); ++i) {
      const auto [a, b, c] = triangle(i);
      volume += triple_product(a - bounds().min, b - bounds().min, c - bounds().min);
    }
    return volume > 0;
  }

  [[nodiscard]] std::size_t component_count() const { return shells_.seeds.size(); }

 private:
  /// The points x with normal . x <= offset.
  struct Plane {
    Vector<3> normal;
    double offset;
  };

  // With more, a hull would take too long to build or to search.
  static constexpr std::size_t max_hull_vertices = 1024;
  static constexpr std::size_t max_triangles_with_maps = 10'000;

  [[nodiscard]] bool is_cloud() const { return component_count() == mesh_.vertices.size(); }

  [[nodiscard]] std::vector<Box<3>> triangle_boxes() const {
    std::vector<Box<3>> boxes;
    boxes.reserve(mesh_.triangles.size());
    for (std::size_t i = 0; i < mesh_.triangles.size(); ++i) {
      const auto [a, b, c] = triangle(i);
      boxes.push_back(Box<3>::around(a).including(b).including(c));
    }
    return boxes;
  }

  /// Returns the numbers of a node's vertices in order, or none if they are too many.
  std::vector<std::uint32_t> gather_hulls(std::size_t number) {
    const BoxNode<3>& node = nodes()[number];
    std::vector<std::uint32_t> vertices;
    if (node.end == number + 1) {
      vertices.assign(mesh_.triangles[node.thing].begin(), mesh_.triangles[node.thing].end());
      std::sort(vertices.begin(), vertices.end());
      return vertices;
    }
    const std::vector<std::uint32_t> left = gather_hulls(number + 1);
    const std::vector<std::uint32_t> right = gather_hulls(nodes()[number + 1].end);
    std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(vertices));
    if (left.empty() || right.empty() || vertices.size() > max_hull_vertices) return {};

    std::vector<Vector<3>> points;
    points.reserve(vertices.size());
    for (const std::uint32_t vertex : vertices)
      points.emplace_back(mesh_.vertices[vertex] - (node.box.min + node.box.max) / 2);
    using Index = SupportMaps<>::Index;
    hulls_[number] =
        support_maps_.add(points, mesh_.triangles.size() <= max_triangles_with_maps ? Index::cube_map : Index::none);
    return vertices;
  }

  /// No coordinate of the direction may be 0.
  [[nodiscard]] std::optional<int> winding_number(const Vector<3>& point, const Vector<3>& direction) const {
    constexpr double round_up = 1 + 1e-14;
    const Vector<3> inverse{1 / direction.x(), 1 / direction.y(), 1 / direction.z()};
    const auto is_pierced = [&](const Box<3>& box) {
      double entry = 0;
      double exit = infinity;
      for (int axis = 0; axis < 3; ++axis) {
        const double at_min = (box.min[axis] - point[axis]) * inverse[axis];
        const double at_max = (box.max[axis] - point[axis]) * inverse[axis];
        entry = std::max(entry, std::min(at_min, at_max));
        exit = std::min(exit, std::max(at_min, at_max));
      }
      return entry <= exit * round_up;
    };
    int winding = 0;
    const bool is_in_doubt = boxes_.any_where(is_pierced, [&](std::size_t number) {
      if (!shells_.is_enclosing[number]) return false;
      const std::optional<int> crossing = ray_crossing(triangle(number), point, direction);
      winding += crossing.value_or(0);
      return !crossing;
    });
    if (is_in_doubt) return std::nullopt;
    return winding;
  }

  /// The planes of the triangles bound a convex kernel round a point inside, and the solid holds that kernel. The
  /// distance from it is a convex function, so over the hull it is greatest at a vertex.
  [[nodiscard]] double measure_hull_excess() const {
    constexpr double max_share = 0.05;  // Of the mesh's size. With more, it is far from convex.
    Vector<3> centre{0, 0, 0};
    for (const Vector<3>& vertex : mesh_.vertices) centre += vertex / static_cast<double>(mesh_.vertices.size());
    if (!has_hull(0) || !encloses(centre)) return infinity;

    std::vector<Plane> kernel;  // As seen from the centre.
    for (std::size_t i = 0; i < mesh_.triangles.size(); ++i) {
      const auto [a, b, c] = triangle(i);
      const Vector<3> normal = cross_in_space(b - a, c - a).normalized();
      const double offset = normal.dot(a - centre);
      if (normal.squaredNorm() > 0) kernel.push_back({std::copysign(1.0, offset) * normal, std::abs(offset)});
    }
    double excess = 0;
    for (const Vector<3>& vertex : mesh_.vertices) {
      excess = std::max(excess, (vertex - centre - moved_into(kernel, vertex - centre)).norm());
      if (excess > max_share * bounds().size().norm()) return infinity;
    }
    return excess;
  }

  /// A near point of a convex set that holds the origin: by a few projections, and then straight towards the origin.
  [[nodiscard]] static Vector<3> moved_into(const std::vector<Plane>& planes, Vector<3> point) {
    constexpr int max_projections = 3;
    constexpr double least_violation = 1e-4;  // Of the distance from the origin. Less is not worth a projection.
    for (int projections = 0;; ++projections) {
      const Plane* worst = nullptr;
      double share = 1;  // Of the way from the origin, which is within all planes so far.
      for (const Plane& plane : planes) {
        const double height = plane.normal.dot(point);
        if (share * height <= plane.offset) continue;
        share = plane.offset / height;
        worst = &plane;
      }
      if (worst == nullptr || share > 1 - least_violation || projections == max_projections) return share * point;
      point -= (worst->normal.dot(point) - worst->offset) * worst->normal;
    }
  }

  TriangleMesh mesh_;
  Shells<> shells_;
  BoxTree<3> boxes_;
  SupportMaps<> support_maps_;
  std::vector<SupportMaps<>::Hull> hulls_;  // For each node.
  double hull_excess_ = infinity;
};

using MeshTree = BasicMeshTree<>;

}  // namespace kinopath::detail
