#pragma once

#include <cmath>
#include <optional>

#include <kinopath/geometry/piece.hpp>

namespace kinopath {

/// One move of a robot's body in the plane, at steady rates. The body turns evenly by `turn` while its reference point
/// covers `travel`. It rolls along its heading, on a line or an arc, unless it has a `bearing` to slide along. With no
/// travel, it turns on the spot.
struct BodyMove {
  Pose start{};
  double travel = 0;                ///< In metres. Negative rolls in reverse.
  double turn = 0;                  ///< In radians, counter-clockwise.
  std::optional<double> bearing{};  ///< Of the straight line along which it slides, counter-clockwise from +x.

  /// The move that rolls along a piece.
  [[nodiscard]] static BodyMove along(const Piece& piece) {
    return {piece.start, piece.travel, piece.curvature * piece.travel};
  }

  /// The move that slides straight from one pose to another, and turns the shorter way round.
  [[nodiscard]] static BodyMove sliding(const Pose& from, const Pose& to) {
    const double east = to.x - from.x;
    const double north = to.y - from.y;
    const double turn = wrap_angle(to.heading - from.heading);
    if (east == 0 && north == 0) return {from, 0, turn};
    return {from, std::sqrt(east * east + north * north), turn, std::atan2(north, east)};
  }

  /// The pose after a share of the move, from 0 to 1.
  [[nodiscard]] Pose after(double share) const {
    if (share <= 0) return start;
    const double heading = wrap_angle(wrap_angle(start.heading) + share * turn);
    if (travel == 0) return {start.x, start.y, heading};
    if (!bearing) return detail::advance(start, share * travel, share * turn);
    return {start.x + share * travel * std::cos(*bearing), start.y + share * travel * std::sin(*bearing), heading};
  }

  [[nodiscard]] Pose end() const { return after(1); }

  /// The stretch between two shares of the move.
  [[nodiscard]] BodyMove between(double first, double last) const {
    return {after(first), (last - first) * travel, (last - first) * turn, bearing};
  }

  /// The line or arc that the reference point follows.
  [[nodiscard]] Piece track() const {
    if (travel == 0) return {start, 0, 0};
    if (bearing) return {{start.x, start.y, *bearing}, 0, travel};
    return {start, turn / travel, travel};
  }

  friend bool operator==(const BodyMove&, const BodyMove&) = default;
};

namespace detail {

inline void require_finite(const BodyMove& move) {
  require_finite(move.start, "a move's start");
  require_finite(move.travel, "a move's travel");
  require_finite(move.turn, "a move's turn");
  require_finite(move.bearing.value_or(0), "a move's bearing");
}

}  // namespace detail
}  // namespace kinopath
