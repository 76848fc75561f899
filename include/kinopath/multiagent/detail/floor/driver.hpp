#pragma once

// One robot on its path. It goes as fast as it can while it can still stop at the distance to which it is cleared.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/control/trajectory.hpp>
#include <kinopath/multiagent/detail/floor/polylines.hpp>
#include <kinopath/multiagent/detail/floor/tracks.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail::floors {

struct Limits {
  double speed;
  double acceleration;  ///< Along the path, and across it.
  double turn_rate;

  /// The tightest at full speed.
  [[nodiscard]] double turn_radius() const { return std::max(speed * speed / acceleration, speed / turn_rate); }
};

template <class = void>
class Driver {
 public:
  Driver(const Track& track, const Limits& limits, double rounding)
      : limits_{limits}, goal_{track.back().point}, knot_distances_(track.size()) {
    lay_out(track, rounding);
    for (std::size_t i = legs_.size(); i-- > 1;) {
      const Leg& next = legs_[i];
      if (next.spin != 0) continue;
      const double braking = std::sqrt(next.exit_speed * next.exit_speed + 2 * limits.acceleration * next.piece.travel);
      legs_[i - 1].exit_speed = std::min({legs_[i - 1].top_speed, next.top_speed, braking});
    }
  }

  /// Along the path, to where the robot passes a knot of its track.
  [[nodiscard]] double distance_to(std::size_t knot) const { return knot_distances_[knot]; }
  [[nodiscard]] double distance() const { return distance_; }
  [[nodiscard]] bool has_arrived() const { return leg_ == legs_.size(); }

  /// To which it has driven. A turn on the spot may take it past the time that it was given.
  [[nodiscard]] double time() const { return time_; }

  /// Drives until a time, or to the goal. `cleared` must be no less than it was before.
  void drive(double until, double cleared) {
    while (time_ < until && !has_arrived()) {
      if (distance_ >= legs_[leg_].end) {
        begin_next_leg();
      } else if (distance_ >= cleared) {
        speed_ = 0;
        run(0, infinity, until);
      } else {
        drive_along_leg(until, cleared);
      }
    }
  }

  [[nodiscard]] PlanePath path() const {
    std::vector<Piece> pieces;
    for (const Leg& leg : legs_) pieces.push_back(leg.piece);
    if (pieces.empty()) pieces.push_back({{goal_.x(), goal_.y(), 0}});
    return PlanePath{std::move(pieces)};
  }

  /// Once it has arrived.
  [[nodiscard]] Trajectory trajectory() const {
    const double heading = legs_.empty() ? 0 : legs_.back().piece.end().heading;
    return {phases_, time_, {goal_.x(), goal_.y(), heading}};
  }

 private:
  struct Leg {
    Piece piece;
    double end;   ///< As a distance along the path.
    double spin;  ///< The turn on the spot before it.
    double top_speed;
    double exit_speed = 0;  ///< The greatest from which every later limit can be kept.
  };

  [[nodiscard]] double length() const { return legs_.empty() ? 0 : legs_.back().end; }

  /// A line from each corner to the next, and an arc or a turn on the spot at each.
  void lay_out(const Track& track, double rounding) {
    Polyline points;
    for (const Knot& knot : track) points.push_back(knot.point);
    const std::vector<std::size_t> corners = corner_numbers(points, rounding);
    Point in{0, 0};
    for (std::size_t i = 1; i < corners.size(); ++i) {
      const Knot& from = track[corners[i - 1]];
      const Knot& to = track[corners[i]];
      const Point out = direction_between(from.point, to.point);
      if (from.fillet > 0) {
        add_leg(arc_round(from.point, in, out, from.fillet));
        knot_distances_[corners[i - 1]] = length() - legs_.back().piece.travel / 2;
      } else if (i > 1) {
        pending_spin_ = turn_between(in, out);
      }
      for (std::size_t knot = corners[i - 1] + 1; knot < corners[i]; ++knot)
        knot_distances_[knot] = length() + distance_between(from.point, points[knot]) - from.fillet;
      const Point start = ahead_of(from.point, out, from.fillet);
      const double straight = distance_between(from.point, to.point) - from.fillet - to.fillet;
      if (straight > rounding) add_leg({{start.x(), start.y(), std::atan2(out.y(), out.x())}, 0, straight});
      knot_distances_[corners[i]] = length();
      in = out;
    }
    for (std::size_t knot = track.size() - 1; knot-- > 0;)  // Against rounding.
      knot_distances_[knot] = std::min(knot_distances_[knot], knot_distances_[knot + 1]);
  }

  void add_leg(const Piece& piece) {
    double top_speed = limits_.speed;
    if (const double curvature = std::abs(piece.curvature); curvature > 0)
      top_speed = std::min({top_speed, std::sqrt(limits_.acceleration / curvature), limits_.turn_rate / curvature});
    legs_.push_back({piece, length() + piece.travel, std::exchange(pending_spin_, 0), top_speed});
  }

  void begin_next_leg() {
    ++leg_;
    is_phase_open_ = false;
    if (has_arrived() || legs_[leg_].spin == 0 || limits_.turn_rate == infinity) return;
    const double spin = legs_[leg_].spin;
    phases_.push_back({time_, {legs_[leg_ - 1].piece.end(), 0, std::copysign(1.0, spin)}, limits_.turn_rate, 0});
    time_ += std::abs(spin) / limits_.turn_rate;
  }

  /// Speeds up, holds the top speed and slows down, to the end of the leg or to where it must stop.
  void drive_along_leg(double until, double cleared) {
    const Leg& leg = legs_[leg_];
    const double a = limits_.acceleration;
    const double target = std::min(leg.end, cleared);
    const double room = target - distance_;
    const double exit =
        std::min({leg.exit_speed, std::sqrt(2 * a * (cleared - target)), std::sqrt(speed_ * speed_ + 2 * a * room)});
    const double top = std::min(leg.top_speed, std::sqrt(a * room + (speed_ * speed_ + exit * exit) / 2));
    const double peak = std::max(top, speed_);
    const double level = room - (2 * peak * peak - speed_ * speed_ - exit * exit) / (2 * a);
    if (run(a, (peak - speed_) / a, until) && run(0, level / peak, until) && run(-a, (peak - exit) / a, until)) {
      distance_ = target;
      speed_ = exit;
    }
    distance_ = std::min(distance_, target);
  }

  /// Keeps an acceleration for a while. False if `until` cuts that short.
  bool run(double acceleration, double duration, double until) {
    constexpr double rounding_share = 1e-13;  // A phase that changes the clock and the speed by less is only rounding.
    if (duration <= rounding_share * until && std::abs(acceleration) * duration <= rounding_share * speed_) return true;
    if (time_ >= until) return false;
    if (!is_phase_open_ || phases_.back().acceleration != acceleration) {
      const Leg& leg = legs_[leg_];
      const Pose pose = leg.piece.at(leg.piece.travel - (leg.end - distance_));
      phases_.push_back({time_, {pose, 1, leg.piece.curvature}, speed_, acceleration});
      is_phase_open_ = true;
    }
    const bool is_whole = time_ + duration <= until;
    const double taken = is_whole ? duration : until - time_;
    distance_ += (speed_ + acceleration * taken / 2) * taken;
    speed_ = std::max(speed_ + acceleration * taken, 0.0);
    time_ = is_whole ? time_ + duration : until;
    return is_whole;
  }

  Limits limits_;
  Point goal_;
  std::vector<Leg> legs_;
  std::vector<double> knot_distances_;
  double pending_spin_ = 0;

  std::size_t leg_ = 0;
  double time_ = 0;
  double distance_ = 0;
  double speed_ = 0;
  std::vector<Phase> phases_;
  bool is_phase_open_ = false;  ///< Whether the last phase is on this leg, and so can go on.
};

}  // namespace kinopath::detail::floors
