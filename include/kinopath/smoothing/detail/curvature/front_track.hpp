#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/geometry/spiral.hpp>

namespace kinopath::detail {

/// A path of lines, arcs and turns on the spot, measured by the way of a bicycle's front wheel. Every move has a length
/// in that measure, and a steering angle. A *station* is a distance along it.
template <class = void>
class FrontTrack {
 public:
  /// Which of two moves is meant at the station where they join.
  enum class Side : unsigned char { before, after };

  FrontTrack(const std::vector<BodyMove>& moves, double wheelbase) : wheelbase_{wheelbase} {
    double heading = moves.front().start.heading;
    double travel = 0;
    for (const BodyMove& move : moves) {
      const double length = Spiral{move, 0, wheelbase}.front_distance();
      if (length == 0) continue;
      heading += wrap_angle(move.start.heading - heading);
      legs_.push_back({move, length_, length, heading, travel});
      length_ += length;
      heading += move.turn;
      travel += std::abs(move.travel);
    }
    choose_gears();
  }

  [[nodiscard]] double length() const { return length_; }

  /// With a heading that is not wrapped, so that it has no jumps along the path.
  [[nodiscard]] Pose pose_at(double station) const {
    const Leg& leg = leg_at(station, Side::after);
    const Pose pose = leg.move.after(leg.share_at(station));
    return {pose.x, pose.y, leg.heading_at(station)};
  }

  /// 1 forward, and -1 in reverse.
  [[nodiscard]] double gear_at(double station, Side side) const { return leg_at(station, side).gear; }

  [[nodiscard]] double angle_at(double station, Side side) const {
    const Leg& leg = leg_at(station, side);
    return std::atan2(leg.gear * wheelbase_ * leg.move.turn, std::abs(leg.move.travel));
  }

  /// The one steering angle that turns and travels as the path does between two stations in one gear.
  [[nodiscard]] double mean_angle(double first, double last) const {
    const Leg& from = leg_at(first, Side::after);
    const Leg& to = leg_at(last, Side::before);
    return std::atan2(from.gear * wheelbase_ * (to.heading_at(last) - from.heading_at(first)),
                      std::max(to.travel_at(last) - from.travel_at(first), 0.0));
  }

  /// The stations, strictly between two, at which the steering or the gear jumps.
  [[nodiscard]] std::vector<double> joins_between(double first, double last) const {
    std::vector<double> joins;
    for (const Leg* leg = &leg_at(first, Side::after); leg != legs_.data() + legs_.size(); ++leg) {
      if (leg->station >= last) break;
      if (leg->station > first && is_jump(leg->station)) joins.push_back(leg->station);
    }
    return joins;
  }

  [[nodiscard]] bool is_cusp(double station) const {
    return gear_at(station, Side::before) != gear_at(station, Side::after);
  }

  [[nodiscard]] bool is_jump(double station) const {
    constexpr double rounding = 1e-9;
    return is_cusp(station) || std::abs(angle_at(station, Side::before) - angle_at(station, Side::after)) > rounding;
  }

  /// The station at which a move starts. The number after the last gives the whole length.
  [[nodiscard]] double station_of(std::size_t move) const {
    return move < legs_.size() ? legs_[move].station : length_;
  }
  [[nodiscard]] std::size_t size() const { return legs_.size(); }
  [[nodiscard]] const BodyMove& move(std::size_t index) const { return legs_[index].move; }

  /// Appends the path between two stations, as it is.
  void copy(double first, double last, SmoothPath& path) const {
    for (const Leg* leg = &leg_at(first, Side::after); leg != legs_.data() + legs_.size(); ++leg) {
      if (leg->station >= last || first >= last) break;
      path.push_back({leg->move.between(leg->share_at(first), leg->share_at(last))});
    }
  }

 private:
  struct Leg {
    BodyMove move;
    double station;
    double length;
    double heading;  ///< At its start, not wrapped.
    double travel;   ///< Of the reference point, before it.
    double gear = 0;

    [[nodiscard]] double share_at(double place) const {
      return place >= station + length ? 1 : std::max((place - station) / length, 0.0);
    }
    [[nodiscard]] double heading_at(double place) const { return heading + share_at(place) * move.turn; }
    [[nodiscard]] double travel_at(double place) const { return travel + share_at(place) * std::abs(move.travel); }
  };

  /// A turn on the spot takes the gear of the move after it, or else that of the last one. So does a move that is too
  /// short to be more than rounding.
  void choose_gears() {
    constexpr double least_travel = 1e-7;
    double gear = 1;
    for (const Leg& leg : legs_) {
      if (std::abs(leg.move.travel) > least_travel) gear = std::copysign(1.0, leg.move.travel);
    }
    for (std::size_t i = legs_.size(); i-- > 0;) {
      if (std::abs(legs_[i].move.travel) > least_travel) gear = std::copysign(1.0, legs_[i].move.travel);
      legs_[i].gear = gear;
    }
  }

  [[nodiscard]] const Leg& leg_at(double station, Side side) const {
    const auto has_begun = [&](const Leg& leg) {
      return leg.station < station || (leg.station == station && side == Side::after);
    };
    return *(std::partition_point(legs_.begin() + 1, legs_.end(), has_begun) - 1);
  }

  double wheelbase_;
  double length_ = 0;
  std::vector<Leg> legs_;
};

}  // namespace kinopath::detail
