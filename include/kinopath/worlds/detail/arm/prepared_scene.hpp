#pragma once

// An arm in a scene, made ready for proofs: the collision pairs that the broad phase leaves, the tables that the SIMD
// kernel reads, and a bound on that kernel's rounding.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/simd_clearance.hpp>

namespace kinopath::detail {

/// A state with less clearance than this, in metres, beyond twice the bound on rounding, may count as blocked.
inline constexpr double arm_margin = 1e-5;

template <class = void>
class PreparedScene {
 public:
  /// The arm must outlive it.
  PreparedScene(const ArmModel& arm, Scene scene)
      : arm_{&arm}, scene_{std::move(scene)}, floats_{arm, scene_}, doubles_{arm, scene_} {
    pair_with_obstacles();
    pair_with_itself();
    for (const ArmCollisionPair& pair : pairs_) {
      if (narrow_phase().could_nest(pair)) nestable_pairs_.push_back(pair);
    }
    measure_arm();
  }

  [[nodiscard]] const ArmModel& arm() const { return *arm_; }
  [[nodiscard]] const Scene& obstacles() const { return scene_; }
  [[nodiscard]] ArmNarrowPhase<> narrow_phase() const { return {*arm_, scene_}; }
  [[nodiscard]] const std::vector<ArmCollisionPair>& pairs() const { return pairs_; }

  /// Those of which one solid could lie wholly inside the other, which is a closed mesh.
  [[nodiscard]] const std::vector<ArmCollisionPair>& nestable_pairs() const { return nestable_pairs_; }

  template <class Number>
  [[nodiscard]] const ArmTables<Number>& tables() const {
    if constexpr (std::is_same_v<Number, float>) {
      return floats_;
    } else {
      return doubles_;
    }
  }

  /// A bound, in metres, on the error of any clearance that `SimdClearance` finds along a line. It is infinite where a
  /// speed or its square could leave the range of `Number`, and may be no number where a length does.
  ///
  /// Count in roundings, each half an epsilon of a length that no point of the arm passes. A body's angle gathers 4 for
  /// each radian on the line, and 2 more as it is reduced. Its sine and cosine add 21, its two products of rotations
  /// 16, and its origin 9. Placing a sphere takes 9, and both spheres of a pair err. Measuring a distance takes 17,
  /// or 23 from the plane of a triangle, which for an obstacle are also of its distance from the root. The constants
  /// leave room for errors of second order. To that comes the error that the tables had before they were rounded. The
  /// narrow phase places its solids by the same frames, so the bound holds for it too.
  template <class Number>
  [[nodiscard]] double rounding_error(const std::vector<JointTravel>& travels) const {
    constexpr double roundings_of_a_sphere = 36;
    constexpr double roundings_of_a_body = 48;
    constexpr double roundings_of_a_radian = 8;
    constexpr double roundings_of_an_obstacle = 28;
    constexpr double max_speed = std::is_same_v<Number, float> ? 1e15 : 1e150;

    double slide = 0;
    double travel = 1;
    double roundings = roundings_of_a_sphere;
    for (std::size_t i = 1; i < travels.size(); ++i) {
      const double greatest = std::abs(travels[i].start) + std::abs(travels[i].change);
      travel += std::abs(travels[i].change);
      roundings += roundings_of_a_body;
      if (arm_->tree.bodies[i].is_prismatic) {
        slide += greatest;
      } else {
        roundings += roundings_of_a_radian * greatest;
      }
    }
    if (!(greatest_motion_bound_ * travel < max_speed)) return infinity;
    const double of_kernel = std::numeric_limits<Number>::epsilon() / 2 *
                             (2 * roundings * (chain_length_ + slide) + roundings_of_an_obstacle * farthest_obstacle_);
    const double of_tables = 2 * relative_error_ * (arm_->tree.total_length + slide + farthest_obstacle_);
    return of_kernel + of_tables;
  }

 private:
  static constexpr double excess_of_boxes = 0.02;  // Of those of a tree at which the kernel stops, in metres, roughly.

  /// The root body is left out: nothing that the arm does can change what it touches.
  void pair_with_obstacles() {
    const Scene& scene = scene_;
    const KinematicTree& tree = arm_->tree;
    const std::vector<SphereCluster>& clusters = arm_->parts.clusters;
    const double extent = tree.greatest_extent();
    relative_error_ = tree.relative_error;

    // The broad phase. Its distances err by a share of the lengths that go into them, which is all of a far obstacle's.
    constexpr double roundings_of_a_distance = 32;
    std::vector<double> relative_errors;
    for (const Obstacle& obstacle : scene)
      relative_errors.push_back(tree.relative_error + roundings_of_a_distance * double_rounding +
                                distortion_of(obstacle.pose()));

    for (std::size_t cluster = clusters.size(); cluster-- > 0;) {  // From the tip, which is likeliest to collide.
      if (clusters[cluster].body == 0) continue;
      const auto& [centre, radius] = clusters[cluster].workspace;
      for (std::size_t i = 0; i < scene.size(); ++i) {
        const bool has_tree = mesh_tree_of(scene[i]) != nullptr;
        const double from_root = scene[i].pose().translation.norm() + (has_tree ? scene[i].half_size().norm() : 0);
        const double error = 2 * relative_errors[i] * (extent + from_root);
        const double distance = scene[i].distance(centre).first;
        if (distance >= radius + culling_clearance + error && distance < infinity) continue;
        pairs_.push_back({cluster, i, cluster, nullptr, clusters[cluster].is_exact && !has_tree,
                          clusters[cluster].excess + (has_tree ? excess_of_boxes : 0)});
        farthest_obstacle_ = std::max(farthest_obstacle_, from_root);
        relative_error_ = std::max(relative_error_, relative_errors[i]);
      }
    }
  }

  void pair_with_itself() {
    const std::vector<SphereCluster>& clusters = arm_->parts.clusters;
    for (std::size_t row = clusters.size(); const SelfCollisionPair<>& pair : arm_->self_pairs) {
      pairs_.push_back({.cluster = pair.first,
                        .other = pair.second,
                        .row = row++,
                        .self = &pair,
                        .is_exact = pair.solids.empty(),
                        .excess = clusters[pair.first].excess + clusters[pair.second].excess});
    }
  }

  void measure_arm() {
    const std::vector<KinematicTree::Body>& bodies = arm_->tree.bodies;
    std::vector<double> chains(bodies.size());
    for (std::size_t i = 1; i < bodies.size(); ++i)
      chains[i] = chains[bodies[i].parent] + bodies[i].origin.translation.norm();
    for (const SphereCluster& cluster : arm_->parts.clusters) {
      const auto& [centre, radius] = cluster.bounding_sphere;
      chain_length_ = std::max(chain_length_, chains[cluster.body] + centre.norm() + radius);
    }
    for (const MotionBound& row : arm_->motion_bounds) {
      for (const double bound : row) greatest_motion_bound_ = std::max(greatest_motion_bound_, bound);
    }
  }

  const ArmModel* arm_;
  Scene scene_;
  ArmTables<float> floats_;
  ArmTables<double> doubles_;
  std::vector<ArmCollisionPair> pairs_;
  std::vector<ArmCollisionPair> nestable_pairs_;
  double chain_length_ = 1;       // Of the longest chain of links, with no joint slid out. At least 1 m.
  double farthest_obstacle_ = 0;  // Of those within reach, from the root to its centre, or past its tree.
  double relative_error_ = 0;     // Of the tree and any of those obstacles.
  double greatest_motion_bound_ = 1;
};

}  // namespace kinopath::detail
