#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include <kinopath/geometry/detail/solid_hull.hpp>

namespace kinopath {

/// A rigid motion in space, or the pose of a frame: it takes a point of that frame to the one outside it.
struct Transform {
  Vector<3> translation = Vector<3>::Zero();
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();

  /// The quaternion need not be of unit length.
  /// @throws InputError if it is 0 or not finite.
  template <class = void>
  [[nodiscard]] static Transform from_quaternion(const Vector<3>& translation, const Vector<4>& xyzw) {
    const double length = detail::require_positive(xyzw.norm(), "the length of a quaternion");
    const Vector<3> imaginary{xyzw.x() / length, xyzw.y() / length, xyzw.z() / length};
    const double real = xyzw.w() / length;
    Transform transform{translation};
    for (int column = 0; column < 3; ++column) {  // Each axis v goes to v + w t + u x t, where t = 2 u x v.
      Vector<3> twice_axis{0, 0, 0};
      twice_axis[column] = 2;
      const Vector<3> t = detail::cross_in_space(imaginary, twice_axis);
      const Vector<3> across = detail::cross_in_space(imaginary, t);
      for (int row = 0; row < 3; ++row) transform.rotation(row, column) += real * t[row] + across[row];
    }
    return transform;
  }

  /// A turn about an axis through the origin, by the right hand.
  template <class = void>
  [[nodiscard]] static Transform turn(const Vector<3>& axis, double angle) {
    const Vector<3> part = std::sin(angle / 2) * axis.normalized();
    return from_quaternion(Vector<3>::Zero(), {part.x(), part.y(), part.z(), std::cos(angle / 2)});
  }

  template <class = void>
  [[nodiscard]] Transform inverse() const {
    return {-(rotation.transpose() * translation), rotation.transpose()};
  }
  template <class = void>
  [[nodiscard]] Vector<3> operator*(const Vector<3>& point) const {
    return translation + rotation * point;
  }
  template <class = void>
  [[nodiscard]] Transform operator*(const Transform& inner) const {
    return {*this * inner.translation, rotation * inner.rotation};
  }
};

namespace detail {

/// How far a rotation R is from orthogonal: the greatest magnitude in R'R - I. Infinite if R is not finite.
[[nodiscard]] inline double orthogonality_error(const Eigen::Matrix3d& r) {
  double greatest = 0;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j <= i; ++j) {
      const double product = r(0, i) * r(0, j) + r(1, i) * r(1, j) + r(2, i) * r(2, j);
      if (std::isnan(product)) return infinity;
      greatest = std::max(greatest, std::abs(i == j ? product - 1 : product));
    }
  }
  return greatest;
}

/// A bound on the share by which a transform changes a length, or by which its `inverse` fails to undo it.
[[nodiscard]] inline double distortion_of(const Transform& transform) {
  return 3 * orthogonality_error(transform.rotation);
}

/// Takes out the distortion that a product of transforms gathers, by one step of Newton's method.
template <class = void>
[[nodiscard]] Transform made_rigid(const Transform& transform) {
  const Transform square = transform * transform.inverse();
  Transform rigid = transform;
  const Transform cube = square * transform;
  for (int i = 0; i < 9; ++i) rigid.rotation(i) = (3 * transform.rotation(i) - cube.rotation(i)) / 2;
  return rigid;
}

template <class = void>
void require_rigid(const Transform& transform, const std::string& name) {
  constexpr double tolerance = 1e-9;  // Admits a matrix that was printed with ten digits.
  require_finite(transform.translation, "the position of " + name);
  if (orthogonality_error(transform.rotation) > tolerance) throw InputError{"the rotation of " + name + " is not one"};
}

}  // namespace detail
}  // namespace kinopath
