#pragma once

#include <cstdint>
#include <optional>

#include <kinopath/geometry/polygon.hpp>

namespace kinopath {

/// How a robot's wheels let it move.
enum class Drive : std::uint8_t {
  /// A car if it has a `turn_radius`. If not, it is holonomic: it moves any way, never turns, and ignores headings.
  car_or_holonomic,
  differential,          ///< Rolls on lines and arcs of any radius, and turns on the spot. It prefers to go forward.
  forward_differential,  ///< The same, and it never reverses.
  omnidirectional,       ///< Slides in any direction while it turns.
};

/// A robot in the plane: its shape, and how it moves.
struct Robot {
  double radius = 0;         ///< Of a round robot. With a footprint, it is a padding round that.
  double turn_radius = 0;    ///< Of a car.
  bool can_reverse = false;  ///< Of a car.
  Ring footprint{};  ///< A simple polygon in its own frame, with +x ahead. A holonomic robot keeps it at heading 0.
  Drive drive = Drive::car_or_holonomic;

  /// The extra metres that each metre in reverse costs. The default is 0 for a car, and 1 for a differential drive.
  std::optional<double> reverse_cost{};

  /// The extra metres that each change of gear costs, so that no smaller gain buys one. The default is 0.1.
  std::optional<double> cusp_cost{};

  /// Whether it has a heading to meet at the ends of a path.
  [[nodiscard]] bool has_heading() const { return turn_radius > 0 || drive != Drive::car_or_holonomic; }
};

}  // namespace kinopath
