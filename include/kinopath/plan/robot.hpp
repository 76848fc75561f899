#pragma once

#include <kinopath/geometry/polygon.hpp>

namespace kinopath {

/// A robot in the plane: its shape, and how it moves.
struct Robot {
  double radius = 0;         ///< Of a round robot. With a footprint, it is a padding round that.
  double turn_radius = 0;    ///< Of a car. 0 is a holonomic robot, which moves any way and ignores headings.
  bool can_reverse = false;  ///< Of a car.
  Ring footprint{};  ///< A simple polygon in its own frame, with +x ahead. A holonomic robot keeps it at heading 0.
};

}  // namespace kinopath
