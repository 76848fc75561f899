#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <kinopath/core/angles.hpp>
#include <kinopath/geometry/box.hpp>

namespace kinopath {

namespace detail {

/// The pose after moving `travel` metres while turning evenly by `turn` radians. Exact for lines, arcs and spins.
[[nodiscard]] inline Pose advance(const Pose& pose, double travel, double turn) {
  const double chord = travel * sinc(turn / 2);
  const double heading = wrap_angle(pose.heading);
  const double bearing = heading + turn / 2;
  return {pose.x + chord * std::cos(bearing), pose.y + chord * std::sin(bearing), wrap_angle(heading + turn)};
}

}  // namespace detail

/// A straight line or a circular arc: what every path in the plane is made of. It is a `Motion` between poses.
struct Piece {
  Pose start{};
  double curvature = 0;  ///< In 1/m. Positive turns left when going forward, and 0 is a line.
  double travel = 0;     ///< In metres. Negative is driven in reverse.

  [[nodiscard]] double length() const { return std::abs(travel); }

  /// The pose after `distance` metres, which is clamped to the piece.
  [[nodiscard]] Pose at(double distance) const {
    if (distance <= 0 || travel == 0) return start;
    const double moved = std::copysign(std::min(distance, length()), travel);
    return detail::advance(start, moved, curvature * moved);
  }

  [[nodiscard]] Pose end() const { return at(length()); }

  /// The stretch between two distances.
  [[nodiscard]] Piece part(double from, double to) const {
    const double kept = std::max(std::min(to, length()) - std::max(from, 0.0), 0.0);
    return {at(from), curvature, std::copysign(kept, travel)};
  }

  [[nodiscard]] std::array<Piece, 1> pieces() const { return {*this}; }

  friend bool operator==(const Piece&, const Piece&) = default;
};

/// The least box that holds a piece, a curve or a path.
template <class M>
  requires requires(const M& motion) { motion.pieces(); }
[[nodiscard]] Box<2> bounds_of(const M& motion) {
  const auto pieces = motion.pieces();
  Box<2> bounds = Box<2>::around(pieces.front().start.position());
  for (const Piece& piece : pieces) {
    bounds = bounds.including(piece.end().position());
    // An arc reaches farthest where it runs along an axis.
    const double rate = piece.travel < 0 ? -piece.curvature : piece.curvature;
    const double quarters = (rate < 0 ? -piece.start.heading : piece.start.heading) / (pi / 2);
    for (int i = 0; rate != 0 && i < 4; ++i) {
      bounds = bounds.including(piece.at((std::ceil(quarters) - quarters + i) * (pi / 2) / std::abs(rate)).position());
    }
  }
  return bounds;
}

namespace detail {

inline void require_finite(const Piece& piece) {
  require_finite(piece.start, "a piece's start");
  require_finite(piece.curvature, "a piece's curvature");
  require_finite(piece.travel, "a piece's travel");
}

}  // namespace detail
}  // namespace kinopath
