#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// The poses of the body from a path's start to its goal, as a controller takes them: at most `step` metres and `step`
/// radians apart, with every cusp and corner among them.
/// @throws InputError unless the step is positive, and gives at most ten million poses.
template <PlaneMotion M>
[[nodiscard]] std::vector<Pose> dense_poses(const Path<M>& path, double step) {
  constexpr double most_poses = 1e7;
  detail::require_positive(step, "step");
  const std::vector<BodyMove> moves = path.moves();
  const auto steps_in = [&](const BodyMove& move) {
    return std::ceil(std::max(std::abs(move.travel), std::abs(move.turn)) / step);
  };
  double count = 1;
  for (const BodyMove& move : moves) count += steps_in(move);
  if (!(count <= most_poses)) detail::refuse("the number of poses at that step", "at most 1e7", count);

  std::vector<Pose> poses;
  for (const BodyMove& move : moves) {
    const double steps = steps_in(move);
    for (int i = 0; i < steps; ++i) poses.push_back(move.after(i / steps));
  }
  poses.push_back(moves.back().end());
  return poses;
}

}  // namespace kinopath
