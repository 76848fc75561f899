#pragma once

// The unknowns of the smoother, and its first guess at them.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include <kinopath/smoothing/detail/curvature/bicycle.hpp>
#include <kinopath/smoothing/detail/curvature/front_track.hpp>

namespace kinopath::detail {

/// What the optimiser may not change at a knot.
struct Pins {
  bool position = false;
  bool heading = false;
  bool angle = false;
  bool speed = false;
};

/// The state of the bicycle at one moment, and the spiral from there to the next knot, in the bicycle's units.
struct Knot {
  double station = 0;   ///< Where on the given path it began, in metres.
  Pose pose{};          ///< From the first knot's position, with a heading that is not wrapped.
  double angle = 0;     ///< Of the steering.
  double speed = 0;     ///< Of the front wheel. Not negative.
  double gear = 0;      ///< 1 or -1. It is 0 where the bicycle stands and steers until the next knot, and at the last.
  double distance = 0;  ///< Of the front wheel, to the next knot.
  Pins pins{};
  double room = 0;  ///< The clearance to keep until the next knot, in metres.
  double cost = 0;  ///< What the given path pays until the next knot beyond its length, in metres.
};

/// One end of a stretch that is smoothed. What is not given is the optimiser's to choose.
struct WindowEnd {
  double station = 0;
  std::optional<double> angle{};
  std::optional<double> speed{};
};

/// A place that the path must still pass.
struct Passage {
  double station;
  bool keeps_heading;
};

/// The fastest run over a distance under a limit on acceleration alone: a part of a trapezoid from rest to rest.
class SpeedProfile {
 public:
  SpeedProfile(double distance, double entry, double exit, double top, double acceleration)
      : acceleration_{acceleration},
        lead_{entry * entry / (2 * acceleration)},
        distance_{distance},
        whole_{lead_ + distance + exit * exit / (2 * acceleration)},
        top_{std::min(top, std::sqrt(acceleration * whole_))},
        ramp_{top_ * top_ / (2 * acceleration)} {}

  [[nodiscard]] double duration() const { return time_at(lead_ + distance_) - time_at(lead_); }

  [[nodiscard]] double speed_at(double distance) const {
    const double to_rest = std::max(std::min(lead_ + distance, whole_ - lead_ - distance), 0.0);
    return std::min(top_, std::sqrt(2 * acceleration_ * to_rest));
  }

  [[nodiscard]] double distance_after(double time) const {
    const double since_rest = time_at(lead_) + time;
    const double until_rest = time_at(whole_) - since_rest;
    if (since_rest < top_ / acceleration_) return acceleration_ * since_rest * since_rest / 2 - lead_;
    if (until_rest < top_ / acceleration_) return whole_ - acceleration_ * until_rest * until_rest / 2 - lead_;
    return top_ * since_rest - ramp_ - lead_;
  }

 private:
  [[nodiscard]] double time_at(double place) const {
    if (place < ramp_) return std::sqrt(2 * place / acceleration_);
    if (place < whole_ - ramp_) return (place + ramp_) / top_;
    return (whole_ + 2 * ramp_) / top_ - std::sqrt(2 * std::max(whole_ - place, 0.0) / acceleration_);
  }

  double acceleration_;
  double lead_;  // The part of the trapezoid that lies before the run.
  double distance_;
  double whole_;
  double top_;
  double ramp_;
};

/// Lays knots on the given path, evenly in the time of a robot that could steer at once.
template <class Void = void>
class KnotLayer {
 public:
  KnotLayer(const FrontTrack<Void>& track, const Bicycle& bicycle, const std::vector<Passage>& passages)
      : track_{&track}, bicycle_{bicycle}, passages_{&passages} {}

  [[nodiscard]] std::vector<Knot> between(const WindowEnd& first, const WindowEnd& last) {
    origin_ = track_->pose_at(first.station).position();
    WindowEnd from = first;
    for (const double join : track_->joins_between(first.station, last.station)) {
      if (!track_->is_cusp(join)) continue;
      add_run(from, {join, std::nullopt, 0.0});
      from = {join, std::nullopt, 0.0};
    }
    add_run(from, last);
    // An end at rest gets a second knot, so that the robot may stand and steer there.
    if (first.angle && first.speed == 0.0) knots_.insert(knots_.begin(), standing(knots_.front()));
    if (last.angle && last.speed == 0.0) knots_.push_back(standing(knots_.back()));
    pin(knots_.front(), first);
    pin(knots_.back(), last);
    return std::move(knots_);
  }

 private:
  [[nodiscard]] static Knot standing(Knot knot) {
    knot.gear = knot.distance = 0;
    return knot;
  }

  static void pin(Knot& knot, const WindowEnd& end) {
    knot.pins = {.position = true, .heading = true, .angle = end.angle.has_value(), .speed = end.speed.has_value()};
    knot.angle = end.angle.value_or(knot.angle);
    knot.speed = end.speed.value_or(knot.speed);
  }

  /// A stretch in one gear.
  void add_run(const WindowEnd& first, const WindowEnd& last) {
    const double gear = track_->gear_at(first.station, FrontTrack<Void>::Side::after);
    const double top = bicycle_.top_speed(gear);
    const SpeedProfile profile{(last.station - first.station) / bicycle_.metres, first.speed.value_or(top),
                               last.speed.value_or(top), top, bicycle_.acceleration};
    const std::size_t begin = knots_.size();
    add_stations(profile, top, first.station, last.station);
    for (std::size_t i = begin; i < knots_.size(); ++i) {
      Knot& knot = knots_[i];
      const double before = knots_[std::max(i, begin + 1) - 1].station;
      const double after = knots_[std::min(i + 1, knots_.size() - 1)].station;
      const Pose pose = track_->pose_at(knot.station);
      knot.pose = {(pose.x - origin_.x()) / bicycle_.metres, (pose.y - origin_.y()) / bicycle_.metres, pose.heading};
      knot.angle = std::clamp(track_->mean_angle(before, after), -bicycle_.max_angle, bicycle_.max_angle);
      knot.speed = std::min(profile.speed_at((knot.station - first.station) / bicycle_.metres),
                            bicycle_.top_front_speed(gear, knot.angle));
      knot.gear = gear;
      knot.distance = (after - knot.station) / bicycle_.metres;
    }
    knots_.back().gear = 0;
    if (first.speed == 0.0) rest_at(knots_[begin]);
    if (last.speed == 0.0) rest_at(knots_.back());
  }

  static void rest_at(Knot& knot) {
    knot.speed = 0;
    knot.pins.speed = true;
  }

  void add_stations(const SpeedProfile& profile, double top_speed, double first, double last) {
    constexpr double fewest_steps = 4;
    const double most_steps = fewest_steps + 4 * (last - first) / bicycle_.metres;
    const double steps = std::ceil(std::clamp(profile.duration() * top_speed, fewest_steps, most_steps));
    const std::size_t begin = knots_.size();
    for (int step = 0; step <= steps; ++step)
      knots_.push_back({first + bicycle_.metres * profile.distance_after(profile.duration() * step / steps)});
    knots_[begin].station = first;
    knots_.back().station = last;
    for (const Passage& passage : *passages_) {
      if (passage.station >= first && passage.station <= last) add_passage(passage, begin);
    }
  }

  /// The nearest knot moves to the passage if it may, and else a new one is put there.
  void add_passage(const Passage& passage, std::size_t begin) {
    const double same_place = 1e-6 * bicycle_.metres;
    std::size_t next = begin + 1;
    while (knots_[next].station < passage.station) ++next;
    const bool is_next_nearer = knots_[next].station - passage.station < passage.station - knots_[next - 1].station;
    std::size_t nearest = is_next_nearer ? next : next - 1;
    const bool may_move = nearest != begin && nearest + 1 != knots_.size() && !knots_[nearest].pins.position;
    if (may_move) {
      knots_[nearest].station = passage.station;
    } else if (std::abs(knots_[nearest].station - passage.station) > same_place) {
      knots_.insert(knots_.begin() + static_cast<std::ptrdiff_t>(next), Knot{passage.station});
      nearest = next;
    }
    knots_[nearest].pins.position = true;
    knots_[nearest].pins.heading |= passage.keeps_heading;
  }

  const FrontTrack<Void>* track_;
  Bicycle bicycle_;
  const std::vector<Passage>* passages_;
  Point origin_{0, 0};
  std::vector<Knot> knots_;
};

}  // namespace kinopath::detail
