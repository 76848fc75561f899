#pragma once

// From walks on a lattice to smooth paths. String pulling makes the tracks straight, cubic curves ease the turns that
// are too sharp for full speed, and an arc rounds each corner that is left.
//
// Invariant: every change is checked against the map, the lanes and the other robots, and undone if it fails. Knots
// keep their times, so there is always an order in which the robots can pass.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/multiagent/detail/floor/polylines.hpp>
#include <kinopath/multiagent/detail/floor/tracks.hpp>

namespace kinopath::detail::floors {

template <class = void>
class TrackSmoother {
 public:
  /// `step` is the length that steps should have, and `turn_radius` that of the tightest turn at full speed. Once the
  /// meter is spent it does no more than it must for every corner to be round.
  static void smooth(std::vector<Track>& tracks, const Floor<>& floor, double step, double turn_radius,
                     BudgetMeter& meter) {
    TrackSmoother smoother{tracks, floor, step, turn_radius};
    const auto while_there_is_time = [&](const auto& change) {
      if (meter.is_spent()) return;
      smoother.for_each_track([&](RobotId robot) {
        if (!meter.is_spent()) change(robot);
      });
    };
    for (const Overlap overlap : {Overlap::never, Overlap::half, Overlap::never})
      while_there_is_time([&](RobotId robot) { smoother.pull_string(robot, overlap); });
    constexpr int easing_passes = 3;
    for (int pass = 0; pass < easing_passes; ++pass)
      while_there_is_time([&](RobotId robot) { smoother.ease_turns(robot); });
    smoother.for_each_track([&](RobotId robot) { smoother.round_corners(robot); });
  }

 private:
  /// Of each straight line with the one before.
  enum class Overlap : std::uint8_t { never, half };

  TrackSmoother(std::vector<Track>& tracks, const Floor<>& floor, double step, double turn_radius)
      : tracks_{&tracks}, floor_{&floor}, step_{step}, turn_radius_{turn_radius} {}

  template <class Change>
  void for_each_track(const Change& change) {
    constexpr double longest_step = 1.3;  // In steps. Were it 1, each pass would halve those that grew a little.
    for (Track& track : *tracks_) track = subdivided(track, longest_step * step_);
    table_.emplace(*tracks_, floor_->separation, step_);
    for (RobotId robot = 0; robot < tracks_->size(); ++robot) change(robot);
  }

  [[nodiscard]] Polyline points_of(RobotId robot, std::size_t first, std::size_t last) const {
    Polyline points;
    points.reserve(last - first + 1);
    for (std::size_t i = first; i <= last; ++i) points.push_back((*tracks_)[robot][i].point);
    return points;
  }

  /// Whether the new points stay `gap` from the walls, or as far as the old ones did. It leaves room to round corners.
  [[nodiscard]] bool keeps_gap(const Polyline& points, const Polyline& old_points, double gap) const {
    const double least = floor_->clearance_up_to(gap, points);
    return least >= gap || least + floor_->rounding() >= floor_->clearance_up_to(gap, old_points);
  }

  /// Moves the knots from `first` on to points that are free of the map, if the lanes and the other robots allow it.
  bool try_points(RobotId robot, std::size_t first, const Polyline& points, double gap) {
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (!floor_->lanes_allow(points[i - 1], points[i])) return false;
    }
    const std::size_t last = first + points.size() - 1;
    const Polyline old_points = points_of(robot, first, last);
    const auto move_to = [&](const Polyline& line) {
      for (std::size_t i = 0; i < line.size(); ++i) (*tracks_)[robot][first + i].point = line[i];
    };
    move_to(points);
    if (table_->is_clear(robot, first, last) && keeps_gap(points, old_points, gap)) {
      table_->update(robot, first, last);
      return true;
    }
    move_to(old_points);
    return false;
  }

  bool try_straight(RobotId robot, std::size_t first, std::size_t last) {
    const Track& track = (*tracks_)[robot];
    const Polyline line{track[first].point, track[last].point};
    if (!floor_->is_free(line[0], line[1])) return false;
    const Polyline old_points = points_of(robot, first, last);
    constexpr double taut = 1 + 1e-13;  // So little longer than the line, a stretch is that line but for rounding.
    if (length_of(old_points) <= taut * length_of(line)) return true;
    const double gap = floor_->radius / 4;
    return try_points(robot, first, resampled(line, even_shares(last - first)), gap) ||
           try_points(robot, first, resampled(line, shares_of(old_points)), gap);
  }

  void pull_string(RobotId robot, Overlap overlap) {
    const std::size_t end = (*tracks_)[robot].size() - 1;
    for (std::size_t first = 0; first + 1 < end;) {
      std::size_t span = end - first;
      while (span > 1 && !try_straight(robot, first, first + span)) span = span * 3 / 4;
      if (first + span == end) return;
      first += overlap == Overlap::half ? (span + 1) / 2 : span;
    }
  }

  void ease_turns(RobotId robot) {
    const Track& track = (*tracks_)[robot];
    constexpr double most_steps = 48;
    const auto widest = static_cast<std::size_t>(std::clamp(2 * turn_radius_ / step_, 2.0, most_steps));
    for (std::size_t i = 1; i + 1 < track.size(); ++i) {
      constexpr double sharp = 0.9;  // In turning radii. It costs a twentieth of the speed.
      if (fillet_radius(track[i - 1].point, track[i].point, track[i + 1].point) > sharp * turn_radius_) continue;
      for (std::size_t reach = widest; reach > 1 && !try_easing(robot, i, reach);) reach = reach * 2 / 3;
    }
  }

  /// Tries a curve that cuts the corner, and then one that swings wide to pass through it.
  bool try_easing(RobotId robot, std::size_t corner, std::size_t reach) {
    const Track& track = (*tracks_)[robot];
    const std::size_t first = corner - std::min(reach, corner);
    const std::size_t last = std::min(corner + reach, track.size() - 1);
    const auto along = [&](std::size_t from, std::size_t to) {
      return direction_between(track[from].point, track[to].point);
    };
    const Station entry{track[first].point, first > 0 ? along(first - 1, first) : along(first, corner)};
    const Station exit{track[last].point, last + 1 < track.size() ? along(last, last + 1) : along(corner, last)};
    const Station apex{track[corner].point, direction_between(-along(first, corner), along(corner, last))};
    return try_curve(robot, first, last, cubic_through({entry, exit}, 2 * reach)) ||
           try_curve(robot, first, last, cubic_through({entry, apex, exit}, 2 * reach));
  }

  /// Only if it is quicker to drive.
  bool try_curve(RobotId robot, std::size_t first, std::size_t last, const Polyline& curve) {
    const Polyline points = resampled(curve, even_shares(last - first));
    const auto braking_steps = static_cast<std::size_t>(std::min(turn_radius_ / step_ / 2, 50.0)) + 2;
    const std::size_t before = std::min(braking_steps, first);
    Polyline stretch = points_of(robot, first - before, std::min(last + braking_steps, (*tracks_)[robot].size() - 1));
    const double old_time = driving_time(stretch, turn_radius_);
    std::copy(points.begin(), points.end(), stretch.begin() + static_cast<std::ptrdiff_t>(before));
    if (!(driving_time(stretch, turn_radius_) < old_time - step_ / 100)) return false;
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (!floor_->is_free(points[i - 1], points[i])) return false;
    }
    return try_points(robot, first, points, floor_->radius / 15);
  }

  void round_corners(RobotId robot) {
    const Track& track = (*tracks_)[robot];
    for (const std::size_t corner : corner_numbers(points_of(robot, 0, track.size() - 1), floor_->rounding())) {
      if (corner == 0 || corner + 1 == track.size()) continue;
      constexpr int most_halvings = 10;
      double fillet = longest_fillet(track[corner - 1].point, track[corner].point, track[corner + 1].point);
      for (int i = 0; i < most_halvings && !try_fillet(robot, corner, fillet); ++i) fillet /= 2;
    }
  }

  bool try_fillet(RobotId robot, std::size_t corner, double fillet) {
    Track& track = (*tracks_)[robot];
    Knot& knot = track[corner];
    const Point in = direction_between(track[corner - 1].point, knot.point);
    const Point out = direction_between(knot.point, track[corner + 1].point);
    constexpr double sharpest = 2.6;  // In radians. A robot that turns further back stops to turn.
    const double turn = std::abs(turn_between(in, out));
    if (turn > sharpest) return false;
    const Box<2> hull =
        box_round(ahead_of(knot.point, in, -fillet), ahead_of(knot.point, out, fillet)).including(knot.point);
    if (!floor_->lanes_allow(hull, in) || !floor_->lanes_allow(hull, out)) return false;
    if (!floor_->checker.is_free(arc_round(knot.point, in, out, fillet))) return false;
    knot.cut = fillet * std::tan(turn / 4);
    if (!table_->is_clear(robot, corner - 1, corner + 1)) {
      knot.cut = 0;
      return false;
    }
    knot.fillet = fillet;
    table_->update(robot, corner - 1, corner + 1);
    return true;
  }

  std::vector<Track>* tracks_;
  const Floor<>* floor_;
  double step_;
  double turn_radius_;
  std::optional<TrackTable<>> table_;
};

}  // namespace kinopath::detail::floors
