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
#include <limits>
#include <optional>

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

inline constexpr int unknown_sign = 2;

/// A number that one double holds exactly, or NaN once an operation has had to round. On a lattice of round numbers
/// none has to, and it is many times quicker than an `Expansion`.
struct UnroundedDouble {
  double value;

  UnroundedDouble(double exact) : value{exact} {}

  [[nodiscard]] int sign() const {
    if (std::isnan(value)) return unknown_sign;
    return static_cast<int>(value > 0) - static_cast<int>(value < 0);
  }

  friend UnroundedDouble operator+(UnroundedDouble a, UnroundedDouble b) {
    const double sum = a.value + b.value;
    return kept_if(sum - a.value == b.value && sum - b.value == a.value, sum);
  }

  friend UnroundedDouble operator-(UnroundedDouble a, UnroundedDouble b) { return a + UnroundedDouble{-b.value}; }

  friend UnroundedDouble operator*(UnroundedDouble a, UnroundedDouble b) {
    const volatile double product = a.value * b.value;  // So that no compiler fuses it into a sum.
    return kept_if(std::fma(a.value, b.value, -product) == 0, product);
  }

 private:
  [[nodiscard]] static UnroundedDouble kept_if(bool is_exact, double result) {
    return is_exact ? result : std::numeric_limits<double>::quiet_NaN();
  }
};

/// Every length is multiplied by the ticks of both moves, so that nothing is divided. Nothing if `Number` gives up.
template <class Number>
[[nodiscard]] std::optional<bool> discs_overlap_exactly(const MovePart& a, const MovePart& b, double diameter) {
  using Vector = std::array<Number, 2>;
  const auto coordinate = [](const MovePart& move, std::uint32_t tick, int axis) {
    return Number{move.from[axis]} * (move.ticks - tick) + Number{move.to[axis]} * tick;
  };
  const auto offset = [&](std::uint32_t a_tick, std::uint32_t b_tick) {
    return Vector{coordinate(a, a_tick, 0) * b.ticks - coordinate(b, b_tick, 0) * a.ticks,
                  coordinate(a, a_tick, 1) * b.ticks - coordinate(b, b_tick, 1) * a.ticks};
  };
  const auto dot = [](const Vector& u, const Vector& v) { return u[0] * v[0] + u[1] * v[1]; };

  const Vector first = offset(a.begin, b.begin);
  const Vector last = offset(a.end, b.end);
  const Number reach = Number{diameter} * a.ticks * b.ticks;
  const Number reach_squared = reach * reach;
  const int first_gap = (dot(first, first) - reach_squared).sign();
  const int last_gap = (dot(last, last) - reach_squared).sign();
  if (first_gap == unknown_sign || last_gap == unknown_sign) return std::nullopt;
  if (first_gap < 0 || last_gap < 0) return true;

  const Vector change{last[0] - first[0], last[1] - first[1]};
  const int first_parting = dot(first, change).sign();
  const int last_parting = dot(last, change).sign();
  if (first_parting == unknown_sign || last_parting == unknown_sign) return std::nullopt;
  if (first_parting >= 0 || last_parting <= 0) return false;

  const Number cross = first[0] * last[1] - first[1] * last[0];
  const int least_gap = (cross * cross - reach_squared * dot(change, change)).sign();
  if (least_gap == unknown_sign) return std::nullopt;
  return least_gap < 0;
}

/// Whether the centres come nearer than `diameter`, on parts that take the same time.
template <class = void>
[[nodiscard]] bool discs_overlap(const MovePart& a, const MovePart& b, double diameter) {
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
  if (const auto answer = discs_overlap_exactly<UnroundedDouble>(a, b, diameter)) return *answer;
  return discs_overlap_exactly<Expansion>(a, b, diameter).value_or(true);
}

}  // namespace kinopath::detail::mapf
