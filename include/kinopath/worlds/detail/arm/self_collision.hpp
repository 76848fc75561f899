#pragma once

// The pairs of an arm's spheres that must be checked against each other. A pair is left out if its links may touch, or
// if it is proved never to meet. MoveIt's setup assistant finds the latter by sampling. Here `LatticeSearch` proves it.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/allowed_contacts.hpp>
#include <kinopath/worlds/detail/arm/lattice_search.hpp>

namespace kinopath::detail {

template <class = void>
class SelfCollisionPairs {
 public:
  using Pair = SelfCollisionPair<>;

  /// All three must outlive it.
  SelfCollisionPairs(const KinematicTree& tree, const ArmParts<>& parts, const AllowedContacts<>& allowed)
      : tree_{&tree}, parts_{&parts}, allowed_{&allowed} {}

  /// Adds the pairs of one cluster with those before it.
  void add_for(std::size_t cluster, std::vector<Pair>& pairs) const {
    const std::size_t body = parts_->clusters[cluster].body;
    for (std::size_t other = 0; other < cluster; ++other) {
      const std::size_t other_body = parts_->clusters[other].body;
      if (other_body == body) continue;
      Pair pair = other_body < body ? pair_of(cluster, other) : pair_of(other, cluster);
      if (!pair.spheres.empty()) drop_spheres_that_never_meet(pair);
      if (!pair.spheres.empty() || is_nested_at_lower_limits(pair)) pairs.push_back(std::move(pair));
    }
  }

 private:
  [[nodiscard]] Pair pair_of(std::size_t first, std::size_t second) const {
    const SphereCluster& one = parts_->clusters[first];
    const SphereCluster& other = parts_->clusters[second];
    const auto may_touch = [&](std::size_t a, std::size_t b) {
      return allowed_->contains(parts_->solids[a].solid.name(), parts_->solids[b].solid.name());
    };
    Pair pair{first, second};
    for (const std::size_t a : one.spheres) {
      for (const std::size_t b : other.spheres) {
        const std::pair solids{parts_->spheres[a].solid, parts_->spheres[b].solid};
        const bool is_known = std::find(pair.solids.begin(), pair.solids.end(), solids) != pair.solids.end();
        if (!is_known && may_touch(solids.first, solids.second)) continue;
        pair.spheres.emplace_back(a, b);
        if (!is_known && !(one.is_exact && other.is_exact)) pair.solids.push_back(solids);
      }
    }
    if (pair.spheres.empty()) return pair;
    const std::size_t ancestor = tree_->common_ancestor(one.body, other.body);
    pair.is_chain = ancestor == other.body;
    pair.closing_bound = parts_->motion_bound_of(*tree_, one, ancestor);
    const MotionBound other_bound = parts_->motion_bound_of(*tree_, other, ancestor);
    for (std::size_t i = 0; i < other_bound.size(); ++i) pair.closing_bound[i] += other_bound[i];
    return pair;
  }

  /// If their surfaces never meet, one state tells for all.
  [[nodiscard]] bool is_nested_at_lower_limits(const Pair& pair) const {
    if (pair.solids.empty()) return false;
    const std::vector<Transform> poses = tree_->poses(tree_->lower_limits().data());
    for (const auto& [a, b] : pair.solids) {
      const BodySolid& one = parts_->solids[a];
      const BodySolid& other = parts_->solids[b];
      if (are_nested(one.on(poses[one.body]), other.on(poses[other.body]))) return true;
    }
    return false;
  }

  void drop_spheres_that_never_meet(Pair& pair) const {
    std::vector<std::size_t> between;  // The variables that move the clusters apart.
    for (std::size_t i = 0; i < pair.closing_bound.size(); ++i) {
      if (pair.closing_bound[i] != 0) between.push_back(i);
    }
    if (between.size() <= ContactLattice<>::max_variables) LatticeSearch{*tree_, *parts_, between, pair}.run();
  }

  const KinematicTree* tree_;
  const ArmParts<>* parts_;
  const AllowedContacts<>* allowed_;
};

}  // namespace kinopath::detail
