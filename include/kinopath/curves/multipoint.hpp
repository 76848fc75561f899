#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/curves/detail/heading_search.hpp>
#include <kinopath/curves/dubins.hpp>
#include <kinopath/curves/heading_schedule.hpp>

namespace kinopath {

/// For `multipoint_dubins`.
struct MultipointOptions {
  Budget budget{};         ///< An iteration is one round of the schedule. The default is all of them.
  bool is_closed = false;  ///< Adds a leg back to the first point, where the curve has one heading.
  HeadingSchedule schedule{};
  int threads = 1;

  /// Rules legs out, such as those that hit obstacles. It is called on the caller's thread, and only for legs of curves
  /// that would be the shortest. A leg between two poses is always the shortest one.
  std::function<bool(const DubinsCurve&)> is_leg_allowed{};
};

namespace detail {

template <class = void>
void require_multipoint(std::span<const Waypoint> points, double turn_radius, const MultipointOptions& options) {
  require_positive(turn_radius, "turn_radius");
  require_threads(options.threads);
  const HeadingSchedule& schedule = options.schedule;
  constexpr int max_headings = 4096;  // A leg's table then takes 134 MB.
  if (schedule.count < 2 || schedule.count > max_headings) refuse("schedule.count", "from 2 to 4096", schedule.count);
  require_non_negative(schedule.refinements, "schedule.refinements");
  if (!(schedule.shrink > 0 && schedule.shrink < 1)) refuse("schedule.shrink", "between 0 and 1", schedule.shrink);
  if (points.size() < 2)
    throw InputError{"a curve needs at least two points, but has " + std::to_string(points.size())};
  for (std::size_t i = 0; i < points.size(); ++i) {
    require_waypoint(points[i], [&] { return "point " + std::to_string(i); });
    const Pose place{points[i].position.x(), points[i].position.y(), 0};
    if (2 * points[i].position.lpNorm<1>() >= farthest_in_radii * turn_radius)
      refuse_problem(place, place, turn_radius);
  }
}

}  // namespace detail

/// The shortest curve that a forward car can drive through the points in order, as one curve for each leg.
///
/// The method is iterative dynamic programming over headings (Frego and others, 2020). Its time and memory grow
/// linearly with the points. Each round is exact over its own headings, but no schedule proves the result shortest over
/// all. The status is `budget_exhausted` if no round was finished, or if the first had no curve with every leg allowed.
/// @throws InputError, naming the point from 0, if there are fewer than two, a value is not finite or a range is empty.
template <class = void>
[[nodiscard]] Result<std::vector<DubinsCurve>> multipoint_dubins(std::span<const Waypoint> points, double turn_radius,
                                                                 const MultipointOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  detail::require_multipoint(points, turn_radius, options);
  detail::HeadingSearch<>::LegTest is_allowed;
  if (options.is_leg_allowed) {
    is_allowed = [&](const Pose& from, const Pose& to) {
      return options.is_leg_allowed(shortest_dubins(from, to, turn_radius));
    };
  }
  const auto ends = options.is_closed ? detail::CurveEnds::closed : detail::CurveEnds::open;
  detail::HeadingCandidates<> candidates{points, turn_radius, ends, options.schedule, meter};
  if (meter.was_spent()) return {.status = meter.reason(), .statistics = meter.statistics(0)};
  detail::HeadingSearch<> search{points, turn_radius, ends, options.threads, std::move(is_allowed)};

  std::vector<double> best;
  double length = infinity;
  double half_window = pi;
  for (int round = 0; round <= options.schedule.refinements && meter.next(length); ++round) {
    const auto found = search.solve(candidates.lists(best, half_window, options.threads, meter), meter);
    if (!found) break;
    // A gain within rounding is none: it would only bend a straight run very slightly.
    constexpr double rounding = 1e-15;
    if (*found < length * (1 - rounding)) {
      length = *found;
      best = search.headings();
    }
    half_window *= options.schedule.shrink;
  }
  if (best.empty()) return {.status = meter.reason(), .statistics = meter.statistics(0)};

  const auto pose = [&](std::size_t i) { return Pose{points[i].position.x(), points[i].position.y(), best[i]}; };
  std::vector<DubinsCurve> legs;
  legs.reserve(points.size());
  const std::size_t leg_count = options.is_closed ? points.size() : points.size() - 1;
  for (std::size_t i = 0; i < leg_count; ++i) {
    legs.push_back(shortest_dubins(pose(i), pose((i + 1) % points.size()), turn_radius));
  }
  return {Status::solved, std::move(legs), true, meter.statistics(0)};
}

}  // namespace kinopath
