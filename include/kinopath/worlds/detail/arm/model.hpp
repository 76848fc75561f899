#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <kinopath/worlds/detail/arm/self_collision.hpp>

namespace kinopath::detail {

/// All that is known of an arm before it meets a scene.
template <class = void>
class BasicArmModel {
 public:
  KinematicTree tree;
  JointSpace space;
  double tolerance;
  ArmParts<> parts;
  std::vector<SelfCollisionPair<>> self_pairs;
  std::vector<MotionBound> motion_bounds;  ///< One for each cluster, and then one for each of the `self_pairs`.
  std::vector<std::string> link_names;     ///< Each after its parent.

  explicit BasicArmModel(const ArmDescription& description)
      : tree{description},
        space{tree.space()},
        tolerance{require_non_negative(description.tolerance, "the tolerance")} {
    for (const auto& [a, b] : description.allowed_contacts) allowed_.add(tree, a, b);
    std::vector<const Link*> links;
    for (const std::size_t i : tree.link_order) {
      links.push_back(&description.links[i]);
      link_names.push_back(description.links[i].name);
    }
    parts.add(tree, links);
    allowed_.add_overlapping_neighbours(tree, parts);
    pair_clusters_from(0);
    for (const HeldObject& object : description.held_objects) hold(object);
  }

  void hold(const HeldObject& object) {
    const std::string& name = object.solid.name();
    const Link link{.name = name.empty() ? "held object" : name, .solids = {object.solid.at({})}};
    tree.add_fixed_link(link, object.link, object.solid.pose());
    link_names.push_back(link.name);
    for (const std::string& other : object.may_touch) allowed_.add(tree, link.name, other);
    const std::size_t first_new = parts.clusters.size();
    parts.add(tree, {&link});
    pair_clusters_from(first_new);
  }

 private:
  void pair_clusters_from(std::size_t first_new) {
    const SelfCollisionPairs pairs{tree, parts, allowed_};
    for (std::size_t i = first_new; i < parts.clusters.size(); ++i) pairs.add_for(i, self_pairs);
    motion_bounds.clear();
    for (const SphereCluster& cluster : parts.clusters)
      motion_bounds.push_back(parts.motion_bound_of(tree, cluster, 0));
    for (const SelfCollisionPair<>& pair : self_pairs) motion_bounds.push_back(pair.closing_bound);
  }

  AllowedContacts<> allowed_;
};

using ArmModel = BasicArmModel<>;

}  // namespace kinopath::detail
