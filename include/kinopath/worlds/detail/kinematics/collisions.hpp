#pragma once

// What to say when the solutions of inverse kinematics collide. An arm may have infinitely many, so that some collide
// proves nothing. But whatever is rigidly joined to the link is in the same place at all of them.

#include <cstdint>
#include <optional>
#include <string>

#include <kinopath/core/result.hpp>
#include <kinopath/worlds/arm_checker.hpp>
#include <kinopath/worlds/pose_goal.hpp>

namespace kinopath::detail {

/// In words, why a state is blocked.
template <class = void>
[[nodiscard]] std::string contact_in_words(const ArmChecker& checker, const Eigen::VectorXd& state) {
  return checker.contact_at(state).value_or("the arm grazes something");
}

/// A contact that every solution has, if a corner of the tool is deeper in an obstacle than the tolerances could mend.
template <class = void>
[[nodiscard]] std::optional<std::string> certain_contact(const ArmChecker& checker, const PoseGoal& goal,
                                                         const Eigen::VectorXd& solution) {
  const auto& links = kinematics_of(checker.arm()).links;
  const std::size_t tool = links.at(goal.link).body;
  if (goal.match != PoseMatch::full || tool == 0) return std::nullopt;
  for (const Obstacle& solid : checker.arm().solids(solution)) {
    if (links.at(solid.name()).body != tool) continue;
    for (const Vector<3>& corner : solid.surface().vertices) {
      const double play =
          2 * (goal.position_tolerance + goal.angle_tolerance * (corner - goal.pose.translation).norm());
      for (const Obstacle& obstacle : checker.scene()) {
        if (obstacle.distance(corner).first < -play)
          return "link " + solid.name() + " is inside obstacle " + obstacle.name();
      }
    }
  }
  return std::nullopt;
}

/// Checks solutions for one goal, and keeps count of those that collide. What it is given must outlive it.
template <class = void>
class SolutionFilter {
 public:
  SolutionFilter(const ArmChecker& checker, const PoseGoal& goal) : checker_{&checker}, goal_{&goal} {}

  [[nodiscard]] bool admits(const Eigen::VectorXd& solution) {
    constexpr std::int64_t suspicious_count = 32;  // Looking for a proof takes about as long as so many guesses.
    if (checker_->is_free(solution)) {
      has_admitted_ = true;
      return true;
    }
    if (++collisions_ == 1) first_collision_ = solution;
    if (collisions_ == suspicious_count && !has_admitted_)
      certain_contact_ = certain_contact(*checker_, *goal_, solution);
    return false;
  }

  [[nodiscard]] bool has_refused() const { return collisions_ > 0; }

  /// Whether it is proved that every solution collides.
  [[nodiscard]] bool is_goal_blocked() const { return certain_contact_.has_value(); }

  /// Of a search in which it refused some solutions, and admitted none.
  [[nodiscard]] Reason reason() const {
    if (certain_contact_) return {"at the goal, " + *certain_contact_};
    return {"every solution that was found collides: at the first, " + contact_in_words(*checker_, first_collision_)};
  }

 private:
  const ArmChecker* checker_;
  const PoseGoal* goal_;
  std::int64_t collisions_ = 0;
  bool has_admitted_ = false;
  Eigen::VectorXd first_collision_;
  std::optional<std::string> certain_contact_;
};

}  // namespace kinopath::detail
