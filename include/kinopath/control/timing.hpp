#pragma once

#include <kinopath/control/detail/path_timing.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

namespace detail {

template <PlaneMotion M>
[[nodiscard]] PathTiming<> timing_of(const Path<M>& path, const TimingOptions& limits, const SpeedLimit* speed_limit) {
  require_limits(limits);
  for (const Piece& piece : path.pieces()) require_finite(piece);
  return {path.moves(), limits, speed_limit};
}

template <class Void = void>
[[nodiscard]] PathTiming<Void> timing_of(const SmoothPath& path, const TimingOptions& limits,
                                         const SpeedLimit* speed_limit) {
  require_limits(limits);
  if (path.empty()) throw InputError{"a path needs at least one spiral"};
  for (const Spiral& spiral : path) require_spiral(spiral);
  return {path, limits, speed_limit};
}

}  // namespace detail

/// The fastest way to drive a path to rest within all the limits together: its time-optimal parameterisation. It times
/// the path's `moves()`, and adds none. The robot stops wherever it changes between forward and reverse, and at each
/// corner. With a limit on its steering rate or its turn acceleration, it also stops wherever the curvature jumps.
/// @throws InputError unless the limits are positive and agree with each other and with the path, and the pieces are
/// finite. Also if the robot cannot stop or turn in time from its `start_speed`.
template <PlaneMotion M>
[[nodiscard]] Trajectory time_path(const Path<M>& path, const TimingOptions& options = {}) {
  return detail::timing_of(path, options, nullptr).fastest();
}

/// The same under a speed limit by place, which is read under the robot's reference point every 2 cm.
/// @throws InputError, naming the place, also if that limit is not positive.
template <PlaneMotion M>
[[nodiscard]] Trajectory time_path(const Path<M>& path, const TimingOptions& options, const SpeedLimit& speed_limit) {
  return detail::timing_of(path, options, speed_limit ? &speed_limit : nullptr).fastest();
}

/// The same for what `smooth_curvature` gives.
template <std::same_as<SmoothPath> Spirals>
[[nodiscard]] Trajectory time_path(const Spirals& path, const TimingOptions& options = {},
                                   const SpeedLimit& speed_limit = {}) {
  return detail::timing_of(path, options, speed_limit ? &speed_limit : nullptr).fastest();
}

#ifdef KINOPATH_PRECOMPILED
/// The CMake target kinopath::precompiled compiles it once for the paths that `plan` gives.
extern template Trajectory time_path(const PlanePath&, const TimingOptions&);
#endif

}  // namespace kinopath
