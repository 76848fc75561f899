#pragma once

// Collision checkers made from a function of one state.

#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>

#include <kinopath/spaces/concepts.hpp>

namespace kinopath {

/// What is known of a user's clearance function.
struct ClearanceOptions {
  double rate = 1;       ///< The most that the clearance can change along one unit of a motion's length.
  double margin = 1e-4;  ///< A state with no more clearance than this counts as blocked. It bounds the work.
};

/// Proves motions free from `clearance(state)`, the distance to the nearest obstacle or any lower bound on it.
/// It steps along a motion by as much as the clearance guarantees (conservative advancement), so every state on a free
/// motion has at least half the margin. Every motion that keeps more than the margin is free, unless its length times
/// the rate is over 1e14 margins: there a step can be lost in rounding, and the motion then counts as blocked. So does
/// a clearance that is not a number. The function's own error, and that of the motion's `at`, must be under half the
/// margin.
template <class Function>
class ClearanceChecker {
 public:
  /// @throws InputError unless the rate and the margin are positive.
  explicit ClearanceChecker(Function clearance, const ClearanceOptions& options = {})
      : clearance_{std::move(clearance)},
        rate_{detail::require_positive(options.rate, "rate")},
        margin_{detail::require_positive(options.margin, "margin")} {}

  template <class State>
    requires(!Motion<State>)
  [[nodiscard]] bool is_free(const State& state) const {
    return clearance_(state) > margin_;
  }

  /// The function's own value, which gives hybrid A* its obstacle heuristic.
  template <class State>
    requires std::invocable<const Function&, const State&>
  [[nodiscard]] double clearance(const State& state) const {
    return clearance_(state);
  }

  template <Motion M>
  [[nodiscard]] bool is_free(const M& motion) const {
    const double length = detail::require_non_negative(motion.length(), "the length of a motion");
    for (double distance = 0; distance < length;) {
      const double clearance = clearance_(motion.at(distance));
      const double safe_step = (clearance - margin_ / 2) / rate_;
      const double next = (distance + safe_step) * round_down;
      if (!(clearance > margin_ && next > distance)) return false;
      distance = next;
    }
    return is_free(motion.at(length));
  }

 private:
  // A step takes four operations, each of which may round up by half an epsilon. This takes off twice as much.
  static constexpr double round_down = 1 - 4 * std::numeric_limits<double>::epsilon();

  Function clearance_;
  double rate_;
  double margin_;
};

/// Tests `is_free(state)` at most `step` apart along a motion. That proves nothing about the states in between, so the
/// results that it gives are not `certified`.
template <class Function>
class SampledChecker {
 public:
  static constexpr bool is_certified = false;

  /// @throws InputError unless the step is positive.
  SampledChecker(Function is_free, double step)
      : is_free_{std::move(is_free)}, step_{detail::require_positive(step, "step")} {}

  template <class State>
    requires(!Motion<State>)
  [[nodiscard]] bool is_free(const State& state) const {
    return is_free_(state);
  }

  /// @throws InputError if the motion is over a billion steps long.
  template <Motion M>
  [[nodiscard]] bool is_free(const M& motion) const {
    constexpr double max_steps = 1e9;
    const double length = motion.length();
    const double steps = std::ceil(length / step_);
    if (!(steps <= max_steps)) detail::refuse("the number of steps along a motion", "at most 1e9", steps);
    detail::require_non_negative(length, "the length of a motion");
    if (!is_free_(motion.at(length)) || !is_free_(motion.at(0.0))) return false;
    // Coarse to fine, which meets an obstacle sooner than going from end to end.
    const auto count = static_cast<std::uint64_t>(steps);
    for (std::uint64_t stride = std::bit_floor(count); stride > 0; stride /= 2) {
      for (std::uint64_t i = stride; i < count; i += 2 * stride) {
        if (!is_free_(motion.at(length * static_cast<double>(i) / steps))) return false;
      }
    }
    return true;
  }

 private:
  Function is_free_;
  double step_;
};

}  // namespace kinopath
