#pragma once

// Arms for the tests of kinematics, timing and planning.

#include <string>

#include <Eigen/Geometry>

#include <kinopath/worlds/arm_checker.hpp>
#include <kinopath/worlds/pose_goal.hpp>

#include "support/catch.hpp"

namespace support {

/// Two links of 1 m in the x-y plane, with a ball at the elbow and one at the link "tip". The shoulder is continuous.
inline ArmDescription two_links(double elbow_limit = 2.6) {
  return {.links = {{"base"}, {"upper", {{{1, 0, 0}, 0.05}}}, {"lower"}, {"tip", {{{0, 0, 0}, 0.05}}}},
          .joints = {
              {.name = "shoulder", .parent = "base", .child = "upper", .type = Joint::Type::continuous, .max_speed = 1},
              {.name = "elbow",
               .parent = "upper",
               .child = "lower",
               .origin = {{1, 0, 0}},
               .lower = -elbow_limit,
               .upper = elbow_limit,
               .max_speed = 2},
              {.name = "mount", .parent = "lower", .child = "tip", .type = Joint::Type::fixed, .origin = {{1, 0, 0}}}}};
}

/// Six joints with a spherical wrist, upright at 0, with a ball at the elbow, at the wrist and at the link "tip".
inline ArmDescription six_joints() {
  ArmDescription arm{.links = {{"0"},
                               {"1"},
                               {"2"},
                               {"3", {{{0, 0, 0}, 0.06}}},
                               {"4"},
                               {"5", {{{0, 0, 0}, 0.05}}},
                               {"tip", {{{0, 0, 0.05}, 0.04}}}}};
  const auto join = [&](double height, const Vector<3>& axis, double limit) {
    const std::size_t i = arm.joints.size();
    arm.joints.push_back({.name = "j" + std::to_string(i),
                          .parent = arm.links[i].name,
                          .child = arm.links[i + 1].name,
                          .origin = {{0, 0, height}},
                          .axis = axis,
                          .lower = -limit,
                          .upper = limit,
                          .max_speed = 2});
  };
  join(0, {0, 0, 1}, 3);
  join(0.3, {0, 1, 0}, 2);
  join(0.4, {0, 1, 0}, 2.6);
  join(0.2, {0, 0, 1}, 6);
  join(0.2, {0, 1, 0}, 2);
  join(0.1, {0, 0, 1}, 6);
  return arm;
}

inline Eigen::VectorXd state_of(std::initializer_list<double> values) {
  return Eigen::Map<const Eigen::VectorXd>{values.begin(), std::ssize(values)};
}

inline Eigen::VectorXd random_state(const Arm& arm, Random& random) {
  Eigen::VectorXd state{std::ssize(arm.joints())};
  for (Eigen::Index i = 0; const Joint& joint : arm.joints()) state[i++] = random.uniform(joint.lower, joint.upper);
  return state;
}

inline double angle_between(const Transform& a, const Transform& b) {
  return Eigen::AngleAxisd{Eigen::Matrix3d{a.rotation * b.rotation.transpose()}}.angle();
}

/// Whether a state puts a link within the tolerances of its goal, by forward kinematics and Eigen's rotations.
inline bool meets(const Arm& arm, const PoseGoal& goal, const Eigen::VectorXd& state) {
  const Transform pose = arm.pose_of(goal.link, state);
  double angle = 0;
  if (goal.match == PoseMatch::full) angle = angle_between(pose, goal.pose);
  if (goal.match == PoseMatch::z_axis) angle = (pose.rotation.col(2) - goal.pose.rotation.col(2)).norm();
  return (pose.translation - goal.pose.translation).norm() <= goal.position_tolerance && angle <= goal.angle_tolerance;
}

inline bool says(const Reason& reason, const std::string& words) {
  UNSCOPED_INFO(reason.text);
  return reason.text.find(words) != std::string::npos;
}

}  // namespace support
