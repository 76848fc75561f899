#pragma once

// Inverse kinematics from one guess, by damped least squares (Levenberg-Marquardt). The damping is in proportion to the
// squared error (Sugihara, 2011), so steps are short far from the goal and at a singularity, and are Newton's near it.
// A joint that a step would push past its limit is left out of that step. Invariant: the state is within the limits,
// and its error never grows.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/kinematics/pose_difference.hpp>
#include <kinopath/worlds/detail/kinematics/serial_chain.hpp>

namespace kinopath::detail {

/// Three numbers for a position, and then three for an orientation.
using TaskVector = std::array<double, 6>;

/// Solves A x = b by Gaussian elimination. A is positive definite, so it needs no pivoting, and only its upper triangle
/// is read.
[[nodiscard]] inline TaskVector solve_positive_definite(std::array<TaskVector, 6> a, TaskVector b) {
  TaskVector inverse_pivots;
#pragma GCC unroll 6
  for (std::size_t pivot = 0; pivot < b.size(); ++pivot) {
    inverse_pivots[pivot] = 1 / a[pivot][pivot];
#pragma GCC unroll 6
    for (std::size_t row = pivot + 1; row < b.size(); ++row) {
      const double factor = a[pivot][row] * inverse_pivots[pivot];
#pragma GCC unroll 6
      for (std::size_t column = row; column < b.size(); ++column) a[row][column] -= factor * a[pivot][column];
      b[row] -= factor * b[pivot];
    }
  }
#pragma GCC unroll 6
  for (std::size_t done = 1; done <= b.size(); ++done) {
    const std::size_t row = b.size() - done;
#pragma GCC unroll 6
    for (std::size_t column = row + 1; column < b.size(); ++column) b[row] -= a[row][column] * b[column];
    b[row] *= inverse_pivots[row];
  }
  return b;
}

/// Whether a joint that passes one limit may come back by a whole turn, within the other. That finds more solutions,
/// but is no motion that the arm can make.
enum class Wrapping : std::uint8_t { forbidden, allowed };

template <class = void>
class DampedLeastSquares {
 public:
  /// @throws InputError if the arm has no such link, or the goal is not a rigid pose with positive tolerances.
  DampedLeastSquares(const Arm& arm, PoseGoal goal, Wrapping wrapping = Wrapping::forbidden)
      : chain_{arm, goal.link}, goal_{std::move(goal)}, wrapping_{wrapping} {
    constexpr double share_of_reach = 0.25;  // A radian counts as much as this.
    require_goal(goal_);
    if (const double reach = chain_.reach().radius; reach > 0) unit_length_ = share_of_reach * reach;
  }

  [[nodiscard]] const SerialChain<>& chain() const { return chain_; }
  [[nodiscard]] const PoseGoal& goal() const { return goal_; }
  void aim_at(const Transform& pose) { goal_.pose = pose; }

  /// Moves a state to the goal, or until it stalls.
  PoseError solve(Eigen::VectorXd& state) {
    const PoseError error = descend(state, {}, hasty_gain);
    const double worst_allowed = cost_of({goal_.position_tolerance, goal_.angle_tolerance});
    if (error.is_within(goal_) || cost_of(error) > worst_allowed) return error;

    // The arm falls just short. It may yet be within both tolerances, if the error is shared out in their proportion.
    const double balance = goal_.position_tolerance / (unit_length_ * goal_.angle_tolerance);
    return descend(state, {std::min(1.0, 1 / balance), std::min(1.0, balance)}, patient_gain);
  }

  /// Goes on from where `solve` stalled, to where the link is nearest to a goal that it cannot reach.
  PoseError settle(Eigen::VectorXd& state) { return descend(state, {}, patient_gain); }

  /// Readies `shifted` for a state, and gives the link's pose there.
  Transform linearise_at(const Eigen::VectorXd& state) {
    Transform pose = chain_.place(state);
    linearise(pose.rotation.col(2), {});
    return pose;
  }

  /// The state after one step that, to first order, shifts the link and does not turn it. The goal plays no part.
  [[nodiscard]] const Eigen::VectorXd& shifted(const Eigen::VectorXd& state, const Vector<3>& shift) {
    constexpr double damping = 0.005;  // Enough to keep a step near a singularity from flinging a joint round.
    step_from(state, weighted(shift, {0, 0, 0}, {}), damping);
    return trial_;
  }

  /// One measure of both errors.
  [[nodiscard]] double cost_of(const PoseError& error) const {
    const double distance = error.distance / unit_length_;
    return distance * distance + error.angle * error.angle;
  }

 private:
  // Of the cost. A descent has stalled after a few steps in a row that gain less.
  static constexpr double hasty_gain = 0.05;
  static constexpr double patient_gain = 1e-6;
  static constexpr int slow_steps_to_stall = 4;
  static constexpr int max_steps = 100;

  static constexpr double exact_cost = 1e-20;  // An error of about a ten-billionth of the arm's size.

  // The damping is this factor times the cost. The factor falls after a step that gains, and rises after one that does
  // not.
  static constexpr double first_factor = 0.2;
  static constexpr double factor_fall = 0.4;
  static constexpr double factor_rise = 8;
  static constexpr double least_damping = 1e-12;  // Keeps the matrix positive definite in spite of rounding.

  struct Weights {
    double position = 1;
    double orientation = 1;
  };

  struct Residual {
    PoseError error;
    TaskVector weighted;
    double cost;       // Its squared length.
    Vector<3> z_axis;  // Of the link.
  };

  PoseError descend(Eigen::VectorXd& state, const Weights& weights, double least_gain) {
    Residual residual = residual_at(state, weights);
    linearise(residual.z_axis, weights);
    double factor = first_factor;
    int slow_steps = 0;
    for (int step = 0; step < max_steps && residual.cost > exact_cost && slow_steps < slow_steps_to_stall; ++step) {
      step_from(state, residual.weighted, factor * residual.cost + least_damping);
      const Residual next = residual_at(trial_, weights);
      slow_steps = next.cost < (1 - least_gain) * residual.cost ? 0 : slow_steps + 1;
      if (next.cost < residual.cost) {
        state.swap(trial_);
        residual = next;
        linearise(residual.z_axis, weights);
        factor *= factor_fall;
      } else {
        factor = std::max(factor * factor_rise, first_factor);
      }
    }
    return residual.error;
  }

  [[nodiscard]] TaskVector weighted(const Vector<3>& linear, const Vector<3>& angular, const Weights& weights) const {
    const double p = weights.position / unit_length_;
    const double o = weights.orientation;
    return {p * linear.x(), p * linear.y(), p * linear.z(), o * angular.x(), o * angular.y(), o * angular.z()};
  }

  [[nodiscard]] static double dot(const TaskVector& a, const TaskVector& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
  }

  [[nodiscard]] Residual residual_at(const Eigen::VectorXd& state, const Weights& weights) {
    const Transform pose = chain_.place(state);
    const Vector<3> shift = goal_.pose.translation - pose.translation;
    const Vector<3> turn = turn_to(pose.rotation, goal_.pose.rotation, goal_.match);
    const TaskVector both = weighted(shift, turn, weights);
    return {{shift.norm(), turn.norm()}, both, dot(both, both), pose.rotation.col(2)};
  }

  /// Steps are measured in radians and in `unit_length_`, so that an arm's size makes no difference.
  [[nodiscard]] double unit_of(std::size_t variable) const {
    return chain_.variables()[variable].type == Joint::Type::prismatic ? unit_length_ : 1;
  }

  /// The weighted Jacobian where the chain was last placed, without the turns that the goal leaves free.
  void linearise(const Vector<3>& z_axis, const Weights& weights) {
    chain_.jacobian(twists_);
    columns_.clear();
    for (auto& [linear, angular] : twists_) {
      if (goal_.match == PoseMatch::position) angular.setZero();
      if (goal_.match == PoseMatch::z_axis) angular -= angular.dot(z_axis) * z_axis;
      const double unit = unit_of(columns_.size());
      columns_.push_back(weighted(unit * linear, unit * angular, weights));
    }
  }

  /// Sets `trial_` to the state after the step J'(J J' + damping)^-1 error, where J has the columns of the joints that
  /// are not stuck at a limit.
  void step_from(const Eigen::VectorXd& state, const TaskVector& error, double damping) {
    active_.resize(columns_.size());
    for (std::size_t i = 0; i < active_.size(); ++i) active_[i] = i;
    for (bool is_any_stuck = true; is_any_stuck;) {
      const TaskVector multipliers = solve_positive_definite(normal_matrix(damping), error);
      trial_ = state;
      const auto move_or_stick = [&](std::size_t i) {
        const auto& variable = chain_.variables()[i];
        double wanted = state[variable.index] + unit_of(i) * dot(columns_[i], multipliers);
        if (wrapping_ == Wrapping::allowed) wanted = variable.wrapped(wanted);
        trial_[variable.index] = variable.clamped(wanted);
        return trial_[variable.index] != wanted && trial_[variable.index] == state[variable.index];
      };
      is_any_stuck = std::erase_if(active_, move_or_stick) > 0;
    }
  }

  /// The upper triangle of J J' + damping.
  [[nodiscard]] std::array<TaskVector, 6> normal_matrix(double damping) const {
    std::array<TaskVector, 6> matrix{};
    for (const std::size_t i : active_) {
#pragma GCC unroll 6
      for (std::size_t row = 0; row < matrix.size(); ++row) {
#pragma GCC unroll 6
        for (std::size_t column = row; column < matrix.size(); ++column)
          matrix[row][column] += columns_[i][row] * columns_[i][column];
      }
    }
    for (std::size_t row = 0; row < matrix.size(); ++row) matrix[row][row] += damping;
    return matrix;
  }

  SerialChain<> chain_;
  PoseGoal goal_;
  Wrapping wrapping_;
  double unit_length_ = 1;  // In metres.
  std::vector<SerialChain<>::Twist> twists_;
  std::vector<TaskVector> columns_;
  std::vector<std::size_t> active_;
  Eigen::VectorXd trial_;
};

}  // namespace kinopath::detail
