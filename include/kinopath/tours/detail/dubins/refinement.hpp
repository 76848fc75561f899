#pragma once

// From poses that were chosen among a few to the best ones nearby, for a fixed order: the Dubins touring problem.
// Both functions are iterative dynamic programming, in windows that shrink about the best poses so far (Frego and
// others, 2020). Those poses are always among the choices, so neither lengthens the path, and both leave what they have
// if the budget is spent. There is a region for each pose, which stays within it.

#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/curves/multipoint.hpp>
#include <kinopath/tours/detail/dubins/vehicle_model.hpp>

namespace kinopath::detail {

/// For a forward car that must pass through the points themselves.
template <class = void>
void refine_headings(std::vector<Pose>& poses, const std::vector<TargetRegion>& regions, double turn_radius,
                     const TourEnds& ends, BudgetMeter& meter) {
  constexpr HeadingSchedule schedule{.refinements = 20};
  if (meter.is_spent()) return;
  std::vector<Waypoint> points;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    points.emplace_back(poses[i].position(), regions[i].headings);
    points.back().guess = poses[i].heading;
  }
  const auto legs = multipoint_dubins(points, turn_radius,
                                      {.budget = meter.rest(), .is_closed = ends.is_closed, .schedule = schedule});
  if (!legs) return;
  for (std::size_t i = 0; i < legs->size(); ++i) poses[i] = (*legs)[i].at(0);
  if (!ends.is_closed) poses.back() = legs->back().at(infinity);
}

/// A random pose of the region near `pose`. The window is in units of the reach to the side. It is twice as wide ahead,
/// where a move changes the length least, and in radians.
[[nodiscard]] inline Pose draw_pose_near(const Pose& pose, const Frame& frame, const TargetRegion& region,
                                         double window, Random& random) {
  const double spread = window * random.uniform();
  const double ahead = 2 * random.uniform(-spread, spread);
  const double aside = random.uniform(-spread, spread);
  const double turn = 2 * random.uniform(-spread, spread);
  Point offset = frame.to_world({ahead, aside}) - region.centre;
  if (offset.norm() > region.reach) offset *= region.reach / offset.norm();
  return pose_at(region.centre + offset, nearest_allowed_heading(region.headings, wrap_angle(pose.heading + turn)));
}

/// For any vehicle and regions. The poses of each round are drawn at random, since a grid of three dimensions is dear.
template <class = void>
void refine_poses(std::vector<Pose>& poses, const std::vector<TargetRegion>& regions, const VehicleModel<>& vehicle,
                  const TourEnds& ends, Random& random, BudgetMeter& meter) {
  constexpr std::size_t poses_per_visit = 24;  // A round's time grows with the square of this.
  constexpr int exploring_rounds = 36;         // The window shrinks slowly until the valley is chosen...
  constexpr double exploring_shrink = 0.88;
  constexpr int converging_rounds = 9;  // ...and then fast, to its floor.
  constexpr double converging_shrink = 0.6;
  constexpr double first_window = 0.5;

  PoseLayers layers(poses.size());
  double window = first_window;
  for (int round = 0; round < exploring_rounds + converging_rounds && !meter.is_spent(); ++round) {
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const Frame frame{poses[i], regions[i].reach};
      layers[i] = {poses[i]};
      while (layers[i].size() < poses_per_visit)
        layers[i].push_back(draw_pose_near(poses[i], frame, regions[i], window, random));
    }
    auto best = ends.is_closed ? vehicle.best_lap_of(layers, random.index(poses.size()), meter)
                               : vehicle.best_of(layers, meter);
    if (!best) return;
    poses = std::move(*best);
    window *= round < exploring_rounds ? exploring_shrink : converging_shrink;
  }
}

}  // namespace kinopath::detail
