#pragma once

#include <cmath>

#include <kinopath/geometry/detail/solid_hull.hpp>

namespace kinopath {

/// A rigid motion in space, or the pose of a frame: it takes a point of that frame to the one outside it.
struct Transform {
  Vector<3> translation = Vector<3>::Zero();
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();

  /// The quaternion need not be of unit length.
  /// @throws InputError if it is 0 or not finite.
  [[nodiscard]] static Transform from_quaternion(const Vector<3>& translation, const Vector<4>& xyzw) {
    const Vector<4> unit = xyzw / detail::require_positive(xyzw.norm(), "the length of a quaternion");
    Transform transform{translation};
    for (int axis = 0; axis < 3; ++axis) {
      const Vector<3> twice = 2 * detail::cross_in_space(unit.head<3>(), Vector<3>::Unit(axis));
      transform.rotation.col(axis) += unit.w() * twice + detail::cross_in_space(unit.head<3>(), twice);
    }
    return transform;
  }

  /// A turn about an axis through the origin, by the right hand.
  [[nodiscard]] static Transform turn(const Vector<3>& axis, double angle) {
    const Vector<3> part = std::sin(angle / 2) * axis.normalized();
    return from_quaternion(Vector<3>::Zero(), {part.x(), part.y(), part.z(), std::cos(angle / 2)});
  }

  [[nodiscard]] Transform inverse() const { return {-(rotation.transpose() * translation), rotation.transpose()}; }
  [[nodiscard]] Vector<3> operator*(const Vector<3>& point) const { return translation + rotation * point; }
  [[nodiscard]] Transform operator*(const Transform& inner) const {
    return {*this * inner.translation, rotation * inner.rotation};
  }
};

namespace detail {

inline void require_rigid(const Transform& transform, const std::string& name) {
  require_finite(transform.translation, "the position of " + name);
  if (!(transform.rotation.transpose() * transform.rotation).isIdentity(1e-9))
    throw InputError{"the rotation of " + name + " is not one"};
}

}  // namespace detail
}  // namespace kinopath
