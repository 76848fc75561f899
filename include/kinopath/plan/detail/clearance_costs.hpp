#pragma once

// What a robot pays for having less room than it prefers. The room is that of its whole body: the least distance from
// samples of its outline to an obstacle. A distance changes no faster than a point moves, so in the open one reading
// stands for many samples, both round the outline and along a move.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/geometry/detail/rigid_motion.hpp>
#include <kinopath/plan/detail/robot_model.hpp>

namespace kinopath::detail {

/// `Discs` is the core of the checker of the disc inside the robot.
template <class Discs>
class ClearanceCosts {
 public:
  /// The references must outlive it.
  ClearanceCosts(const Discs& discs, const RobotModel& robot, double preferred)
      : discs_{&discs}, robot_{&robot}, preferred_{preferred} {
    constexpr double most_parts = 48;  // Of the outline. Every vertex is a sample too.
    double perimeter = 0;
    for (std::size_t i = 0; i < robot.footprint.size(); ++i) perimeter += edge_of(robot.footprint, i).length();
    outline_spacing_ = std::max(spacing_, perimeter / most_parts);
    for (std::size_t i = 0; i < robot.footprint.size(); ++i) {
      const Segment<2> edge = edge_of(robot.footprint, i);
      const double parts = std::ceil(edge.length() / outline_spacing_);
      for (int part = 0; part < parts; ++part) outline_.push_back(edge.at(edge.length() * part / parts));
      overhang_ = std::max(overhang_, distance_between(edge.from, robot.disc.centre) - inner_radius());
    }
  }

  /// For each metre with so much room. It rises at once below the preferred clearance, steeply enough to outweigh what
  /// a path gains by cutting a corner. It soars near contact, so that the tightest place of a path gets the most care.
  [[nodiscard]] KINOPATH_INLINE double rate_for(double room) const {
    constexpr double slope = 2;
    constexpr double barrier = 0.4;
    constexpr double softening = 0.02;  // It keeps the cost of contact finite.
    if (room >= preferred_) return 0;
    const double share = std::max(room / preferred_, 0.0);
    return (1 - share) * (slope + barrier / ((share + softening) * (share + softening)));
  }

  [[nodiscard]] double at(const Pose& pose) const {
    if (robot_->is_round) return rate_for(discs_->nearby_clearance(pose.position()));
    return rate_for(room_at(Body::at({pose.x, pose.y, robot_->drive.has_heading() ? pose.heading : 0})));
  }

  [[nodiscard]] double along_disc(const Segment<2>& line) const {
    const double length = distance_between(line.from, line.to);
    if (length == 0) return 0;
    const Point way = offset_between(line.from, line.to);
    const Samples samples = samples_for(length, length);
    return sum_over(samples, infinity,
                    [&](int i) { return discs_->nearby_clearance(ahead_of(line.from, way, samples.share_at(i))); });
  }

  /// A body that turns on the spot pays for the way of its parts, as if it travelled.
  [[nodiscard]] double along(const BodyMove& move, double limit) const {
    const double swing = robot_->is_round ? 0 : robot_->reach * std::abs(move.turn);
    const double sweep = std::abs(move.travel) + swing;
    if (sweep == 0 || disc_room_at(move.start) - overhang_ - sweep >= preferred_) return 0;
    const Samples samples = samples_for(std::max(std::abs(move.travel), swing / 2), sweep);
    if (move.bearing && move.turn != 0)
      return sum_over(samples, limit, [&](int i) { return room_at(Body::at(move.after(samples.share_at(i)))); });
    const RigidMotion motion = RigidMotion::between_ends_of(move);
    if (move.turn != 0)
      return sum_over(samples, limit, [&](int i) { return room_at(motion.at(samples.share_at(i) * motion.extent)); });
    const Point way = ahead_of({0, 0}, rotated(motion.velocity, motion.start.axis), motion.extent);
    return sum_over(samples, limit, [&](int i) {
      return room_at({ahead_of(motion.start.position, way, samples.share_at(i)), motion.start.axis});
    });
  }

 private:
  static constexpr double most_samples = 4000;  // Along a move.

  /// Those of the midpoint rule along a motion.
  struct Samples {
    int count;
    double share;       ///< Of the motion, for each.
    double length;      ///< Likewise.
    double in_a_metre;  ///< That a point of the body goes.

    [[nodiscard]] double share_at(int i) const { return (i + 0.5) * share; }
  };

  /// Of the disc inside the footprint, without the padding.
  [[nodiscard]] double inner_radius() const { return robot_->disc.radius - robot_->padding; }

  [[nodiscard]] double disc_room_at(const Pose& pose) const { return discs_->nearby_clearance(robot_->disc_at(pose)); }

  /// Above the preferred clearance, it may be too low.
  [[nodiscard]] KINOPATH_INLINE double room_at(const Body& body) const {
    return robot_->is_round ? discs_->nearby_clearance(body.position) : room_round_outline(body);
  }

  [[nodiscard]] double room_round_outline(const Body& body) const {
    const double round_disc = discs_->nearby_clearance(body.to_world(robot_->disc.centre));
    if (round_disc - overhang_ >= preferred_) return round_disc - overhang_;
    const double at_most = std::min(round_disc, preferred_);
    return Discs::has_quick_estimates ? room_at_samples(body, at_most) : room_at_vertices(body, at_most);
  }

  /// Two polygons are nearest at a vertex of one of them. It takes fewer readings, where each is slow.
  [[nodiscard]] double room_at_vertices(const Body& body, double least) const {
    Box<2> box = Box<2>::around(body.to_world(robot_->disc.centre));
    for (const Point& vertex : robot_->footprint) {
      box = box.including(body.to_world(vertex));
      least = std::min(least, discs_->nearby_clearance(body.to_world(vertex)) + inner_radius());
    }
    discs_->any_corner(box.grown(std::max(least, 0.0) + robot_->padding), [&](const Point& corner) {
      least = std::min(least, signed_distance(body.to_local(corner), robot_->footprint) - robot_->padding);
      return false;
    });
    return least;
  }

  [[nodiscard]] double room_at_samples(const Body& body, double least) const {
    for (std::size_t i = 0; i < outline_.size();) {
      const double room = discs_->nearby_clearance(body.to_world(outline_[i])) + inner_radius();
      least = std::min(least, room);
      i += 1 + static_cast<std::size_t>(std::min((room - least) / outline_spacing_, most_samples));
    }
    return least;
  }

  /// For a motion in which no point of the body goes farther than `sweep`, and which counts as so long.
  [[nodiscard]] Samples samples_for(double length, double sweep) const {
    const double count = std::min(std::ceil(sweep / spacing_), most_samples);
    return {static_cast<int>(count), 1 / count, length / count, count / sweep};
  }

  template <class RoomAt>
  [[nodiscard]] double sum_over(const Samples& samples, double limit, const RoomAt& room_of) const {
    double cost = 0;
    for (int i = 0; i < samples.count && cost <= limit; ++i) {
      const double room = room_of(i);
      if (room < preferred_) {
        cost += rate_for(room) * samples.length;
      } else {
        i += static_cast<int>(std::min((room - preferred_) * samples.in_a_metre, most_samples));
      }
    }
    return cost;
  }

  const Discs* discs_;
  const RobotModel* robot_;
  double preferred_;
  double spacing_ = std::max((robot_->padding + preferred_) / 4, robot_->size / 10);  // Of the samples along a move.
  std::vector<Point> outline_;
  double outline_spacing_ = 0;
  double overhang_ = 0;  // How far the body reaches beyond its disc.
};

}  // namespace kinopath::detail
