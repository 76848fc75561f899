#pragma once

// The pairs of an arm's spheres that must be checked against each other. A pair is left out if its links may touch, or
// if it is proved never to meet. MoveIt's setup assistant finds the latter by sampling. Here a lattice of joint values,
// with the motion bounds for what lies between its points, makes that a proof.

#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/sphere_clusters.hpp>

namespace kinopath::detail {

/// What is left out before any motion is checked stays at least this clear, in metres, beyond a bound on rounding. It
/// is far over the checker's margin.
inline constexpr double culling_clearance = 1e-3;

/// Two clusters on different bodies, and those of their spheres that could meet.
struct SelfCollisionPair {
  std::size_t first;
  std::size_t second;
  std::vector<std::pair<std::size_t, std::size_t>> spheres{};
  MotionBound closing_bound{};  ///< On the speed at which any two of their centres close in.
};

template <class = void>
class SelfCollisionPairs {
 public:
  /// The tree and the clusters must outlive it.
  SelfCollisionPairs(const KinematicTree& tree, const std::vector<SphereCluster>& clusters,
                     const std::vector<std::pair<std::string, std::string>>& allowed_contacts)
      : tree_{&tree}, clusters_{&clusters}, rounding_error_{2 * tree.relative_error * tree.greatest_extent()} {
    for (const auto& [a, b] : allowed_contacts) {
      for (const std::string& name : {a, b}) {
        if (!tree.links.contains(name))
          throw InputError{"a contact is allowed for link " + name + ", which the arm does not have"};
      }
      allowed_.emplace(a, b);
      allowed_.emplace(b, a);
    }
  }

  [[nodiscard]] std::vector<SelfCollisionPair> find() const {
    const std::vector<SphereCluster>& clusters = *clusters_;
    std::vector<SelfCollisionPair> pairs;
    for (std::size_t second = 0; second < clusters.size(); ++second) {
      for (std::size_t first = 0; clusters[first].body < clusters[second].body; ++first) {
        SelfCollisionPair pair = pair_of(first, second);
        drop_spheres_that_never_meet(pair);
        if (!pair.spheres.empty()) pairs.push_back(std::move(pair));
      }
    }
    return pairs;
  }

 private:
  // The lattice has this many cells along each variable, so it is affordable for few of them.
  static constexpr std::size_t lattice_steps = 48;
  static constexpr std::size_t max_lattice_variables = 2;

  [[nodiscard]] SelfCollisionPair pair_of(std::size_t first, std::size_t second) const {
    const SphereCluster& one = (*clusters_)[first];
    const SphereCluster& other = (*clusters_)[second];
    SelfCollisionPair pair{first, second};
    for (const std::size_t a : one.spheres) {
      for (const std::size_t b : other.spheres) {
        if (!allowed_.contains({tree_->spheres[a].link, tree_->spheres[b].link})) pair.spheres.emplace_back(a, b);
      }
    }
    const std::size_t ancestor = tree_->common_ancestor(one.body, other.body);
    pair.closing_bound = motion_bound_of(*tree_, one.spheres, ancestor);
    const MotionBound other_bound = motion_bound_of(*tree_, other.spheres, ancestor);
    for (std::size_t i = 0; i < other_bound.size(); ++i) pair.closing_bound[i] += other_bound[i];
    return pair;
  }

  [[nodiscard]] double step_of(std::size_t variable) const {
    return (tree_->variables[variable].upper - tree_->variables[variable].lower) / lattice_steps;
  }

  /// Every state is within half a step of the centre of a cell. A continuous joint's lattice spans a whole turn.
  void drop_spheres_that_never_meet(SelfCollisionPair& pair) const {
    std::vector<std::size_t> between;  // The variables that move the clusters apart.
    double needed = culling_clearance + rounding_error_;
    std::size_t cells = 1;
    for (std::size_t i = 0; i < pair.closing_bound.size(); ++i) {
      if (pair.closing_bound[i] == 0) continue;
      if (between.size() == max_lattice_variables) return;
      between.push_back(i);
      needed += pair.closing_bound[i] * (step_of(i) / 2 + joint_limit_tolerance);
      cells *= lattice_steps;
    }

    std::vector<std::pair<std::size_t, std::size_t>> clear_so_far;
    clear_so_far.swap(pair.spheres);
    for (std::size_t cell = 0; cell < cells && !clear_so_far.empty(); ++cell) {
      const std::vector<Transform> poses = tree_->poses(centre_of_cell(between, cell).data());
      const Transform relative = poses[(*clusters_)[pair.first].body].inverse() * poses[(*clusters_)[pair.second].body];
      std::size_t kept = 0;
      for (const auto& spheres : clear_so_far) {
        const Sphere& a = tree_->spheres[spheres.first];
        const Sphere& b = tree_->spheres[spheres.second];
        const double clearance = (a.centre - relative * b.centre).norm() - a.radius - b.radius;
        if (clearance >= needed && clearance < infinity) {
          clear_so_far[kept++] = spheres;
        } else {
          pair.spheres.push_back(spheres);
        }
      }
      clear_so_far.resize(kept);
    }
  }

  [[nodiscard]] std::vector<double> centre_of_cell(const std::vector<std::size_t>& between, std::size_t cell) const {
    std::vector<double> state;
    for (const Joint& joint : tree_->variables) state.push_back(joint.lower);
    for (const std::size_t i : between) {
      state[i] += step_of(i) * (static_cast<double>(cell % lattice_steps) + 0.5);
      cell /= lattice_steps;
    }
    return state;
  }

  const KinematicTree* tree_;
  const std::vector<SphereCluster>* clusters_;
  double rounding_error_;  // Of a distance between two spheres, in metres.
  std::set<std::pair<std::string, std::string>> allowed_;
};

}  // namespace kinopath::detail
