#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/polygon.hpp>

namespace kinopath::detail {

/// The distance to the outline, negative inside.
[[nodiscard]] inline double signed_distance(const Point& point, const Ring& ring) {
  double least = infinity;
  for (std::size_t i = 0; i < ring.size(); ++i)
    least = std::min(least, (nearest_on(edge_of(ring, i), point) - point).norm());
  return locate(point, ring) == Place::inside ? -least : least;
}

/// Where the robot is.
struct Body {
  Point position;
  Point axis;

  [[nodiscard]] static Body at(const Pose& pose) { return {pose.position(), unit_vector(pose.heading)}; }

  [[nodiscard]] Point to_world(const Point& local) const { return position + rotated(local, axis); }
  [[nodiscard]] Point unturned(const Point& v) const { return {axis.dot(v), cross(axis, v)}; }
  [[nodiscard]] Point to_local(const Point& world) const { return unturned(world - position); }
};

/// A simple polygon that moves over a map, which it sees through the core of a `RoundChecker`.
template <class Discs>
class FootprintSweep {
 public:
  FootprintSweep(Discs discs, Ring footprint)
      : discs_{std::move(discs)}, footprint_{std::move(footprint)}, box_{bounds_of(footprint_)} {
    for (const Point& vertex : footprint_) reach_ = std::max(reach_, vertex.norm());
    const Point counts = (box_.size() / box_.size().minCoeff() * 2).array().round().min(6);
    const Point tile = box_.size().cwiseQuotient(counts);
    tile_radius_ = tile.norm() / 2;
    for (int row = 0; row < counts.y(); ++row) {
      for (int column = 0; column < counts.x(); ++column)
        tiles_.emplace_back(box_.min + tile.cwiseProduct(Point{column + 0.5, row + 0.5}));
    }
  }

  [[nodiscard]] const Ring& footprint() const { return footprint_; }
  [[nodiscard]] Discs& discs() { return discs_; }

  [[nodiscard]] double clearance(const Pose& pose) const {
    const Ring outline = placed(footprint_, pose);
    double least = infinity;
    for (const Point& vertex : outline) least = std::min(least, discs_.clearance(vertex));
    if (!is_free(Body::at(pose))) return std::min(least, 0.0);
    discs_.any_corner(bounds_of(outline).grown(least + discs_.radius()), [&](const Point& corner) {
      least = std::min(least, signed_distance(corner, outline) - discs_.radius());
      return false;
    });
    return least;
  }

  /// Of the largest disc about the robot's position that it surely covers.
  [[nodiscard]] double rough_clearance(const Point& point) const {
    return discs_.rough_clearance(point) - inner_radius_;
  }
  [[nodiscard]] double roughness() const { return discs_.roughness(); }

  /// If no edge touches an obstacle, one can still lie wholly inside, and then so do its corners.
  [[nodiscard]] bool is_free(const Body& body) const {
    if (sure_clearance(body) > 0) return true;
    for (std::size_t i = 0; i < footprint_.size(); ++i) {
      const auto [from, to] = edge_of(footprint_, i);
      if (!is_clear(Course::of({body.to_world(from), body.to_world(to)}))) return false;
    }
    return !discs_.any_corner(window(body, 0), [&](const Point& corner) {
      const Point local = body.to_local(corner);
      return box_.contains(local) && locate(local, footprint_) != Place::outside;
    });
  }

  /// Strides while the covering discs allow it, and else takes a short step exactly.
  [[nodiscard]] bool stays_free(const Course& course, const Body& start) const {
    const double top_speed = 1 + std::abs(course.curvature) * reach_;  // Of any point, for each metre of the course.
    const Point velocity = start.unturned(course.start.tangent);
    for (double distance = 0; distance < course.length;) {
      const Station station = course.start.advanced(course.curvature, distance);
      const Body body{station.point, rotated(station.tangent, {velocity.x(), -velocity.y()})};
      const double room = sure_clearance(body);
      const bool is_open = room > reach_ / 16;
      const double step = std::min((is_open ? room : reach_ / 2) / top_speed, course.length - distance);
      if (!is_open && !is_step_free(body, velocity, course.curvature, step, top_speed)) return false;
      if (step == course.length - distance) break;
      distance += step;
    }
    return course.length < infinity;
  }

 private:
  [[nodiscard]] double padding() const { return discs_.radius() + discs_.margin(); }
  [[nodiscard]] bool is_clear(const Course& course) const { return discs_.is_free(course); }

  /// A lower bound, from discs that cover the footprint.
  [[nodiscard]] double sure_clearance(const Body& body) const {
    double least = infinity;
    for (const Point& tile : tiles_) least = std::min(least, discs_.rough_clearance(body.to_world(tile)));
    return least - tile_radius_ - discs_.roughness();
  }

  [[nodiscard]] Box<2> window(const Body& body, double margin) const {
    Box<2> box = Box<2>::around(body.to_world(box_.min));
    for (const Point& corner : corners_of(box_)) box = box.including(body.to_world(corner));
    return box.grown(margin + padding());
  }

  /// A first contact is between a vertex of the robot and an obstacle, or between a corner of an obstacle and an edge
  /// of the robot. Each vertex follows an arc through the world, and each corner follows one through the robot's frame.
  [[nodiscard]] bool is_step_free(const Body& body, const Point& velocity, double turn, double step,
                                  double top_speed) const {
    const auto velocity_at = [&](const Point& local) -> Point { return velocity + turn * left_of(local); };
    for (const Point& vertex : footprint_) {
      if (!is_clear(Course::of(body.to_world(vertex), rotated(velocity_at(vertex), body.axis), turn, step)))
        return false;
    }
    const Box<2> near = box_.grown(step * top_speed + padding());
    return !discs_.any_corner(window(body, step * top_speed), [&](const Point& corner) {
      const Point local = body.to_local(corner);
      return near.contains(local) && any_stretch(Course::of(local, -velocity_at(local), -turn, step),
                                                 [&](const Stretch& stretch) { return touches_outline(stretch); });
    });
  }

  [[nodiscard]] bool touches_outline(const Stretch& stretch) const {
    const Box<2> bounds = stretch.bounds().grown(padding());
    for (std::size_t i = 0; i < footprint_.size(); ++i) {
      const auto edge = edge_of(footprint_, i);
      const bool is_near = squared_gap(bounds, Box<2>::around(edge.from).including(edge.to)) == 0;
      if (is_near && stretch.distance_to(edge) <= padding()) return true;
    }
    return false;
  }

  Discs discs_;
  Ring footprint_;
  Box<2> box_;
  double inner_radius_ = -signed_distance({0, 0}, footprint_);
  double reach_ = 0;
  std::vector<Point> tiles_;
  double tile_radius_ = 0;
};

}  // namespace kinopath::detail
