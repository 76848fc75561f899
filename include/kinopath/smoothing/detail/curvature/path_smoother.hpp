#pragma once

// Smooths a whole path. Where the optimiser fails, a stretch of the given path stays as it is, and what lies on each
// side of it is smoothed again. So the answer is always free: at worst it is the given path.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include <kinopath/smoothing/curvature_options.hpp>
#include <kinopath/smoothing/detail/curvature/window_optimiser.hpp>

namespace kinopath::detail {

template <class Checker>
class PathSmoother {
 public:
  /// The moves roll or turn on the spot, and their reference point travels `length` metres, which is not 0.
  PathSmoother(const std::vector<BodyMove>& moves, double length, const Checker& checker, const TimingOptions& limits,
               const CurvatureOptions& options, BudgetMeter& meter)
      : limits_{limits},
        options_{&options},
        meter_{&meter},
        corridor_{checker},
        bicycle_{Bicycle::of(limits, corridor_.reach() + checker.radius(), length)},
        track_{moves, bicycle_.wheelbase * bicycle_.metres} {
    for (const Waypoint& via : options.via) add_passages(via);
  }

  [[nodiscard]] SmoothPath smoothed() {
    // A start that overlaps an obstacle is led out by moves that are not free, and those stay as they are.
    std::size_t first_free = 0;
    while (first_free < track_.size() && !corridor_.checker().is_free(track_.move(first_free))) ++first_free;
    const double escape = track_.station_of(first_free);
    track_.copy(0, escape, path_);
    add_window(escape > 0 ? end_at(escape, Side::before) : start(), {track_.length(), std::nullopt, 0.0}, 0);
    return std::move(path_);
  }

 private:
  using Track = FrontTrack<std::void_t<Checker>>;
  using Side = Track::Side;

  [[nodiscard]] WindowEnd start() const {
    if (limits_.start_speed == 0 && !limits_.start_curvature) return {0, std::nullopt, 0.0};
    const double angle = std::atan(bicycle_.wheelbase * bicycle_.metres * limits_.start_curvature.value_or(0));
    return {0, angle, std::abs(limits_.start_speed) / std::cos(angle) * bicycle_.seconds / bicycle_.metres};
  }

  /// The end of a window that has the given path on one side. Where that has a jump, the robot stops to steer.
  [[nodiscard]] WindowEnd end_at(double station, Side kept) const {
    const double angle = track_.angle_at(station, kept);
    if (track_.is_jump(station)) return {station, angle, 0.0};
    return {station, angle, std::nullopt};
  }

  void add_window(const WindowEnd& first, const WindowEnd& last, int depth) {
    constexpr int deepest = 3;  // It bounds the work to four tries at each place.
    std::vector<double> faults;
    if (depth <= deepest && is_worth_smoothing(first, last)) {
      WindowOptimiser optimiser{knots_between(first, last),
                                track_.pose_at(first.station).position(),
                                bicycle_,
                                corridor_,
                                options_->cost_per_metre,
                                *meter_};
      if (optimiser.solve()) return optimiser.append_to(path_);
      faults = optimiser.faults();
    }
    if (faults.empty()) return track_.copy(first.station, last.station, path_);

    WindowEnd from = first;
    for (const double fault : faults) {
      const double kept_from = std::max(edge_of_kept_stretch(fault, -1), from.station);
      const double kept_to = std::clamp(edge_of_kept_stretch(fault, 1), kept_from, last.station);
      add_window(from, end_at(kept_from, Side::after), depth + 1);
      track_.copy(kept_from, kept_to, path_);
      from = end_at(kept_to, Side::before);
    }
    add_window(from, last, depth + 1);
  }

  [[nodiscard]] bool is_worth_smoothing(const WindowEnd& first, const WindowEnd& last) const {
    constexpr double shortest = 1e-3;  // In the bicycle's units.
    if (last.station - first.station < shortest * bicycle_.metres || meter_->was_spent()) return false;
    if (first.speed > 0.0 && track_.gear_at(first.station, Side::after) * limits_.start_speed < 0) return false;
    const auto jumps_at = [&](const WindowEnd& end, Side side) {
      return end.angle && *end.angle != track_.angle_at(end.station, side);
    };
    return jumps_at(first, Side::after) || jumps_at(last, Side::before) ||
           !track_.joins_between(first.station, last.station).empty();
  }

  /// Some way from a fault, in the direction 1 or -1. A join that is near makes a better edge than a place on a move.
  [[nodiscard]] double edge_of_kept_stretch(double fault, double direction) const {
    constexpr double least_margin = 0.7;  // In the bicycle's units.
    constexpr double usual_margin = 2;
    const double inner = fault + direction * least_margin * bicycle_.metres;
    const double outer = fault + direction * usual_margin * bicycle_.metres;
    const std::vector<double> joins = track_.joins_between(std::min(inner, outer), std::max(inner, outer));
    if (joins.empty()) return std::clamp(outer, 0.0, track_.length());
    return direction > 0 ? joins.front() : joins.back();
  }

  [[nodiscard]] std::vector<Knot> knots_between(const WindowEnd& first, const WindowEnd& last) const {
    std::vector<Knot> knots = KnotLayer{track_, bicycle_, passages_}.between(first, last);
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
      const auto pose_at = [&](double share) {
        return track_.pose_at(std::lerp(knots[i].station, knots[i + 1].station, share));
      };
      if (options_->cost_per_metre) knots[i].cost = extra_cost(options_->cost_per_metre, pose_at);
    }
    if (options_->clearance > 0) set_rooms(knots);
    return knots;
  }

  /// Each knot keeps the clearance that was asked for, or the least that the given path has near it.
  void set_rooms(std::vector<Knot>& knots) const {
    constexpr std::size_t neighbours = 2;  // Knots slide along the path by about so many places.
    for (Knot& knot : knots) knot.room = options_->clearance;
    for (std::size_t i = 0; i < knots.size(); ++i) {
      const double halfway = (knots[i].station + knots[std::min(i + 1, knots.size() - 1)].station) / 2;
      const double room = std::min(corridor_.checker().clearance(track_.pose_at(knots[i].station)),
                                   corridor_.checker().clearance(track_.pose_at(halfway)));
      for (std::size_t k = i - std::min(i, neighbours); k <= i + neighbours && k < knots.size(); ++k)
        knots[k].room = std::min(knots[k].room, room);
    }
  }

  /// Wherever the path is nearest to a via point, it stays.
  void add_passages(const Waypoint& via) {
    constexpr double tie = 1e-6;
    std::vector<Passage> nearest;
    double least = infinity;
    for (std::size_t i = 0; i < track_.size(); ++i) {
      const BodyMove& move = track_.move(i);
      const double share = nearest_share(move, via.position);
      const double distance = distance_between(move.after(share).position(), via.position);
      if (distance < least - tie) nearest.clear();
      least = std::min(least, distance);
      const double station = std::lerp(track_.station_of(i), track_.station_of(i + 1), share);
      const bool keeps_heading = !via.headings.is_free();
      const bool is_repeat =
          !nearest.empty() && share < tie;  // The move before ended here, perhaps at another heading.
      if (distance <= least + tie && (keeps_heading || !is_repeat)) nearest.push_back({station, keeps_heading});
    }
    passages_.insert(passages_.end(), nearest.begin(), nearest.end());
  }

  /// The share of a move after which its reference point is nearest to a place.
  [[nodiscard]] static double nearest_share(const BodyMove& move, const Point& place) {
    if (move.travel == 0) return 0;
    const Point local = Frame{move.start}.to_local(place);
    const double curvature = move.turn / move.travel;
    double share = local.x() / move.travel;
    if (move.turn != 0) {
      share = std::atan2(curvature * local.x(), 1 - curvature * local.y()) / move.turn;
      if (share < 0) share += two_pi / std::abs(move.turn);
    }
    if (share >= 0 && share <= 1) return share;
    return local.norm() < distance_between(move.end().position(), place) ? 0 : 1;
  }

  TimingOptions limits_;
  const CurvatureOptions* options_;
  BudgetMeter* meter_;
  Corridor<Checker> corridor_;
  Bicycle bicycle_;
  Track track_;
  std::vector<Passage> passages_;
  SmoothPath path_;
};

}  // namespace kinopath::detail
