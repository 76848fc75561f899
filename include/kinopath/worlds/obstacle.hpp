#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/detail/access.hpp>
#include <kinopath/geometry/transform.hpp>

namespace kinopath {

namespace detail {

/// A box or a cylinder in a frame of its own, grown by a rounding.
struct Solid {
  Transform to_local;
  Vector<3> half_size;
  double rounding;
  bool is_cylinder;
};

}  // namespace detail

/// A solid in space, centred on its pose. Lengths are whole, and run along its own z axis.
/// Each way to make one throws InputError unless its sizes are finite and not negative, and its pose is rigid.
class Obstacle {
 public:
  [[nodiscard]] static Obstacle box(std::string name, const Transform& pose, const Vector<3>& size) {
    return {std::move(name), pose, size / 2, 0, false};
  }

  /// With flat ends.
  [[nodiscard]] static Obstacle cylinder(std::string name, const Transform& pose, double radius, double length) {
    return {std::move(name), pose, {radius, radius, length / 2}, 0, true};
  }

  /// The length is between the centres of its round ends.
  [[nodiscard]] static Obstacle capsule(std::string name, const Transform& pose, double radius, double length) {
    return {std::move(name), pose, {0, 0, length / 2}, radius, false};
  }

  [[nodiscard]] static Obstacle sphere(std::string name, const Vector<3>& centre, double radius) {
    return capsule(std::move(name), {centre}, radius, 0);
  }

  [[nodiscard]] const std::string& name() const { return name_; }

  /// The signed distance to a point, and the direction in which it grows.
  [[nodiscard]] std::pair<double, Vector<3>> distance(const Vector<3>& point) const {
    const auto& [to_local, half_size, rounding, is_cylinder] = core_;
    const Vector<3> local = to_local * point;
    Vector<3> beyond = local.cwiseAbs() - half_size;
    Eigen::Matrix3d outward = local.unaryExpr([](double x) { return std::copysign(1.0, x); }).asDiagonal();
    if (is_cylinder) {
      beyond.head<2>() = Point{local.head<2>().norm() - half_size.x(), -infinity};
      if (!local.head<2>().isZero(0)) outward.col(0).head<2>() = local.head<2>().normalized();
    }
    Eigen::Index nearest = 0;
    const bool is_inside = beyond.maxCoeff(&nearest) <= 0;
    const Vector<3> way = is_inside ? Vector<3>{Vector<3>::Unit(nearest)} : beyond.cwiseMax(0).normalized();
    return {(is_inside ? beyond[nearest] : beyond.cwiseMax(0).norm()) - rounding,
            to_local.rotation.transpose() * (outward * way)};
  }

 private:
  friend detail::Access;

  Obstacle(std::string name, const Transform& pose, const Vector<3>& half, double rounding, bool is_cylinder)
      : name_{std::move(name)}, core_{pose.inverse(), half, rounding, is_cylinder} {
    detail::require_rigid(pose, "obstacle " + name_);
    for (const double size : {half.x(), half.y(), half.z(), rounding})
      detail::require_non_negative(size, "a size of obstacle " + name_);
  }

  std::string name_;
  detail::Solid core_;
};

/// Obstacles, in the frame of an arm's root link.
using Scene = std::vector<Obstacle>;

}  // namespace kinopath
