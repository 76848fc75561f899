#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <kinopath/core/detail/checkpoint.hpp>
#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/curves/detail/standard_problem.hpp>
#include <kinopath/curves/waypoint.hpp>

namespace kinopath {

/// Which headings each round of `multipoint_dubins` tries. The first spreads `count` round the circle, and each later
/// one spreads them over a window about the best so far.
struct HeadingSchedule {
  int count = 16;
  int refinements = 30;
  double shrink = 0.4;  ///< A window's share of the one before.

  /// Also tries the headings of the chords and of the single arcs to the neighbouring points, whose valleys are too
  /// narrow for a grid to find. And halves the count at points far from both neighbours, where the length is smooth.
  bool is_adaptive = true;

  /// The schedule of Frego, Bevilacqua, Saccon, Palopoli and Fontanelli (2020): `k` headings, and `m` refinements to
  /// one and a half steps on either side. It narrows so fast that it can lock in a poor heading.
  [[nodiscard]] static HeadingSchedule textbook(int k, int m) { return {k, m, std::min(3.0 / k, 0.9), false}; }
};

namespace detail {

/// A list of headings for each waypoint, each with a fixed room so that threads can fill them side by side.
class HeadingLists {
 public:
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
class HeadingCandidates {
 public:
  /// The waypoints must outlive it.
  HeadingCandidates(std::span<const Waypoint> points, double turn_radius, bool is_closed,
                    const HeadingSchedule& schedule)
      : points_{points}, turn_radius_{turn_radius}, schedule_{schedule}, site_of_(points.size()) {
    std::vector<std::size_t> firsts{0};
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (!is_repeat(i, firsts.back())) firsts.push_back(i);
      site_of_[i] = firsts.size() - 1;
    }
    std::size_t end = points.size();
    if (is_closed && firsts.size() > 1 && is_repeat(firsts.back(), 0)) {
      end = firsts.back();
      firsts.pop_back();
      std::fill(site_of_.begin() + static_cast<std::ptrdiff_t>(end), site_of_.end(), 0);
    }
    const std::size_t sites = firsts.size();
    for (std::size_t site = 0; site < sites; ++site) {
      checkpoint(site);
      add_own(firsts[site], site + 1 < sites ? firsts[site + 1] : end);
      if (site == 0) add_own(end, points.size());
      const Point& here = points[firsts[site]].position;
      const bool has_ring = is_closed && sites > 1;
      bool is_tight = false;
      if (site > 0 || has_ring) is_tight |= add_chord(here - points[firsts[(site + sites - 1) % sites]].position);
      if (site + 1 < sites || has_ring) is_tight |= add_chord(points[firsts[(site + 1) % sites]].position - here);
      is_smooth_.push_back(schedule.is_adaptive && !is_tight);
      standing_starts_.push_back(standing_.size());
    }
    lists_.reserve(points.size() * room(0) + standing_.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      checkpoint(i);
      lists_.add_list(points[i].headings.is_fixed() ? 1 : room(standing(i).size()));
    }
  }

  /// The lists of the first round if `best` is empty, and else of a later one. The best so far comes first in each.
  /// They are unfinished if the meter is spent.
  [[nodiscard]] const HeadingLists& lists(std::span<const double> best, double half_window, int threads,
                                          BudgetMeter& meter) {
    constexpr std::size_t share = 2048;
    const std::size_t block = 4 * share * static_cast<std::size_t>(threads);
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
  [[nodiscard]] std::size_t room(std::size_t standing_count) const {
    return 7 + standing_count + static_cast<std::size_t>(schedule_.count);
  }

  [[nodiscard]] std::span<const double> standing(std::size_t point) const {
    const std::size_t site = site_of_[point];
    return std::span{standing_}.subspan(standing_starts_[site], standing_starts_[site + 1] - standing_starts_[site]);
  }

  void fill(std::size_t i, std::span<const double> best, double half_window) {
    const HeadingRange& range = points_[i].headings;
    lists_.clear(i);
    if (range.is_fixed() || !best.empty()) lists_.add(i, best.empty() ? wrap_angle(range.least) : best[i]);
    if (range.is_fixed()) return;
    const auto offer = [&](double heading) {
      if (range.contains(heading)) lists_.add(i, heading);
    };
    const bool is_settling = !best.empty() && is_smooth_[site_of_[i]] && range.is_free();
    if (!is_settling) std::ranges::for_each(standing(i), offer);
    const int count = is_settling ? std::max(schedule_.count / 2 - 1, 6) : schedule_.count;
    const double first = best.empty() ? -pi : best[i] - half_window;
    const double step = best.empty() ? two_pi / count : 2 * half_window / (count - 1);
    for (int n = 0; n < count; ++n) offer(wrap_angle(first + n * step));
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

  /// Whether the chord is so short that the length along it can jump.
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

}  // namespace detail
}  // namespace kinopath
