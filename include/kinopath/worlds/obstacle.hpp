#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/detail/solids/facets.hpp>
#include <kinopath/geometry/detail/solids/mesh_tree.hpp>
#include <kinopath/geometry/transform.hpp>
#include <kinopath/geometry/triangle_mesh.hpp>

namespace kinopath {

class Obstacle;

namespace detail {
/// Null unless it is a mesh or a point cloud.
[[nodiscard]] inline const MeshTree* mesh_tree_of(const Obstacle& obstacle);
}  // namespace detail

/// A solid in space: a part of a scene, or of an arm's link. A box, a cylinder or a capsule is centred on its pose, and
/// its length is whole and runs along its own z axis. Copies of a mesh or a point cloud share its data.
/// Each way to make one throws InputError unless its sizes are finite and not negative, and its pose is rigid.
class Obstacle {
 public:
  /// A sphere is a capsule of no length.
  enum class Shape : std::uint8_t { box, cylinder, capsule, mesh, point_cloud };

  template <class = void>
  [[nodiscard]] static Obstacle box(std::string name, const Transform& pose, const Vector<3>& size) {
    return {std::move(name), Shape::box, pose, {size.x() / 2, size.y() / 2, size.z() / 2}, 0};
  }

  /// With flat ends.
  template <class = void>
  [[nodiscard]] static Obstacle cylinder(std::string name, const Transform& pose, double radius, double length) {
    return {std::move(name), Shape::cylinder, pose, {radius, radius, length / 2}, 0};
  }

  /// The length is between the centres of its round ends.
  template <class = void>
  [[nodiscard]] static Obstacle capsule(std::string name, const Transform& pose, double radius, double length) {
    return {std::move(name), Shape::capsule, pose, {0, 0, length / 2}, radius};
  }

  template <class = void>
  [[nodiscard]] static Obstacle sphere(std::string name, const Vector<3>& centre, double radius) {
    return capsule(std::move(name), {centre}, radius, 0);
  }

  /// The triangles, which are in the frame of the pose, and all that they enclose. Each connected part of the mesh
  /// encloses its inside if it is closed. One with a hole is only a surface.
  /// @throws InputError unless it has a triangle, and each has three of its vertices, within 1e15 m of the pose.
  template <class = void>
  [[nodiscard]] static Obstacle mesh(std::string name, const Transform& pose, TriangleMesh mesh) {
    return Obstacle{std::move(name), Shape::mesh, pose, {0, 0, 0}, 0}.with_triangles(std::move(mesh));
  }

  /// A ball of the radius round each point, which is in the frame of the pose.
  /// @throws InputError unless it has a point, and all are within 1e15 m of the pose.
  template <class = void>
  [[nodiscard]] static Obstacle point_cloud(std::string name, const Transform& pose, std::vector<Vector<3>> points,
                                            double radius) {
    TriangleMesh dots{std::move(points)};
    for (std::uint32_t i = 0; i < dots.vertices.size(); ++i) dots.triangles.push_back({i, i, i});
    return Obstacle{std::move(name), Shape::point_cloud, pose, {0, 0, 0}, radius}.with_triangles(std::move(dots));
  }

  /// The same shape at another pose.
  template <class = void>
  [[nodiscard]] Obstacle at(const Transform& pose) const {
    Obstacle moved{name_, shape_, pose, half_size_, rounding_};
    moved.tree_ = tree_;
    return moved;
  }

  /// The same by another name.
  template <class = void>
  [[nodiscard]] Obstacle named(std::string name) const {
    Obstacle copy = *this;
    copy.name_ = std::move(name);
    return copy;
  }

  [[nodiscard]] const std::string& name() const { return name_; }

  /// What it was made as.
  [[nodiscard]] Shape shape() const { return shape_; }

  /// Of its centre, or of the frame of its vertices or points.
  [[nodiscard]] const Transform& pose() const { return pose_; }

  /// Half its extent along each of its own axes, without the rounding. A capsule is then a segment of its z axis.
  /// A mesh or a point cloud lies within this of its pose.
  [[nodiscard]] const Vector<3>& half_size() const { return half_size_; }

  /// How far it reaches beyond that on every side: the radius of a capsule or of a cloud's points, and else 0.
  [[nodiscard]] double rounding() const { return rounding_; }

  /// The signed distance to a point, and the direction in which it grows.
  template <class = void>
  [[nodiscard]] std::pair<double, Vector<3>> distance(const Vector<3>& point) const {
    const Vector<3> local = to_local_ * point;
    const auto [gap, gradient] = tree_ ? distance_from_triangles(local) : distance_from_faces(local);
    return {gap - rounding_, pose_.rotation * gradient};
  }

  /// Triangles to draw it by, in the frame that its pose is given in. Their vertices lie on its surface. Round shapes
  /// are faceted, and each point of a cloud is an octahedron.
  template <class = void>
  [[nodiscard]] TriangleMesh surface() const {
    TriangleMesh facets = local_surface();
    for (Vector<3>& vertex : facets.vertices) vertex = pose_ * vertex;
    return facets;
  }

 private:
  friend const detail::MeshTree* detail::mesh_tree_of(const Obstacle& obstacle);

  template <class = void>
  Obstacle(std::string name, Shape shape, const Transform& pose, const Vector<3>& half_size, double rounding)
      : name_{std::move(name)},
        shape_{shape},
        pose_{pose},
        to_local_{pose.inverse()},
        half_size_{half_size},
        rounding_{rounding} {
    detail::require_rigid(pose, "obstacle " + name_);
    for (const double size : {half_size.x(), half_size.y(), half_size.z(), rounding})
      detail::require_non_negative(size, "a size of obstacle " + name_);
  }

  template <class = void>
  [[nodiscard]] Obstacle with_triangles(TriangleMesh mesh) && {
    constexpr double max_coordinate = 1e15;  // The square of a length must fit a float.
    if (mesh.triangles.empty()) throw InputError{"obstacle " + name_ + " is empty"};
    for (const auto& triangle : mesh.triangles) {
      for (const std::uint32_t number : triangle) {
        if (number >= mesh.vertices.size())
          throw InputError{"obstacle " + name_ + " has no vertex " + std::to_string(number) +
                           ", which a triangle uses"};
        for (int axis = 0; axis < 3; ++axis) {
          const double value = mesh.vertices[number][axis];
          if (!(std::abs(value) <= max_coordinate))
            detail::refuse("a coordinate of obstacle " + name_, "within 1e15 of 0", value);
          half_size_[axis] = std::max(half_size_[axis], std::abs(value));
        }
      }
    }
    tree_ = std::make_shared<const detail::MeshTree>(std::move(mesh));
    return std::move(*this);
  }

  template <class = void>
  [[nodiscard]] TriangleMesh local_surface() const {
    if (shape_ == Shape::box) return detail::box_facets(half_size_);
    if (shape_ == Shape::cylinder) return detail::cylinder_facets(half_size_.x(), half_size_.z());
    if (shape_ == Shape::capsule) return detail::capsule_facets(rounding_, half_size_.z());
    if (shape_ == Shape::point_cloud) return detail::cloud_facets(tree_->mesh().vertices, rounding_);
    return tree_->mesh();
  }

  /// Inside parts that overlap, the depth is that under the nearest triangle. On a triangle, any direction is given.
  template <class = void>
  [[nodiscard]] std::pair<double, Vector<3>> distance_from_triangles(const Vector<3>& local) const {
    const Vector<3> away = local - tree_->nearest_to(local);
    const double gap = away.norm();
    if (gap == 0) return {0, {0, 0, 1}};
    const double signed_gap = tree_->encloses(local) ? -gap : gap;
    return {signed_gap, away / signed_gap};
  }

  template <class = void>
  [[nodiscard]] std::pair<double, Vector<3>> distance_from_faces(const Vector<3>& local) const {
    Vector<3> excess;  // Beyond each pair of faces. A cylinder's side takes the place of the first two.
    for (int axis = 0; axis < 3; ++axis) excess[axis] = std::abs(local[axis]) - half_size_[axis];
    const double from_axis = std::sqrt(local.x() * local.x() + local.y() * local.y());
    if (shape_ == Shape::cylinder) excess = {from_axis - half_size_.x(), -infinity, excess.z()};

    const auto [gap, weights] = distance_from_corner(excess);
    Vector<3> gradient;
    for (int axis = 0; axis < 3; ++axis) gradient[axis] = std::copysign(weights[axis], local[axis]);
    if (shape_ == Shape::cylinder && from_axis > 0)
      gradient = {local.x() / from_axis * weights.x(), local.y() / from_axis * weights.x(), gradient.z()};
    return {gap, gradient};
  }

  /// The signed distance from the octant where no coordinate is positive, and its gradient.
  template <class = void>
  [[nodiscard]] static std::pair<double, Vector<3>> distance_from_corner(const Vector<3>& point) {
    const Vector<3> outside{std::max(point.x(), 0.0), std::max(point.y(), 0.0), std::max(point.z(), 0.0)};
    if (const double gap = outside.norm(); gap > 0)
      return {gap, {outside.x() / gap, outside.y() / gap, outside.z() / gap}};
    int nearest = 0;
    for (int axis = 1; axis < 3; ++axis) {
      if (point[axis] > point[nearest]) nearest = axis;
    }
    Vector<3> normal{0, 0, 0};
    normal[nearest] = 1;
    return {point[nearest], normal};
  }

  std::string name_;
  Shape shape_;
  Transform pose_;
  Transform to_local_;
  Vector<3> half_size_;
  double rounding_;
  std::shared_ptr<const detail::MeshTree> tree_;
};

namespace detail {
inline const MeshTree* mesh_tree_of(const Obstacle& obstacle) { return obstacle.tree_.get(); }
}  // namespace detail

/// Obstacles, in the frame of an arm's root link.
using Scene = std::vector<Obstacle>;

}  // namespace kinopath
