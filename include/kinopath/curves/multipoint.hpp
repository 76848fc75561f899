#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/curves/detail/heading_candidates.hpp>
#include <kinopath/curves/detail/heading_search.hpp>
#include <kinopath/curves/detail/interval_refinement.hpp>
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

inline constexpr int first_headings_where_crowded = 64;

/// As many rounds as about 20 million lengths allow, and from 1 to 16.
[[nodiscard]] inline std::int64_t default_bound_rounds(std::size_t points) {
  using Refinement = IntervalRefinement<>;
  constexpr std::size_t max_lengths = 20'000'000;
  constexpr std::size_t max_rounds = 16;
  std::size_t rounds = 1;
  for (std::size_t lengths = 0; rounds < max_rounds; ++rounds) {
    const std::size_t intervals = Refinement::first_intervals + rounds * Refinement::splits_per_round;
    lengths += points * intervals * intervals;
    if (lengths > max_lengths) break;
  }
  return static_cast<std::int64_t>(rounds);
}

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
  // Legs are ruled out one by one, which a fine grid would make slow.
  const int crowded_count = options.is_leg_allowed ? options.schedule.count : detail::first_headings_where_crowded;
  detail::HeadingCandidates<> candidates{points, turn_radius, ends, options.schedule, crowded_count, meter};
  if (meter.was_spent()) return {.status = meter.reason(), .statistics = meter.statistics(0)};
  detail::HeadingSearch<> search{points, turn_radius, ends, options.threads, std::move(is_allowed)};

  std::vector<double> best;
  double length = infinity;
  for (int round = 0; round <= options.schedule.refinements && meter.next(length); ++round) {
    const double doubt = round < options.schedule.refinements ? candidates.doubt() : 0;
    const auto found = search.solve(candidates.lists(options.threads, meter), doubt, meter);
    if (!found) break;
    // A gain within rounding is none: it would only bend a straight run very slightly.
    constexpr double rounding = 1e-15;
    if (*found < length * (1 - rounding)) {
      length = *found;
      best = search.headings();
    }
    candidates.narrow_to(best);
    for (std::size_t i = 0; doubt > 0 && i < points.size() && !meter.is_spent_at(i); ++i)
      candidates.add_rivals(i, search.excess(i), doubt);
  }
  if (best.empty()) return {.status = meter.reason(), .statistics = meter.statistics(0)};

  const auto pose = [&](std::size_t i) { return Pose{points[i].position.x(), points[i].position.y(), best[i]}; };
  std::vector<DubinsCurve> legs;
  legs.reserve(points.size());
  for (std::size_t i = 0; i < detail::leg_count(points.size(), ends); ++i) {
    legs.push_back(shortest_dubins(pose(i), pose((i + 1) % points.size()), turn_radius));
  }
  return {Status::solved, std::move(legs), true, meter.statistics(0)};
}

/// A length that no curve through the points in order is below, to show how near `multipoint_dubins` came. It is that
/// of the shortest curve that may change its heading a little at each point: Dubins' interval problem (Manyam and
/// others, 2017). An iteration refines the intervals, and raises the bound. The default is 16, and fewer for more than
/// about 150 points. It does no more than three times that. If the budget allows none, the bound is the sum of the
/// chords.
///
/// Only `budget` and `is_closed` of the options bear on it. Legs that are ruled out can only make a curve longer.
/// @throws InputError as `multipoint_dubins` does.
template <class = void>
[[nodiscard]] double multipoint_lower_bound(std::span<const Waypoint> points, double turn_radius,
                                            const MultipointOptions& options = {}) {
  constexpr std::int64_t most_times_default = 3;  // Memory grows with the square of the rounds.
  const std::int64_t default_rounds = detail::default_bound_rounds(points.size());
  detail::BudgetMeter meter{options.budget, default_rounds};
  detail::require_multipoint(points, turn_radius, options);
  const auto ends = options.is_closed ? detail::CurveEnds::closed : detail::CurveEnds::open;
  const std::size_t legs = detail::leg_count(points.size(), ends);

  double bound = 0;
  for (std::size_t i = 0; i < legs; ++i)
    bound += (points[(i + 1) % points.size()].position - points[i].position).norm();
  detail::IntervalRefinement<> refinement{points, turn_radius, ends, meter};
  for (std::int64_t round = 0; round < most_times_default * default_rounds && meter.next(); ++round)
    bound = std::max(bound, refinement.run_round(meter).value_or(0));

  // A curve may end within a tolerance of each point, and be shorter by some times as much.
  constexpr double rounding = 100 * detail::radius_tolerance;
  return std::max(bound * (1 - rounding) - rounding * turn_radius * static_cast<double>(legs), 0.0);
}

}  // namespace kinopath
