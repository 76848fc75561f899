#pragma once

// The questions about one collision pair at one state that its spheres cannot answer.

#include <algorithm>
#include <cstddef>

#include <kinopath/worlds/detail/arm/model.hpp>

namespace kinopath::detail {

/// What could touch: a cluster and an obstacle, or the two clusters of a `SelfCollisionPair`.
struct ArmCollisionPair {
  std::size_t cluster;
  std::size_t other;  ///< An obstacle, or the second cluster.
  std::size_t row;    ///< Of the arm's motion bounds, which against an obstacle is the cluster's own number.
  const SelfCollisionPair<>* self = nullptr;
  bool is_exact = true;  ///< Whether the SIMD kernel finds its true clearance, and not only a lower bound.
  double excess = 0;     ///< About how far that bound may fall short.

  [[nodiscard]] bool has_obstacle() const { return self == nullptr; }

  /// Whether only its first part moves, as seen from the nearest body that carries both.
  [[nodiscard]] bool is_chain() const { return has_obstacle() || self->is_chain; }

  template <class = void>
  [[nodiscard]] bool is_clear_by_lattice(const JointLine& line, const LineInterval& interval) const {
    return !has_obstacle() && self->lattice && self->lattice->is_clear(line, interval);
  }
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

  /// The query's tolerance is set here.
  [[nodiscard, gnu::noinline]] Separation separation(const ArmCollisionPair& pair, const PairPoses& poses,
                                                     SeparationQuery query) const {
    query.tolerance = share_for_shapes * arm_->tolerance;
    Separation least;
    static_cast<void>(any_solids(pair, poses, [&](const PlacedSolid& a, const PlacedSolid& b) {
      const Separation one = separation_of(a, b, query);
      least = {std::min(least.clearance, one.clearance), std::min(least.share, one.share), one.is_touching};
      return one.has_failed();
    }));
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
    if (pair.has_obstacle()) {
      const Obstacle& obstacle = (*scene_)[pair.other];
      for (const std::size_t solid : parts.clusters[pair.cluster].solids) {
        if (test(parts.solids[solid].on(poses.first), PlacedSolid{&obstacle, obstacle.pose()})) return true;
      }
      return false;
    }
    for (const auto& [a, b] : pair.self->solids) {
      if (test(parts.solids[a].on(poses.first), parts.solids[b].on(poses.second))) return true;
    }
    return false;
  }

 private:
  const ArmModel* arm_;
  const Scene* scene_;
};

}  // namespace kinopath::detail
