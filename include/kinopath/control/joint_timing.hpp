#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include <kinopath/control/timing.hpp>
#include <kinopath/core/detail/access.hpp>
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
  /// In seconds.
  [[nodiscard]] double duration() const { return duration_; }

  /// Before the start and after the end, the arm stands still there.
  /// @throws InputError unless the time is finite.
  [[nodiscard]] JointSetpoint at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || legs_.empty()) return {goal_, 0 * goal_};
    const Leg& leg = *std::prev(std::ranges::upper_bound(legs_, std::max(time, 0.0), {}, &Leg::begin));
    const auto [pose, twist] = leg.share.at(time - leg.begin);
    return {leg.from + pose.x * leg.change, twist.speed * leg.change};
  }

 private:
  friend detail::Access;

  JointTrajectory(const Path<JointSpace::Motion>& path, const JointTimingOptions& limits) : goal_{path.start()} {
    detail::require_size(static_cast<std::size_t>(limits.max_speeds.size()), static_cast<std::size_t>(goal_.size()),
                         "max_speeds");
    detail::require_size(static_cast<std::size_t>(limits.max_accelerations.size()),
                         static_cast<std::size_t>(goal_.size()), "max_accelerations");
    for (const double limit : limits.max_speeds) detail::require_limit(limit, "a joint's speed limit");
    for (const double limit : limits.max_accelerations) detail::require_positive(limit, "a joint's acceleration limit");

    std::vector<Eigen::VectorXd> changes;
    for (const auto& motion : path.motions()) {
      const Eigen::VectorXd change = motion.to - motion.from;
      if (change.isZero(0)) continue;
      const bool goes_on = !changes.empty() && (changes.back().normalized() - change.normalized()).norm() < 1e-9;
      (goes_on ? changes.back() : changes.emplace_back(0 * change)) += change;
    }
    for (const Eigen::VectorXd& change : changes) {
      const auto most = [&](const Eigen::VectorXd& each) {
        return std::min(each.cwiseQuotient(change.cwiseAbs()).minCoeff(), 1e150);
      };
      const TimingOptions along{.max_speed = most(limits.max_speeds),
                                .max_acceleration = most(limits.max_accelerations)};
      legs_.push_back({duration_, goal_, change, time_path(PlanePath{{{{}, 0, 1}}}, along)});
      duration_ += legs_.back().share.duration();
      goal_ += change;
    }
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
[[nodiscard]] inline JointTrajectory time_path(const Path<JointSpace::Motion>& path,
                                               const JointTimingOptions& options) {
  return detail::Access::make<JointTrajectory>(path, options);
}

}  // namespace kinopath
