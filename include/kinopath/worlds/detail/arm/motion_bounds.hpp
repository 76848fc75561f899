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

/// Of the centres of some spheres of one body, as seen from one of its ancestors.
template <class = void>
[[nodiscard]] MotionBound motion_bound_of(const KinematicTree& tree, const std::vector<std::size_t>& spheres,
                                          std::size_t ancestor) {
  MotionBound greatest(tree.variables.size());
  for (const std::size_t sphere : spheres) {
    MotionBound bound(greatest.size());
    Sphere region{tree.spheres[sphere].centre, 0};
    for (std::size_t i = tree.spheres[sphere].body; i != ancestor; i = tree.bodies[i].parent) {
      const KinematicTree::Body& body = tree.bodies[i];
      const double speed = body.is_prismatic ? 1 : distance_from_z_axis(region.centre) + region.radius;
      if (body.multiplier != 0) bound[body.variable] += std::abs(body.multiplier) * speed;
      region = swept_by_joint(tree, body, region);
    }
    for (std::size_t i = 0; i < bound.size(); ++i) greatest[i] = std::max(greatest[i], bound[i]);
  }
  return greatest;
}

}  // namespace kinopath::detail
