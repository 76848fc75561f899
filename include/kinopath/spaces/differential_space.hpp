#pragma once

// The quickest ways of a differential drive whose wheels have a top speed (Balkcom and Mason, 2002) are straight runs
// and turns on the spot. The time is the distance driven, plus half the track for each radian turned.
//
// Their paper sorts the ways into classes. Here they come from one observation. A way sweeps its heading over an
// interval. If that holds the bearing of the goal, or its opposite, one run suffices. If not, the best is a zigzag of
// two runs, one forward and one in reverse, at the interval's two ends. Only the interval's width is left to choose.

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include <kinopath/spaces/base_motion.hpp>
#include <kinopath/spaces/detail/pose_states.hpp>

namespace kinopath {

/// For `DifferentialSpace`.
struct DifferentialOptions {
  double turn_weight = 0.25;  ///< The metres that a radian of turning counts as. Half the track gives quickest ways.
  bool can_reverse = true;
};

/// A base on two driven wheels, which rolls along its heading and turns on the spot: `DifferentialSpace{bounds}`.
class DifferentialSpace : public detail::PoseStates {
 public:
  using Motion = BaseMotion;

  /// Positions are drawn from `bounds`.
  /// @throws InputError unless the bounds are finite and in order, and the weight is positive.
  explicit DifferentialSpace(const Box<2>& bounds, const DifferentialOptions& options = {})
      : PoseStates{bounds},
        turn_weight_{detail::require_positive(options.turn_weight, "turn_weight")},
        can_reverse_{options.can_reverse} {}

  [[nodiscard]] double turn_weight() const { return turn_weight_; }
  [[nodiscard]] bool can_reverse() const { return can_reverse_; }

  /// Of equally long ways, it takes one that goes forward.
  [[nodiscard]] Motion connect(const Pose& from, const Pose& to) const {
    const Way way = best_way(from, to);
    BaseMotion motion{from, turn_weight_};
    Pose pose = from;
    const auto add = [&](double travel, double turn) {
      const BodyMove move{pose, travel, turn};
      pose = move.end();
      motion.append(move, to);
    };
    add(0, way.first_turn);
    add(way.first_run, 0);
    add(0, way.middle_turn);
    add(way.second_run, 0);
    add(0, way.last_turn);
    return motion;
  }

  [[nodiscard]] double distance(const Pose& from, const Pose& to) const { return length_of(best_way(from, to)); }

 private:
  struct Way {
    double first_turn = 0;
    double first_run = 0;
    double middle_turn = 0;
    double second_run = 0;
    double last_turn = 0;
  };

  [[nodiscard]] double length_of(const Way& way) const {
    const double turning = std::abs(way.first_turn) + std::abs(way.middle_turn) + std::abs(way.last_turn);
    return std::abs(way.first_run) + std::abs(way.second_run) + turn_weight_ * turning;
  }

  [[nodiscard]] Way best_way(const Pose& from, const Pose& to) const {
    constexpr double least_gain = 1e-12;  // So that rounding decides no tie.
    const double turn = wrap_angle(to.heading - from.heading);
    const double chord = std::hypot(to.x - from.x, to.y - from.y);
    const double rounding = 1e-14 * (std::abs(from.x) + std::abs(from.y) + turn_weight_);
    if (chord <= rounding) return {.first_turn = turn};  // Such a chord's bearing means nothing.
    const double bearing = wrap_angle(std::atan2(to.y - from.y, to.x - from.x) - from.heading);

    Way best{.first_turn = bearing, .first_run = chord, .last_turn = wrap_angle(turn - bearing)};
    if (!can_reverse_) return best;
    const double backward = wrap_angle(bearing + pi);
    const Way in_reverse{.first_turn = backward, .first_run = -chord, .last_turn = wrap_angle(turn - backward)};
    for (const Way& way : {in_reverse, zigzag(chord, bearing, turn, 1), zigzag(chord, bearing, turn, -1)}) {
      if (length_of(way) < length_of(best) - least_gain) best = way;
    }
    return best;
  }

  /// The zigzag whose interval of headings reaches out to the left of both ends (`side` 1), or to the right (-1).
  /// Angles are from the start's heading.
  [[nodiscard]] Way zigzag(double chord, double bearing, double turn, double side) const {
    const double near_end = std::min(side * turn, 0.0);
    const double ahead = chord * std::cos(side * bearing - near_end);
    const double aside = chord * std::sin(side * bearing - near_end);
    // The runs add up to |aside| cot(width / 2) and a constant, and widening costs twice the turn weight.
    const double best_width = 2 * std::asin(std::min(std::sqrt(std::abs(aside) / (4 * turn_weight_)), 1.0));
    const double width = std::max(best_width, std::abs(turn));
    if (width == 0 || width >= pi) return {.first_run = infinity};
    const double far_run = aside / std::sin(width);
    const double near_run = ahead - far_run * std::cos(width);
    const double far_end = near_end + width;
    if (near_end == 0) return {0, near_run, side * width, far_run, turn - side * far_end};
    return {side * far_end, far_run, -side * width, near_run, 0};
  }

  double turn_weight_;
  bool can_reverse_;
};

}  // namespace kinopath
