#pragma once

// Which links of an arm may touch: those that the description names, and neighbours that always overlap.

#include <cmath>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/parts.hpp>

namespace kinopath::detail {

template <class = void>
class AllowedContacts {
 public:
  [[nodiscard]] bool contains(const std::string& a, const std::string& b) const { return pairs_.contains({a, b}); }

  /// @throws InputError unless the tree has both links.
  void add(const KinematicTree& tree, const std::string& a, const std::string& b) {
    for (const std::string& name : {a, b}) {
      if (!tree.links.contains(name))
        throw InputError{"a contact is allowed for link " + name + ", which the arm does not have"};
    }
    pairs_.insert({{a, b}, {b, a}});
  }

  /// Two links are neighbours if one is on the nearest body above the other that has any shape.
  void add_overlapping_neighbours(const KinematicTree& tree, const ArmParts<>& parts) {
    std::vector<SolidsByLink> on_body(tree.bodies.size());
    for (const BodySolid& solid : parts.solids) on_body[solid.body][solid.solid.name()].push_back(&solid);
    const std::vector<std::vector<Transform>> samples = sample_poses(tree);
    for (std::size_t body = 1; body < on_body.size(); ++body) {
      std::size_t above = tree.bodies[body].parent;
      while (above != 0 && on_body[above].empty()) above = tree.bodies[above].parent;
      for (const auto& [link, solids] : on_body[body]) {
        for (const auto& [neighbour, its_solids] : on_body[above]) {
          if (!contains(link, neighbour) && always_overlap(solids, its_solids, samples)) add(tree, link, neighbour);
        }
      }
    }
  }

 private:
  using Solids = std::vector<const BodySolid*>;
  using SolidsByLink = std::map<std::string, Solids>;

  /// The faces of a bearing are drawn to meet, or up to this far apart, in metres. Spheres have no faces.
  static constexpr double bearing_gap = 0.002;

  /// With all joints at their lower limits, at their upper limits, and at the points of a Kronecker sequence.
  [[nodiscard]] static std::vector<std::vector<Transform>> sample_poses(const KinematicTree& tree) {
    constexpr int count = 48;
    std::vector<std::vector<Transform>> samples;
    std::vector<double> state(tree.variables.size());
    for (int sample = 0; sample < count; ++sample) {
      for (std::size_t i = 0; i < state.size(); ++i) {
        const double stride =
            std::sqrt(static_cast<double>((i + 1) * (i + 1) + 4)) / 2 + 0.5 * static_cast<double>(i + 1);
        const double share = sample < 2 ? sample : std::fmod(sample * stride, 1.0);
        state[i] = (1 - share) * tree.variables[i].lower + share * tree.variables[i].upper;
      }
      samples.push_back(tree.poses(state.data()));
    }
    return samples;
  }

  [[nodiscard]] static bool overlap(const Solids& one, const Solids& other, const std::vector<Transform>& poses) {
    for (const BodySolid* a : one) {
      for (const BodySolid* b : other) {
        const double gap = a->is_sphere && b->is_sphere ? 0 : bearing_gap;
        if (touches_within(gap, a->on(poses[a->body]), b->on(poses[b->body]), 0)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] static bool always_overlap(const Solids& one, const Solids& other,
                                           const std::vector<std::vector<Transform>>& samples) {
    for (const std::vector<Transform>& poses : samples) {
      if (!overlap(one, other, poses)) return false;
    }
    return true;
  }

  std::set<std::pair<std::string, std::string>> pairs_;
};

}  // namespace kinopath::detail
