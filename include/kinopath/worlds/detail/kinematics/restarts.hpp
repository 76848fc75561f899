#pragma once

// Inverse kinematics with random restarts. It keeps the nearest miss, so that a failure can say how near the arm got.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/worlds/detail/kinematics/damped_least_squares.hpp>

namespace kinopath::detail {

/// The default budget for finding one solution.
inline constexpr std::int64_t default_max_guesses = 1000;

/// A stream of solutions for one goal.
template <class State = Eigen::VectorXd>
class Restarts {
 public:
  /// Joints that do not move the link keep their values in `guess`.
  Restarts(const Arm& arm, const PoseGoal& goal, Eigen::VectorXd guess, std::uint64_t seed)
      : solver_{arm, goal, Wrapping::allowed}, guess_{std::move(guess)}, random_{seed} {
    for (const auto& variable : chain().variables()) guess_[variable.index] = variable.clamped(guess_[variable.index]);
    nearest_ = guess_;
  }

  [[nodiscard]] const SerialChain<>& chain() const { return solver_.chain(); }

  /// Descends from the guess, or after the first time from a random state.
  [[nodiscard]] std::optional<State> next() {
    Eigen::VectorXd state = guesses_++ == 0 ? guess_ : random_state();
    const PoseError error = solver_.solve(state);
    if (solver_.cost_of(error) < solver_.cost_of(least_error_)) {
      least_error_ = error;
      nearest_ = state;
    }
    if (!error.is_within(solver_.goal())) return std::nullopt;
    return state;
  }

  /// Whether the goal is proved out of reach, and enough guesses have been tried to say by how much.
  [[nodiscard]] bool has_given_up() const {
    constexpr std::int64_t guesses_for_a_miss = 32;
    return guesses_ >= guesses_for_a_miss && is_out_of_reach();
  }

  /// The status of a search that found no solution.
  [[nodiscard]] Status failure(const BudgetMeter& meter) const {
    return is_out_of_reach() ? Status::no_path : meter.reason();
  }

  /// The state that came nearest, and its error.
  [[nodiscard]] std::pair<State, PoseError> nearest() {
    const PoseError error = solver_.settle(nearest_);
    chain().unwind(nearest_, guess_);
    return {nearest_, error};
  }

  [[nodiscard]] Reason miss_in_words(const PoseError& error) const {
    const PoseGoal& goal = solver_.goal();
    std::string text = "link " + goal.link + " came no nearer to its goal than " + to_short_text(error.distance) + " m";
    if (goal.match != PoseMatch::position) text += " and " + to_short_text(error.angle) + " rad";
    if (is_out_of_reach()) text += ", which is beyond the arm's reach";
    return {text};
  }

 private:
  [[nodiscard]] bool is_out_of_reach() const {
    constexpr double rounding = 1e-6;  // Of the reach. It also covers rotations that are not quite orthogonal.
    const auto [centre, radius] = chain().reach();
    const PoseGoal& goal = solver_.goal();
    return (goal.pose.translation - centre).norm() > (1 + rounding) * radius + goal.position_tolerance;
  }

  /// A joint that may turn many times is kept within one turn of the guess.
  [[nodiscard]] Eigen::VectorXd random_state() {
    Eigen::VectorXd state = guess_;
    for (const auto& variable : chain().variables()) {
      double& value = state[variable.index];
      if (variable.is_periodic) {
        value = random_.uniform(variable.clamped(value - two_pi), variable.clamped(value + two_pi));
      } else {
        value = random_.uniform(variable.lower, variable.upper);
      }
    }
    return state;
  }

  DampedLeastSquares<> solver_;
  Eigen::VectorXd guess_;
  Random random_;
  std::int64_t guesses_ = 0;
  Eigen::VectorXd nearest_;
  PoseError least_error_;
};

}  // namespace kinopath::detail
