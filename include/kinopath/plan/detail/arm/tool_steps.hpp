#pragma once

// Sidesteps for RRT-Connect that shift an arm's hand and keep its orientation. A hand among shelves can leave by very
// few of the directions of joint space, nearly all of which swing it into something. It can leave by a good share of
// the three directions of its own space.

#include <optional>

#include <kinopath/core/random.hpp>
#include <kinopath/worlds/detail/kinematics/damped_least_squares.hpp>

namespace kinopath::detail {

/// The arm must outlive it.
template <class Solver = DampedLeastSquares<>>
class ToolSteps {
 public:
  explicit ToolSteps(const Arm& arm) : arm_{&arm} {}

  /// The next call overwrites what it returns.
  [[nodiscard]] const Eigen::VectorXd& operator()(const Eigen::VectorXd& from, Random& random) {
    // Of the arm's reach. Shorter steps succeed more often, but fill the tight place with nodes and do not leave it.
    constexpr double shortest = 0.2;
    constexpr double longest = 0.5;
    constexpr double inward_bias = 0.8;  // The arm came in from its shoulder, so the way out is often towards that.
    if (!solver_) solver_.emplace(*arm_, PoseGoal{outermost_link(*arm_)});
    const auto [shoulder, reach] = solver_->chain().reach();
    if (from.size() != last_.size() || from != last_) {
      inward_ = (shoulder - solver_->linearise_at(from).translation).normalized();
      last_ = from;
    }
    const Vector<3> direction = (random_direction(random) + inward_bias * inward_).normalized();
    return solver_->shifted(from, random.uniform(shortest, longest) * reach * direction);
  }

 private:
  [[nodiscard]] static Vector<3> random_direction(Random& random) {
    while (true) {
      const Vector<3> point{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
      if (point.squaredNorm() <= 1) return point.normalized();
    }
  }

  const Arm* arm_;
  std::optional<Solver> solver_;  // Many queries never need it.
  Eigen::VectorXd last_;          // Where the solver is linearised.
  Vector<3> inward_{0, 0, 0};
};

}  // namespace kinopath::detail
