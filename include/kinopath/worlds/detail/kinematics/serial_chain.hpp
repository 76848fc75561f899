#pragma once

// The joints between an arm's root and one of its links, with forward kinematics that takes no memory.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/worlds/arm.hpp>
#include <kinopath/worlds/pose_goal.hpp>

namespace kinopath::detail {

/// The end effector, as far as one can tell: of the links that have the most joints above them, the farthest out.
template <class = void>
[[nodiscard]] std::string outermost_link(const Arm& arm) {
  const KinematicTree& tree = kinematics_of(arm);
  std::vector<std::size_t> depths(tree.bodies.size(), 0);
  for (std::size_t i = 1; i < depths.size(); ++i) depths[i] = depths[tree.bodies[i].parent] + 1;
  const auto rank_of = [&](const KinematicTree::LinkFrame& frame) {
    return std::pair{depths[frame.body], frame.pose.translation.norm()};
  };
  const auto is_farther_in = [&](const auto& a, const auto& b) { return rank_of(a.second) < rank_of(b.second); };
  return std::max_element(tree.links.begin(), tree.links.end(), is_farther_in)->first;
}

template <class = void>
class SerialChain {
 public:
  /// An entry of the state that moves the link. Mimic joints make one variable drive several joints.
  struct Variable {
    Eigen::Index index;  ///< In a state.
    double lower;
    double upper;
    Joint::Type type;
    bool is_periodic = true;  ///< Whether a whole turn more puts every link of the arm in the same place.

    [[nodiscard]] double clamped(double value) const {
      return type == Joint::Type::continuous ? value : std::clamp(value, lower, upper);
    }

    /// A whole turn back, if the value is past a limit and that is within them.
    [[nodiscard]] double wrapped(double value) const {
      if (!is_periodic || clamped(value) == value) return value;
      const double other = value > upper ? value - two_pi : value + two_pi;
      return clamped(other) == other ? other : value;
    }
  };

  /// The velocity of the link's origin and its angular velocity, for a unit speed of one variable.
  struct Twist {
    Vector<3> linear;
    Vector<3> angular;
  };

  /// @throws InputError if there is no such link.
  SerialChain(const Arm& arm, const std::string& link) {
    const KinematicTree& tree = kinematics_of(arm);
    const auto frame = tree.links.find(link);
    if (frame == tree.links.end()) throw InputError{"the arm has no link named " + link};
    tip_ = frame->second.pose;
    double reach = tip_.translation.norm();
    for (std::size_t i = frame->second.body; i != 0; i = tree.bodies[i].parent) {
      const KinematicTree::Body& body = tree.bodies[i];
      if (body.is_prismatic) reach += tree.stroke(body);
      joints_.push_back(
          {body.origin, body.is_prismatic, number_of(tree, body.variable), body.multiplier, body.offset, reach});
      reach += body.origin.translation.norm();
    }
    std::reverse(joints_.begin(), joints_.end());
  }

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

  /// A ball that the link's origin never leaves.
  [[nodiscard]] Sphere reach() const {
    if (joints_.empty()) return {tip_.translation, 0};
    return {joints_.front().origin.translation, joints_.front().reach};
  }

  /// Forward kinematics. It also keeps the joints' axes, for `jacobian`.
  KINOPATH_FLATTEN Transform place(const Eigen::VectorXd& state) {
    Transform pose;
    for (ChainJoint& joint : joints_) {
      pose = pose * joint.origin;
      const double value = joint.multiplier * state[variables_[joint.variable].index] + joint.offset;
      joint.axis = pose.rotation.col(2);
      joint.pivot = pose.translation;
      if (joint.is_prismatic) {
        pose.translation += value * joint.axis;
      } else {
        turn_about_z(pose.rotation, value);
      }
    }
    pose = pose * tip_;
    position_ = pose.translation;
    return pose;
  }

  /// The geometric Jacobian at the state that was last placed: a column for each of `variables()`.
  KINOPATH_FLATTEN void jacobian(std::vector<Twist>& columns) const {
    columns.assign(variables_.size(), {{0, 0, 0}, {0, 0, 0}});
    for (const ChainJoint& joint : joints_) {
      Twist& column = columns[joint.variable];
      const Vector<3> axis = joint.multiplier * joint.axis;
      if (joint.is_prismatic) {
        column.linear += axis;
      } else {
        column.linear += cross_in_space(axis, position_ - joint.pivot);
        column.angular += axis;
      }
    }
  }

  /// Turns each joint by whole turns to be as near to its value in `reference` as its limits allow.
  void unwind(Eigen::VectorXd& state, const Eigen::VectorXd& reference) const {
    for (const Variable& variable : variables_) {
      if (!variable.is_periodic) continue;
      double& value = state[variable.index];
      double turns = std::round((reference[variable.index] - value) / two_pi);
      if (variable.type != Joint::Type::continuous) {
        turns = std::clamp(turns, std::ceil((variable.lower - value) / two_pi),
                           std::floor((variable.upper - value) / two_pi));
      }
      value += turns * two_pi;
    }
  }

  /// Along the line in joint space between two states, a bound on how far the link strays from the straight and steady
  /// motion between its poses at the ends. A curve strays from its chord by an eighth of its second derivative at most.
  /// Here that comes from each joint's motion being carried round by the revolute joints above it, and by itself.
  [[nodiscard]] PoseError deviation_bound(const Eigen::VectorXd& from, const Eigen::VectorXd& to) const {
    constexpr double greatest_turn = 0.5;  // In radians. Within it, a seventh covers the curvature of rotations.
    double turn_above = 0;
    double linear = 0;
    double angular = 0;
    for (const ChainJoint& joint : joints_) {
      const Eigen::Index i = variables_[joint.variable].index;
      const double change = std::abs(joint.multiplier * (to[i] - from[i]));
      if (joint.is_prismatic) {
        linear += change * 2 * turn_above;
      } else {
        linear += change * joint.reach * (2 * turn_above + change);
        angular += change * turn_above;
        turn_above += change;
      }
    }
    if (turn_above > greatest_turn) return {};
    return {linear / 8, angular / 7};
  }

 private:
  struct ChainJoint {
    Transform origin;
    bool is_prismatic;
    std::size_t variable;  // Among the chain's own.
    double multiplier;
    double offset;
    double reach;  // The link's origin is never farther than this from the joint's.
    Vector<3> axis{0, 0, 1};
    Vector<3> pivot{0, 0, 0};
  };

  static void turn_about_z(Eigen::Matrix3d& rotation, double angle) {
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    for (int row = 0; row < 3; ++row) {
      const double x = rotation(row, 0);
      const double y = rotation(row, 1);
      rotation(row, 0) = cosine * x + sine * y;
      rotation(row, 1) = cosine * y - sine * x;
    }
  }

  /// The place among `variables_` of an entry of the state, which is added if it is new.
  std::size_t number_of(const KinematicTree& tree, std::size_t entry) {
    const auto index = static_cast<Eigen::Index>(entry);
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      if (variables_[i].index == index) return i;
    }
    const Joint& joint = tree.variables[entry];
    Variable variable{index, joint.lower, joint.upper, joint.type};
    for (const KinematicTree::Body& body : tree.bodies) {
      if (body.variable == entry && (body.is_prismatic || body.multiplier != std::round(body.multiplier)))
        variable.is_periodic = false;
    }
    variables_.push_back(variable);
    return variables_.size() - 1;
  }

  std::vector<ChainJoint> joints_;  // From the root down.
  std::vector<Variable> variables_;
  Transform tip_;  // The link, on the last joint's body.
  Vector<3> position_{0, 0, 0};
};

}  // namespace kinopath::detail
