#pragma once

#include <vector>

#include <kinopath/control/joint_timing.hpp>
#include <kinopath/geometry/segment.hpp>

namespace kinopath {

/// The limits that `time_path` keeps for a robot that flies. Each holds along each of the axes x, y and z by itself.
struct FlightTimingOptions {
  Vector<3> max_speeds{1, 1, 1};         ///< In m/s.
  Vector<3> max_accelerations{1, 1, 1};  ///< In m/s^2.
};

/// The fastest flight along a free path in space, from rest to rest, with each corner rounded as widely as the checker
/// proves free. That is a `BallChecker`, or another `TubeChecker`. The trajectory's three joints are x, y and z.
/// @throws InputError unless the limits are positive, and the accelerations finite.
template <TubeChecker Checker>
[[nodiscard]] JointTrajectory time_path(const Path<Segment<3>>& path, const Checker& checker,
                                        const FlightTimingOptions& options) {
  std::vector<JointSpace::Motion> motions;
  for (const Segment<3>& line : path.motions()) motions.push_back({line.from, line.to, line.length()});
  return {Path{std::move(motions)}, checker, {options.max_speeds, options.max_accelerations}};
}

}  // namespace kinopath
