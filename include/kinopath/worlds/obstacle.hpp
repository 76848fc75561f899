#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/transform.hpp>

namespace kinopath {

/// A solid in space, centred on its pose. Lengths are whole, and run along its own z axis.
/// Each way to make one throws InputError unless its sizes are finite and not negative, and its pose is rigid.
class Obstacle {
 public:
  /// A sphere is a capsule of no length.
  enum class Shape : std::uint8_t { box, cylinder, capsule };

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

  [[nodiscard]] const std::string& name() const { return name_; }

  /// What it was made as.
  [[nodiscard]] Shape shape() const { return shape_; }

  /// Of its centre.
  [[nodiscard]] const Transform& pose() const { return pose_; }

  /// Half its extent along each of its own axes, without the rounding. A capsule is then a segment of its z axis.
  [[nodiscard]] const Vector<3>& half_size() const { return half_size_; }

  /// How far it reaches beyond that on every side: a capsule's radius, and else 0.
  [[nodiscard]] double rounding() const { return rounding_; }

  /// The signed distance to a point, and the direction in which it grows.
  template <class = void>
  [[nodiscard]] std::pair<double, Vector<3>> distance(const Vector<3>& point) const {
    const Vector<3> local = to_local_ * point;
    Vector<3> excess;  // Beyond each pair of faces. A cylinder's side takes the place of the first two.
    for (int axis = 0; axis < 3; ++axis) excess[axis] = std::abs(local[axis]) - half_size_[axis];
    const double from_axis = std::sqrt(local.x() * local.x() + local.y() * local.y());
    if (shape_ == Shape::cylinder) excess = {from_axis - half_size_.x(), -infinity, excess.z()};

    const auto [gap, weights] = distance_from_corner(excess);
    Vector<3> gradient;
    for (int axis = 0; axis < 3; ++axis) gradient[axis] = std::copysign(weights[axis], local[axis]);
    if (shape_ == Shape::cylinder && from_axis > 0)
      gradient = {local.x() / from_axis * weights.x(), local.y() / from_axis * weights.x(), gradient.z()};
    return {gap - rounding_, to_local_.rotation.transpose() * gradient};
  }

 private:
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
};

/// Obstacles, in the frame of an arm's root link.
using Scene = std::vector<Obstacle>;

}  // namespace kinopath
