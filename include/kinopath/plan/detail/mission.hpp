#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/curves/waypoint.hpp>
#include <kinopath/plan/detail/any_checker.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/smoothing/detail/polish.hpp>
#include <kinopath/spaces/euclidean_space.hpp>

namespace kinopath::detail {

/// One query of the default planner, once the guides have been looked for.
struct Mission {
  std::vector<Waypoint> stops;             ///< The start, the via points and the goal.
  std::vector<std::vector<Point>> guides;  ///< From each stop to the next. Empty where none was found.
  AnyChecker checker;
  Box<2> bounds;
  PathPenalties penalties;
  double scale;        ///< Of the robot, in metres.
  bool is_guide_best;  ///< No holonomic path is shorter than the guide.
  std::uint64_t seed;
};

template <PlaneMotion M>
[[nodiscard]] PlanePath joined(const std::vector<Path<M>>& legs) {
  std::vector<M> motions;
  for (const auto& leg : legs) motions.insert(motions.end(), leg.motions().begin(), leg.motions().end());
  return PlanePath{Path{std::move(motions)}.pieces()};
}

/// The guides themselves where the robot fits along them, and else RRT-Connect.
[[nodiscard]] inline std::optional<PlanePath> plan_holonomic(const Mission& mission, BudgetMeter& meter) {
  const EuclideanSpace plane{mission.bounds};
  std::vector<Path<Segment<2>>> legs;
  for (std::size_t leg = 0; leg < mission.guides.size(); ++leg) {
    if (!mission.guides[leg].empty() && mission.checker.is_free(path_through(plane, mission.guides[leg]))) {
      legs.push_back(path_through(plane, mission.guides[leg]));
      if (mission.is_guide_best) continue;
    } else {
      auto found = rrt_connect(plane, mission.checker, mission.stops[leg].position, mission.stops[leg + 1].position,
                               {.budget = meter.rest(meter.left()), .seed = mission.seed});
      meter.charge(found.statistics.iterations);
      if (!found) return std::nullopt;
      legs.push_back(shortcut(plane, mission.checker, *found, {.budget = meter.rest(2000), .seed = mission.seed}));
    }
    legs.back() =
        Polisher{plane, mission.checker, mission.penalties, mission.scale, mission.seed}.polish(legs.back(), meter);
  }
  return joined(legs);
}

}  // namespace kinopath::detail
