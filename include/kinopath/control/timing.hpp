#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/control/trajectory.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// The limits that `time_path` keeps in the plane.
struct TimingOptions {
  double max_speed = 1;                        ///< In m/s, forward and in reverse.
  double max_acceleration = 1;                 ///< In m/s^2 along the path, speeding up and slowing down.
  double max_lateral_acceleration = infinity;  ///< In m/s^2 towards the centre of an arc.
  double max_turn_rate = infinity;             ///< In rad/s.
  double spin_rate = 1;                        ///< In rad/s, when turning on the spot at a corner.
};

namespace detail {

/// The turn on the spot that two pieces need between them. Less than the tolerance of a join is none.
[[nodiscard]] inline double corner_between(const Piece& before, const Piece& after) {
  const double turn = wrap_angle(after.start.heading - before.end().heading);
  return std::abs(turn) > 1e-6 ? turn : 0;
}

[[nodiscard]] inline double speed_limit(const Piece& piece, const TimingOptions& options) {
  if (piece.curvature == 0) return options.max_speed;
  const double radius = 1 / std::abs(piece.curvature);
  return std::min(
      {options.max_speed, std::sqrt(options.max_lateral_acceleration * radius), options.max_turn_rate * radius});
}

/// The greatest speed at the start of each piece, and at the end of the last, from which every later limit can be kept.
[[nodiscard]] inline std::vector<double> join_speeds(std::span<const Piece> pieces, const TimingOptions& options) {
  const auto after = [&](double speed, const Piece& piece) {
    return std::sqrt(speed * speed + 2 * options.max_acceleration * piece.length());
  };
  std::vector<double> speeds(pieces.size() + 1, 0.0);
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    const Piece& last = pieces[i - 1];
    const Piece& next = pieces[i];
    if ((last.travel < 0) != (next.travel < 0) || corner_between(last, next) != 0) continue;
    speeds[i] = std::min({after(speeds[i - 1], last), speed_limit(last, options), speed_limit(next, options)});
  }
  for (std::size_t i = pieces.size(); i-- > 0;) speeds[i] = std::min(speeds[i], after(speeds[i + 1], pieces[i]));
  return speeds;
}

/// Lays phases end to end.
class Schedule {
 public:
  void add_spin(const Pose& start, double turn, double rate) {
    add(start, {0, std::copysign(1.0, turn)}, std::abs(turn), rate, rate);
  }

  /// Speeds up from `entry`, holds the top speed, and slows to `exit`. Any of the three may take no time.
  void add_piece(const Piece& piece, double entry, double exit, const TimingOptions& options) {
    const double acceleration = options.max_acceleration;
    const double peak = std::sqrt(acceleration * piece.length() + (entry * entry + exit * exit) / 2);
    const double top = std::max({std::min(peak, speed_limit(piece, options)), entry, exit});
    const double rising = (top * top - entry * entry) / (2 * acceleration);
    const double falling = (top * top - exit * exit) / (2 * acceleration);
    const double forward = std::copysign(1.0, piece.travel);
    const Twist per_metre{forward, forward * piece.curvature};
    add(piece.start, per_metre, rising, entry, top);
    add(piece.at(rising), per_metre, piece.length() - rising - falling, top, top);
    add(piece.at(piece.length() - falling), per_metre, falling, top, exit);
  }

  [[nodiscard]] Trajectory finish(const Pose& goal) && {
    return Access::make<Trajectory>(std::move(phases_), require_finite(time_, "the trajectory's duration"), goal);
  }

 private:
  void add(const Pose& start, const Twist& per_unit, double progress, double first_rate, double last_rate) {
    if (progress <= 0) return;
    const double duration = 2 * progress / (first_rate + last_rate);
    phases_.push_back({time_, start, per_unit, first_rate, (last_rate - first_rate) / duration});
    time_ += duration;
  }

  std::vector<Phase> phases_;
  double time_ = 0;
};

}  // namespace detail

/// The fastest way to drive a path from rest to rest within the limits. The robot stops wherever it changes between
/// forward and reverse. At a corner it stops, and turns on the spot.
/// @throws InputError unless the limits are positive and the pieces finite.
template <PlaneMotion M>
[[nodiscard]] Trajectory time_path(const Path<M>& path, const TimingOptions& options = {}) {
  detail::require_positive(options.max_speed, "max_speed");
  detail::require_positive(options.max_acceleration, "max_acceleration");
  detail::require_limit(options.max_lateral_acceleration, "max_lateral_acceleration");
  const double spin_rate = std::min(detail::require_positive(options.spin_rate, "spin_rate"),
                                    detail::require_limit(options.max_turn_rate, "max_turn_rate"));
  const std::vector<Piece> pieces = path.pieces();
  for (const Piece& piece : pieces) detail::require_finite(piece);

  const std::vector<double> speeds = detail::join_speeds(pieces, options);
  detail::Schedule schedule;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (i > 0) {
      schedule.add_spin(pieces[i - 1].end(), detail::corner_between(pieces[i - 1], pieces[i]), spin_rate);
    }
    schedule.add_piece(pieces[i], speeds[i], speeds[i + 1], options);
  }
  return std::move(schedule).finish(pieces.back().end());
}

}  // namespace kinopath
