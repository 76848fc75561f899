#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include <kinopath/spaces/lp_space.hpp>
#include <kinopath/worlds/arm_description.hpp>

namespace kinopath::detail {

/// A limit may be passed by the rounding of a file's digits.
[[nodiscard]] inline bool is_within_limits(const Joint& joint, double value) {
  return joint.type == Joint::Type::continuous || (value >= joint.lower - 1e-7 && value <= joint.upper + 1e-7);
}

/// An arm reduced to rigid bodies, each of which turns about, or slides along, its own z axis. Body 0 is the root, and
/// a parent comes before its children.
struct Linkage {
  struct Body {
    std::size_t parent = 0;
    Transform origin{};  ///< In the parent's frame, at value 0.
    bool is_prismatic = false;
    Eigen::Index variable = 0;
    double multiplier = 0;
    double offset = 0;
    std::vector<std::size_t> spheres{};

    [[nodiscard]] Transform at(const Eigen::VectorXd& state) const {
      const double value = multiplier * state[variable] + offset;
      return origin * (is_prismatic ? Transform{{0, 0, value}} : Transform::turn(Vector<3>::UnitZ(), value));
    }
  };

  struct Mount {
    std::size_t body = 0;
    Transform pose{};
  };

  struct Ball : Sphere {  ///< In its body's frame.
    std::size_t body;
    std::string link;
  };

  std::vector<Body> bodies{1};
  std::map<std::string, Mount> links;
  std::vector<Ball> spheres;
  std::vector<Joint> variables;

  explicit Linkage(const ArmDescription& arm) {
    choose_variables(arm);
    std::map<std::string, const Link*> named;
    for (const Link& link : arm.links) {
      if (!named.emplace(link.name, &link).second) throw InputError{"two links are named " + link.name};
    }
    std::map<std::string, const Link*> roots = named;
    std::multimap<std::string, const Joint*> below;
    for (const Joint& joint : arm.joints) {
      if (!named.contains(joint.parent) || roots.erase(joint.child) == 0) {
        throw InputError{"joint " + joint.name + " must join a link to one that has no other parent"};
      }
      below.emplace(joint.parent, &joint);
    }
    if (roots.size() != 1) throw InputError{"an arm needs one root link, but has " + std::to_string(roots.size())};

    links[roots.begin()->first] = {};
    for (std::vector pending{roots.begin()->second}; !pending.empty();) {
      const Link& link = *pending.back();
      pending.pop_back();
      add_spheres(link);
      for (auto [entry, end] = below.equal_range(link.name); entry != end; ++entry) {
        attach(arm, *entry->second);
        pending.push_back(named[entry->second->child]);
      }
    }
    if (links.size() != named.size()) throw InputError{"some joints form a loop"};
  }

  [[nodiscard]] JointSpace space() const {
    Box<Eigen::Dynamic> limits{Eigen::VectorXd{std::ssize(variables)}, Eigen::VectorXd{std::ssize(variables)}};
    LpOptions options;
    for (int i = 0; const Joint& joint : variables) {
      if (joint.type == Joint::Type::continuous) options.angles.push_back(i);
      limits.min[i] = joint.lower;
      limits.max[i++] = joint.upper;
    }
    return JointSpace{limits, options};
  }

  /// Of each body, in the root's frame.
  [[nodiscard]] std::vector<Transform> poses(const Eigen::VectorXd& state) const {
    std::vector<Transform> all(bodies.size());
    for (std::size_t i = 1; i < bodies.size(); ++i) all[i] = all[bodies[i].parent] * bodies[i].at(state);
    return all;
  }

  /// Of a point of a body, which is given in the root's frame: its velocity, and below that the body's angular one.
  [[nodiscard]] Eigen::Matrix<double, 6, Eigen::Dynamic> jacobian(const std::vector<Transform>& poses, std::size_t body,
                                                                  const Vector<3>& point) const {
    Eigen::Matrix<double, 6, Eigen::Dynamic> matrix = Eigen::MatrixXd::Zero(6, std::ssize(variables));
    for (; body != 0; body = bodies[body].parent) {
      const Vector<3> axis = bodies[body].multiplier * poses[body].rotation.col(2);
      auto column = matrix.col(bodies[body].variable);
      column.head<3>() += bodies[body].is_prismatic ? axis : cross_in_space(axis, point - poses[body].translation);
      if (!bodies[body].is_prismatic) column.tail<3>() += axis;
    }
    return matrix;
  }

  /// The greatest magnitude of a body's joint value.
  [[nodiscard]] double stroke(const Body& body) const {
    const Joint& joint = variables[static_cast<std::size_t>(body.variable)];
    return std::max(std::abs(body.multiplier * joint.lower + body.offset),
                    std::abs(body.multiplier * joint.upper + body.offset));
  }

 private:
  [[nodiscard]] static const Joint& joint_named(const ArmDescription& arm, const std::string& name) {
    if (std::ranges::count(arm.joints, name, &Joint::name) != 1)
      throw InputError{"the arm has no one joint named " + name};
    return *std::ranges::find(arm.joints, name, &Joint::name);
  }

  void choose_variables(const ArmDescription& arm) {
    constexpr std::size_t most_joints = 2000;
    if (arm.joints.size() > most_joints) throw InputError{"an arm may have " + std::to_string(most_joints) + " joints"};
    const auto moves = [](const Joint& joint) { return joint.type != Joint::Type::fixed && !joint.mimic; };
    if (arm.moving_joints.empty()) std::ranges::copy_if(arm.joints, std::back_inserter(variables), moves);
    for (const std::string& name : arm.moving_joints) {
      if (!moves(variables.emplace_back(joint_named(arm, name))))
        throw InputError{"joint " + name + " does not move by itself"};
      if (std::ranges::count(arm.moving_joints, name) > 1) throw InputError{"joint " + name + " is named twice"};
    }
    if (variables.empty()) throw InputError{"the arm has no joint that moves"};
    for (Joint& joint : variables) {
      if (joint.type == Joint::Type::continuous) joint.lower = -(joint.upper = pi);
    }
  }

  void add_spheres(const Link& link) {
    const auto& [body, pose] = links[link.name];
    for (const auto& [centre, radius] : link.spheres) {
      require_finite(centre, "a sphere of link " + link.name);
      bodies[body].spheres.push_back(spheres.size());
      spheres.push_back(
          {{pose * centre, require_non_negative(radius, "a radius of link " + link.name)}, body, link.name});
    }
  }

  void attach(const ArmDescription& arm, const Joint& joint) {
    require_rigid(joint.origin, "joint " + joint.name);
    const Mount parent = links[joint.parent];
    links[joint.child] = {parent.body, parent.pose * joint.origin};
    if (joint.type == Joint::Type::fixed) return;
    require_positive(joint.axis.norm(), "the length of the axis of joint " + joint.name);
    if (joint.type != Joint::Type::continuous)
      require_non_negative(joint.upper - joint.lower, "the range of joint " + joint.name);

    Transform aligned;  // Takes z to the axis.
    Eigen::Index least = 0;
    joint.axis.cwiseAbs().minCoeff(&least);
    const Vector<3> z = joint.axis.normalized();
    const Vector<3> x = cross_in_space(Vector<3>::Unit(least), z).normalized();
    aligned.rotation << x, cross_in_space(z, x), z;
    Body body{parent.body, links[joint.child].pose * aligned, joint.type == Joint::Type::prismatic, 0, 1};

    const Joint* leader = &joint;
    for (std::size_t steps = 0; leader->mimic; leader = &joint_named(arm, leader->mimic->joint)) {
      if (++steps > arm.joints.size()) throw InputError{"joint " + joint.name + " mimics in a loop"};
      body.offset += body.multiplier * require_finite(leader->mimic->offset, "the offset of joint " + leader->name);
      body.multiplier *= require_finite(leader->mimic->multiplier, "the multiplier of joint " + leader->name);
    }
    const auto variable = std::ranges::find(variables, leader->name, &Joint::name);
    if (variable == variables.end()) {
      const bool is_limited = leader->type == Joint::Type::revolute || leader->type == Joint::Type::prismatic;
      body.offset +=
          std::exchange(body.multiplier, 0) * (is_limited ? std::max(leader->lower, std::min(0.0, leader->upper)) : 0);
      links[joint.child].pose = body.at(Eigen::VectorXd::Zero(1)) * aligned.inverse();
      return;
    }
    if (leader->type == Joint::Type::continuous &&
        (body.is_prismatic || body.multiplier != std::round(body.multiplier))) {
      throw InputError{"joint " + joint.name + " would jump where the continuous joint that it mimics wraps round"};
    }
    body.variable = variable - variables.begin();
    links[joint.child] = {bodies.size(), aligned.inverse()};
    bodies.push_back(body);
  }
};

}  // namespace kinopath::detail
