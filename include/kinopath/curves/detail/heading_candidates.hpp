#pragma once

// The headings among which each round of iterative dynamic programming chooses (Frego and others, 2020): a grid over a
// window about the best so far. Invariant: that best is in every later list, so no round is worse than the last.
//
// Where points are crowded, the length has many basins, and most have their floor on a jump, which a grid only comes
// near. So ours adds two things there. The early rounds also keep windows about rival basins, until they are ranked
// surely. And each heading brings its neighbours the headings that join it by two arcs, which lie exactly on the jump.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/curves/detail/free_end_curves.hpp>
#include <kinopath/curves/detail/heading_lists.hpp>
#include <kinopath/curves/detail/heading_sites.hpp>

namespace kinopath::detail {

template <class = void>
class HeadingCandidates {
 public:
  /// The waypoints must outlive it. `crowded_count` is the first round's grid at crowded points.
  HeadingCandidates(std::span<const Waypoint> points, double turn_radius, CurveEnds ends,
                    const HeadingSchedule& schedule, int crowded_count, BudgetMeter& meter)
      : points_{points},
        turn_radius_{turn_radius},
        legs_{leg_count(points.size(), ends)},
        schedule_{schedule},
        crowded_count_{std::max(crowded_count, schedule.count)},
        sites_{points, turn_radius, ends, schedule, meter} {
    for (std::size_t i = 0; i < points.size() && !meter.is_spent_at(i); ++i) {
      lists_.add_list(room(i));
      centres_.add_list(max_basins());
    }
  }

  /// The lists of this round, with the best so far first in each. They are unfinished if the meter is spent.
  [[nodiscard]] const HeadingLists& lists(int threads, BudgetMeter& meter) {
    constexpr std::size_t share = 2048;  // Points in a task: enough to be worth waking a thread.
    parallel_for((points_.size() + share - 1) / share, threads, meter, [&](std::size_t task) {
      for (std::size_t i = task * share; i < std::min((task + 1) * share, points_.size()); ++i) fill(i);
    });
    if (sites_.is_any_crowded() && round_ < rounds_with_jumps && !meter.was_spent()) add_jumps(meter);
    return lists_;
  }

  /// In turning radii, how much longer a curve of this round may be and still lie in the best basin. It is 0 if the
  /// next round keeps no rivals.
  [[nodiscard]] double doubt() const {
    constexpr int rounds_with_rivals = 5;
    constexpr double radii_per_radian = 1;  // Of the window. The errors of several points add up.
    if (!sites_.is_any_crowded() || round_ >= rounds_with_rivals) return 0;
    return radii_per_radian * half_window_ * schedule_.count / crowded_count_;
  }

  /// Goes on to the next round, whose windows lie about these headings.
  void narrow_to(std::span<const double> best) {
    ++round_;
    half_window_ *= schedule_.shrink;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      centres_.clear(i);
      centres_.add(i, best[i]);
    }
  }

  /// Adds windows about the best of a point's last headings that are local minima. `excess` has, for each heading, how
  /// much longer than the shortest curve the shortest through it is.
  void add_rivals(std::size_t point, std::span<const double> excess, double doubt) {
    const std::span<const double> headings = lists_[point];
    ranked_.clear();
    for (std::size_t i = 0; i < headings.size(); ++i) {
      if (excess[i] <= doubt) ranked_.push_back(i);
    }
    std::sort(ranked_.begin(), ranked_.end(),
              [&](std::size_t a, std::size_t b) { return std::pair{excess[a], a} < std::pair{excess[b], b}; });
    constexpr double share_of_window = 0.7;  // Within which a rival must be the best.
    const double reach = share_of_window * half_window_at(point);
    for (auto rival = ranked_.begin(); rival != ranked_.end(); ++rival) {
      const auto is_near = [&](std::size_t i) { return std::abs(wrap_angle(headings[i] - headings[*rival])) <= reach; };
      if (!is_in_a_window(point, headings[*rival]) && std::none_of(ranked_.begin(), rival, is_near))
        centres_.add(point, headings[*rival]);
    }
  }

 private:
  /// Fewer headings could lose the valley as the window shrinks.
  static constexpr int least_count = 6;

  /// Of those on jumps that one neighbour brings to a point.
  static constexpr std::size_t max_jump_headings = 32;

  /// After so many, a grid comes as near to a jump as matters.
  static constexpr int rounds_with_jumps = 13;

  [[nodiscard]] std::size_t max_basins() const {
    constexpr std::size_t max_rivals = 2;
    return 1 + (sites_.is_any_crowded() ? max_rivals : 0);
  }

  [[nodiscard]] std::size_t room(std::size_t point) const {
    if (points_[point].headings.is_fixed()) return 1;
    const std::size_t windows = max_basins() * static_cast<std::size_t>(1 + later_count());
    const std::size_t grid = std::max(windows, static_cast<std::size_t>(first_count(point)));
    return sites_.standing(point).size() + grid + (sites_.is_crowded(point) ? 2 * max_jump_headings : 0);
  }

  [[nodiscard]] int first_count(std::size_t point) const {
    return sites_.is_crowded(point) ? crowded_count_ : schedule_.count;
  }

  /// With the jumps taken care of, the length is smooth, and half as many headings do, the centre among them.
  [[nodiscard]] int later_count() const {
    return schedule_.is_adaptive ? std::max(schedule_.count / 2 - 1, least_count) : schedule_.count;
  }

  /// A finer first grid leaves a narrower window.
  [[nodiscard]] double half_window_at(std::size_t point) const {
    return half_window_ * schedule_.count / first_count(point);
  }

  [[nodiscard]] bool is_in_a_window(std::size_t point, double heading) const {
    const double half_window = half_window_at(point);
    for (const double centre : centres_[point]) {
      if (std::abs(wrap_angle(heading - centre)) <= half_window) return true;
    }
    return false;
  }

  void offer(std::size_t point, double heading) {
    if (points_[point].headings.contains(heading)) lists_.add(point, heading);
  }

  void offer_grid(std::size_t point, double first, double step, int count) {
    for (int n = 0; n < count; ++n) offer(point, wrap_angle(first + n * step));
  }

  void fill(std::size_t point) {
    const HeadingRange& range = points_[point].headings;
    lists_.clear(point);
    if (range.is_fixed()) {
      lists_.add(point, wrap_angle(range.least));
    } else if (round_ == 0) {
      for (const double heading : sites_.standing(point)) offer(point, heading);
      offer_grid(point, -pi, two_pi / first_count(point), first_count(point));
    } else {
      fill_windows(point);
    }
  }

  void fill_windows(std::size_t point) {
    for (const double centre : centres_[point]) lists_.add(point, centre);
    const bool is_smooth = schedule_.is_adaptive && !sites_.is_crowded(point) && points_[point].headings.is_free();
    for (const double heading : sites_.standing(point)) {
      if (!is_smooth && (!schedule_.is_adaptive || is_in_a_window(point, heading))) offer(point, heading);
    }
    const double half_window = half_window_at(point);
    for (const double centre : centres_[point])
      offer_grid(point, centre - half_window, 2 * half_window / (later_count() - 1), later_count());
  }

  /// Sweeps along the curve and back. What a point is brought it carries on, since jumps come in chains.
  void add_jumps(BudgetMeter& meter) {
    own_counts_.clear();
    for (std::size_t i = 0; i < points_.size(); ++i) own_counts_.push_back(lists_[i].size());
    const auto next = [&](std::size_t leg) { return (leg + 1) % points_.size(); };
    carried_.clear();
    for (std::size_t leg = 0; leg < legs_ && !meter.is_spent_at(leg); ++leg) carry_along(leg, leg, next(leg));
    carried_.clear();
    for (std::size_t leg = legs_; leg-- > 0 && !meter.is_spent_at(leg);) carry_along(leg, next(leg), leg);
  }

  /// Replaces `carried_`, which are headings at `from`, by those at `to` that two arcs join to them or to its own.
  void carry_along(std::size_t leg, std::size_t from, std::size_t to) {
    const FreeEndLeg way{points_[leg].position, points_[(leg + 1) % points_.size()].position, turn_radius_};
    if (!way.is_repeat()) {
      sources_.swap(carried_);
      carried_.clear();
      if (!way.may_jump()) return;
      // The first round's grid is too large to carry. Every basin too narrow for it ends at a standing candidate.
      const auto own = round_ == 0 ? sites_.standing(from) : lists_[from].first(own_counts_[from]);
      sources_.insert(sources_.begin(), own.begin(), own.end());
      for (const double heading : sources_) carry(way, heading, to);
    }
    for (const double heading : carried_) offer(to, heading);
  }

  void carry(const FreeEndLeg& way, double heading, std::size_t to) {
    way.for_each_two_arcs(heading, [&](const FreeEndCurve& curve) {
      constexpr double least_arc = 1e-6;  // With less it is a single arc, which is a standing candidate.
      if (std::min(curve.first, curve.second) < least_arc || carried_.size() == max_jump_headings) return;
      // Where an arc is over half a turn the length only has a kink, which matters once the basins are found.
      const bool is_jump = std::max(curve.first, curve.second) <= pi;
      if (round_ == 0 ? is_jump : is_in_a_window(to, curve.heading)) carried_.push_back(curve.heading);
    });
  }

  std::span<const Waypoint> points_;
  double turn_radius_;
  std::size_t legs_;
  HeadingSchedule schedule_;
  int crowded_count_;
  HeadingSites<> sites_;

  int round_ = 0;
  double half_window_ = pi;
  HeadingLists centres_;  // Of each point's windows: the best so far, and then its rivals.
  HeadingLists lists_;

  std::vector<std::size_t> own_counts_;  // Of each list, before the jumps are added.
  std::vector<double> carried_;
  std::vector<double> sources_;
  std::vector<std::size_t> ranked_;
};

}  // namespace kinopath::detail
