#pragma once

// The questions about one collision pair at one state that its spheres cannot answer.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/model.hpp>

namespace kinopath::detail {

/// What could touch: a cluster and an obstacle, or the two clusters of a `SelfCollisionPair`.
struct ArmCollisionPair {
  static constexpr std::size_t no_obstacle = ~std::size_t{0};
  std::size_t row;  ///< Of the arm's motion bounds, which for a cluster is its own number.
  std::size_t obstacle = no_obstacle;
  bool is_exact = true;  ///< Whether the SIMD kernel finds its true clearance, and not only a lower bound.
  double excess = 0;     ///< About how far that bound may fall short.
};

/// The poses of the bodies of a pair. The second is not used for an obstacle.
struct PairPoses {
  Transform first;
  Transform second;
};

template <class = void>
class ArmNarrowPhase {
 public:
  /// Of the arm's tolerance, the share by which its solids are taken to be larger. The rest is for rounding.
  static constexpr double share_for_shapes = 0.8;

  /// Both must outlive it.
  ArmNarrowPhase(const ArmModel& arm, const Scene& scene) : arm_{&arm}, scene_{&scene} {}

  /// The numbers of a pair's bodies. An obstacle is on the root.
  [[nodiscard]] std::pair<std::size_t, std::size_t> bodies_of(const ArmCollisionPair& pair) const {
    const std::vector<SphereCluster>& clusters = arm_->parts.clusters;
    if (pair.obstacle != ArmCollisionPair::no_obstacle) return {clusters[pair.row].body, 0};
    const SelfCollisionPair<>& both = arm_->self_pairs[pair.row - clusters.size()];
    return {clusters[both.first].body, clusters[both.second].body};
  }

  /// The query's tolerance is set here.
  [[nodiscard, gnu::noinline]] Separation separation(const ArmCollisionPair& pair, const PairPoses& poses,
                                                     SeparationQuery query) const {
    query.tolerance = share_for_shapes * arm_->tolerance;
    Separation least;
    const bool is_too_near = any_solids(pair, poses, [&](const PlacedSolid& a, const PlacedSolid& b) {
      const Separation one = separation_of(a, b, query);
      least = {std::min(least.clearance, one.clearance), one.is_touching};
      return !(one.clearance >= query.required);
    });
    if (is_too_near) least.clearance = -infinity;  // The other solids were not looked at.
    return least;
  }

  /// Whether one solid of a pair lies wholly inside another. Their surfaces must be apart.
  [[nodiscard, gnu::noinline]] bool is_nested(const ArmCollisionPair& pair, const PairPoses& poses) const {
    return any_solids(pair, poses, [](const PlacedSolid& a, const PlacedSolid& b) { return are_nested(a, b); });
  }

  /// Whether their sizes allow that.
  [[nodiscard]] bool could_nest(const ArmCollisionPair& pair) const {
    return !pair.is_exact && any_solids(pair, {}, [](const PlacedSolid& a, const PlacedSolid& b) {
      return could_nest_in(*a.solid, *b.solid) || could_nest_in(*b.solid, *a.solid);
    });
  }

  /// Whether `test(a, b)` holds for two solids of a pair. It takes none of two exact clusters.
  template <class Test>
  [[nodiscard]] bool any_solids(const ArmCollisionPair& pair, const PairPoses& poses, const Test& test) const {
    const ArmParts<>& parts = arm_->parts;
    if (pair.obstacle != ArmCollisionPair::no_obstacle) {
      const Obstacle& obstacle = (*scene_)[pair.obstacle];
      for (const std::size_t solid : parts.clusters[pair.row].solids) {
        if (test(parts.solids[solid].on(poses.first), PlacedSolid{&obstacle, obstacle.pose()})) return true;
      }
      return false;
    }
    for (const auto& [a, b] : arm_->self_pairs[pair.row - parts.clusters.size()].solids) {
      if (test(parts.solids[a].on(poses.first), parts.solids[b].on(poses.second))) return true;
    }
    return false;
  }

 private:
  const ArmModel* arm_;
  const Scene* scene_;
};

}  // namespace kinopath::detail
