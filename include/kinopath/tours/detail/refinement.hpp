#pragma once

// From poses that were chosen among a few to the best ones nearby. Neither function lengthens the path, and both leave
// what they have if the budget is spent.

#include <cstddef>
#include <vector>

#include <kinopath/curves/multipoint.hpp>
#include <kinopath/tours/detail/pose_legs.hpp>

namespace kinopath::detail {

/// For a forward car that must pass through the points themselves. Where they are dense, few headings avoid a loop, so
/// one round of very many comes first.
inline void refine_headings(std::vector<Pose>& poses, double turn_radius, bool is_closed, BudgetMeter& meter) {
  for (const HeadingSchedule& schedule : {HeadingSchedule{.count = 64, .refinements = 0}, {.refinements = 20}}) {
    if (meter.is_spent()) return;
    std::vector<Waypoint> points;
    for (const Pose& pose : poses) points.emplace_back(pose.position()).guess = pose.heading;
    const auto legs =
        multipoint_dubins(points, turn_radius, {.budget = meter.rest(), .is_closed = is_closed, .schedule = schedule});
    if (!legs) return;
    for (std::size_t i = 0; i < legs->size(); ++i) poses[i] = (*legs)[i].at(0);
    if (!is_closed) poses.back() = legs->back().at(infinity);
  }
}

/// For any vehicle and discs, of which there is one for each pose. Each round draws poses from a window about the best,
/// and picks among them by dynamic programming.
inline void refine_poses(std::vector<Pose>& poses, const std::vector<Disc>& discs, const VehicleModel& vehicle,
                         bool is_closed, Random& random, BudgetMeter& meter) {
  std::vector<std::vector<Pose>> layers(poses.size());
  double window = 0.5;
  for (int round = 0; round < 45 && !meter.is_spent(); ++round) {
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const auto& [centre, reach] = discs[i];
      const Frame frame{poses[i], reach};
      for (layers[i] = {poses[i]}; layers[i].size() < 24;) {
        const double spread = window * random.uniform();
        const double ahead = random.uniform(-spread, spread);
        Point offset = frame.to_world({2 * ahead, random.uniform(-spread, spread)}) - centre;
        if (offset.norm() > reach) offset *= reach / offset.norm();
        layers[i].push_back(
            pose_at(centre + offset, wrap_angle(poses[i].heading + 2 * random.uniform(-spread, spread))));
      }
    }
    auto best =
        is_closed ? vehicle.best_lap_of(layers, random.index(poses.size()), meter) : vehicle.best_of(layers, meter);
    if (!best) return;
    poses = std::move(*best);
    window *= round < 36 ? 0.88 : 0.6;  // By then the valley is chosen.
  }
}

}  // namespace kinopath::detail
