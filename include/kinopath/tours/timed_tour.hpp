#pragma once

// Missions by time: tours on a map whose objective and budget are the duration of the drive, as `time_path` gives it.
// That counts speeding up, slowing for bends, and turning on the spot, so the shortest tour need not be the fastest.
//
// Both functions are as `tour_on_map` and `orienteering_on_map` in all else, and also throw InputError unless the
// limits are positive, and the robot starts at rest. No tour is proved the fastest.

#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/map_tour.hpp>

namespace kinopath {

/// A tour, its path, and the trajectory that drives that from rest to rest.
struct TimedTour : DrivenTour {
  Trajectory trajectory;
};

namespace detail {

template <class = void>
[[nodiscard]] Result<TimedTour> solve_by_time(const LegPlanner& planner, const std::vector<Point>& targets,
                                              std::span<const double> rewards, double max_duration,
                                              const TimingOptions& limits, const MapTourOptions& options) {
  require_limits(limits);
  if (limits.start_speed != 0) refuse("start_speed", "0 for a tour", limits.start_speed);
  const PathMeasure<> measure{limits};
  constexpr double rounding = 1e-15;  // Of the product, so that no duration is over.
  const double max_length = max_duration * limits.max_speed * (1 - rounding);
  Result<DrivenTour> found = MapTourSearch{planner, targets, options, rewards, max_length, measure}.solve();
  if (!found) return {.status = found.status, .statistics = found.statistics};
  DrivenTour& tour = *found.value;
  tour.length = tour.path.length();
  Trajectory trajectory = time_path(tour.path, limits);
  return {Status::solved, TimedTour{std::move(tour), std::move(trajectory)}, found.certified, found.statistics};
}

}  // namespace detail

/// A path that visits every target in very little time.
template <class = void>
[[nodiscard]] Result<TimedTour> fastest_tour(const LegPlanner& planner, const std::vector<Point>& targets,
                                             const TimingOptions& limits, const MapTourOptions& options = {}) {
  return detail::solve_by_time(planner, targets, {}, infinity, limits, options);
}

/// A path that collects much reward, and takes no more than `max_duration` to drive. It is `no_path` if even the top
/// speed along the straight line between the ends takes longer.
template <class = void>
[[nodiscard]] Result<TimedTour> orienteering_in_time(const LegPlanner& planner, const std::vector<Point>& targets,
                                                     std::span<const double> rewards, double max_duration,
                                                     const TimingOptions& limits, const MapTourOptions& options = {}) {
  detail::require_rewards(rewards, targets.size(), detail::require_non_negative(max_duration, "max_duration"));
  return detail::solve_by_time(planner, targets, rewards, max_duration, limits, options);
}

}  // namespace kinopath
