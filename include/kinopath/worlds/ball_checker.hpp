#pragma once

// Continuous collision checking for a ball, by conservative advancement along a line (Mirtich, 1996), one obstacle at a
// time. The distance to a convex obstacle is a convex function, so it stays above its tangent: each step goes to where
// that would run out, and none is needed once the ball is moving away. A mesh or a cloud allows only its distance.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/geometry/box_tree.hpp>
#include <kinopath/geometry/segment.hpp>
#include <kinopath/spaces/lp_space.hpp>
#include <kinopath/spaces/path.hpp>
#include <kinopath/spaces/sphere_reading.hpp>
#include <kinopath/worlds/filling.hpp>
#include <kinopath/worlds/obstacle.hpp>

namespace kinopath {

namespace detail {

/// A box that holds an obstacle.
template <class = void>
[[nodiscard]] Box<3> box_round(const Obstacle& obstacle) {
  const Vector<3> reach = obstacle.pose().rotation.cwiseAbs() * obstacle.half_size();
  return Box<3>{obstacle.pose().translation - reach, obstacle.pose().translation + reach}.grown(obstacle.rounding());
}

}  // namespace detail

/// Proves a ball free among the obstacles of a `Scene`, at a point or along whole lines: a robot that flies or swims,
/// in `EuclideanSpace<3>`. The sampling planners, `CellTree<3>`, `chomp` and `time_path` all take it.
///
/// What it calls free has half of `margin` round the ball, and whatever has more than `margin` is free. The ball's
/// centre stays within the bounds. Every question throws InputError unless its values are finite.
class BallChecker {
 public:
  static constexpr double margin = 1e-4;  ///< In metres.

  /// @throws InputError unless the radius is not negative, and the bounds are in order and within 1e9 m of the origin.
  template <class = void>
  BallChecker(Scene scene, double radius, const Box<3>& bounds)
      : scene_{std::move(scene)}, radius_{detail::require_non_negative(radius, "radius")}, bounds_{bounds} {
    constexpr double farthest = 1e9;  // Beyond it, rounding would take a share of the margin.
    detail::require_box(bounds, "bounds");
    const double magnitude = std::max(bounds.min.cwiseAbs().maxCoeff(), bounds.max.cwiseAbs().maxCoeff());
    if (magnitude > farthest) detail::refuse("a coordinate of the bounds", "within 1e9 of 0", magnitude);
    std::vector<Box<3>> boxes;
    for (const Obstacle& obstacle : scene_) {
      boxes.push_back(detail::box_round(obstacle).grown(margin));
      const double extent = std::max(boxes.back().min.cwiseAbs().maxCoeff(), boxes.back().max.cwiseAbs().maxCoeff());
      if (extent > farthest) detail::refuse("a coordinate of obstacle " + obstacle.name(), "within 1e9 of 0", extent);
    }
    tree_ = BoxTree<3>{boxes};
  }

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] const Box<3>& bounds() const { return bounds_; }

  /// From the ball's surface to the nearest obstacle, and negative in one. With no obstacle it is infinite.
  template <class = void>
  [[nodiscard]] double clearance(const Vector<3>& centre) const {
    return spheres(centre).front().clearance;
  }

  template <class = void>
  [[nodiscard]] bool is_free(const Vector<3>& centre) const {
    return is_free(Segment<3>{centre, centre});
  }

  template <class = void>
  [[nodiscard]] bool is_free(const Segment<3>& line) const {
    return is_free_for(line, radius_);
  }

  template <class = void>
  [[nodiscard]] bool is_free(const Path<Segment<3>>& path) const {
    for (const Segment<3>& line : path.motions()) {
      if (!is_free(line)) return false;
    }
    return true;
  }

  /// For a tube round a motion of three coordinates, which lets `time_path` round corners. See `TubeChecker`.
  template <class = void>
  [[nodiscard]] bool is_free(const JointSpace::Motion& motion, const Eigen::VectorXd& deviation) const {
    for (const Eigen::VectorXd* values : {&motion.from, &motion.to, &deviation})
      detail::require_size(static_cast<std::size_t>(values->size()), 3, "a place in space");
    return is_free_for({motion.from, motion.to}, radius_ + detail::require_finite(deviation.norm(), "the deviation"));
  }

  /// Whether the ball is free at every place in a box within the bounds, at none, or perhaps at some: for
  /// `CellTree<3>`.
  template <class = void>
  [[nodiscard]] Filling filling(const Box<3>& box) const {
    detail::require_box(box, "box");
    const Vector<3> half = box.size() / 2;
    Filling filling = Filling::empty;
    const bool is_full = tree_.any_in(box.grown(radius_), [&](std::size_t i) {
      const auto [distance, gradient] = scene_[i].distance(box.min + half);
      const double fall = is_convex(scene_[i]) ? gradient.cwiseAbs().dot(half) : half.norm();
      if (distance - fall > radius_ + margin) return false;
      filling = Filling::mixed;
      return is_convex(scene_[i]) ? blocks_corners(scene_[i], box) : distance + half.norm() <= radius_;
    });
    return is_full ? Filling::full : filling;
  }

  /// The ball, as `chomp` reads it. See `SphereChecker`.
  template <class = void>
  [[nodiscard]] std::vector<SphereReading<3>> spheres(const Vector<3>& centre) const {
    detail::require_finite(centre, "a place in space");
    SphereReading<3> reading{centre, Eigen::Matrix3d::Identity()};
    static_cast<void>(tree_.least_distance(centre, [&](std::size_t i) {
      const auto [distance, gradient] = scene_[i].distance(centre);
      if (distance - radius_ < reading.clearance) {
        reading.clearance = distance - radius_;
        reading.gradient = gradient;
      }
      return std::max(distance, margin);  // Never 0, so that it goes on to others that hold the centre deeper.
    }));
    return {reading};
  }

 private:
  [[nodiscard]] static bool is_convex(const Obstacle& obstacle) {
    return obstacle.shape() != Obstacle::Shape::mesh && obstacle.shape() != Obstacle::Shape::point_cloud;
  }

  template <class = void>
  [[nodiscard]] bool blocks_corners(const Obstacle& obstacle, const Box<3>& box) const {
    for (const double x : {box.min.x(), box.max.x()}) {
      for (const double y : {box.min.y(), box.max.y()}) {
        for (const double z : {box.min.z(), box.max.z()}) {
          if (obstacle.distance({x, y, z}).first > radius_) return false;
        }
      }
    }
    return true;
  }

  template <class = void>
  [[nodiscard]] bool is_free_for(const Segment<3>& line, double radius) const {
    detail::require_finite(line.from, "a place in space");
    detail::require_finite(line.to, "a place in space");
    if (!bounds_.contains(line.from) || !bounds_.contains(line.to)) return false;
    const Box<3> swept = Box<3>::around(line.from).including(line.to).grown(radius);
    return !tree_.any_in(swept, [&](std::size_t i) { return !stays_clear_of(scene_[i], line, radius); });
  }

  template <class = void>
  [[nodiscard]] static bool stays_clear_of(const Obstacle& obstacle, const Segment<3>& line, double radius) {
    const double length = line.length();
    const Vector<3> direction = (line.to - line.from).normalized();
    for (double travelled = 0;;) {
      const auto [distance, gradient] = obstacle.distance(line.from + travelled * direction);
      const double room = distance - radius;
      if (!(room > margin)) return false;
      const double closing_speed = is_convex(obstacle) ? -gradient.dot(direction) : 1;
      const double safe_fall = room - margin / 2;
      if (closing_speed * (length - travelled) <= safe_fall) break;
      travelled += safe_fall / closing_speed;
    }
    return obstacle.distance(line.to).first - radius > margin;
  }

  Scene scene_;
  double radius_;
  Box<3> bounds_;
  BoxTree<3> tree_;
};

}  // namespace kinopath
