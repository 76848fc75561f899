#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/geometry/body_move.hpp>

namespace kinopath {

/// A move whose curvature changes with no jump. It is the way of a bicycle's rear wheel while the steering angle
/// changes evenly with the distance that the front wheel rolls. At small angles that is a clothoid. At a quarter turn
/// the body turns on the spot, so a spiral can also lead from a line into such a turn.
///
/// With no `sweep` it is the plain move `held`, which may also be a slide.
struct Spiral {
  BodyMove held{};       ///< What the body would do if it held the first steering angle.
  double sweep = 0;      ///< The change of the steering angle, in radians.
  double wheelbase = 1;  ///< Of the bicycle, in metres.

  /// The spiral on which the front wheel rolls `distance` metres, negative in reverse, from one angle to another.
  [[nodiscard]] static Spiral steered(const Pose& start, double distance, double first_angle, double last_angle,
                                      double wheelbase) {
    return {{start, distance * std::cos(first_angle), distance * std::sin(first_angle) / wheelbase},
            last_angle - first_angle,
            wheelbase};
  }

  /// The metres that the front wheel rolls.
  [[nodiscard]] double front_distance() const {
    const double swing = wheelbase * held.turn;
    return std::sqrt(held.travel * held.travel + swing * swing);
  }

  /// The `travel` and the `turn` that the whole spiral would have at the steering angle of a share of it, from 0 to 1.
  [[nodiscard]] BodyMove rates_at(double share) const {
    if (sweep == 0) return held;
    const double cosine = std::cos(share * sweep);
    const double sine = std::sin(share * sweep);
    return {held.start, cosine * held.travel - sine * wheelbase * held.turn,
            cosine * held.turn + sine * held.travel / wheelbase};
  }

  /// The line or arc from the same start that travels and turns as far as a share of the spiral does.
  [[nodiscard]] BodyMove arc_to(double share) const {
    const BodyMove middle = rates_at(share / 2);
    const double scale = share * detail::sinc(share * sweep / 2);
    return {held.start, scale * middle.travel, scale * middle.turn, held.bearing};
  }

  /// The pose after a share of the spiral. Its position is integrated to within 1e-10 of the length.
  [[nodiscard]] Pose after(double share) const {
    if (sweep == 0 || share <= 0) return held.after(share);
    constexpr double radians_in_a_panel = 0.5;
    constexpr double most_panels = 1e4;
    const double radians = share * (std::abs(sweep) + front_distance() / wheelbase);
    const double panels = std::min(std::floor(radians / radians_in_a_panel) + 1, most_panels);
    const double heading = wrap_angle(held.start.heading);
    double east = 0;
    double north = 0;
    const auto add = [&](double place, double weight) {
      const double node = share * place / panels;
      const double travel = weight * rates_at(node).travel * share / panels;
      const double bearing = heading + arc_to(node).turn;
      east += travel * std::cos(bearing);
      north += travel * std::sin(bearing);
    };
    for (int panel = 0; panel < panels; ++panel) {  // The four-point rule of Gauss and Legendre.
      add(panel + 0.06943184420297371, 0.17392742256872693);
      add(panel + 0.33000947820757187, 0.32607257743127307);
      add(panel + 0.66999052179242813, 0.32607257743127307);
      add(panel + 0.93056815579702629, 0.17392742256872693);
    }
    return {held.start.x + east, held.start.y + north, wrap_angle(heading + arc_to(share).turn)};
  }

  [[nodiscard]] Pose end() const { return after(1); }

  /// The stretch between two shares of the spiral.
  [[nodiscard]] Spiral between(double first, double last) const {
    const BodyMove rates = rates_at(first);
    const double share = last - first;
    return {{after(first), share * rates.travel, share * rates.turn, held.bearing}, share * sweep, wheelbase};
  }

  friend bool operator==(const Spiral&, const Spiral&) = default;
};

/// Spirals and plain moves, each starting where the last one ends. `smooth_curvature` makes one, and `time_path` times
/// it.
using SmoothPath = std::vector<Spiral>;

namespace detail {

/// @throws InputError unless the moves are finite.
template <class = void>
[[nodiscard]] SmoothPath as_spirals(const std::vector<BodyMove>& moves) {
  SmoothPath spirals;
  for (const BodyMove& move : moves) {
    require_finite(move);
    spirals.push_back({move});
  }
  return spirals;
}

inline void require_spiral(const Spiral& spiral) {
  require_finite(spiral.held);
  if (!(std::abs(spiral.sweep) <= two_pi)) refuse("a spiral's sweep", "at most one revolution", spiral.sweep);
  require_positive(spiral.wheelbase, "a spiral's wheelbase");
  if (spiral.sweep != 0 && spiral.held.bearing) throw InputError{"a spiral that slides cannot have a sweep"};
}

}  // namespace detail
}  // namespace kinopath
