#pragma once

// Straight moves of a tool (Cartesian paths), by bounded deviation (Taylor, 1979): inverse kinematics at points of the
// line, so close together that the lines in joint space between them keep the tool near it. Taylor measures the
// deviation at the middle of each step. Here it is bounded along the whole step, which also rules out a jump of a
// joint.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/worlds/detail/kinematics/collisions.hpp>
#include <kinopath/worlds/detail/kinematics/damped_least_squares.hpp>

namespace kinopath {

/// What `straight_move` takes.
struct StraightMoveOptions {
  Budget budget{};  ///< An iteration tries one step. The default is 100,000.

  /// In metres: how far the link's origin may stray from the line, beyond what it misses by at the ends of a step.
  double max_deviation = 5e-4;
  double max_angle_deviation = 5e-3;  ///< In radians: the same for its orientation.
};

namespace detail {

/// A link on its way along a line. The checker must outlive it.
template <class Motion = JointSpace::Motion>
class LineFollower {
 public:
  LineFollower(const ArmChecker& checker, const Eigen::VectorXd& start, const PoseGoal& goal,
               const StraightMoveOptions& options)
      : checker_{&checker},
        solver_{checker.arm(), goal},
        allowed_{require_positive(options.max_deviation, "max_deviation"),
                 require_positive(options.max_angle_deviation, "max_angle_deviation")},
        origin_{checker.arm().pose_of(goal.link, start)},
        shift_{goal.pose.translation - origin_.translation},
        turn_{turn_to(origin_.rotation, goal.pose.rotation, goal.match)},
        state_{start} {
    if (goal.match == PoseMatch::position) allowed_.angle = infinity;
  }

  [[nodiscard]] bool has_arrived() const { return done_ == 1; }
  [[nodiscard]] bool is_stuck() const { return !hindrance_.empty(); }
  [[nodiscard]] const std::vector<Motion>& motions() const { return motions_; }

  /// Takes a step if it can, and sizes the next.
  void try_step() {
    // What is left is shared out evenly, so that no sliver remains.
    const double steps_left = std::ceil((1 - done_) / step_ - rounding);
    const double share = steps_left <= 1 ? 1 : done_ + (1 - done_) / steps_left;
    Eigen::VectorXd next = state_;
    solver_.aim_at(pose_at(share));
    const bool is_reached = solver_.solve(next).is_within(solver_.goal());
    const PoseError bound = solver_.chain().deviation_bound(state_, next);
    const double excess = std::max(bound.distance / allowed_.distance, bound.angle / allowed_.angle);
    if (!is_reached || !(excess <= 1)) {
      step_ = (share - done_) / 2;
      if (step_ < least_step) hindrance_ = limit_in_words(next);
      return;
    }
    Motion motion = checker_->arm().space().connect(state_, next);
    if (!checker_->is_free(motion)) {
      stop_at_contact(motion, share);
      return;
    }
    motions_.push_back(std::move(motion));
    state_ = std::move(next);
    done_ = share;
    if (excess < 1 / (growth * growth)) step_ = std::min(growth * step_, greatest_step);  // The bound is quadratic.
  }

  [[nodiscard]] Reason reason() const {
    const bool is_shift = shift_.norm() > solver_.goal().position_tolerance;
    const double whole = is_shift ? shift_.norm() : turn_.norm();
    return {"link " + solver_.goal().link + " stops after " + to_short_text(done_ * whole) + " of " +
            to_short_text(whole) + (is_shift ? " m: " : " rad: ") + (is_stuck() ? hindrance_ : "the budget is spent")};
  }

 private:
  // Shares of the line. With at least eight steps, a blend at either end rounds off little of it.
  static constexpr double greatest_step = 1.0 / 8;
  static constexpr double least_step = 1e-7;
  static constexpr double growth = 1.25;
  static constexpr double rounding = 1e-9;

  [[nodiscard]] Transform pose_at(double share) const {
    Transform pose{origin_.translation + share * shift_, origin_.rotation};
    if (turn_.norm() > 0) pose.rotation = Transform::turn(turn_, share * turn_.norm()).rotation * origin_.rotation;
    return pose;
  }

  /// Finds, by bisection, where a blocked step first touches.
  void stop_at_contact(const Motion& motion, double share) {
    constexpr int halvings = 10;
    double free = 0;
    double blocked = 1;
    for (int i = 0; i < halvings; ++i) {
      const double middle = (free + blocked) / 2;
      (checker_->is_free(motion.part(0, middle * motion.length())) ? free : blocked) = middle;
    }
    done_ += free * (share - done_);
    hindrance_ =
        checker_->contact_at(motion.to).value_or(contact_in_words(*checker_, motion.at(blocked * motion.length())));
  }

  [[nodiscard]] std::string limit_in_words(const Eigen::VectorXd& state) const {
    for (const auto& variable : solver_.chain().variables()) {
      const double value = state[variable.index];
      if (variable.type != Joint::Type::continuous && (value <= variable.lower || value >= variable.upper))
        return "joint " + checker_->arm().joints()[static_cast<std::size_t>(variable.index)].name + " is at its limit";
    }
    return "the arm is at a singularity, or at the end of its reach";
  }

  const ArmChecker* checker_;
  DampedLeastSquares<> solver_;
  PoseError allowed_;
  Transform origin_;  // Of the link, at the start.
  Vector<3> shift_;
  Vector<3> turn_;

  Eigen::VectorXd state_;
  std::vector<Motion> motions_;
  double done_ = 0;
  double step_ = greatest_step;
  std::string hindrance_;
};

}  // namespace detail

/// Moves a link from where `start` puts it to its goal, along a straight line and turning steadily about one axis. The
/// path is proved free, and proved to keep near the line. Do not shortcut it.
///
/// It follows the line with the least motion of the joints, and makes no search. So a failure is `budget_exhausted`,
/// and its `reason` says how far the link got and what stopped it.
/// @throws InputError if there is no such link, or the start, the goal or an option is not valid.
template <class Follower = detail::LineFollower<>>
[[nodiscard]] Result<Path<JointSpace::Motion>> straight_move(const ArmChecker& checker, const Eigen::VectorXd& start,
                                                             const PoseGoal& goal,
                                                             const StraightMoveOptions& options = {}) {
  constexpr std::int64_t default_max_steps = 100'000;
  detail::BudgetMeter meter{options.budget, default_max_steps};
  checker.arm().validate(start, "the start");
  Follower follower{checker, start, goal, options};
  if (!checker.is_free(start)) {
    return {.status = Status::start_blocked,
            .statistics = meter.statistics(0),
            .reason = {"at the start, " + detail::contact_in_words(checker, start)}};
  }
  while (!follower.has_arrived() && !follower.is_stuck() && meter.next()) follower.try_step();
  const Statistics statistics = meter.statistics(follower.motions().size());
  if (!follower.has_arrived()) return {.status = meter.reason(), .statistics = statistics, .reason = follower.reason()};
  return {Status::solved, Path{follower.motions()}, true, statistics};
}

}  // namespace kinopath
