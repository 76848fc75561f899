#pragma once

// The steps of CHOMP (Zucker, Ratliff and others, 2013), apart from any space or checker: gradient descent on
// smoothness plus obstacle cost, under the metric of the smoothness, so that a push at one waypoint moves its
// neighbours too. Invariant: the first waypoint never moves, the last stays in the goal set, and all others keep the
// limits.
//
// The paper takes steps of a set size. Here a backtracking line search makes each step gain. And Hamiltonian Monte
// Carlo serves only to leave a local minimum that is not free, with no test of acceptance.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>

#include <kinopath/geometry/box.hpp>
#include <kinopath/smoothing/chomp_options.hpp>
#include <kinopath/smoothing/detail/smoothness.hpp>

namespace kinopath::detail {

/// A `Matrix` has a column for each waypoint. It is a parameter so that only callers of `chomp` compile this.
template <class Matrix = Eigen::MatrixXd>
class CovariantDescent {
 public:
  /// `obstacles(points, weight, gradient)` returns that cost, and adds its gradient.
  using ObstacleCost = std::function<double(const Matrix&, double, Matrix&)>;

  /// The options and the meter must outlive it.
  CovariantDescent(Matrix points, Box<Matrix::RowsAtCompileTime> limits, ObstacleCost obstacles,
                   const ChompOptions& options, BudgetMeter& meter)
      : options_{&options},
        meter_{&meter},
        limits_{std::move(limits)},
        obstacles_{std::move(obstacles)},
        smoothness_{points.cols(), options.order},
        random_{options.seed},
        obstacle_weight_{options.obstacle_weight / options.preferred_clearance} {
    const Eigen::Index steps = points.cols() - 1;
    length_ = std::max((points.rightCols(steps) - points.leftCols(steps)).colwise().norm().sum(),
                       options.preferred_clearance);
    smoothness_weight_ = order_scale() / length_;
    now_ = evaluate(std::move(points));
  }

  [[nodiscard]] const Matrix& points() const { return now_.points; }

  /// Takes one step downhill, shorter until it gains. False if none does, or the gain is too little to go on.
  bool descend() {
    constexpr double growth = 2;         // A search starts from this many times the last step size,
    constexpr double backtracking = 3;   // and divides it by this after each failure.
    constexpr double least_steps = 10;   // No waypoint moves by more than the trajectory's length over this.
    constexpr double least_move = 1e-5;  // Of the length. A step that moves no waypoint as far is not tried.

    const Matrix direction = covariant_gradient();
    const double longest = longest_column(direction);
    step_size_ = std::min({growth * step_size_, 1.0, length_ / least_steps / longest});
    for (; step_size_ * longest > least_move * length_ && meter_->next(now_.cost); step_size_ /= backtracking) {
      Iterate next = evaluate(projected(now_.points - step_size_ * direction));
      if (!(next.cost < now_.cost)) continue;
      count_stall(next.cost);
      accept(std::move(next));
      return stalled_steps_ < max_stalled_steps;
    }
    return false;
  }

  /// Weighs obstacles more, and leaves the local minimum by Hamiltonian Monte Carlo: a smooth random momentum, and
  /// leapfrog steps. Each restart is hotter than the last, and its end is always taken, since descent follows.
  void restart() {
    constexpr int max_weight_growths = 6;  // With more, smoothness would count for nothing.
    constexpr int leapfrog_steps = 6;
    constexpr double first_jump = 0.02;  // Of the length, for all the steps together. It doubles at each restart.
    constexpr double longest_jump = 0.4;
    constexpr double max_time_step = 0.01;
    constexpr double steps_to_stop = 8;  // The force takes at least this many to cancel the momentum.

    if (++restarts_ <= max_weight_growths) obstacle_weight_ *= options_->weight_growth;
    const double speed = length_ * std::min(first_jump * std::exp2(restarts_ - 1), longest_jump) / leapfrog_steps;
    Matrix velocity = smoothness_.correlated(white_noise());
    velocity *= speed / longest_column(velocity);
    for (int i = 0; i < leapfrog_steps && meter_->next(); ++i) {
      accept(evaluate(projected(now_.points + velocity)));
      const Matrix force = covariant_gradient();
      velocity -= std::min(max_time_step, speed / steps_to_stop / longest_column(force)) * force;
    }
    step_size_ = 1;
    stalled_steps_ = 0;
  }

 private:
  using Row = Eigen::Matrix<typename Matrix::Scalar, 1, Eigen::Dynamic>;
  using Column = Eigen::Matrix<typename Matrix::Scalar, Eigen::Dynamic, 1>;

  struct Iterate {
    Matrix points;
    Matrix gradient;
    double cost;
  };

  // So many steps in a row, each of which gains less than this share of the cost, end a descent.
  static constexpr int max_stalled_steps = 3;
  static constexpr double stall_fraction = 2e-4;

  /// Each further derivative makes the squares of a usual bend about 50 times as great. This evens out the orders.
  [[nodiscard]] double order_scale() const {
    constexpr double for_each_order = 0.02;
    return std::pow(for_each_order, options_->order - 1);
  }

  [[nodiscard]] static double longest_column(const Matrix& matrix) { return matrix.colwise().norm().maxCoeff(); }

  [[nodiscard]] Matrix white_noise() {
    Matrix noise{points().rows(), points().cols()};
    for (Eigen::Index i = 0; i < noise.size(); ++i) noise(i) = random_.normal();
    return noise;
  }

  [[nodiscard]] Iterate evaluate(Matrix points) const {
    Matrix gradient = 0 * points;
    const double cost =
        smoothness_.cost(points, smoothness_weight_, gradient) + obstacles_(points, obstacle_weight_, gradient);
    return {std::move(points), std::move(gradient), cost};
  }

  void count_stall(double next_cost) {
    const bool is_stalled = next_cost > now_.cost * (1 - stall_fraction);
    stalled_steps_ = is_stalled ? stalled_steps_ + 1 : 0;
  }

  void accept(Iterate next) {
    now_ = std::move(next);
    if (options_->on_iterate) options_->on_iterate(now_.points);
  }

  /// From 0 at the first waypoint to 1 at the last.
  [[nodiscard]] Row ramp() const { return Row::LinSpaced(points().cols(), 0, 1); }

  /// The steepest way under the metric. A goal that may move takes the trajectory with it, evenly.
  [[nodiscard]] Matrix covariant_gradient() const {
    Matrix direction = smoothness_.solve(now_.gradient);
    if (options_->nearest_goal) direction += now_.gradient * ramp().transpose() * ramp() * order_scale();
    return direction / smoothness_weight_;
  }

  /// Onto the constraints.
  [[nodiscard]] Matrix projected(Matrix points) const {
    if (options_->nearest_goal) move_into_goal_set(points);
    move_within_limits(points);
    return points;
  }

  void move_into_goal_set(Matrix& points) const {
    const Eigen::Index last = points.cols() - 1;
    const Column goal = options_->nearest_goal(points.col(last));
    require_size(static_cast<std::size_t>(goal.size()), static_cast<std::size_t>(points.rows()), "the nearest goal");
    const Row shares = ramp();
    for (Eigen::Index row = 0; row < points.rows(); ++row) {
      const double shift = goal[row] - points(row, last);
      for (Eigen::Index column = 0; column < last; ++column) points(row, column) += shift * shares[column];
      points(row, last) = goal[row];
    }
  }

  /// How far each inner waypoint is beyond the limits.
  [[nodiscard]] Matrix violation_of(const Matrix& points) const {
    Matrix violation = Matrix::Zero(points.rows(), points.cols());
    for (Eigen::Index column = 1; column + 1 < points.cols(); ++column) {
      for (Eigen::Index row = 0; row < points.rows(); ++row) {
        const double value = points(row, column);
        violation(row, column) = value - std::min(std::max(value, limits_.min[row]), limits_.max[row]);
      }
    }
    return violation;
  }

  [[nodiscard]] static double greatest_in_row(const Matrix& matrix, Eigen::Index row) {
    double greatest = 0;
    for (Eigen::Index column = 0; column < matrix.cols(); ++column)
      greatest = std::max(greatest, std::abs(matrix(row, column)));
    return greatest;
  }

  /// The paper's smooth projection: each coordinate's violation is spread by the metric, and scaled to take off the
  /// greatest. What a few rounds leave is clipped.
  void move_within_limits(Matrix& points) const {
    constexpr int smooth_rounds = 4;
    for (int round = 0; round < smooth_rounds; ++round) {
      const Matrix violation = violation_of(points);
      if (violation.isZero(0)) return;
      const Matrix spread = smoothness_.solve(violation);
      for (Eigen::Index row = 0; row < points.rows(); ++row) {
        const double peak = greatest_in_row(spread, row);
        if (peak == 0) continue;
        const double scale = greatest_in_row(violation, row) / peak;
        for (Eigen::Index column = 0; column < points.cols(); ++column)
          points(row, column) -= scale * spread(row, column);
      }
    }
    points -= violation_of(points);
  }

  const ChompOptions* options_;
  BudgetMeter* meter_;
  Box<Matrix::RowsAtCompileTime> limits_;
  ObstacleCost obstacles_;
  Smoothness<> smoothness_;
  Random random_;
  double obstacle_weight_;
  double length_ = 0;  // Of the first trajectory. It is the scale of every step.
  double smoothness_weight_ = 0;
  double step_size_ = 1;
  int stalled_steps_ = 0;
  int restarts_ = 0;
  Iterate now_{};
};

}  // namespace kinopath::detail
