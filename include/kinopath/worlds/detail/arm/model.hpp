#pragma once

#include <vector>

#include <kinopath/worlds/detail/arm/self_collision.hpp>

namespace kinopath::detail {

/// All that is known of an arm before it meets a scene.
struct ArmModel {
  KinematicTree tree;
  std::vector<SphereCluster> clusters;
  std::vector<SelfCollisionPair> self_pairs;
  std::vector<MotionBound> motion_bounds;  ///< One for each cluster, and then one for each of the `self_pairs`.
  JointSpace space;

  template <class = void>
  explicit ArmModel(const ArmDescription& description)
      : tree{description},
        clusters{cluster_spheres(tree)},
        self_pairs{SelfCollisionPairs{tree, clusters, description.allowed_contacts}.find()},
        space{tree.space()} {
    for (const SphereCluster& cluster : clusters) motion_bounds.push_back(motion_bound_of(tree, cluster.spheres, 0));
    for (const SelfCollisionPair& pair : self_pairs) motion_bounds.push_back(pair.closing_bound);
  }
};

}  // namespace kinopath::detail
