#pragma once

// Forward kinematics, velocities and clearances of an arm at several states of a line in joint space, one in each SIMD
// lane, as in VAMP (Thomason, Kingston and Kavraki, 2024). VAMP generates code for each robot and answers yes or no.
// This reads tables, and says for how long each clearance lasts, which a proof needs.
//
// The distance from a convex set is a convex function. So it falls no faster than a sphere moves along the shortest
// way between them, even as that way turns.

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/narrow_phase.hpp>
#include <kinopath/worlds/detail/arm/simd_distances.hpp>

namespace kinopath::detail {

/// A body's joint value along a line: `start` plus `change` times the share of the way.
struct JointTravel {
  double start;
  double change;
};

/// How fast a collision pair may close in over the interval of each lane, in metres for the whole line.
template <class Real>
struct ClosingSpeed {
  Real slack;     ///< The most by which its mean velocity differs from that at the lane's state.
  Real greatest;  ///< At any state.

  /// Given the speed at the lane's state.
  [[nodiscard]] KINOPATH_INLINE Real bound(const Real& present) const { return min(greatest, present + slack); }
};

template <class Real>
struct Advance {
  Real clearance = infinity;
  Real step = infinity;  ///< The share of the line, either way, for which some clearance is kept.
};

/// `PreparedScene::rounding_error` counts the operations here, so the two must change together.
template <class Real>
class SimdClearance {
 public:
  using Tables = ArmTables<typename Real::Number>;
  using Twist = SpatialTwist<Spatial<Real>>;

  /// Takes up an arm, which must outlive the calls that follow.
  KINOPATH_INLINE void bind(const ArmModel& arm, const Tables& tables) {
    arm_ = &arm;
    tables_ = &tables;
    bodies_.resize(tables.origins.size());
    clusters_.resize(tables.bounding_spheres.size());
    centres_.resize(tables.spheres.size());
  }

  /// Puts the arm at a share of the way along a line. The spheres of a cluster are placed only once they are needed.
  KINOPATH_INLINE void place(const std::vector<JointTravel>& travels, const Real& share) {
    // Apart from the chain of frames, where each would keep the rest waiting.
    for (std::size_t i = 1; i < bodies_.size(); ++i)
      bodies_[i].turn = direction_of(travels[i].start + share * travels[i].change);
    bodies_[0].frame.axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    bodies_[0].frame.origin = {0, 0, 0};
    for (std::size_t i = 1; i < bodies_.size(); ++i) place_body(i, travels[i], share);
    ++placement_;
  }

  /// The bounding spheres of a pair must be placed before it is asked about.
  KINOPATH_INLINE void place_bounds(const ArmCollisionPair& pair) {
    place_bound(pair.cluster);
    if (!pair.has_obstacle()) place_bound(pair.other);
  }

  KINOPATH_INLINE void place_all_bounds() {
    for (std::size_t i = 0; i < clusters_.size(); ++i) place_bound(i);
  }

  /// Works out the velocities, for the whole line, where the arm was placed.
  KINOPATH_INLINE void set_moving(const std::vector<JointTravel>& travels) {
    bodies_[0].twist = {{0, 0, 0}, {0, 0, 0}};
    for (std::size_t i = 1; i < bodies_.size(); ++i) {
      const KinematicTree::Body& body = arm_->tree.bodies[i];
      const auto& [v, w] = bodies_[body.parent].twist;
      const Spatial<Real>& z = bodies_[i].frame.axes[2];
      const Spatial<Real>& o = bodies_[i].frame.origin;
      const Real change = travels[i].change;
      const Spatial<Real> u{change * z[0], change * z[1], change * z[2]};
      if (body.is_prismatic) {
        bodies_[i].twist = {{v[0] + u[0], v[1] + u[1], v[2] + u[2]}, {w[0], w[1], w[2]}};
      } else {
        bodies_[i].twist = {velocity_at<Real>({{v[0], v[1], v[2]}, {o[0], o[1], o[2]}}, u),
                            {w[0] + u[0], w[1] + u[1], w[2] + u[2]}};
      }
    }
  }

  /// Of the centre of a cluster's bounding sphere.
  [[nodiscard]] KINOPATH_INLINE Real speed_of(std::size_t cluster) const {
    const Spatial<Real> velocity = velocity_at(twist_of(cluster), clusters_[cluster].centre);
    return sqrt(dot(velocity, velocity));
  }

  /// Whether in any lane the bounding spheres of a pair have less clearance than is needed. It rules most pairs out.
  [[nodiscard]] KINOPATH_INLINE bool are_bounds_near(const ArmCollisionPair& pair, const Real& needed) const {
    const auto& bounds = tables_->bounding_spheres;
    if (pair.has_obstacle()) {
      const auto& solid = tables_->obstacles[pair.other];
      const Real reach = needed + (bounds[pair.cluster].radius + solid.rounding);
      return any_less(squared_distance<Real>(clusters_[pair.cluster].centre, solid), reach * reach);
    }
    const Real reach = needed + (bounds[pair.cluster].radius + bounds[pair.other].radius);
    return any_less(squared_distance<Real>(clusters_[pair.cluster].centre, clusters_[pair.other].centre),
                    reach * reach);
  }

  /// Whether in some lane the inner spheres of a pair, and so its solids, have less clearance than a gap.
  KINOPATH_INLINE bool is_surely_within(const ArmCollisionPair& pair, double gap) {
    const auto& spheres = tables_->spheres;
    Real least = infinity;
    place_spheres(pair);
    if (pair.has_obstacle()) {
      const auto& solid = tables_->obstacles[pair.other];
      if (solid.tree != nullptr) return false;
      for (const std::size_t i : arm_->parts.clusters[pair.cluster].spheres)
        least = min(least, sqrt(squared_distance<Real>(centres_[i], solid)) - spheres[i].inner_radius);
      return any_less(least, gap + solid.rounding);
    }
    for (const auto& [a, b] : pair.self->spheres) {
      const Real distance = sqrt(squared_distance<Real>(centres_[a], centres_[b]));
      least = min(least, distance - (spheres[a].inner_radius + spheres[b].inner_radius));
    }
    return any_less(least, gap);
  }

  /// By the spheres of a pair. The step keeps a clearance of `kept`, and means nothing in a lane that has no more.
  /// Against a tree, the clearance is a lower bound, which is not made tighter than a step of `half` needs.
  KINOPATH_INLINE Advance<Real> advance(const ArmCollisionPair& pair, const ClosingSpeed<Real>& speed, double kept,
                                        const Real& half) {
    place_spheres(pair);
    if (!pair.has_obstacle()) return advance_past_itself(pair, speed, kept);
    const auto& solid = tables_->obstacles[pair.other];
    if (solid.tree != nullptr) return advance_past_tree(pair.cluster, solid, speed, kept, half);
    return advance_past_convex(pair.cluster, solid, speed, kept);
  }

  // These two take no lanes and give none, so any code may call them.

  [[nodiscard]] PairPoses poses_in_lane(const ArmCollisionPair& pair, std::size_t lane) const {
    if (pair.has_obstacle()) return {pose_in_lane(pair.cluster, lane), {}};
    return {pose_in_lane(pair.cluster, lane), pose_in_lane(pair.other, lane)};
  }

  /// Of a pair's first body, as seen from its second.
  [[nodiscard]] SpatialTwist<Vector<3>> twist_in_lane(const ArmCollisionPair& pair, std::size_t lane) const {
    const Twist& first = twist_of(pair.cluster);
    const Twist& second = pair.has_obstacle() ? bodies_[0].twist : twist_of(pair.other);
    return {in_lane(first.linear, lane) - in_lane(second.linear, lane),
            in_lane(first.angular, lane) - in_lane(second.angular, lane)};
  }

 private:
  // Outside the code for its instruction set, a compiler gives a wide vector too little alignment.
  struct alignas(64) BodyLanes {
    Planar<Real> turn;  // The cosine and sine of its joint's value.
    SpatialFrame<Real> frame;
    Twist twist;
  };
  struct alignas(64) ClusterLanes {
    Spatial<Real> centre;
    std::uint64_t placement;  // That for which its spheres were last placed.
  };
  struct alignas(64) CentreLanes : Spatial<Real> {};

  [[nodiscard]] KINOPATH_INLINE const SpatialFrame<Real>& frame_of(std::size_t cluster) const {
    return bodies_[arm_->parts.clusters[cluster].body].frame;
  }

  [[nodiscard]] KINOPATH_INLINE const Twist& twist_of(std::size_t cluster) const {
    return bodies_[arm_->parts.clusters[cluster].body].twist;
  }

  [[nodiscard]] KINOPATH_INLINE static Vector<3> in_lane(const Spatial<Real>& v, std::size_t lane) {
    return {v[0][lane], v[1][lane], v[2][lane]};
  }

  [[nodiscard]] Transform pose_in_lane(std::size_t cluster, std::size_t lane) const {
    Transform pose{in_lane(frame_of(cluster).origin, lane)};
    double* entry = pose.rotation.data();
    for (const Spatial<Real>& axis : frame_of(cluster).axes) {
      for (const Real& coordinate : axis) *entry++ = coordinate[lane];
    }
    return pose;
  }

  KINOPATH_INLINE void place_body(std::size_t index, const JointTravel& travel, const Real& share) {
    const KinematicTree::Body& body = arm_->tree.bodies[index];
    const auto& origin = tables_->origins[index];
    const SpatialFrame<Real>& parent = bodies_[body.parent].frame;
    const Planar<Real>& turn = bodies_[index].turn;
    const auto [c, s] = body.is_prismatic ? Planar<Real>{1, 0} : Planar<Real>{turn.x, turn.y};
    const Spatial<Real> x = rotated<Real>(parent, origin.axes[0]);
    const Spatial<Real> y = rotated<Real>(parent, origin.axes[1]);
    const Spatial<Real> z = rotated<Real>(parent, origin.axes[2]);
    const Spatial<Real> at = transformed<Real>(parent, origin.origin);
    const Real slide = body.is_prismatic ? travel.start + share * travel.change : Real{0};
    SpatialFrame<Real>& frame = bodies_[index].frame;
    frame.axes[0] = {c * x[0] + s * y[0], c * x[1] + s * y[1], c * x[2] + s * y[2]};
    frame.axes[1] = {c * y[0] - s * x[0], c * y[1] - s * x[1], c * y[2] - s * x[2]};
    frame.axes[2] = {z[0], z[1], z[2]};
    frame.origin = {at[0] + slide * z[0], at[1] + slide * z[1], at[2] + slide * z[2]};
  }

  KINOPATH_INLINE void place_bound(std::size_t cluster) {
    clusters_[cluster].centre = transformed<Real>(frame_of(cluster), tables_->bounding_spheres[cluster].centre);
  }

  KINOPATH_INLINE void place_spheres(const ArmCollisionPair& pair) {
    for (const std::size_t cluster : {pair.cluster, pair.has_obstacle() ? pair.cluster : pair.other}) {
      if (std::exchange(clusters_[cluster].placement, placement_) == placement_) continue;
      for (const std::size_t i : arm_->parts.clusters[cluster].spheres)
        centres_[i] = {transformed<Real>(frame_of(cluster), tables_->spheres[i].centre)};
    }
  }

  /// Takes in one more sphere, whose centre is at the end of `way` from something convex.
  KINOPATH_INLINE static void limit(Advance<Real>& advance, const Spatial<Real>& way, const Spatial<Real>& velocity,
                                    const Real& radii, const ClosingSpeed<Real>& speed, const Real& kept) {
    const Real distance = sqrt(dot(way, way));
    const Real clearance = distance - radii;
    const Real scaled_speed = min(speed.greatest * distance, abs(dot(way, velocity)) + speed.slack * distance);
    advance.clearance = min(advance.clearance, clearance);
    advance.step = min(advance.step, (clearance - kept) * distance / scaled_speed);
  }

  KINOPATH_INLINE Advance<Real> advance_past_convex(std::size_t cluster, const SolidFor<Real>& solid,
                                                    const ClosingSpeed<Real>& speed, double kept) {
    Advance<Real> advance;
    for (const std::size_t i : arm_->parts.clusters[cluster].spheres) {
      const Spatial<Real> velocity = rotated<Real>(solid.to_local, velocity_at<Real>(twist_of(cluster), centres_[i]));
      limit(advance, way_from<Real>(solid, centres_[i]), velocity, tables_->spheres[i].radius + solid.rounding, speed,
            kept);
    }
    return advance;
  }

  KINOPATH_INLINE Advance<Real> advance_past_itself(const ArmCollisionPair& pair, const ClosingSpeed<Real>& speed,
                                                    double kept) {
    const Twist& first = twist_of(pair.cluster);
    const Twist& second = twist_of(pair.other);
    const Twist twist{difference(first.linear, second.linear), difference(first.angular, second.angular)};
    Advance<Real> advance;
    for (const auto& [a, b] : pair.self->spheres) {
      limit(advance, difference<Real>(centres_[a], centres_[b]), velocity_at<Real>(twist, centres_[a]),
            tables_->spheres[a].radius + tables_->spheres[b].radius, speed, kept);
    }
    return advance;
  }

  KINOPATH_INLINE Advance<Real> advance_past_tree(std::size_t cluster, const SolidFor<Real>& solid,
                                                  const ClosingSpeed<Real>& speed, double kept, const Real& half) {
    const Real bound = speed.bound(speed_of(cluster));
    const Real of_all = clearance_from_boxes<Real>(clusters_[cluster].centre, tables_->bounding_spheres[cluster].radius,
                                                   solid, half * bound + 2 * kept);
    if (!any_less(of_all, half * bound + 2 * kept)) return {of_all, half};
    Advance<Real> advance;
    for (const std::size_t i : arm_->parts.clusters[cluster].spheres) {
      const Spatial<Real> velocity = velocity_at<Real>(twist_of(cluster), centres_[i]);
      const Real its_bound = speed.bound(sqrt(dot(velocity, velocity)));
      const Real needed = max(min(half, advance.step), 0) * its_bound + 2 * kept;
      const Real clearance = clearance_from_boxes<Real>(centres_[i], tables_->spheres[i].radius, solid, needed);
      advance = {min(advance.clearance, clearance), min(advance.step, (clearance - kept) / its_bound)};
    }
    return advance;
  }

  const ArmModel* arm_ = nullptr;
  const Tables* tables_ = nullptr;
  std::uint64_t placement_ = 0;  // It counts the calls of `place`.
  std::vector<BodyLanes> bodies_;
  std::vector<ClusterLanes> clusters_;
  std::vector<CentreLanes> centres_;
};

}  // namespace kinopath::detail
