#pragma once

#include <array>
#include <cmath>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/geometry/piece.hpp>
#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// The straight line between two points. It is a `Motion` between them.
template <int Dimension>
struct Segment {
  Vector<Dimension> from;
  Vector<Dimension> to;

  [[nodiscard]] double length() const { return (to - from).norm(); }

  /// The point after `distance`, which is clamped to the segment. The ends are exact.
  [[nodiscard]] Vector<Dimension> at(double distance) const {
    const double whole = length();
    if (distance >= whole) return to;
    if (distance <= 0) return from;
    return from + (distance / whole) * (to - from);
  }

  /// The stretch between two distances.
  [[nodiscard]] Segment part(double first, double last) const { return {at(first), at(last)}; }

  /// The segment as a piece that heads along it.
  [[nodiscard]] std::array<Piece, 1> pieces() const
    requires(Dimension == 2)
  {
    const double heading = detail::angle_of<detail::Lanes<1>>({to.x() - from.x(), to.y() - from.y()})[0];
    return {Piece{{from.x(), from.y(), heading}, 0, length()}};
  }
};

}  // namespace kinopath
