#pragma once

#include <concepts>
#include <vector>

#include <kinopath/geometry/body_move.hpp>
#include <kinopath/geometry/polygon.hpp>

namespace kinopath {

/// A checker in the plane that can guide `smooth_curvature`, and prove its spirals. All the built-in ones can.
///
/// - The robot is its `footprint()`, which is empty for a disc, padded by its `radius()`.
/// - `keeps_room(move, room)` is true only if the robot stays farther than `room` from every obstacle, along a move
///   that rolls from a free start.
/// - `point_clearance(point, enough)` is the signed distance from a point to the nearest obstacle, less the radius.
///   Where that is above `enough`, any value above `enough` will do.
/// - `add_corners(box, corners)` appends at least the convex corners of obstacles that lie in a box.
template <class C>
concept CorridorChecker = requires(const C& checker, const BodyMove& move, const Point& point, const Box<2>& box,
                                   std::vector<Point>& corners, double distance) {
  { checker.is_free(move) } -> std::convertible_to<bool>;
  { checker.clearance(move.start) } -> std::convertible_to<double>;
  { checker.footprint() } -> std::convertible_to<Ring>;
  { checker.radius() } -> std::convertible_to<double>;
  { checker.keeps_room(move, distance) } -> std::convertible_to<bool>;
  { checker.point_clearance(point, distance) } -> std::convertible_to<double>;
  checker.add_corners(box, corners);
};

}  // namespace kinopath
