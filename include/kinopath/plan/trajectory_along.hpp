#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/control/timing.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/smoothing/curvature.hpp>
#include <kinopath/spaces/first_collision.hpp>

namespace kinopath {

/// What a robot does where the curvature of a planned path jumps.
enum class Joins : std::uint8_t {
  smooth,         ///< The path is smoothed, wherever that is proved free and saves time.
  stop_to_steer,  ///< It drives the path as it is.
};

/// For `trajectory_along`.
struct TrajectoryAlongOptions {
  SpeedLimit speed_limit{};  ///< By place, such as a `SpeedMask`.
  Joins joins = Joins::smooth;
  CurvatureOptions smoothing{};

  /// Plans the rest of the way from a pose. It is asked if a robot that starts at speed must brake first.
  std::function<Result<PlanePath>(const Pose&)> replan{};
};

/// The shortest way to rest from the `start_speed`, with the steering held.
/// @throws InputError if a limit is out of range.
[[nodiscard]] inline BodyMove braking_move(const Pose& start, const TimingOptions& limits) {
  constexpr double spare = 1 + 1e-6;
  detail::require_limits(limits);
  const double curvature = limits.start_curvature.value_or(0);
  const double deceleration = std::fmin(limits.max_acceleration, limits.max_turn_acceleration / std::abs(curvature));
  const double travel = spare * limits.start_speed * std::abs(limits.start_speed) / (2 * deceleration);
  return {start, travel, curvature * travel};
}

namespace detail {

/// Refuses limits that are not those of this robot.
inline void require_limits_of(const Robot& robot, const TimingOptions& limits) {
  require_limits(limits);
  if (robot.turn_radius == 0 && is_car(limits))
    throw InputError{std::string{limits.wheelbase > 0 ? "wheelbase" : "min_turn_radius"} +
                     " is only for a car, and this robot has no turn_radius"};
  if (limits.min_turn_radius > robot.turn_radius)
    refuse("min_turn_radius", "at most the robot's turn_radius", limits.min_turn_radius);
  if (!robot.has_heading() && (limits.start_speed != 0 || limits.start_curvature))
    throw InputError{"start_speed and start_curvature are along a heading, which a holonomic robot does not have"};
}

template <class Checker>
class TrajectoryMaker {
 public:
  TrajectoryMaker(const Checker& checker, const Robot& robot, const TimingOptions& limits,
                  const TrajectoryAlongOptions& options)
      : checker_{&checker},
        robot_{&robot},
        limits_{limits},
        options_{&options},
        meter_{options.smoothing.budget, unlimited_iterations} {
    require_limits_of(robot, limits);
  }

  [[nodiscard]] Result<Trajectory> along(const PlanePath& path) {
    Result<Trajectory> result = fastest_along(path.moves());
    if (!result) result = after_braking(path.start());
    result.statistics = meter_.statistics(0);
    return result;
  }

 private:
  [[nodiscard]] const SpeedLimit* speed_limit() const {
    return options_->speed_limit ? &options_->speed_limit : nullptr;
  }

  /// The sooner of the smoothed path and the given one, among those that the robot can start on.
  [[nodiscard]] Result<Trajectory> fastest_along(const std::vector<BodyMove>& moves) {
    Result<Trajectory> best{Status::budget_exhausted};
    SmoothPath driven;
    const auto consider = [&](SmoothPath path) {
      PathTiming<> timing{path, limits_, speed_limit()};
      if (!timing.can_start()) return;
      Trajectory trajectory = timing.fastest();
      if (best && best->duration() <= trajectory.duration()) return;
      best = {Status::solved, std::move(trajectory)};
      driven = std::move(path);
    };
    consider(as_spirals(moves));
    if (gains_by_smoothing()) consider(smoothed(moves));
    best.certified = best && are_plain_moves_free(driven);
    return best;
  }

  /// The smoother proves its spirals, but takes the moves that it keeps on trust.
  [[nodiscard]] bool are_plain_moves_free(const SmoothPath& path) const {
    for (const Spiral& spiral : path) {
      if (spiral.sweep == 0 && !checker_->is_free(spiral.held)) return false;
    }
    return true;
  }

  [[nodiscard]] SmoothPath smoothed(const std::vector<BodyMove>& moves) {
    TimingOptions shaping = limits_;
    // A tighter radius than the planned one is the tracker's reserve, unless the robot starts on it.
    shaping.min_turn_radius = std::fmin(robot_->turn_radius, 1 / std::abs(limits_.start_curvature.value_or(0)));
    return smooth_moves(moves, *checker_, shaping, options_->smoothing, meter_);
  }

  [[nodiscard]] bool gains_by_smoothing() const {
    if (options_->joins == Joins::stop_to_steer || robot_->drive == Drive::omnidirectional) return false;
    return robot_->drive != Drive::car_or_holonomic || needs_continuous_curvature(limits_);
  }

  [[nodiscard]] Result<Trajectory> after_braking(const Pose& start) {
    const BodyMove braking = braking_move(start, limits_);
    if (const auto distance = first_collision(*checker_, PlanePath{std::vector{braking}}))
      return failure("braking takes " + text_of(braking.travel) + " m, and it meets an obstacle after " +
                         text_of(*distance) + " m",
                     braking.after(*distance / std::abs(braking.travel)));
    if (!PathTiming<>{std::vector{braking}, limits_, speed_limit()}.can_start())
      return failure("it cannot slow down to the speed limit", braking.end());
    if (!options_->replan) return failure("it would have to brake first, and leave the path", braking.end());
    const Result<PlanePath> rest = options_->replan(braking.end());
    if (!rest) {
      Result<Trajectory> result = failure("no way was found on from where it can stop", braking.end());
      if (rest.status == Status::cancelled) result.status = Status::cancelled;
      return result;
    }
    std::vector<BodyMove> moves = rest->moves();
    moves.insert(moves.begin(), braking);
    Result<Trajectory> result = fastest_along(moves);
    if (!result) return failure("it cannot slow down to the speed limit", braking.end());
    return result;
  }

  /// Of its size, to the millimetre.
  [[nodiscard]] static std::string text_of(double value) { return to_text(std::round(1000 * std::abs(value)) / 1000); }

  /// Other swerves may exist, so it proves nothing.
  [[nodiscard]] Result<Trajectory> failure(const std::string& cause, const Pose& place) const {
    const Point shown{std::round(1000 * place.x) / 1000 + 0.0, std::round(1000 * place.y) / 1000 + 0.0};
    return {.status = meter_.reason(),
            .reason = {"from " + text_of(limits_.start_speed) + " m/s the robot cannot stop or turn in time: " + cause +
                           ", at " + to_text(shown),
                       {{place.x, place.y}}}};
  }

  const Checker* checker_;
  const Robot* robot_;
  TimingOptions limits_;
  const TrajectoryAlongOptions* options_;
  BudgetMeter meter_;
};

}  // namespace detail

/// The fastest trajectory that was found for a robot near a free path: it smooths the path, times it, and never takes
/// longer than stopping to steer would. A car with no limit on its steering rate or turn acceleration needs no
/// smoothing, and neither does an omnidirectional base.
/// The result is `certified` if all that is driven is proved free, which it is for a free path.
///
/// A robot that starts at speed, and cannot follow the path, brakes and then asks `replan`. If that fails too, the
/// status is `budget_exhausted`, and the reason says that it cannot stop or turn in time. From rest it is always
/// solved.
/// @throws InputError if a limit is out of range, or contradicts another, the robot or the path.
template <CorridorChecker Checker>
[[nodiscard]] Result<Trajectory> trajectory_along(const PlanePath& path, const Checker& checker, const Robot& robot,
                                                  const TimingOptions& limits,
                                                  const TrajectoryAlongOptions& options = {}) {
  return detail::TrajectoryMaker{checker, robot, limits, options}.along(path);
}

}  // namespace kinopath
