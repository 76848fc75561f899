#pragma once

// Timing of a path in joint space (time parameterisation), within each joint's speed and acceleration. Invariant: every
// setpoint is on the path, or on a blend that is proved free.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include <kinopath/control/detail/joint_speeds.hpp>
#include <kinopath/control/timing.hpp>
#include <kinopath/worlds/joint.hpp>

namespace kinopath {

/// The limits that `time_path` keeps in joint space.
struct JointTimingOptions {
  Eigen::VectorXd max_speeds;  ///< For each joint. Infinity lifts one.
  Eigen::VectorXd max_accelerations;

  /// How far from its corner a blend may pass, as a Euclidean distance in joint space. With 0 there are no blends.
  double max_deviation = infinity;

  /// The joints' own speed limits, as `Arm::joints` has them from a URDF file, and one acceleration for all.
  template <class = void>
  [[nodiscard]] static JointTimingOptions for_joints(const std::vector<Joint>& joints, double max_acceleration) {
    JointTimingOptions options{Eigen::VectorXd{std::ssize(joints)}, Eigen::VectorXd{std::ssize(joints)}};
    for (Eigen::Index i = 0; const Joint& joint : joints) {
      options.max_speeds[i] = joint.max_speed;
      options.max_accelerations[i++] = max_acceleration;
    }
    return options;
  }
};

/// A checker in joint space that also proves a tube round a motion free, as `ArmChecker` does.
///
/// Law: if `is_free(motion, deviation)`, so is every state within the joints' limits that differs from some state of
/// the motion by at most `deviation[i]` in each joint `i`.
template <class C>
concept TubeChecker = requires(const C& checker, const JointSpace::Motion& motion, const Eigen::VectorXd& values) {
  { checker.is_free(values) } -> std::convertible_to<bool>;
  { checker.is_free(motion, values) } -> std::convertible_to<bool>;
};

/// Where the joints should be at one time, and how fast they should move.
struct JointSetpoint {
  Eigen::VectorXd position;
  Eigen::VectorXd velocity;
};

/// A motion in joint space with a time for each of its states. `time_path` makes one.
class JointTrajectory {
 public:
  /// The same as `time_path`.
  template <class Legs = detail::Legs<>>
  explicit JointTrajectory(const Path<JointSpace::Motion>& path, const JointTimingOptions& limits) {
    const Legs legs{path};
    require_limits(limits, legs.joints());
    schedule(legs, std::vector<double>(legs.size() + 1, 0.0), limits);
  }

  /// The same as `time_path` with a checker.
  template <TubeChecker Checker, class Legs = detail::Legs<>>
  JointTrajectory(const Path<JointSpace::Motion>& path, const Checker& checker, const JointTimingOptions& limits) {
    const Legs legs{path};
    require_limits(limits, legs.joints());
    schedule(legs, detail::blend_radii(checker, legs, limits.max_deviation), limits);
  }

  /// In seconds.
  [[nodiscard]] double duration() const { return duration_; }

  /// Before the start and after the end, the arm stands still there.
  /// @throws InputError unless the time is finite.
  template <class = void>
  [[nodiscard]] JointSetpoint at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || phases_.empty()) return {goal_, 0 * goal_};
    const detail::JointPhase now = phase_from(std::max(time, 0.0));
    return {curves_[now.curve].at(now.offset), now.speed * curves_[now.curve].derivative_at(now.offset)};
  }

  /// Of each joint. Where it jumps, this is the value just after.
  /// @throws InputError unless the time is finite.
  template <class = void>
  [[nodiscard]] Eigen::VectorXd acceleration_at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || time < 0) return 0 * goal_;
    const detail::JointPhase now = phase_from(time);
    const detail::JointCurve& curve = curves_[now.curve];
    return now.acceleration * curve.derivative_at(now.offset) + now.speed * now.speed * curve.bend;
  }

  /// The times at which a controller reads it: every `period` seconds from 0, up to the first at or past the end.
  /// @throws InputError unless the period is positive, and gives at most a million times.
  template <class = void>
  [[nodiscard]] std::vector<double> sample_times(double period) const {
    constexpr double most_times = 1e6;
    if (duration_ / detail::require_positive(period, "period") > most_times)
      detail::refuse("period", "at least a millionth of the duration", period);
    std::vector<double> times{0.0};
    while (times.back() < duration_) times.push_back(static_cast<double>(times.size()) * period);
    return times;
  }

 private:
  template <class = void>
  static void require_limits(const JointTimingOptions& limits, std::size_t joints) {
    detail::require_size(static_cast<std::size_t>(limits.max_speeds.size()), joints, "max_speeds");
    detail::require_size(static_cast<std::size_t>(limits.max_accelerations.size()), joints, "max_accelerations");
    for (Eigen::Index i = 0; i < limits.max_speeds.size(); ++i) {
      detail::require_limit(limits.max_speeds[i], "a joint's speed limit");
      detail::require_positive(limits.max_accelerations[i], "a joint's acceleration limit");
    }
    if (!(limits.max_deviation >= 0)) detail::refuse("max_deviation", "at least 0", limits.max_deviation);
  }

  template <class Legs, class Schedule = detail::JointSchedule<>>
  void schedule(const Legs& legs, const std::vector<double>& radii, const JointTimingOptions& limits) {
    curves_ = legs.curves(radii);
    goal_ = legs.goal();
    const Schedule fastest{curves_, limits.max_speeds, limits.max_accelerations};
    phases_ = fastest.phases();
    duration_ = fastest.duration();
  }

  /// What is left of the phase that a time falls in.
  template <class = void>
  [[nodiscard]] detail::JointPhase phase_from(double time) const {
    const auto is_before = [](double moment, const detail::JointPhase& phase) { return moment < phase.begin; };
    const auto& [begin, curve, offset, speed, acceleration] =
        *std::prev(std::upper_bound(phases_.begin(), phases_.end(), time, is_before));
    const double past = time - begin;
    return {time, curve, offset + past * (speed + past * acceleration / 2), speed + past * acceleration, acceleration};
  }

  std::vector<detail::JointCurve> curves_;
  std::vector<detail::JointPhase> phases_;
  Eigen::VectorXd goal_;
  double duration_ = 0;
};

/// The fastest way along a path in joint space within each joint's limits. It never leaves the path, which was proved
/// free, so it stops at every corner: give it a checker to blend them. An angle that wraps runs on without a jump.
/// @throws InputError unless there is a positive limit of each kind for each joint, and accelerations are finite.
template <class = void>
[[nodiscard]] JointTrajectory time_path(const Path<JointSpace::Motion>& path, const JointTimingOptions& options) {
  return JointTrajectory{path, options};
}

/// The same for a free path, but it rounds each corner with the widest parabolic blend that the checker proves free. It
/// stops only at a corner that has no room for one, or where the path turns back on itself.
template <TubeChecker Checker>
[[nodiscard]] JointTrajectory time_path(const Path<JointSpace::Motion>& path, const Checker& checker,
                                        const JointTimingOptions& options) {
  return JointTrajectory{path, checker, options};
}

}  // namespace kinopath
