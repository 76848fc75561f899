#pragma once

// Forward kinematics and clearances of an arm at several states of a line in joint space, one in each SIMD lane, as in
// VAMP (Thomason, Kingston and Kavraki, 2024). VAMP generates code for each robot and answers yes or no. This reads
// tables, and gives distances, which a proof needs.

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/worlds/detail/arm/tables.hpp>

namespace kinopath::detail {

/// What could touch: a cluster and an obstacle, or the two clusters of a `SelfCollisionPair`.
struct ArmCollisionPair {
  static constexpr std::size_t no_obstacle = ~std::size_t{0};
  std::size_t row;  ///< Of the arm's motion bounds, which for a cluster is its own number.
  std::size_t obstacle = no_obstacle;
};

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
      cluster_centres_[i] = {transformed<Real>(frames_[arm_->clusters[i].body], tables_->bounding_spheres[i].centre)};
    }
  }

  /// Whether in any lane a pair has less clearance than is needed, which is then in `clearance`. The bounding spheres
  /// rule most pairs out.
  KINOPATH_INLINE bool is_near(const ArmCollisionPair& pair, const Real& needed, Real& clearance) {
    clearance = infinity;
    if (pair.obstacle != ArmCollisionPair::no_obstacle)
      return is_near_obstacle(pair.row, tables_->obstacles[pair.obstacle], needed, clearance);
    return is_near_itself(arm_->self_pairs[pair.row - cluster_centres_.size()], needed, clearance);
  }

 private:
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
    const SphereCluster& cluster = arm_->clusters[index];
    for (const std::size_t i : cluster.spheres)
      centres_[i] = {transformed<Real>(frames_[cluster.body], tables_->spheres[i].centre)};
  }

  KINOPATH_INLINE bool is_near_obstacle(std::size_t cluster, const typename Tables::Solid& solid, const Real& needed,
                                        Real& clearance) {
    const Real reach = needed + (tables_->bounding_spheres[cluster].radius + solid.rounding);
    if (!any_less(squared_distance<Real>(cluster_centres_[cluster], solid), reach * reach)) return false;
    place_spheres(cluster);
    const auto& spheres = tables_->spheres;
    for (const std::size_t i : arm_->clusters[cluster].spheres)
      clearance = min(clearance, sqrt(squared_distance<Real>(centres_[i], solid)) - spheres[i].radius);
    clearance = clearance - solid.rounding;
    return any_less(clearance, needed);
  }

  KINOPATH_INLINE bool is_near_itself(const SelfCollisionPair& pair, const Real& needed, Real& clearance) {
    const auto& bounds = tables_->bounding_spheres;
    const Real reach = needed + (bounds[pair.first].radius + bounds[pair.second].radius);
    if (!any_less(squared_distance<Real>(cluster_centres_[pair.first], cluster_centres_[pair.second]), reach * reach))
      return false;
    place_spheres(pair.first);
    place_spheres(pair.second);
    const auto& spheres = tables_->spheres;
    for (const auto& [a, b] : pair.spheres) {
      const Real distance = sqrt(squared_distance<Real>(centres_[a], centres_[b]));
      clearance = min(clearance, distance - (spheres[a].radius + spheres[b].radius));
    }
    return any_less(clearance, needed);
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
