#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/geometry/box.hpp>
#include <kinopath/smoothing/detail/smoothness.hpp>

namespace kinopath {

/// For `chomp`.
struct ChompOptions {
  Budget budget{};  ///< An iteration works out the cost and its gradient once. The default is 1,000.
  std::uint64_t seed = default_seed;
  int waypoints = 100;               ///< With both ends. At least 3.
  double preferred_clearance = 0.1;  ///< In metres: nearer to an obstacle than this, a place has a cost.
  int order = 1;                     ///< Of the derivative that smoothness is measured by: 1, 2 or 3.
  double obstacle_weight = 2;        ///< At first. A metre at no clearance costs about half as much as this in length.
  double weight_growth = 2;  ///< What that is multiplied by each time that it settles on a path that is not free.

  /// A set of goals, as the nearest of them to a state. The last waypoint then moves within the set.
  std::function<Eigen::VectorXd(const Eigen::VectorXd&)> nearest_goal{};

  /// Shows each trajectory that it takes, with a column for each waypoint.
  std::function<void(const Eigen::MatrixXd&)> on_iterate{};
};

namespace detail {

/// The steps of CHOMP, apart from any space or checker.
class CovariantDescent {
 public:
  /// `obstacles(points, weight, gradient)` returns that cost, and adds its gradient. The references must outlive it.
  using ObstacleCost = std::function<double(const Eigen::MatrixXd&, double, Eigen::MatrixXd&)>;

  CovariantDescent(Eigen::MatrixXd points, Box<Eigen::Dynamic> limits, ObstacleCost obstacles,
                   const ChompOptions& options, BudgetMeter& meter)
      : options_{&options},
        meter_{&meter},
        limits_{std::move(limits)},
        obstacles_{std::move(obstacles)},
        smoothness_{points.cols(), options.order},
        random_{options.seed},
        weight_{options.obstacle_weight / options.preferred_clearance} {
    const Eigen::Index steps = points.cols() - 1;
    length_ = std::max((points.rightCols(steps) - points.leftCols(steps)).colwise().norm().sum(),
                       options.preferred_clearance);
    smooth_weight_ = std::pow(0.02, options.order - 1) / length_;  // So that each order weighs about as much.
    now_ = evaluate(std::move(points));
  }

  [[nodiscard]] const Eigen::MatrixXd& points() const { return now_.points; }

  /// Takes one step downhill, shorter until it gains. False if none does, or the gain is too little to go on.
  bool descend() {
    const Eigen::MatrixXd direction = covariant(now_.gradient);
    const double longest = direction.colwise().norm().maxCoeff();
    for (rate_ = std::min({2 * rate_, 1.0, length_ / 10 / longest});
         rate_ * longest > 1e-5 * length_ && meter_->next(now_.cost); rate_ /= 3) {
      Iterate next = evaluate(constrained(now_.points - rate_ * direction));
      if (!(next.cost < now_.cost)) continue;
      slow_steps_ = next.cost > now_.cost * (1 - 2e-4) ? slow_steps_ + 1 : 0;
      take(std::move(next));
      return slow_steps_ < 3;
    }
    return false;
  }

  /// Weighs obstacles more, and leaves the local minimum by Hamiltonian Monte Carlo: a smooth random momentum, and
  /// leapfrog steps. Each restart is hotter than the last, and its end is always taken, since descent follows.
  void restart() {
    constexpr int leaps = 6;
    if (++restarts_ <= 6) weight_ *= options_->weight_growth;
    Eigen::MatrixXd velocity = smoothness_.smoothed(
        Eigen::MatrixXd::NullaryExpr(points().rows(), points().cols(), [&] { return random_.normal(); }));
    const double leap = length_ * std::min(0.02 * std::exp2(restarts_ - 1), 0.4) / leaps;
    velocity *= leap / velocity.colwise().norm().maxCoeff();
    for (int i = 0; i < leaps && meter_->next(); ++i) {
      take(evaluate(constrained(now_.points + velocity)));
      const Eigen::MatrixXd force = covariant(now_.gradient);
      velocity -= std::min(0.01, leap / 8 / force.colwise().norm().maxCoeff()) * force;
    }
    rate_ = 1;
    slow_steps_ = 0;
  }

 private:
  struct Iterate {
    Eigen::MatrixXd points;
    Eigen::MatrixXd gradient;
    double cost;
  };

  [[nodiscard]] Iterate evaluate(Eigen::MatrixXd points) const {
    Eigen::MatrixXd gradient = 0 * points;
    const double cost = smoothness_.cost(points, smooth_weight_, gradient) + obstacles_(points, weight_, gradient);
    return {std::move(points), std::move(gradient), cost};
  }

  void take(Iterate next) {
    now_ = std::move(next);
    if (options_->on_iterate) options_->on_iterate(now_.points);
  }

  [[nodiscard]] Eigen::RowVectorXd ramp() const { return Eigen::RowVectorXd::LinSpaced(points().cols(), 0, 1); }

  /// The steepest way under the metric. A goal that may move takes the trajectory with it, evenly.
  [[nodiscard]] Eigen::MatrixXd covariant(const Eigen::MatrixXd& gradient) const {
    Eigen::MatrixXd direction = smoothness_.spread(gradient);
    if (options_->nearest_goal)
      direction += gradient * ramp().transpose() * ramp() * std::pow(0.02, options_->order - 1);
    return direction / smooth_weight_;
  }

  /// With its end in the goal set, and within the limits. What is beyond them is taken off smoothly, and then clipped.
  [[nodiscard]] Eigen::MatrixXd constrained(Eigen::MatrixXd points) const {
    if (options_->nearest_goal) {
      const Eigen::VectorXd goal = options_->nearest_goal(points.rightCols<1>());
      require_size(static_cast<std::size_t>(goal.size()), static_cast<std::size_t>(points.rows()), "the nearest goal");
      points += ((goal - points.rightCols<1>()) * ramp()).eval();
      points.rightCols<1>() = goal;
    }
    const auto excess = [&] {
      Eigen::MatrixXd beyond =
          points -
          points.cwiseMax(limits_.min.replicate(1, points.cols())).cwiseMin(limits_.max.replicate(1, points.cols()));
      beyond.leftCols<1>().setZero();
      beyond.rightCols<1>().setZero();
      return beyond;
    };
    for (int round = 0; round < 4; ++round) {
      const Eigen::MatrixXd beyond = excess();
      if (beyond.isZero(0)) return points;
      const Eigen::MatrixXd smooth = smoothness_.spread(beyond);
      points -=
          (beyond.cwiseAbs().rowwise().maxCoeff().array() / (smooth.cwiseAbs().rowwise().maxCoeff().array() + 1e-300))
              .matrix()
              .asDiagonal() *
          smooth;
    }
    return points - excess();
  }

  const ChompOptions* options_;
  BudgetMeter* meter_;
  Box<Eigen::Dynamic> limits_;
  ObstacleCost obstacles_;
  Smoothness smoothness_;
  Random random_;
  double weight_;
  double length_ = 0;
  double smooth_weight_ = 0;
  double rate_ = 1;
  int slow_steps_ = 0;
  int restarts_ = 0;
  Iterate now_{};
};

}  // namespace detail
}  // namespace kinopath
