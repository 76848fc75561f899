#pragma once

// The headings among which each round of iterative dynamic programming chooses (Frego and others, 2020): a grid over a
// window about the best so far.
//
// Invariant: the best so far is in every later list, so no round is worse than the last. Ours adds standing candidates,
// which every round tries: guesses, the ends of ranges, and the headings at which a leg is one line or one arc.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/curves/detail/standard_problem.hpp>
#include <kinopath/curves/heading_schedule.hpp>
#include <kinopath/curves/waypoint.hpp>

namespace kinopath::detail {

/// Whether a curve comes back to its first point.
enum class CurveEnds : std::uint8_t { open, closed };

/// A list of headings for each waypoint, each with a fixed room so that threads can fill them side by side.
class HeadingLists {
 public:
  template <class = void>
  void add_list(std::size_t room) {
    extents_.push_back({headings_.size(), 0});
    headings_.resize(headings_.size() + room);
  }
  void reserve(std::size_t room) { headings_.reserve(room); }
  void clear(std::size_t list) { extents_[list].size = 0; }
  void add(std::size_t list, double heading) { headings_[extents_[list].first + extents_[list].size++] = heading; }

  [[nodiscard]] std::span<const double> operator[](std::size_t list) const {
    return {headings_.data() + extents_[list].first, extents_[list].size};
  }

 private:
  struct Extent {
    std::size_t first;
    std::size_t size;
  };
  std::vector<double> headings_;
  std::vector<Extent> extents_;
};

/// The headings to try at each waypoint. Repeats of a point are offered the same ones, so that no loop is needed there.
template <class = void>
class HeadingCandidates {
 public:
  /// The waypoints must outlive it.
  HeadingCandidates(std::span<const Waypoint> points, double turn_radius, CurveEnds ends,
                    const HeadingSchedule& schedule, BudgetMeter& meter)
      : points_{points}, turn_radius_{turn_radius}, schedule_{schedule}, site_of_(points.size()) {
    const std::vector<std::size_t> bounds = group_into_sites(ends);
    for (std::size_t site = 0; site + 1 < bounds.size(); ++site) {
      if (meter.is_spent_at(site)) return;
      add_site(bounds, site, ends);
    }
    lists_.reserve(points.size() * room(0) + standing_.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (meter.is_spent_at(i)) return;
      lists_.add_list(points[i].headings.is_fixed() ? 1 : room(standing(i).size()));
    }
  }

  /// The lists of the first round if `best` is empty, and else of a later one. The best so far comes first in each.
  /// They are unfinished if the meter is spent.
  [[nodiscard]] const HeadingLists& lists(std::span<const double> best, double half_window, int threads,
                                          BudgetMeter& meter) {
    constexpr std::size_t share = 2048;             // Points in a task: enough to be worth waking a thread.
    constexpr std::size_t tasks_between_polls = 4;  // For each thread.
    const std::size_t block = tasks_between_polls * share * static_cast<std::size_t>(threads);
    for (std::size_t first = 0; first < points_.size() && !meter.is_spent(); first += block) {
      const std::size_t end = std::min(first + block, points_.size());
      parallel_for((end - first + share - 1) / share, threads, [&](std::size_t task) {
        for (std::size_t i = first + task * share; i < std::min(first + (task + 1) * share, end); ++i)
          fill(i, best, half_window);
      });
    }
    return lists_;
  }

 private:
  /// Fewer headings could lose the valley as the window shrinks.
  static constexpr int least_smooth_count = 6;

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

  /// Lists a site's standing candidates.
  void add_site(const std::vector<std::size_t>& bounds, std::size_t site, CurveEnds ends) {
    const std::size_t sites = bounds.size() - 1;
    add_own(bounds[site], bounds[site + 1]);
    if (site == 0) add_own(bounds.back(), points_.size());

    const auto position = [&](std::size_t other) -> const Point& { return points_[bounds[other % sites]].position; };
    const bool is_ring = ends == CurveEnds::closed && sites > 1;
    bool is_tight = false;
    if (site > 0 || is_ring) is_tight |= add_chord(position(site) - position(site + sites - 1));
    if (site + 1 < sites || is_ring) is_tight |= add_chord(position(site + 1) - position(site));
    is_smooth_.push_back(schedule_.is_adaptive && !is_tight);
    standing_starts_.push_back(standing_.size());
  }

  /// For the best so far, the standing candidates, and either kind of grid.
  [[nodiscard]] std::size_t room(std::size_t standing_count) const {
    return 1 + standing_count + static_cast<std::size_t>(schedule_.count + least_smooth_count);
  }

  [[nodiscard]] std::span<const double> standing(std::size_t point) const {
    const std::size_t site = site_of_[point];
    return std::span{standing_}.subspan(standing_starts_[site], standing_starts_[site + 1] - standing_starts_[site]);
  }

  void fill(std::size_t i, std::span<const double> best, double half_window) {
    const HeadingRange& range = points_[i].headings;
    lists_.clear(i);
    const bool is_first_round = best.empty();
    if (!is_first_round) lists_.add(i, best[i]);
    if (range.is_fixed()) {
      if (is_first_round) lists_.add(i, wrap_angle(range.least));
      return;
    }

    const auto offer = [&](double heading) {
      if (range.contains(heading)) lists_.add(i, heading);
    };
    const auto offer_grid = [&](double first, double step, int count) {
      for (int n = 0; n < count; ++n) offer(wrap_angle(first + n * step));
    };
    int count = schedule_.count;
    if (!is_first_round && is_smooth_[site_of_[i]] && range.is_free()) {
      count = std::max(count / 2 - 1, least_smooth_count);  // With the best so far, that is half.
    } else {
      for (const double heading : standing(i)) offer(heading);
    }
    if (is_first_round) {
      offer_grid(-pi, two_pi / count, count);
    } else {
      offer_grid(best[i] - half_window, 2 * half_window / (count - 1), count);
    }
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

  /// Returns whether the chord is below four turning radii, where the length along it can jump.
  bool add_chord(const Point& chord) {
    if (!schedule_.is_adaptive) return true;
    const double bearing = std::atan2(chord.y(), chord.x());
    const double sine = chord.norm() / (2 * turn_radius_);
    standing_.push_back(bearing);
    if (sine <= 1 + radius_tolerance) {
      const double half_arc = std::asin(std::min(sine, 1.0));
      for (const double turn : {half_arc, -half_arc, pi - half_arc, half_arc - pi})
        standing_.push_back(wrap_angle(bearing + turn));
    }
    return sine < 2;
  }

  std::span<const Waypoint> points_;
  double turn_radius_;
  HeadingSchedule schedule_;
  std::vector<std::size_t> site_of_;  // A site is a run of repeats of one point.
  std::vector<double> standing_;      // The headings that every round tries, site by site.
  std::vector<std::size_t> standing_starts_{0};
  HeadingLists lists_;
  std::vector<bool> is_smooth_;
};

}  // namespace kinopath::detail
