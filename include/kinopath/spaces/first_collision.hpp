#pragma once

#include <optional>

#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// How far along a path it first is not free, or nothing if all of it is. The path is free up to that distance, unless
/// its start is blocked, and collides within a billionth of a motion's length beyond it.
template <Motion M, class Checker>
[[nodiscard]] std::optional<double> first_collision(const Checker& checker, const Path<M>& path) {
  double before = 0;
  for (const M& motion : path.motions()) {
    if (checker.is_free(motion)) {
      before += motion.length();
      continue;
    }
    double free = 0;
    for (double blocked = motion.length(); blocked - free > 1e-9 * motion.length();) {
      const double middle = (free + blocked) / 2;
      (checker.is_free(motion.part(free, middle)) ? free : blocked) = middle;
    }
    return before + free;
  }
  return std::nullopt;
}

}  // namespace kinopath
