#pragma once

// Bounds that hold at every state of an arm: where a sphere can be, and how fast it can move (Schwarzer, Saha and
// Latombe, 2005).
//
// Both come from one walk from a body towards the root. Invariant: in the frame of the body that the walk has reached,
// the point lies within a ball, whatever the values of the joints that it has passed. A revolute joint sweeps that ball
// about its axis, and a prismatic one along it.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/worlds/detail/arm/kinematic_tree.hpp>

namespace kinopath::detail {

/// For each variable, the most metres that something moves for one unit of it.
using MotionBound = std::vector<double>;

[[nodiscard]] inline double distance_from_z_axis(const Vector<3>& point) {
  return std::sqrt(point.x() * point.x() + point.y() * point.y());
}

/// A ball in the parent's frame that holds a ball of a body at every value of its joint.
template <class = void>
[[nodiscard]] Sphere swept_by_joint(const KinematicTree& tree, const KinematicTree::Body& body, const Sphere& ball) {
  if (body.is_prismatic) return {body.origin * ball.centre, ball.radius + tree.stroke(body)};
  return {body.origin * Vector<3>{0, 0, ball.centre.z()}, ball.radius + distance_from_z_axis(ball.centre)};
}

/// A ball in the root's frame that a ball of a body never leaves.
template <class = void>
[[nodiscard]] Sphere workspace_of(const KinematicTree& tree, std::size_t body, Sphere ball) {
  for (; body != 0; body = tree.bodies[body].parent) ball = swept_by_joint(tree, tree.bodies[body], ball);
  return ball;
}

/// Of every point of a ball on a body, as seen from one of its ancestors.
template <class = void>
[[nodiscard]] MotionBound motion_bound_of_ball(const KinematicTree& tree, std::size_t body, Sphere ball,
                                               std::size_t ancestor) {
  MotionBound bound(tree.variables.size());
  for (; body != ancestor; body = tree.bodies[body].parent) {
    const KinematicTree::Body& joint = tree.bodies[body];
    const double speed = joint.is_prismatic ? 1 : distance_from_z_axis(ball.centre) + ball.radius;
    if (joint.multiplier != 0) bound[joint.variable] += std::abs(joint.multiplier) * speed;
    ball = swept_by_joint(tree, joint, ball);
  }
  return bound;
}

}  // namespace kinopath::detail
