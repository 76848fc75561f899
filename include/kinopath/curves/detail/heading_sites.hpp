#pragma once

// What the waypoints of a curve ask of its headings, whatever the round: the standing candidates, which are guesses,
// the ends of ranges, and the headings at which a leg is one line or one arc. Their valleys are too narrow for a grid.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/curves/detail/standard_problem.hpp>
#include <kinopath/curves/heading_schedule.hpp>
#include <kinopath/curves/waypoint.hpp>

namespace kinopath::detail {

/// Whether a curve comes back to its first point.
enum class CurveEnds : std::uint8_t { open, closed };

[[nodiscard]] inline std::size_t leg_count(std::size_t points, CurveEnds ends) {
  return ends == CurveEnds::closed ? points : points - 1;
}

/// A site is a run of repeats of one point. They share their candidates, so that no loop is needed between them.
template <class = void>
class HeadingSites {
 public:
  /// The waypoints must outlive it. It is unfinished if the meter is spent.
  HeadingSites(std::span<const Waypoint> points, double turn_radius, CurveEnds ends, const HeadingSchedule& schedule,
               BudgetMeter& meter)
      : points_{points}, turn_radius_{turn_radius}, is_adaptive_{schedule.is_adaptive}, site_of_(points.size()) {
    const std::vector<std::size_t> bounds = group_into_sites(ends);
    for (std::size_t site = 0; site + 1 < bounds.size() && !meter.is_spent_at(site); ++site)
      add_site(bounds, site, ends);
  }

  [[nodiscard]] std::span<const double> standing(std::size_t point) const {
    const std::size_t site = site_of_[point];
    return std::span{standing_}.subspan(standing_starts_[site], standing_starts_[site + 1] - standing_starts_[site]);
  }

  /// Whether a neighbour is nearer than four turning radii, so that the length can jump. Never, unless it is adaptive.
  [[nodiscard]] bool is_crowded(std::size_t point) const { return is_crowded_[site_of_[point]]; }
  [[nodiscard]] bool is_any_crowded() const { return is_any_crowded_; }

 private:
  /// Fills `site_of_`. Returns the first point of each site, and then the end of the last. Points from that end on are
  /// a closed curve's repeats of its first.
  [[nodiscard]] std::vector<std::size_t> group_into_sites(CurveEnds ends) {
    std::vector<std::size_t> bounds{0};
    for (std::size_t i = 1; i < points_.size(); ++i) {
      if (!is_repeat(i, bounds.back())) bounds.push_back(i);
      site_of_[i] = bounds.size() - 1;
    }
    const bool ends_at_first_site = ends == CurveEnds::closed && bounds.size() > 1 && is_repeat(bounds.back(), 0);
    if (!ends_at_first_site) bounds.push_back(points_.size());
    for (std::size_t i = bounds.back(); i < points_.size(); ++i) site_of_[i] = 0;
    return bounds;
  }

  void add_site(const std::vector<std::size_t>& bounds, std::size_t site, CurveEnds ends) {
    const std::size_t sites = bounds.size() - 1;
    add_own(bounds[site], bounds[site + 1]);
    if (site == 0) add_own(bounds.back(), points_.size());

    const auto position = [&](std::size_t other) -> const Point& { return points_[bounds[other % sites]].position; };
    const bool is_ring = ends == CurveEnds::closed && sites > 1;
    is_crowded_.push_back(false);
    if (is_adaptive_ && (site > 0 || is_ring)) add_chord(position(site) - position(site + sites - 1));
    if (is_adaptive_ && (site + 1 < sites || is_ring)) add_chord(position(site + 1) - position(site));
    standing_starts_.push_back(standing_.size());
  }

  [[nodiscard]] bool is_repeat(std::size_t a, std::size_t b) const {
    return (points_[a].position - points_[b].position).norm() <= radius_tolerance * turn_radius_ / 2;
  }

  void add_own(std::size_t first, std::size_t end) {
    for (const Waypoint& point : points_.subspan(first, end - first)) {
      if (point.guess) standing_.push_back(wrap_angle(*point.guess));
      if (point.headings.is_free()) continue;
      standing_.push_back(wrap_angle(point.headings.least));
      if (!point.headings.is_fixed()) standing_.push_back(wrap_angle(point.headings.greatest));
    }
  }

  void add_chord(const Point& chord) {
    const double bearing = std::atan2(chord.y(), chord.x());
    const double diameters = chord.norm() / (2 * turn_radius_);
    standing_.push_back(bearing);
    if (diameters <= 1 + radius_tolerance) {
      const double half_arc = std::asin(std::min(diameters, 1.0));
      for (const double turn : {half_arc, -half_arc, pi - half_arc, half_arc - pi})
        standing_.push_back(wrap_angle(bearing + turn));
    }
    if (diameters < 2) is_crowded_.back() = is_any_crowded_ = true;
  }

  std::span<const Waypoint> points_;
  double turn_radius_;
  bool is_adaptive_;
  std::vector<std::size_t> site_of_;
  std::vector<double> standing_;  // Site by site.
  std::vector<std::size_t> standing_starts_{0};
  std::vector<bool> is_crowded_;
  bool is_any_crowded_ = false;
};

}  // namespace kinopath::detail
