#pragma once

// The free corridor about a spiral: where the body comes near to obstacles, and the proof that it touches none.
// Polygons first touch where a vertex of one meets the other. So the contacts are those of the body's vertices with the
// obstacles, and those of the obstacles' corners with the body. They only guide, so the body's convex hull serves.

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <vector>

#include <kinopath/geometry/detail/outline.hpp>
#include <kinopath/geometry/detail/rigid_motion.hpp>
#include <kinopath/geometry/hull.hpp>
#include <kinopath/geometry/spiral.hpp>
#include <kinopath/smoothing/corridor_checker.hpp>

namespace kinopath::detail {

/// A place at which the body is near an obstacle.
struct Contact {
  double gap = infinity;  ///< In metres. Negative where they overlap.
  double share = 0;       ///< Of the spiral.
  Point normal{0, 0};     ///< The direction, in the world, in which the body gains room.
  double lever = 0;       ///< The room that it gains by turning left, in metres for each radian.
};

/// How far any point of a body with some `reach` can be from where it is on the spiral's `arc_to(1)`.
/// The front wheel's way n and the sweep s bound the second derivatives of the travel, by n s, and of the heading, by
/// n s over the wheelbase. Each differs from its chord by at most an eighth of that.
[[nodiscard]] inline double stray_from_arc(const Spiral& spiral, double reach) {
  const double distance = spiral.front_distance();
  return distance * std::abs(spiral.sweep) / 8 * (1 + (2 * distance + reach) / spiral.wheelbase);
}

template <class Checker>
class Corridor {
 public:
  /// The nearest contact for the front and the rear half of each of the body's four sides.
  using Contacts = std::array<Contact, 8>;

  explicit Corridor(const Checker& checker) : checker_{&checker}, hull_{convex_hull(checker.footprint())} {
    if (hull_.empty()) hull_.emplace_back(0, 0);
    box_ = bounds_of(hull_);
    reach_ = reach_of(hull_);
    for (std::size_t i = 0; hull_.size() > 1 && i < hull_.size(); ++i)
      outwards_.push_back(left_of(direction_between(edge_of(hull_, i).to, hull_[i])));
  }

  [[nodiscard]] const Checker& checker() const { return *checker_; }

  /// Of the footprint from the reference point, without the padding.
  [[nodiscard]] double reach() const { return reach_; }

  /// Those with a gap below `range`. The gaps err by about `tolerance`.
  [[nodiscard]] const Contacts& contacts_along(const Spiral& spiral, double range, double tolerance) {
    constexpr double most_slices = 8;
    contacts_.fill({});
    range_ = range;
    const BodyMove arc = spiral.arc_to(1);
    const double way = std::abs(arc.travel) + reach_ * std::abs(arc.turn);  // Of any point of the body.
    Body from = Body::at(arc.start);
    const double outer_room = box_.size().norm() / 2 + way + range;
    if (checker_->point_clearance(from.to_world(midpoint(box_.min, box_.max)), outer_room) > outer_room)
      return contacts_;

    corners_.clear();
    Box<2> swept = Box<2>::around(from.to_world(hull_[0]));
    for (const Body& body : {from, Body::at(arc.end())}) {
      for (const Point& vertex : hull_) swept = swept.including(body.to_world(vertex));
    }
    checker_->add_corners(swept.grown(range + radius_), corners_);

    const double bulge = way * std::abs(arc.turn) / 8 + stray_from_arc(spiral, reach_) / 2;
    const double slices = std::clamp(std::ceil(std::sqrt(bulge / tolerance)), 1.0, most_slices);
    for (int slice = 1; slice <= slices; ++slice) {
      const Body to = Body::at(spiral.after(slice / slices));
      for (const Point& vertex : hull_) add_vertex(vertex, to, slice / slices, tolerance);
      for (const Point& corner : corners_) add_corner(corner, from, to, (slice - 1) / slices, slice / slices);
      from = to;
    }
    return contacts_;
  }

  /// True only if the body keeps `room` along a spiral whose start is free. The arc is swept with the padding that
  /// covers the spiral, and where that fails, so are the halves. It may fail within `tolerance` of that room.
  [[nodiscard]] bool proves(const Spiral& spiral, double room, double tolerance) const {
    const Pose& start = spiral.held.start;
    const double rounding = 1e-9 * spiral.front_distance() +
                            4 * std::numeric_limits<double>::epsilon() * (std::abs(start.x) + std::abs(start.y));
    const double stray = stray_from_arc(spiral, reach_);
    if (checker_->keeps_room(spiral.arc_to(1), room + stray + rounding)) return true;
    if (2 * stray < tolerance) return false;
    return proves(spiral.between(0, 0.5), room, tolerance) && proves(spiral.between(0.5, 1), room, tolerance);
  }

 private:
  /// The signed distance of a point from the hull, and the direction in which it grows.
  struct Offset {
    double distance;
    Point outward;
  };

  void add_vertex(const Point& vertex, const Body& body, double share, double step) {
    const Point place = body.to_world(vertex);
    const double gap = checker_->point_clearance(place, range_);
    if (gap > range_) return;
    const Point rise{checker_->point_clearance({place.x() + step / 4, place.y()}, infinity) - gap,
                     checker_->point_clearance({place.x(), place.y() + step / 4}, infinity) - gap};
    if (rise.squaredNorm() > 0) add(gap, share, body, vertex, body.unturned(-direction_between({0, 0}, rise)));
  }

  /// Seen from the body, a corner moves along a track. It is nearest at the track's end, or abreast of a vertex.
  void add_corner(const Point& corner, const Body& from, const Body& to, double first_share, double last_share) {
    const Segment<2> track{from.to_local(corner), to.to_local(corner)};
    const double limit = range_ + radius_;
    if (squared_gap(box_, Box<2>::around(track.from).including(track.to)) > limit * limit) return;
    if (!is_disc()) {
      const auto [distance, outward] = offset_of(track.to);
      add(distance - radius_, last_share, to, track.to, outward);
    }

    const double length = track.length();
    if (length == 0) return;
    const Point along = direction_between(track.from, track.to);
    const Point outward = side_passed_on(track, left_of(along), corner, to);
    const Point& vertex = farthest_vertex(outward);
    const double part = dot(along, offset_between(track.from, vertex)) / length;
    const double distance = dot(outward, offset_between(vertex, track.from));
    if (part <= 0 || part > 1) return;
    const Point abreast = ahead_of(vertex, outward, distance);
    if (distance < 0 && !is_disc() && offset_of(abreast).distance > 0) return;  // Only the track's line meets the body.
    const Body& nearer = part < 0.5 ? from : to;
    add(distance - radius_, std::lerp(first_share, last_share, part), nearer, vertex, outward);
  }

  /// Of the two directions across a corner's track, the one that leads from the body to the corner.
  [[nodiscard]] Point side_passed_on(const Segment<2>& track, const Point& left, const Point& corner,
                                     const Body& body) const {
    const double room_on_left = dot(left, offset_between(farthest_vertex(left), track.from));
    const double room_on_right = dot(left, offset_between(track.from, farthest_vertex(-left)));
    bool is_left = room_on_left > room_on_right;
    if (is_disc()) {
      // A disc's centre may be inside the obstacle. Then its way out leads past the corner.
      const Point centre = ahead_of(corner, rotated(left, body.axis), -room_on_left);
      if (checker_->point_clearance(centre, 0) + radius_ < 0) is_left = !is_left;
    }
    return is_left ? left : Point{-left};
  }

  [[nodiscard]] bool is_disc() const { return outwards_.empty(); }

  [[nodiscard]] const Point& farthest_vertex(const Point& direction) const {
    const Point* farthest = hull_.data();
    for (const Point& vertex : hull_) {
      if (dot(vertex, direction) > dot(*farthest, direction)) farthest = &vertex;
    }
    return *farthest;
  }

  [[nodiscard]] Offset offset_of(const Point& point) const {
    Offset offset{-infinity, {0, 0}};
    std::size_t facing = 0;
    for (std::size_t i = 0; i < outwards_.size(); ++i) {
      const double height = dot(outwards_[i], offset_between(hull_[i], point));
      if (height <= offset.distance) continue;
      offset = {height, outwards_[i]};
      facing = i;
    }
    if (offset.distance <= 0) return offset;
    const Point nearest = nearest_on(edge_of(hull_, facing), point);
    const double distance = distance_between(nearest, point);
    const bool is_beyond_edge = distance > 1.001 * offset.distance;
    if (is_beyond_edge) offset = {distance, direction_between(nearest, point)};
    return offset;
  }

  /// The place and the direction towards the obstacle are in the body's frame.
  void add(double gap, double share, const Body& body, const Point& place, const Point& outward) {
    const bool is_on_flank = std::abs(outward.y()) > std::abs(outward.x());
    const Point middle = midpoint(box_.min, box_.max);
    const bool is_upper_side = (is_on_flank ? outward.y() : outward.x()) > 0;
    bool is_upper_half = is_on_flank ? place.x() > middle.x() : place.y() > middle.y();
    if (is_disc()) is_upper_half = share > 0.5;
    Contact& contact = contacts_[4U * is_on_flank + 2U * is_upper_side + is_upper_half];
    if (gap < std::min(contact.gap, range_))
      contact = {gap, share, -rotated(outward, body.axis), cross(outward, place)};
  }

  const Checker* checker_;
  Ring hull_;
  std::vector<Point> outwards_;  // The unit normal of each edge. A disc has none.
  Box<2> box_;
  double reach_;
  double radius_ = checker_->radius();
  double range_ = 0;
  std::vector<Point> corners_;
  Contacts contacts_;
};

}  // namespace kinopath::detail
