#pragma once

// What is left to do between a link's pose and its goal, as vectors and in words.

#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include <kinopath/core/angles.hpp>
#include <kinopath/worlds/pose_goal.hpp>

namespace kinopath::detail {

template <class = void>
void require_goal(const PoseGoal& goal) {
  require_rigid(goal.pose, "the goal of link " + goal.link);
  if (goal.pose.rotation.col(2).dot(cross_in_space(goal.pose.rotation.col(0), goal.pose.rotation.col(1))) < 0)
    throw InputError{"the rotation of the goal of link " + goal.link + " is a reflection"};
  require_positive(goal.position_tolerance, "position_tolerance");
  require_positive(goal.angle_tolerance, "angle_tolerance");
}

/// The logarithm of a rotation: its axis times its angle, which is from 0 to pi.
template <class = void>
[[nodiscard]] Vector<3> rotation_vector(const Eigen::Matrix3d& r) {
  constexpr double cosine_near_half_turn = -0.9;  // Beyond it the skew part fades, and the symmetric part has the axis.
  const Vector<3> skew{(r(2, 1) - r(1, 2)) / 2, (r(0, 2) - r(2, 0)) / 2, (r(1, 0) - r(0, 1)) / 2};
  const double sine = skew.norm();
  const double cosine = (r(0, 0) + r(1, 1) + r(2, 2) - 1) / 2;
  const double angle = std::atan2(sine, cosine);
  if (cosine > cosine_near_half_turn) return sine > 0 ? Vector<3>{angle / sine * skew} : skew;

  int greatest = 0;
  for (int i = 1; i < 3; ++i) {
    if (r(i, i) > r(greatest, greatest)) greatest = i;
  }
  Vector<3> axis;
  for (int i = 0; i < 3; ++i) axis[i] = (r(i, greatest) + r(greatest, i)) / 2;
  axis[greatest] -= cosine;
  return std::copysign(angle, axis.dot(skew)) / axis.norm() * axis;
}

/// The least turn, as a rotation vector in the root's frame, after which an orientation matches the goal's.
template <class = void>
[[nodiscard]] Vector<3> turn_to(const Eigen::Matrix3d& from, const Eigen::Matrix3d& to, PoseMatch match) {
  if (match == PoseMatch::position) return {0, 0, 0};
  if (match == PoseMatch::full) return rotation_vector(to * from.transpose());
  constexpr double least_sine = 1e-12;  // With less, the cross product is all rounding, and any normal will do.
  const Vector<3> normal = cross_in_space(from.col(2), to.col(2));
  const double sine = normal.norm();
  const double angle = std::atan2(sine, from.col(2).dot(to.col(2)));
  if (sine < least_sine) return angle * from.col(0);
  return angle / sine * normal;
}

/// To three digits, and no finer than a ten-thousandth.
[[nodiscard, gnu::cold]] inline std::string to_short_text(double value) {
  constexpr int digits = 3;
  constexpr double steps = 1e4;
  const double rounded = std::round(steps * value) / steps;
  std::array<char, 32> text{};
  char* const end = text.data() + text.size();
  return {text.data(), std::to_chars(text.data(), end, rounded, std::chars_format::general, digits).ptr};
}

}  // namespace kinopath::detail
