#pragma once

// Continuous collision checking of a polygon. In the open it is conservative advancement, on discs that cover the
// polygon. Near an obstacle each step is exact: a first contact is between a vertex of the robot and an obstacle, or
// between a corner of an obstacle and an edge of the robot. Each vertex follows an arc through the world, and each
// corner follows one through the robot's frame.
//
// Every test compares a distance with the core's contact distance, so it inherits the core's bound on rounding.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/geometry/detail/outline.hpp>
#include <kinopath/geometry/detail/rigid_motion.hpp>

namespace kinopath::detail {

/// A slide that turns may be called blocked if it passes an obstacle by less than this, in metres.
inline constexpr double slide_margin = 1e-4;

/// A simple polygon that moves over a map, which it sees through the core of a `RoundChecker`.
template <class Discs>
class FootprintSweep {
 public:
  /// The discs are those that `for_footprint` gives.
  FootprintSweep(Discs discs, Ring footprint)
      : discs_{std::move(discs)}, footprint_{std::move(footprint)}, outline_{outline_to_sweep()} {
    lay_tiles();
  }

  [[nodiscard]] const Ring& footprint() const { return footprint_; }
  [[nodiscard]] const Discs& discs() const { return discs_; }
  [[nodiscard]] Discs& discs() { return discs_; }

  [[nodiscard]] double clearance(const Pose& pose) const {
    const Ring outline = placed(footprint_, pose);
    double least = infinity;
    for (const Point& vertex : outline) least = std::min(least, discs_.clearance(vertex));
    if (!is_free(Body::at(pose))) least = std::min(least, 0.0);
    discs_.any_corner(bounds_of(outline).grown(std::max(least + discs_.radius(), 0.0)), [&](const Point& corner) {
      least = std::min(least, signed_distance(corner, outline) - discs_.radius());
      return false;
    });
    return least;
  }

  /// Of the largest disc about the robot's position that it surely covers.
  [[nodiscard]] double clearance_estimate(const Point& point) const {
    return discs_.clearance_estimate(point) - inner_radius_;
  }

  /// If no edge touches an obstacle, one can still lie wholly inside, and then so do its corners.
  [[nodiscard]] bool is_free(const Body& body) const {
    const Bounds room = room_at(body);
    if (room.low > 0 || room.high < 0) return room.low > 0;
    for (std::size_t i = 0; i < outline_.size(); ++i) {
      const auto [from, to] = edge_of(outline_, i);
      if (!discs_.is_free(Course::of({body.to_world(from), body.to_world(to)}))) return false;
    }
    return !discs_.any_corner(box_in_world(body), [&](const Point& corner) {
      const Point local = body.to_local(corner);
      return box_.contains(local) && locate(local, outline_) != Place::outside;
    });
  }

  /// Whether a body that is free at the start of a motion stays farther than `padding` from contact.
  [[nodiscard]] bool stays_free(const RigidMotion& motion, double padding = 0) const {
    if (!(motion.extent < infinity) || is_hit_by_probes(motion)) return false;
    const Sweep sweep = sweep_of(motion, padding);
    const double exact_step = std::max(Discs::exact_step * outer_radius_, discs_.feature_size()) + sweep.padding;
    Body body = motion.start;
    for (double progress = 0; progress < motion.extent;) {
      const Bounds room = room_at(body);
      if (room.high < 0) return false;
      const bool is_open = room.low - sweep.padding > least_advance * exact_step;
      const double advance = is_open ? room.low - sweep.padding : exact_step;
      const bool is_last = advance >= (motion.extent - progress) * sweep.top_speed;
      if (is_open && is_last) break;
      const double reached = is_last ? motion.extent : progress + advance / sweep.top_speed;
      const Body next = motion.at(reached);
      if (!(reached > progress) || (!is_open && !is_step_free(sweep, body, next, reached - progress))) return false;
      progress = reached;
      body = next;
    }
    return true;
  }

  /// A slide that turns is no rigid motion. The rigid one between the same poses strays from it by at most an eighth of
  /// its length times its turn, so that one is swept with this padding. Where it fails, so are the halves.
  [[nodiscard]] bool stays_free(const BodyMove& move) const {
    constexpr double widest_turn = 0.8;  // Above it, the padding is too large to be worth a try.
    if (!move.bearing || move.turn == 0 || move.travel == 0) return stays_free(RigidMotion::between_ends_of(move));
    if (std::abs(move.turn) <= widest_turn) {
      const RigidMotion motion = RigidMotion::between_ends_of(move);
      const double stray = std::abs(move.travel * move.turn) / sinc(move.turn / 2) / 8;
      if (stays_free(motion, stray)) return true;
      if (2 * stray < slide_margin) return false;
    }
    const BodyMove second = move.between(0.5, 1);
    return is_free(Body::at(second.start)) && stays_free(move.between(0, 0.5)) && stays_free(second);
  }

  /// True only if the body collides wherever each of its points is within `depth` of its place in `body`.
  [[nodiscard]] bool collides_deeply(const Body& body, double depth) const {
    constexpr double spare = 1.01;  // So that rounding does not disqualify the edges of the inner outline.
    const Ring inner = inset(outline_, spare * depth);
    for (std::size_t i = 0; i < inner.size(); ++i) {
      const Segment<2> edge = edge_of(inner, i);
      if (!is_deep_inside(edge, outline_, depth)) continue;
      if (!discs_.is_free(Course::of({body.to_world(edge.from), body.to_world(edge.to)}))) return true;
    }
    for (const Point& vertex : outline_) {
      if (discs_.clearance(body.to_world(vertex)) < -depth) return true;
    }
    return discs_.any_corner(box_in_world(body).grown(discs_.radius()), [&](const Point& corner) {
      return signed_distance(body.to_local(corner), outline_) - discs_.radius() < -depth;
    });
  }

 private:
  /// Below this share of an exact step, conservative advancement gets less far for the same time.
  static constexpr double least_advance = 0.125;

  /// On how far the body is from contact.
  struct Bounds {
    double low;
    double high;
  };

  /// One of the discs that together cover the outline.
  struct Tile {
    Point centre;
    double depth;  ///< Of the centre inside the outline. One that is outside can show no collision.
  };

  /// What the steps of one motion share.
  struct Sweep {
    const RigidMotion* motion;
    double padding;
    double top_speed;   ///< Of any point of the body, for each unit of progress.
    double least_lane;  ///< No corner touches the body unless its `lane_of` is between these two.
    double greatest_lane;
  };

  /// Where touching is allowed, the outline gives up the core's `allowed_overlap`, unless it is too thin for that.
  [[nodiscard]] Ring outline_to_sweep() const {
    const double depth = discs_.allowed_overlap();
    if (depth == 0) return footprint_;
    Ring inner = inset(footprint_, depth);
    constexpr double longest_mitre = 16;  // In depths.
    for (std::size_t i = 0; i < inner.size(); ++i) {
      const double shift = distance_between(inner[i], footprint_[i]);
      if (!(shift <= longest_mitre * depth) || edge_of(footprint_, i).length() < 2 * longest_mitre * depth)
        return footprint_;
    }
    return inner;
  }

  /// Two rows of tiles along the longer side of the outline's box.
  void lay_tiles() {
    constexpr double most_along_a_side = 6;
    const Point size = box_.size();
    const double side = std::min(size.x(), size.y()) / 2;
    const double columns = std::min(std::round(size.x() / side), most_along_a_side);
    const double rows = std::min(std::round(size.y() / side), most_along_a_side);
    const Point tile{size.x() / columns, size.y() / rows};
    tile_radius_ = tile.norm() / 2;
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        const Point centre{box_.min.x() + (column + 0.5) * tile.x(), box_.min.y() + (row + 0.5) * tile.y()};
        tiles_.push_back(tile_at(centre));
      }
    }
  }

  [[nodiscard]] Tile tile_at(const Point& centre) const {
    const double depth = -signed_distance(centre, outline_);
    return {centre, depth > 0 ? depth : -infinity};
  }

  [[nodiscard]] Bounds room_at(const Body& body) const {
    const double error = discs_.clearance_error();
    const double central = discs_.nearby_clearance(body.to_world(hub_.centre));
    Bounds room{central - outer_radius_ - error, central - hub_.depth + error};
    if (!Discs::has_quick_estimates || room.low > outer_radius_ / 4 || room.high < 0) return room;
    double least = infinity;
    for (const Tile& tile : tiles_) {
      const double estimate = discs_.nearby_clearance(body.to_world(tile.centre));
      least = std::min(least, estimate);
      room.high = std::min(room.high, estimate - tile.depth + error);
    }
    room.low = std::max(room.low, least - tile_radius_ - error);
    return room;
  }

  /// Most long motions that a planner tries are blocked, and a few probes along one find that sooner than a sweep.
  [[nodiscard]] bool is_hit_by_probes(const RigidMotion& motion) const {
    constexpr double most_probes = 32;
    if (!Discs::has_quick_estimates || !(hub_.depth > 0) || motion.velocity.squaredNorm() == 0) return false;
    const double spacing = std::max(1.5 * hub_.depth, motion.extent / most_probes);
    for (double progress = motion.extent; progress > spacing; progress -= spacing) {
      const Point probe = motion.at(progress).to_world(hub_.centre);
      if (discs_.nearby_clearance(probe) + discs_.clearance_error() < hub_.depth) return true;
    }
    return false;
  }

  [[nodiscard]] Sweep sweep_of(const RigidMotion& motion, double padding) const {
    Sweep sweep{&motion, padding, 0, infinity, -infinity};
    const auto take_in = [&](const Point& local) {
      sweep.least_lane = std::min(sweep.least_lane, motion.lane_of(local));
      sweep.greatest_lane = std::max(sweep.greatest_lane, motion.lane_of(local));
    };
    const double way = motion.velocity.norm() * motion.extent;
    sweep.padding += discs_.rounding_within(motion.start.position, way + hub_.centre.norm() + outer_radius_);
    // A second margin outweighs the rounding of the lanes.
    const Box<2> padded = box_.grown(sweep.padding + discs_.contact_distance() + discs_.margin());
    for (const Point& corner : corners_of(padded)) {
      sweep.top_speed = std::max(sweep.top_speed, motion.velocity_at(corner).norm());
      take_in(corner);
    }
    if (motion.turn_rate != 0) {  // The other extreme is nearest to the centre of the turn.
      take_in({std::clamp(-motion.velocity.y() / motion.turn_rate, padded.min.x(), padded.max.x()),
               std::clamp(motion.velocity.x() / motion.turn_rate, padded.min.y(), padded.max.y())});
    }
    return sweep;
  }

  [[nodiscard]] Box<2> box_in_world(const Body& body) const {
    const Point centre = body.to_world(hub_.centre);
    const double along = std::abs(body.axis.x());
    const double across = std::abs(body.axis.y());
    const Point size = box_.size();
    const Point half{(along * size.x() + across * size.y()) / 2 + discs_.margin(),
                     (across * size.x() + along * size.y()) / 2 + discs_.margin()};
    return {centre - half, centre + half};
  }

  [[nodiscard]] bool is_step_free(const Sweep& sweep, const Body& from, const Body& to, double step) const {
    return !does_vertex_hit(sweep, from, step) && !does_corner_hit(sweep, from, to, step);
  }

  [[nodiscard]] bool does_vertex_hit(const Sweep& sweep, const Body& body, double step) const {
    const RigidMotion& motion = *sweep.motion;
    const double safe_room = step * sweep.top_speed + sweep.padding + discs_.clearance_error();
    for (const Point& vertex : outline_) {
      const Point place = body.to_world(vertex);
      if (Discs::has_quick_estimates && discs_.nearby_clearance(place) > safe_room) continue;
      const Course course = Course::of(place, rotated(motion.velocity_at(vertex), body.axis), motion.turn_rate, step);
      if (!discs_.stays_free(course, sweep.padding)) return true;
    }
    return false;
  }

  [[nodiscard]] bool does_corner_hit(const Sweep& sweep, const Body& from, const Body& to, double step) const {
    const RigidMotion& motion = *sweep.motion;
    const double contact = discs_.contact_distance() + sweep.padding;
    const double travel = step * sweep.top_speed;
    const double bulge = travel * std::abs(motion.turn_rate * step) / 8;  // Of any point's arc from its chord.
    const Box<2> swept = box_in_world(from).including(box_in_world(to)).grown(bulge + contact);
    const Box<2> near = box_.grown(travel + contact);
    return discs_.any_corner(swept, [&](const Point& corner) {
      const Point local = from.to_local(corner);
      const double lane = motion.lane_of(local);
      if (lane < sweep.least_lane || lane > sweep.greatest_lane || !near.contains(local)) return false;
      const Course course = Course::of(local, -motion.velocity_at(local), -motion.turn_rate, step);
      return any_stretch(course, [&](const Stretch& stretch) { return comes_near_outline(stretch, contact); });
    });
  }

  [[nodiscard]] bool comes_near_outline(const Stretch& stretch, double distance) const {
    const Box<2> bounds = stretch.bounds().grown(distance);
    if (!bounds.touches(box_)) return false;
    for (std::size_t i = 0; i < outline_.size(); ++i) {
      const Segment<2> edge = edge_of(outline_, i);
      if (bounds.touches(Box<2>::around(edge.from).including(edge.to)) && stretch.distance_to(edge) <= distance)
        return true;
    }
    return false;
  }

  Discs discs_;
  Ring footprint_;
  Ring outline_;
  Box<2> box_ = bounds_of(outline_);
  Tile hub_ = tile_at(midpoint(box_.min, box_.max));
  double outer_radius_ = box_.size().norm() / 2;  // About the hub.
  double inner_radius_ = -signed_distance({0, 0}, footprint_);
  std::vector<Tile> tiles_;
  double tile_radius_ = 0;
};

}  // namespace kinopath::detail
