#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <kinopath/control/timing.hpp>

namespace kinopath::detail {

/// What a tour on a map keeps short: its length, or the time that it takes to drive. A time is given as the metres that
/// the top speed covers in it, so that no path measures less than its length, and every bound on lengths still holds.
template <class = void>
struct PathMeasure {
  std::optional<TimingOptions> timing{};

  [[nodiscard]] bool is_time() const { return timing.has_value(); }

  [[nodiscard]] double of(const PlanePath& path) const {
    return timing ? timing->max_speed * time_path(path, *timing).duration() : path.length();
  }

  /// Of a path of at least this length: that of a straight run from rest to rest.
  [[nodiscard]] double least_for(double length) const {
    if (!timing) return length;
    const double to_start_and_stop = timing->max_speed * timing->max_speed / timing->max_acceleration;
    return length >= to_start_and_stop ? length + to_start_and_stop : 2 * std::sqrt(length * to_start_and_stop);
  }
};

}  // namespace kinopath::detail
