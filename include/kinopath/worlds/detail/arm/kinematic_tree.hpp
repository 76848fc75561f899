#pragma once

// An arm reduced to rigid bodies, each of which turns about, or slides along, its own z axis. Links that are joined by
// fixed joints, or by joints that the state does not move, are folded into one body. Body 0 is the root, and a parent
// comes before its children, so forward kinematics is one pass.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/spaces/lp_space.hpp>
#include <kinopath/worlds/arm_description.hpp>

namespace kinopath::detail {

/// A limit may be passed by this much, for the rounding of a file's digits. Every bound on the arm allows for it.
inline constexpr double joint_limit_tolerance = 1e-7;

/// The most by which one operation on doubles errs, as a share of its result.
inline constexpr double double_rounding = std::numeric_limits<double>::epsilon() / 2;

[[nodiscard]] inline bool is_within_limits(const Joint& joint, double value) {
  if (joint.type == Joint::Type::continuous) return true;
  return value >= joint.lower - joint_limit_tolerance && value <= joint.upper + joint_limit_tolerance;
}

template <class = void>
class BasicKinematicTree {
 public:
  struct Body {
    std::size_t parent = 0;
    Transform origin{};  ///< In the parent's frame, at value 0.
    bool is_prismatic = false;
    std::size_t variable = 0;  ///< Its joint's value is `multiplier` times this entry of the state, plus `offset`.
    double multiplier = 0;
    double offset = 0;

    [[nodiscard]] bool is_periodic() const { return !is_prismatic && multiplier == std::round(multiplier); }

    [[nodiscard]] Transform at(double value) const {
      if (is_prismatic) return origin * Transform{{0, 0, value}};
      const double cosine = std::cos(value);
      const double sine = std::sin(value);
      Transform turned = origin;
      for (int row = 0; row < 3; ++row) {
        turned.rotation(row, 0) = cosine * origin.rotation(row, 0) + sine * origin.rotation(row, 1);
        turned.rotation(row, 1) = cosine * origin.rotation(row, 1) - sine * origin.rotation(row, 0);
      }
      return turned;
    }
  };

  /// Where a link is on its body.
  struct LinkFrame {
    std::size_t body = 0;
    Transform pose{};
  };

  std::vector<Body> bodies{1};
  std::map<std::string, LinkFrame> links;
  std::vector<std::size_t> link_order;  ///< The description's links by their numbers, each after its parent.
  std::vector<Joint> variables;

  /// The sum of all offsets between joints and to the far sides of links, in metres, and 1. No folded length is
  /// greater.
  double total_length = 1;

  /// A place that is worked out in doubles errs by at most this share of the lengths that went into it. It counts the
  /// roundings, and how far the given rotations are from orthogonal.
  double relative_error = 0;

  explicit BasicKinematicTree(const ArmDescription& arm) {
    const Index joint_numbers = number_joints(arm);
    choose_variables(arm, joint_numbers);
    require_held_joints(arm, joint_numbers);

    Index link_numbers;
    for (std::size_t i = 0; i < arm.links.size(); ++i) {
      if (!link_numbers.emplace(arm.links[i].name, i).second)
        throw InputError{"two links are named " + arm.links[i].name};
    }
    std::vector<std::size_t> pending{find_root(arm, link_numbers)};
    links[arm.links[pending[0]].name] = {};
    double worst_distortion = 0;
    while (!pending.empty()) {
      const Link& link = arm.links[pending.back()];
      link_order.push_back(pending.back());
      pending.pop_back();
      total_length += extent_of(link);
      for (const Obstacle& solid : link.solids)
        worst_distortion = std::max(worst_distortion, distortion_of(solid.pose()));
      for (const Joint& joint : arm.joints) {
        if (joint.parent != link.name) continue;
        attach(arm, joint_numbers, joint);
        pending.push_back(link_numbers[joint.child]);
      }
    }
    relative_error += worst_distortion;
    if (links.size() != arm.links.size()) throw InputError{"some joints form a loop"};
  }

  /// One more link, at a pose in the frame of its parent. Its solids must be at its origin.
  void add_fixed_link(const Link& link, const std::string& parent, const Transform& origin) {
    if (!links.contains(parent))
      throw InputError{link.name + " is held by link " + parent + ", which the arm does not have"};
    if (links.contains(link.name)) throw InputError{"two links are named " + link.name};
    links[link.name] = {links[parent].body, links[parent].pose * origin};
    total_length += origin.translation.norm() + extent_of(link);
    relative_error += roundings_of_a_joint * double_rounding + distortion_of(origin);
  }

  [[nodiscard]] JointSpace space() const {
    Box<Eigen::Dynamic> limits{Eigen::VectorXd{std::ssize(variables)}, Eigen::VectorXd{std::ssize(variables)}};
    LpOptions options;
    for (int i = 0; const Joint& joint : variables) {
      if (joint.type == Joint::Type::continuous) options.angles.push_back(i);
      limits.min[i] = joint.lower;
      limits.max[i] = joint.upper;
      ++i;
    }
    return JointSpace{limits, options};
  }

  [[nodiscard]] std::vector<double> lower_limits() const {
    std::vector<double> state;
    for (const Joint& joint : variables) state.push_back(joint.lower);
    return state;
  }

  /// Forward kinematics: the pose of each body in the root's frame. `state` has a value for each variable.
  [[nodiscard]] std::vector<Transform> poses(const double* state) const {
    std::vector<Transform> all(bodies.size());
    for (std::size_t i = 1; i < bodies.size(); ++i) {
      const Body& body = bodies[i];
      all[i] = all[body.parent] * body.at(body.multiplier * state[body.variable] + body.offset);
    }
    return all;
  }

  /// The geometric Jacobian of a point of a body, which is given in the root's frame. With 3 rows it gives the point's
  /// velocity, and with 6 also the body's angular velocity.
  template <int Rows>
  [[nodiscard]] Eigen::Matrix<double, Rows, Eigen::Dynamic> jacobian(const std::vector<Transform>& poses,
                                                                     std::size_t body, const Vector<3>& point) const {
    Eigen::Matrix<double, Rows, Eigen::Dynamic> matrix{Rows, std::ssize(variables)};
    std::fill_n(matrix.data(), matrix.size(), 0.0);
    for (; body != 0; body = bodies[body].parent) {
      const Body& joint = bodies[body];
      const Eigen::Matrix3d& rotation = poses[body].rotation;
      const Vector<3> axis{joint.multiplier * rotation(0, 2), joint.multiplier * rotation(1, 2),
                           joint.multiplier * rotation(2, 2)};
      const Vector<3> velocity = joint.is_prismatic ? axis : cross_in_space(axis, point - poses[body].translation);
      const auto column = static_cast<Eigen::Index>(joint.variable);
      for (int row = 0; row < 3; ++row) {
        matrix(row, column) += velocity[row];
        if (Rows == 6 && !joint.is_prismatic) matrix(row + 3, column) += axis[row];
      }
    }
    return matrix;
  }

  /// The greatest magnitude of a body's joint value.
  [[nodiscard]] double stroke(const Body& body) const {
    const Joint& joint = variables[body.variable];
    return std::max(std::abs(body.multiplier * (joint.lower - joint_limit_tolerance) + body.offset),
                    std::abs(body.multiplier * (joint.upper + joint_limit_tolerance) + body.offset));
  }

  /// Whether a whole turn of a variable leaves the arm as it was.
  [[nodiscard]] bool is_periodic(std::size_t variable) const {
    for (std::size_t i = 1; i < bodies.size(); ++i) {
      if (bodies[i].variable == variable && !bodies[i].is_periodic()) return false;
    }
    return true;
  }

  /// No point of the arm is farther than this from the root, at any state.
  [[nodiscard]] double greatest_extent() const {
    double extent = total_length;
    for (const Body& body : bodies) {
      if (body.is_prismatic) extent += stroke(body);
    }
    return extent;
  }

  [[nodiscard]] std::size_t common_ancestor(std::size_t a, std::size_t b) const {
    while (a != b) {
      if (a < b) std::swap(a, b);
      a = bodies[a].parent;
    }
    return a;
  }

 private:
  using Index = std::map<std::string, std::size_t>;

  static constexpr std::size_t max_joints = 2000;     // Setting up takes a time that is quadratic in their number.
  static constexpr double roundings_of_a_joint = 48;  // Up to four products of transforms, at 12 each.

  [[nodiscard]] static Index number_joints(const ArmDescription& arm) {
    if (arm.joints.size() > max_joints) throw InputError{"an arm may have " + std::to_string(max_joints) + " joints"};
    Index numbers;
    for (std::size_t i = 0; i < arm.joints.size(); ++i) {
      if (!numbers.emplace(arm.joints[i].name, i).second)
        throw InputError{"two joints are named " + arm.joints[i].name};
    }
    return numbers;
  }

  [[nodiscard]] static const Joint& joint_named(const ArmDescription& arm, const Index& numbers,
                                                const std::string& name) {
    const auto entry = numbers.find(name);
    if (entry == numbers.end()) throw InputError{"the arm has no one joint named " + name};
    return arm.joints[entry->second];
  }

  [[nodiscard]] static std::size_t find_root(const ArmDescription& arm, const Index& link_numbers) {
    Index roots = link_numbers;
    for (const Joint& joint : arm.joints) {
      if (!link_numbers.contains(joint.parent) || roots.erase(joint.child) == 0)
        throw InputError{"joint " + joint.name + " must join a link to one that has no other parent"};
    }
    if (roots.size() != 1) throw InputError{"an arm needs one root link, but has " + std::to_string(roots.size())};
    return roots.begin()->second;
  }

  [[nodiscard]] static bool moves_by_itself(const ArmDescription& arm, const Joint& joint) {
    for (const std::string& name : arm.passive_joints) {
      if (name == joint.name) return false;
    }
    return joint.type != Joint::Type::fixed && !joint.mimic;
  }

  [[nodiscard]] static std::optional<double> held_value(const ArmDescription& arm, const Joint& joint) {
    for (const auto& [name, value] : arm.held_joints) {
      if (name == joint.name) return value;
    }
    return std::nullopt;
  }

  /// Its place in a state, or the size of a state if it has none.
  [[nodiscard]] std::size_t variable_named(const std::string& name) const {
    std::size_t variable = 0;
    while (variable < variables.size() && variables[variable].name != name) ++variable;
    return variable;
  }

  void choose_variables(const ArmDescription& arm, const Index& joint_numbers) {
    for (const Joint& joint : arm.joints) {
      if (arm.moving_joints.empty() && moves_by_itself(arm, joint) && !held_value(arm, joint))
        variables.push_back(joint);
    }
    for (const std::string& name : arm.moving_joints) {
      const Joint& joint = joint_named(arm, joint_numbers, name);
      if (!moves_by_itself(arm, joint))
        throw InputError{"joint " + name + " does not move by itself: it is fixed, passive or a mimic"};
      if (held_value(arm, joint)) throw InputError{"joint " + name + " is held, so it cannot be among those that move"};
      if (variable_named(name) < variables.size()) throw InputError{"joint " + name + " is named twice"};
      variables.push_back(joint);
    }
    if (variables.empty()) throw InputError{"the arm has no joint that moves"};
    for (Joint& joint : variables) {
      if (joint.type != Joint::Type::continuous) continue;
      joint.lower = -pi;
      joint.upper = pi;
    }
  }

  /// A mimic may be listed too, as in a ROS joint state, if its value is the one that it gets from its leader.
  void require_held_joints(const ArmDescription& arm, const Index& joint_numbers) {
    constexpr double mimic_tolerance = 1e-4;  // Measured values differ a little.
    for (const auto& [name, value] : arm.held_joints) {
      const Joint& joint = joint_named(arm, joint_numbers, name);
      const std::string subject = "the held value of joint " + name;
      require_finite(value, subject);
      if (joint.type == Joint::Type::fixed) throw InputError{"joint " + name + " is fixed, so it takes no value"};
      if (held_value(arm, joint) != value) throw InputError{"joint " + name + " is held at two values"};
      if (!joint.mimic) {
        if (!is_within_limits(joint, value))
          refuse(subject, "from " + to_text(joint.lower) + " to " + to_text(joint.upper), value);
        continue;
      }
      Body body;
      const Joint& leader = follow_mimics(arm, joint_numbers, joint, body);
      const double led_value = body.multiplier * rest_value(arm, leader) + body.offset;
      if (variable_named(leader.name) < variables.size() || std::abs(led_value - value) > mimic_tolerance)
        throw InputError{"joint " + name + " mimics " + leader.name + ", so it is held by holding that joint"};
    }
  }

  /// No point of a link is farther than this from its origin.
  [[nodiscard]] static double extent_of(const Link& link) {
    double farthest = 0;
    for (const auto& [centre, radius] : link.spheres) {
      require_finite(centre, "a sphere of link " + link.name);
      require_non_negative(radius, "a radius of link " + link.name);
      farthest = std::max(farthest, centre.norm() + radius);
    }
    for (const Obstacle& solid : link.solids)
      farthest = std::max(farthest, solid.pose().translation.norm() + solid.half_size().norm() + solid.rounding());
    return farthest;
  }

  /// A rotation that takes the z axis to a joint's.
  [[nodiscard]] static Transform frame_of_axis(const Joint& joint) {
    require_positive(joint.axis.norm(), "the length of the axis of joint " + joint.name);
    int least = 0;
    for (int i = 1; i < 3; ++i) {
      if (std::abs(joint.axis[i]) < std::abs(joint.axis[least])) least = i;
    }
    Vector<3> across{0, 0, 0};
    across[least] = 1;
    const Vector<3> z = joint.axis.normalized();
    const Vector<3> x = cross_in_space(across, z).normalized();
    const Vector<3> y = cross_in_space(z, x);
    Transform frame;
    for (int row = 0; row < 3; ++row) {
      frame.rotation(row, 0) = x[row];
      frame.rotation(row, 1) = y[row];
      frame.rotation(row, 2) = z[row];
    }
    require_rigid(frame, "the axis of joint " + joint.name);
    return frame;
  }

  /// The joint that a chain of mimics ends at. It gives the body its multiplier and its offset from that joint.
  const Joint& follow_mimics(const ArmDescription& arm, const Index& joint_numbers, const Joint& joint, Body& body) {
    const Joint* leader = &joint;
    body.multiplier = 1;
    for (std::size_t steps = 0; leader->mimic; leader = &joint_named(arm, joint_numbers, leader->mimic->joint)) {
      if (++steps > arm.joints.size()) throw InputError{"joint " + joint.name + " mimics in a loop"};
      add_offset(body, require_finite(leader->mimic->offset, "the offset of joint " + leader->name));
      body.multiplier *= require_finite(leader->mimic->multiplier, "the multiplier of joint " + leader->name);
    }
    require_finite(body.multiplier, "the multiplier of joint " + joint.name);
    return *leader;
  }

  /// An offset is rounded as it is worked out and as it is added, and may cancel against the rest of the joint's value.
  void add_offset(Body& body, double leader_value) {
    const double offset = require_finite(body.multiplier * leader_value, "the offset of a joint");
    body.offset += offset;
    if (body.is_prismatic) {
      total_length += std::abs(offset);
    } else {
      relative_error += 4 * double_rounding * std::abs(offset);
    }
  }

  /// Where a joint stays that the state does not move.
  [[nodiscard]] static double rest_value(const ArmDescription& arm, const Joint& joint) {
    if (const std::optional<double> held = held_value(arm, joint)) return *held;
    if (joint.type != Joint::Type::revolute && joint.type != Joint::Type::prismatic) return 0;
    return std::max(joint.lower, std::min(0.0, joint.upper));
  }

  void attach(const ArmDescription& arm, const Index& joint_numbers, const Joint& joint) {
    require_rigid(joint.origin, "joint " + joint.name);
    total_length += joint.origin.translation.norm();
    relative_error += roundings_of_a_joint * double_rounding + distortion_of(joint.origin);
    const LinkFrame parent = links[joint.parent];
    LinkFrame& child = links[joint.child];
    child = {parent.body, parent.pose * joint.origin};
    if (joint.type == Joint::Type::fixed) return;

    const Transform axis_frame = frame_of_axis(joint);
    relative_error += 2 * distortion_of(axis_frame);
    if (joint.type != Joint::Type::continuous)
      require_non_negative(joint.upper - joint.lower, "the range of joint " + joint.name);
    Body body{
        .parent = parent.body, .origin = child.pose * axis_frame, .is_prismatic = joint.type == Joint::Type::prismatic};
    const Joint& leader = follow_mimics(arm, joint_numbers, joint, body);
    body.variable = variable_named(leader.name);
    if (body.variable == variables.size()) {
      add_offset(body, rest_value(arm, leader));
      child.pose = body.at(body.offset) * axis_frame.inverse();
      return;
    }
    if (leader.type == Joint::Type::continuous && !body.is_periodic())
      throw InputError{"joint " + joint.name + " would jump where the continuous joint that it mimics wraps round"};
    double& max_speed = variables[body.variable].max_speed;
    if (body.multiplier != 0) max_speed = std::min(max_speed, joint.max_speed / std::abs(body.multiplier));
    child = {bodies.size(), axis_frame.inverse()};
    bodies.push_back(body);
  }
};

using KinematicTree = BasicKinematicTree<>;

}  // namespace kinopath::detail
