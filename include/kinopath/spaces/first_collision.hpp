#pragma once

#include <cmath>
#include <concepts>
#include <optional>

#include <kinopath/spaces/path.hpp>

namespace kinopath {

namespace detail {

/// By bisection: how much of a blocked stretch of some `length` is free. `is_free(from, to)` asks about a part of it.
template <class IsFree>
[[nodiscard]] double free_part(double length, const IsFree& is_free) {
  constexpr double precision = 1e-9;
  double free = 0;
  for (double blocked = length; blocked - free > precision * length;) {
    const double middle = (free + blocked) / 2;
    if (is_free(free, middle)) {
      free = middle;
    } else {
      blocked = middle;
    }
  }
  return free;
}

}  // namespace detail

/// How far along a path it first is not free, or nothing if all of it is. The path is free up to that distance, unless
/// its start is blocked, and collides within a billionth of a motion's length beyond it. A `MoveChecker` is also asked
/// about a `PlanePath`'s turns on the spot.
template <Motion M, class Checker>
[[nodiscard]] std::optional<double> first_collision(const Checker& checker, const Path<M>& path) {
  double before = 0;
  if constexpr (std::same_as<M, Piece> && MoveChecker<Checker>) {
    for (const BodyMove& move : path.moves()) {
      const auto is_free = [&](double from, double to) { return checker.is_free(move.between(from, to)); };
      if (!checker.is_free(move)) return before + std::abs(move.travel) * detail::free_part(1, is_free);
      before += std::abs(move.travel);
    }
  } else {
    for (const M& motion : path.motions()) {
      const auto is_free = [&](double from, double to) { return checker.is_free(motion.part(from, to)); };
      if (!checker.is_free(motion)) return before + detail::free_part(motion.length(), is_free);
      before += motion.length();
    }
  }
  return std::nullopt;
}

}  // namespace kinopath
