#pragma once

#include <cstdint>
#include <string>

#include <kinopath/geometry/transform.hpp>

namespace kinopath {

/// How much of a pose a link must take.
enum class PoseMatch : std::uint8_t {
  full,      ///< The position and the orientation.
  z_axis,    ///< The position and the direction of the z axis. The link may spin about that, as a suction cup may.
  position,  ///< The position alone.
};

/// Where a link of an arm should be: a Cartesian goal for an end effector.
struct PoseGoal {
  std::string link;
  Transform pose{};  ///< In the frame of the root link.
  PoseMatch match = PoseMatch::full;

  /// In metres. A pose that can be met exactly is, so the tolerances matter only where the arm falls short of it.
  double position_tolerance = 1e-4;
  double angle_tolerance = 1e-3;  ///< In radians.
};

/// How far a link is from a `PoseGoal`.
struct PoseError {
  double distance = infinity;  ///< In metres.
  double angle = infinity;     ///< In radians, of the least turn that would match the goal.

  [[nodiscard]] bool is_within(const PoseGoal& goal) const {
    return distance <= goal.position_tolerance && angle <= goal.angle_tolerance;
  }
};

}  // namespace kinopath
