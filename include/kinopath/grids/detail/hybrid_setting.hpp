#pragma once

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/spaces/detail/place_costs.hpp>

namespace kinopath::detail {

/// A pose at which a search may begin or end, and what it costs to be there.
struct Terminal {
  Pose pose;
  double cost = 0;
};

/// What one run of hybrid A* knows of the robot and the map, beside its drive and its checker.
struct HybridSetting {
  Box<2> bounds;                   ///< Of the reference point.
  double cell_size;                ///< At level 0.
  Point disc_centre{0, 0};         ///< Of the checker's disc, in the body's frame.
  double overhang = 0;             ///< How far the body reaches beyond that disc.
  double weight = 1;               ///< On the heuristic.
  double cost_to_beat = infinity;  ///< With one, it looks only for cheaper ways, and on the two coarsest levels.
  const PlaceCosts* places = nullptr;

  [[nodiscard]] Point disc_at(const Pose& pose) const {
    if (disc_centre.x() == 0 && disc_centre.y() == 0) return pose.position();
    return pose.position() + rotated(disc_centre, unit_vector(pose.heading));
  }
};

}  // namespace kinopath::detail
