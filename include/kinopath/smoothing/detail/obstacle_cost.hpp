#pragma once

// CHOMP's obstacle functional (Zucker, Ratliff and others, 2013): a cost of each place in the workspace, integrated
// along the way of each sphere of the body, so that going faster through an obstacle gains nothing. The paper reads
// clearances from a distance field. Here they come from the checker. Self-collision adds a second cost of the same
// form, which depends on the whole state and not on the place alone.

#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/spaces/sphere_reading.hpp>

namespace kinopath::detail {

/// A checker's own spheres, or for the library's checkers in the plane, their disc.
template <class Checker, class State>
[[nodiscard]] auto spheres_of(const Checker& checker, const State& state) {
  if constexpr (SphereChecker<Checker, State>) {
    return checker.spheres(state);
  } else {
    const auto& disc = checker;
    const double step = disc.clearance_error() + 1e-5;
    const auto slope = [&](const Point& axis) {
      return (disc.clearance_estimate(state + step * axis) - disc.clearance_estimate(state - step * axis)) / (2 * step);
    };
    const double clearance = disc.clearance_estimate(state);
    return std::vector<SphereReading<2>>{{state, Eigen::Matrix2d::Identity(), clearance,
                                          clearance < infinity ? Point{slope({1, 0}), slope({0, 1})} : Point::Zero()}};
  }
}

/// The cost of a place, and its derivative by the clearance: 0 from `band` on, then a parabola, and a line in an
/// obstacle.
[[nodiscard]] inline std::pair<double, double> workspace_cost(double clearance, double band) {
  if (clearance >= band) return {0, 0};
  if (clearance < 0) return {band / 2 - clearance, -1};
  return {(clearance - band) * (clearance - band) / (2 * band), (clearance - band) / band};
}

/// The clearances, in metres, under which a place has a cost.
struct CostBands {
  double obstacles;
  double self;
};

/// Adds the functional's gradient by the inner columns, J' |x'| (P grad c - c kappa), where P projects across the
/// sphere's way and kappa is that way's curvature. For self-collision it is |x'| grad c - J' (c' x' / |x'| + c |x'|
/// kappa), with the gradient by the state. Returns NaN if the budget ends.
template <class State, class Checker>
double obstacle_cost(const Checker& checker, const Eigen::MatrixXd& points, const CostBands& bands, double weight,
                     Eigen::MatrixXd& gradient, BudgetMeter& meter) {
  constexpr Eigen::Index waypoints_between_looks = 32;  // At the budget.
  constexpr double least_speed = 1e-12;                 // A slower sphere has no direction.
  auto before = spheres_of(checker, State{points.col(0)});
  auto here = spheres_of(checker, State{points.col(1)});
  double sum = 0;
  for (Eigen::Index i = 1; i + 1 < points.cols(); ++i) {
    if (i % waypoints_between_looks == 0 && meter.is_spent()) return std::numeric_limits<double>::quiet_NaN();
    auto after = spheres_of(checker, State{points.col(i + 1)});
    for (std::size_t k = 0; k < here.size(); ++k) {
      const auto [cost_of_obstacles, slope] = workspace_cost(here[k].clearance, bands.obstacles);
      const auto [cost_of_self, self_slope] = workspace_cost(here[k].self_clearance, bands.self);
      const double cost = cost_of_obstacles + cost_of_self;
      const auto velocity = ((after[k].centre - before[k].centre) / 2).eval();
      const double speed = velocity.norm();
      if (cost == 0 || speed < least_speed) continue;
      const auto push = (slope * here[k].gradient -
                         cost / (speed * speed) * (after[k].centre - 2 * here[k].centre + before[k].centre))
                            .eval();
      double along = velocity.dot(push);
      if (cost_of_self > 0) {
        const Eigen::VectorXd& self_gradient = here[k].self_gradient;
        require_size(static_cast<std::size_t>(self_gradient.size()), static_cast<std::size_t>(points.rows()),
                     "self_gradient");
        for (Eigen::Index row = 0; row < points.rows(); ++row) {
          gradient(row, i) += weight * speed * self_slope * self_gradient[row];
          along += self_slope * self_gradient[row] * (points(row, i + 1) - points(row, i - 1)) / 2;
        }
      }
      gradient.col(i) += here[k].jacobian.transpose() * (weight * (speed * push - along / speed * velocity));
      sum += cost * speed;
    }
    before = std::exchange(here, std::move(after));
  }
  return weight * sum;
}

}  // namespace kinopath::detail
