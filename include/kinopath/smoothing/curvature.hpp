#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/smoothing/detail/curvature/path_smoother.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

namespace detail {

/// The radius of the tightest arc, which is infinite if there is none.
template <class = void>
[[nodiscard]] double tightest_radius(const std::vector<BodyMove>& moves) {
  double radius = infinity;
  for (const BodyMove& move : moves) {
    if (move.turn != 0) radius = std::min(radius, std::abs(move.travel / move.turn));
  }
  return radius;
}

template <class Checker>
[[nodiscard]] SmoothPath smooth_moves(const std::vector<BodyMove>& moves, const Checker& checker, TimingOptions limits,
                                      const CurvatureOptions& options, BudgetMeter& meter) {
  require_limits(limits);
  require_non_negative(options.clearance, "clearance");
  for (const Waypoint& via : options.via) require_waypoint(via, [] { return std::string{"a via point"}; });
  SmoothPath given = as_spirals(moves);
  double length = 0;
  for (const BodyMove& move : moves) length += std::abs(move.travel);
  if (length == 0 || has_slides(moves)) return given;
  for (const Spiral& move : given) require_drivable(move, limits);
  if (is_car(limits) && limits.min_turn_radius == 0) limits.min_turn_radius = tightest_radius(moves);
  if (limits.min_turn_radius == infinity) return given;
  return PathSmoother{moves, length, checker, limits, options, meter}.smoothed();
}

}  // namespace detail

/// A path near a free one that a car or a differential base can drive sooner, because its curvature has no jumps. The
/// whole path is shaped at once, for the least time within the limits, and each spiral is proved free for the whole
/// footprint. Where that fails, a stretch of the given path stays, and the robot stops to steer there.
///
/// It keeps the ends, their headings and the order of the gears. The robot is a car if the limits have a `wheelbase` or
/// a `min_turn_radius`, and with no radius it turns no tighter than the given path. A path that slides, and the first
/// moves of one that starts in collision, stay as they are.
/// @throws InputError if a limit or an option is out of range, or the path is one that the robot cannot drive.
template <PlaneMotion M, CorridorChecker Checker>
[[nodiscard]] SmoothPath smooth_curvature(const Path<M>& path, const Checker& checker, const TimingOptions& limits,
                                          const CurvatureOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  return detail::smooth_moves(path.moves(), checker, limits, options, meter);
}

}  // namespace kinopath
