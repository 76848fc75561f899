#pragma once

// Continuous collision checking for two discs that move along straight lines, each at one speed. Their offset is linear
// in time, so they overlap if the segment that it sweeps comes nearer to the origin than a diameter.
//
// Doubles decide unless the discs almost touch, and exact arithmetic (Shewchuk, 1997) decides the rest, as it must
// where robots of diameter 1 pass on a unit lattice. The answer is exact if the diameter and each coordinate that is
// not 0 are between 1e-50 and 1e50 in size. Beyond that products could leave the range of a double, and discs that
// come within `rounding_share` of the largest coordinate of touching count as overlapping, as all do beyond 1e150.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <kinopath/geometry/detail/expansion.hpp>
#include <kinopath/geometry/pose.hpp>

namespace kinopath::detail::mapf {

/// The part from tick `begin` to tick `end` of a move that takes `ticks`.
struct MovePart {
  Point from;
  Point to;
  std::uint32_t ticks = 1;
  std::uint32_t begin = 0;
  std::uint32_t end = 1;

  [[nodiscard]] Point at(std::uint32_t tick) const { return from + static_cast<double>(tick) / ticks * (to - from); }
  [[nodiscard]] double largest_coordinate() const {
    return std::max(std::max(std::abs(from.x()), std::abs(from.y())), std::max(std::abs(to.x()), std::abs(to.y())));
  }
};

[[nodiscard]] inline bool is_in_exact_range(const MovePart& a, const MovePart& b, double diameter) {
  constexpr double least = 1e-50;
  constexpr double most = 1e50;
  bool is_in_range = true;
  for (const double value :
       {diameter, a.from.x(), a.from.y(), a.to.x(), a.to.y(), b.from.x(), b.from.y(), b.to.x(), b.to.y()}) {
    is_in_range = is_in_range && (value == 0 || (least <= std::abs(value) && std::abs(value) <= most));
  }
  return is_in_range;
}

/// Every length is multiplied by the ticks of both moves, so that nothing is divided.
[[nodiscard]] inline bool discs_overlap_exactly(const MovePart& a, const MovePart& b, double diameter) {
  using Vector = std::array<Expansion, 2>;
  const auto coordinate = [](const MovePart& move, std::uint32_t tick, int axis) {
    return Expansion{move.from[axis]} * (move.ticks - tick) + Expansion{move.to[axis]} * tick;
  };
  const auto offset = [&](std::uint32_t a_tick, std::uint32_t b_tick) {
    return Vector{coordinate(a, a_tick, 0) * b.ticks - coordinate(b, b_tick, 0) * a.ticks,
                  coordinate(a, a_tick, 1) * b.ticks - coordinate(b, b_tick, 1) * a.ticks};
  };
  const auto dot = [](const Vector& u, const Vector& v) { return u[0] * v[0] + u[1] * v[1]; };

  const Vector first = offset(a.begin, b.begin);
  const Vector last = offset(a.end, b.end);
  const Expansion reach = Expansion{diameter} * a.ticks * b.ticks;
  const Expansion reach_squared = reach * reach;
  if ((dot(first, first) - reach_squared).sign() < 0 || (dot(last, last) - reach_squared).sign() < 0) return true;

  const Vector change{last[0] - first[0], last[1] - first[1]};
  const bool is_nearest_between = dot(first, change).sign() < 0 && dot(last, change).sign() > 0;
  if (!is_nearest_between) return false;
  const Expansion cross = first[0] * last[1] - first[1] * last[0];
  return (cross * cross - reach_squared * dot(change, change)).sign() < 0;
}

/// Whether the centres come nearer than `diameter`, on parts that take the same time.
[[nodiscard]] inline bool discs_overlap(const MovePart& a, const MovePart& b, double diameter) {
  constexpr double rounding_share = 1e-13;  // `gap` errs by under 200 roundings of the largest coordinate: 2.3e-14.
  constexpr double underflow = 1e-150;      // Squares of lengths below this are lost.
  const Point offset = a.at(a.begin) - b.at(b.begin);
  const Point change = a.at(a.end) - b.at(b.end) - offset;
  double nearest = 0;  // As a share of the time.
  if (change.squaredNorm() > 0) nearest = std::clamp(-offset.dot(change) / change.squaredNorm(), 0.0, 1.0);
  const double gap = (offset + nearest * change).norm();

  const double size = std::max(a.largest_coordinate(), b.largest_coordinate());
  const double error = rounding_share * size + underflow;
  if (size > 1 / underflow) return true;  // Squares may overflow.
  if (gap > diameter + error) return false;
  if (gap < diameter - error || !is_in_exact_range(a, b, diameter)) return true;
  return discs_overlap_exactly(a, b, diameter);
}

}  // namespace kinopath::detail::mapf
