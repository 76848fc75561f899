#pragma once

// Forward kinematics and clearances of an arm at several states of a line in joint space, one in each SIMD lane, as in
// VAMP (Thomason, Kingston and Kavraki, 2024). VAMP generates code for each robot and answers yes or no. This reads
// tables, and gives distances, which a proof needs.

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/worlds/detail/arm/narrow_phase.hpp>
#include <kinopath/worlds/detail/arm/tables.hpp>

namespace kinopath::detail {

/// A body's joint value along a line: `start` plus `change` times the share of the way.
struct JointTravel {
  double start;
  double change;
};

/// A point of a frame, as seen from outside it. One of the two is in lanes, and the other is plain numbers.
template <class Real, class A, class B>
KINOPATH_INLINE Spatial<Real> transformed(const SpatialFrame<A>& frame, const Spatial<B>& v) {
  const auto& [x, y, z] = frame.axes;
  return {frame.origin[0] + x[0] * v[0] + y[0] * v[1] + z[0] * v[2],
          frame.origin[1] + x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
          frame.origin[2] + x[2] * v[0] + y[2] * v[1] + z[2] * v[2]};
}

/// The same for a direction.
template <class Real, class Number>
KINOPATH_INLINE Spatial<Real> turned(const SpatialFrame<Real>& frame, const Spatial<Number>& v) {
  const auto& [x, y, z] = frame.axes;
  return {x[0] * v[0] + y[0] * v[1] + z[0] * v[2], x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
          x[2] * v[0] + y[2] * v[1] + z[2] * v[2]};
}

template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& a, const Spatial<Real>& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}

/// How far `x` lies outside the range from `-half` to `half`, with its sign.
template <class Real>
KINOPATH_INLINE Real beyond(const Real& x, const Real& half) {
  return x - max(min(x, half), -half);
}

/// To the solid without its rounding. It is 0 inside.
template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& point,
                                      const typename ArmTables<typename Real::Number>::Solid& solid) {
  const auto [x, y, z] = transformed<Real>(solid.to_local, point);
  const Real along = beyond<Real>(z, solid.half_size[2]);
  const Real across = beyond<Real>(solid.is_cylinder ? sqrt(x * x + y * y) : x, solid.half_size[0]);
  const Real aside = solid.is_cylinder ? Real{0} : beyond<Real>(y, solid.half_size[1]);
  return along * along + across * across + aside * aside;
}

/// A lower bound on the clearance of a ball from the surface of a mesh or a cloud, by the boxes of its tree. All lanes
/// walk the tree together. A box is opened only if it is large, and in some lane nearer than its own size.
template <class Real>
KINOPATH_INLINE Real clearance_from_boxes(const Spatial<Real>& centre, double radius,
                                          const typename ArmTables<typename Real::Number>::Solid& solid,
                                          const Real& needed) {
  constexpr double least_side = 0.005;  // In metres. The narrow phase is quicker with smaller boxes.
  const auto& nodes = solid.tree->nodes();
  const Spatial<Real> local = transformed<Real>(solid.to_local, centre);
  const double rounding = radius + solid.rounding;
  const double small_side = std::max(least_side, radius / 2);
  const Real reach = needed + rounding;
  Real least = infinity;
  for (std::size_t i = 0; i < nodes.size();) {
    const Box<3>& box = nodes[i].box;
    const Real x = local[0] - max(min(local[0], box.max.x()), box.min.x());
    const Real y = local[1] - max(min(local[1], box.max.y()), box.min.y());
    const Real z = local[2] - max(min(local[2], box.max.z()), box.min.z());
    const Real square = x * x + y * y + z * z;
    const double side = std::max({box.max.x() - box.min.x(), box.max.y() - box.min.y(), box.max.z() - box.min.z()});
    const Real near = min(reach, side + rounding);
    if (side > small_side && nodes[i].end != i + 1 && any_less(square, min(least, near * near))) {
      ++i;
    } else {
      least = min(least, square);
      i = nodes[i].end;
    }
  }
  return sqrt(least) - rounding;
}

/// `PreparedScene::rounding_error` counts the operations here, so the two must change together.
template <class Real>
class SimdClearance {
 public:
  using Tables = ArmTables<typename Real::Number>;

  /// Takes up an arm, which must outlive the calls that follow.
  void bind(const ArmModel& arm, const Tables& tables) {
    arm_ = &arm;
    tables_ = &tables;
    frames_.resize(tables.origins.size());
    turns_.resize(frames_.size());
    centres_.resize(tables.spheres.size());
    cluster_centres_.resize(tables.bounding_spheres.size());
    is_placed_.resize(tables.bounding_spheres.size());
  }

  /// Puts the arm at a share of the way along a line. The spheres of a cluster are placed only once they are needed.
  KINOPATH_INLINE void place(const std::vector<JointTravel>& travels, const Real& share) {
    // Apart from the chain of frames, where each would keep the rest waiting.
    for (std::size_t i = 1; i < frames_.size(); ++i)
      turns_[i] = {direction_of(travels[i].start + share * travels[i].change)};
    frames_[0].axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    frames_[0].origin = {0, 0, 0};
    for (std::size_t i = 1; i < frames_.size(); ++i) place_body(i, travels[i], share);
    for (std::size_t i = 0; i < cluster_centres_.size(); ++i) {
      is_placed_[i] = 0;
      cluster_centres_[i] = {
          transformed<Real>(frames_[arm_->parts.clusters[i].body], tables_->bounding_spheres[i].centre)};
    }
  }

  /// Whether in any lane the bounding spheres of a pair have less clearance than is needed. It rules most pairs out.
  [[nodiscard]] KINOPATH_INLINE bool are_bounds_near(const ArmCollisionPair& pair, const Real& needed) const {
    const auto& bounds = tables_->bounding_spheres;
    if (pair.obstacle != ArmCollisionPair::no_obstacle) {
      const auto& solid = tables_->obstacles[pair.obstacle];
      const Real reach = needed + (bounds[pair.row].radius + solid.rounding);
      return any_less(squared_distance<Real>(cluster_centres_[pair.row], solid), reach * reach);
    }
    const SelfCollisionPair<>& both = self_pair_of(pair);
    const Real reach = needed + (bounds[both.first].radius + bounds[both.second].radius);
    return any_less(squared_distance<Real>(cluster_centres_[both.first], cluster_centres_[both.second]), reach * reach);
  }

  /// The least clearance of a pair's spheres. Against a tree it is a lower bound, and need be no more than `needed`.
  KINOPATH_INLINE Real clearance_of(const ArmCollisionPair& pair, const Real& needed) {
    if (has_tree(pair)) return clearance_from_tree(pair.row, tables_->obstacles[pair.obstacle], needed);
    return least_clearance(pair, &Ball::radius);
  }

  /// Whether in some lane the inner spheres of a pair, and so its solids, have less clearance than a gap.
  KINOPATH_INLINE bool is_surely_within(const ArmCollisionPair& pair, double gap) {
    return !has_tree(pair) && any_less(least_clearance(pair, &Ball::inner_radius), gap);
  }

  [[nodiscard]] KINOPATH_INLINE Transform pose_of(std::size_t body, std::size_t lane) const {
    const auto& [axes, origin] = static_cast<const SpatialFrame<Real>&>(frames_[body]);
    Transform pose{{origin[0][lane], origin[1][lane], origin[2][lane]}};
    double* entry = pose.rotation.data();
    for (const Spatial<Real>& axis : axes) {
      for (const Real& coordinate : axis) *entry++ = coordinate[lane];
    }
    return pose;
  }

 private:
  using Number = Real::Number;
  using Ball = Tables::Ball;

  /// Outside the code for its instruction set, a compiler gives a wide vector too little alignment.
  template <class Value>
  struct alignas(64) Aligned : Value {};

  KINOPATH_INLINE void place_body(std::size_t index, const JointTravel& travel, const Real& share) {
    const KinematicTree::Body& body = arm_->tree.bodies[index];
    const auto& origin = tables_->origins[index];
    const SpatialFrame<Real>& parent = frames_[body.parent];
    const auto [c, s] = body.is_prismatic ? Planar<Real>{1, 0} : Planar<Real>{turns_[index].x, turns_[index].y};
    const Spatial<Real> x = turned(parent, origin.axes[0]);
    const Spatial<Real> y = turned(parent, origin.axes[1]);
    const Spatial<Real> z = turned(parent, origin.axes[2]);
    const Spatial<Real> at = transformed<Real>(parent, origin.origin);
    const Real slide = body.is_prismatic ? travel.start + share * travel.change : Real{0};
    SpatialFrame<Real>& frame = frames_[index];
    frame.axes[0] = {c * x[0] + s * y[0], c * x[1] + s * y[1], c * x[2] + s * y[2]};
    frame.axes[1] = {c * y[0] - s * x[0], c * y[1] - s * x[1], c * y[2] - s * x[2]};
    frame.axes[2] = {z[0], z[1], z[2]};
    frame.origin = {at[0] + slide * z[0], at[1] + slide * z[1], at[2] + slide * z[2]};
  }

  KINOPATH_INLINE void place_spheres(std::size_t index) {
    if (std::exchange(is_placed_[index], 1) != 0) return;
    const SphereCluster& cluster = arm_->parts.clusters[index];
    for (const std::size_t i : cluster.spheres)
      centres_[i] = {transformed<Real>(frames_[cluster.body], tables_->spheres[i].centre)};
  }

  [[nodiscard]] KINOPATH_INLINE const SelfCollisionPair<>& self_pair_of(const ArmCollisionPair& pair) const {
    return arm_->self_pairs[pair.row - cluster_centres_.size()];
  }

  [[nodiscard]] KINOPATH_INLINE bool has_tree(const ArmCollisionPair& pair) const {
    return pair.obstacle != ArmCollisionPair::no_obstacle && tables_->obstacles[pair.obstacle].tree != nullptr;
  }

  KINOPATH_INLINE Real least_clearance(const ArmCollisionPair& pair, Number Ball::* radius) {
    const auto& spheres = tables_->spheres;
    Real least = infinity;
    if (pair.obstacle != ArmCollisionPair::no_obstacle) {
      const auto& solid = tables_->obstacles[pair.obstacle];
      place_spheres(pair.row);
      for (const std::size_t i : arm_->parts.clusters[pair.row].spheres)
        least = min(least, sqrt(squared_distance<Real>(centres_[i], solid)) - spheres[i].*radius);
      return least - solid.rounding;
    }
    const SelfCollisionPair<>& both = self_pair_of(pair);
    place_spheres(both.first);
    place_spheres(both.second);
    for (const auto& [a, b] : both.spheres) {
      const Real distance = sqrt(squared_distance<Real>(centres_[a], centres_[b]));
      least = min(least, distance - (spheres[a].*radius + spheres[b].*radius));
    }
    return least;
  }

  KINOPATH_INLINE Real clearance_from_tree(std::size_t cluster, const Tables::Solid& solid, const Real& needed) {
    const Real of_bound =
        clearance_from_boxes<Real>(cluster_centres_[cluster], tables_->bounding_spheres[cluster].radius, solid, needed);
    if (!any_less(of_bound, needed)) return of_bound;
    place_spheres(cluster);
    Real least = infinity;
    for (const std::size_t i : arm_->parts.clusters[cluster].spheres)
      least =
          min(least, clearance_from_boxes<Real>(centres_[i], tables_->spheres[i].radius, solid, min(least, needed)));
    return max(least, of_bound);
  }

  const ArmModel* arm_ = nullptr;
  const Tables* tables_ = nullptr;
  std::vector<Aligned<Planar<Real>>> turns_;  // The cosine and sine of each body's joint value.
  std::vector<Aligned<SpatialFrame<Real>>> frames_;
  std::vector<Aligned<Spatial<Real>>> cluster_centres_;
  std::vector<Aligned<Spatial<Real>>> centres_;
  std::vector<int> is_placed_;  // For each cluster: whether its centres are.
};

}  // namespace kinopath::detail
