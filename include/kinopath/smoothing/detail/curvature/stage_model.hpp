#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <kinopath/smoothing/detail/curvature/knots.hpp>
#include <kinopath/smoothing/detail/curvature/staged_qp.hpp>

namespace kinopath::detail {

/// The motion from one knot to the next, linearised. The unknowns are the changes of the knot's pose, angle and speed,
/// and as controls those of the next angle, the next speed, and the time between.
template <class = void>
struct StageModel {
  enum Unknown : std::size_t { x, y, heading, angle, speed, next_angle, next_speed, time };
  using Qp = StagedQp<next_angle, time + 1 - next_angle>;
  using Term = Qp::Term;

  /// The steering angle and the speed of the front wheel at one end of the stage.
  struct Wheel {
    Term angle;
    Term speed;
    Term cosine = cos(angle);
    Term sine = sin(angle);

    /// The speed of the reference point.
    [[nodiscard]] Term travel_rate() const { return speed * cosine; }
    /// The turn rate times the wheelbase.
    [[nodiscard]] Term swing_rate() const { return speed * sine; }
  };

  Wheel first;
  Wheel last;
  Term duration;
  Term distance;             ///< Of the front wheel.
  std::array<Term, 3> from;  ///< x, y and heading.
  std::array<Term, 3> to;    ///< Where the spiral ends. That is the next knot only once the optimiser has converged.

  StageModel(const Knot& knot, const Knot& next, const Bicycle& bicycle)
      : first{Term::unknown(angle, knot.angle), Term::unknown(speed, knot.speed)},
        last{Term::unknown(next_angle, next.angle), Term::unknown(next_speed, next.speed)},
        duration{Term::unknown(time, duration_of(knot, next, bicycle))},
        distance{knot.gear == 0 ? Term{} : 0.5 * (first.speed + last.speed) * duration},
        from{Term::unknown(x, knot.pose.x), Term::unknown(y, knot.pose.y), Term::unknown(heading, knot.pose.heading)},
        to{from} {
    if (knot.gear != 0) roll(knot, next, bicycle.wheelbase);
  }

  [[nodiscard]] static double duration_of(const Knot& knot, const Knot& next, const Bicycle& bicycle) {
    if (knot.gear == 0) return std::abs(next.angle - knot.angle) / bicycle.steering_rate;
    return 2 * knot.distance / (knot.speed + next.speed);
  }

  /// The changes of the next knot's states.
  [[nodiscard]] std::array<Term, next_angle> changes_of(const Knot& next) const {
    return {to[x] - Term{next.pose.x}, to[y] - Term{next.pose.y}, to[heading] - Term{next.pose.heading},
            last.angle.change(), last.speed.change()};
  }

  /// Changes a knot by values of the unknowns. The distance follows its linear model, so that the shape does, and the
  /// time takes up the error.
  static void apply(const Qp::Values& step, double speed_of_next, double max_angle, Knot& knot) {
    constexpr double least_share = 0.1;  // A bound may have given way, but speeds and distances must stay positive.
    if (knot.gear != 0) {
      const double mean_speed = (knot.speed + speed_of_next) / 2;
      const double change = mean_speed * step[time] + knot.distance / mean_speed * (step[speed] + step[next_speed]) / 2;
      knot.distance = std::max(knot.distance + change, least_share * knot.distance);
    }
    if (!knot.pins.position) knot.pose.x += step[x];
    if (!knot.pins.position) knot.pose.y += step[y];
    if (!knot.pins.heading) knot.pose.heading += step[heading];
    if (!knot.pins.angle) knot.angle = std::clamp(knot.angle + step[angle], -max_angle, max_angle);
    if (!knot.pins.speed) knot.speed = std::max(knot.speed + step[speed], least_share * knot.speed);
  }

 private:
  /// The slopes come from Simpson's rule, and the values from the spiral itself.
  void roll(const Knot& knot, const Knot& next, double wheelbase) {
    const Term way = knot.gear * distance;
    const Wheel middle{0.5 * (first.angle + last.angle), {}};
    const Term halfway = from[heading] + 1 / (24 * wheelbase) * way * (5 * first.sine + 8 * middle.sine - last.sine);
    to[heading] = from[heading] + 1 / (6 * wheelbase) * way * (first.sine + 4 * middle.sine + last.sine);
    const Term east =
        first.cosine * cos(from[heading]) + 4 * middle.cosine * cos(halfway) + last.cosine * cos(to[heading]);
    const Term north =
        first.cosine * sin(from[heading]) + 4 * middle.cosine * sin(halfway) + last.cosine * sin(to[heading]);
    to[x] = from[x] + 1.0 / 6 * way * east;
    to[y] = from[y] + 1.0 / 6 * way * north;

    const Spiral spiral = Spiral::steered(knot.pose, knot.gear * knot.distance, knot.angle, next.angle, wheelbase);
    const Pose end = spiral.end();
    to[x].value = end.x;
    to[y].value = end.y;
    to[heading].value = knot.pose.heading + spiral.arc_to(1).turn;
  }
};

}  // namespace kinopath::detail
