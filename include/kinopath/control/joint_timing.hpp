#pragma once

// Timing of a path in joint space. Each straight leg is one trapezoidal profile from rest to rest, as fast as the joint
// that is nearest to its limits allows. Invariant: every setpoint is on the path, which was proved free.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include <kinopath/control/timing.hpp>
#include <kinopath/spaces/lp_space.hpp>

namespace kinopath {

/// The limits that `time_path` keeps in joint space.
struct JointTimingOptions {
  Eigen::VectorXd max_speeds;  ///< For each joint. Infinity lifts one.
  Eigen::VectorXd max_accelerations;
};

/// Where the joints should be at one time, and how fast they should move.
struct JointSetpoint {
  Eigen::VectorXd position;
  Eigen::VectorXd velocity;
};

/// A path in joint space with a time for each of its states. `time_path` makes one.
class JointTrajectory {
 public:
  /// The same as `time_path`.
  template <class = void>
  explicit JointTrajectory(const Path<JointSpace::Motion>& path, const JointTimingOptions& limits)
      : goal_{path.start()} {
    require_limits(limits);
    for (const Eigen::VectorXd& change : straight_changes(path)) {
      const TimingOptions along{.max_speed = limit_along(change, limits.max_speeds),
                                .max_acceleration = limit_along(change, limits.max_accelerations)};
      legs_.push_back({duration_, goal_, change, time_path(PlanePath{{{{}, 0, 1}}}, along)});
      duration_ += legs_.back().share.duration();
      goal_ += change;
    }
  }

  /// In seconds.
  [[nodiscard]] double duration() const { return duration_; }

  /// Before the start and after the end, the arm stands still there.
  /// @throws InputError unless the time is finite.
  template <class = void>
  [[nodiscard]] JointSetpoint at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || legs_.empty()) return {goal_, 0 * goal_};
    const auto is_before = [](double moment, const Leg& leg) { return moment < leg.begin; };
    const Leg& leg = *std::prev(std::upper_bound(legs_.begin(), legs_.end(), std::max(time, 0.0), is_before));
    const auto [pose, twist] = leg.share.at(time - leg.begin);
    return {leg.from + pose.x * leg.change, twist.speed * leg.change};
  }

 private:
  void require_limits(const JointTimingOptions& limits) const {
    const auto joints = static_cast<std::size_t>(goal_.size());
    detail::require_size(static_cast<std::size_t>(limits.max_speeds.size()), joints, "max_speeds");
    detail::require_size(static_cast<std::size_t>(limits.max_accelerations.size()), joints, "max_accelerations");
    for (Eigen::Index i = 0; i < goal_.size(); ++i) {
      detail::require_limit(limits.max_speeds[i], "a joint's speed limit");
      detail::require_positive(limits.max_accelerations[i], "a joint's acceleration limit");
    }
  }

  /// What the joints change by from each corner to the next. Motions that go on in one direction make one leg.
  template <class = void>
  [[nodiscard]] static std::vector<Eigen::VectorXd> straight_changes(const Path<JointSpace::Motion>& path) {
    constexpr double least_turn = 1e-9;  // In radians. Less is the rounding of a motion that was cut in two.
    std::vector<Eigen::VectorXd> changes;
    for (const auto& motion : path.motions()) {
      const Eigen::VectorXd change = motion.to - motion.from;
      if (change.isZero(0)) continue;
      if (!changes.empty() && (changes.back().normalized() - change.normalized()).norm() < least_turn) {
        changes.back() += change;
      } else {
        changes.push_back(change);
      }
    }
    return changes;
  }

  /// The limit on a rate of the share of a leg that keeps each joint within its own.
  [[nodiscard]] static double limit_along(const Eigen::VectorXd& change, const Eigen::VectorXd& joint_limits) {
    constexpr double greatest = 1e150;  // Its square is finite.
    double limit = greatest;
    for (Eigen::Index i = 0; i < change.size(); ++i) limit = std::min(limit, joint_limits[i] / std::abs(change[i]));
    return limit;
  }

  struct Leg {
    double begin;
    Eigen::VectorXd from;
    Eigen::VectorXd change;
    Trajectory share;  // Its x runs from 0 to 1.
  };

  std::vector<Leg> legs_;
  Eigen::VectorXd goal_;
  double duration_ = 0;
};

/// The fastest way along a path in joint space within each joint's limits. It never leaves the path, which was proved
/// free, so it stops at every corner: shortcut the path first. An angle that wraps runs on without a jump.
/// @throws InputError unless there is a positive limit of each kind for each joint, and accelerations are finite.
template <class = void>
[[nodiscard]] JointTrajectory time_path(const Path<JointSpace::Motion>& path, const JointTimingOptions& options) {
  return JointTrajectory{path, options};
}

}  // namespace kinopath
