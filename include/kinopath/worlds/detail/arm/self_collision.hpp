#pragma once

// The pairs of an arm's spheres that must be checked against each other. A pair is left out if its links may touch, or
// if it is proved never to meet. MoveIt's setup assistant finds the latter by sampling. Here a lattice of joint values,
// with the motion bounds for what lies between its points, makes that a proof.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/allowed_contacts.hpp>
#include <kinopath/worlds/detail/arm/contact_lattice.hpp>

namespace kinopath::detail {

/// What is left out before any motion is checked stays at least this clear, in metres, beyond a bound on rounding. It
/// is far over the checker's margin.
inline constexpr double culling_clearance = 1e-3;

using NumberPairs = std::vector<std::pair<std::size_t, std::size_t>>;

/// Two clusters on different bodies.
template <class = void>
struct SelfCollisionPair {
  std::size_t first;
  std::size_t second;
  NumberPairs spheres{};        ///< Those that could meet.
  NumberPairs solids{};         ///< Those that may not touch, unless both clusters are exact.
  MotionBound closing_bound{};  ///< On the speed at which any two of their points close in.
  std::optional<ContactLattice<>> lattice{};
};

template <class = void>
class SelfCollisionPairs {
 public:
  using Pair = SelfCollisionPair<>;

  /// All three must outlive it.
  SelfCollisionPairs(const KinematicTree& tree, const ArmParts<>& parts, const AllowedContacts<>& allowed)
      : tree_{&tree},
        parts_{&parts},
        allowed_{&allowed},
        rounding_error_{2 * tree.relative_error * tree.greatest_extent()} {}

  /// Adds the pairs of one cluster with those before it.
  void add_for(std::size_t second, std::vector<Pair>& pairs) const {
    for (std::size_t first = 0; first < second; ++first) {
      if (parts_->clusters[first].body == parts_->clusters[second].body) continue;
      Pair pair = pair_of(first, second);
      if (!pair.spheres.empty()) drop_spheres_that_never_meet(pair);
      if (!pair.spheres.empty() || is_nested_at_lower_limits(pair)) pairs.push_back(std::move(pair));
    }
  }

 private:
  using Cells = ContactLattice<>::Cells;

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
        if (may_touch(solids.first, solids.second)) continue;
        pair.spheres.emplace_back(a, b);
        if (one.is_exact && other.is_exact) continue;
        if (std::find(pair.solids.begin(), pair.solids.end(), solids) == pair.solids.end())
          pair.solids.push_back(solids);
      }
    }
    const std::size_t ancestor = tree_->common_ancestor(one.body, other.body);
    pair.closing_bound = parts_->motion_bound_of(*tree_, one, ancestor);
    const MotionBound other_bound = parts_->motion_bound_of(*tree_, other, ancestor);
    for (std::size_t i = 0; i < other_bound.size(); ++i) pair.closing_bound[i] += other_bound[i];
    return pair;
  }

  [[nodiscard]] std::vector<double> lower_limits() const {
    std::vector<double> state;
    for (const Joint& joint : tree_->variables) state.push_back(joint.lower);
    return state;
  }

  /// If their surfaces never meet, one state tells for all.
  [[nodiscard]] bool is_nested_at_lower_limits(const Pair& pair) const {
    if (pair.solids.empty()) return false;
    const std::vector<Transform> poses = tree_->poses(lower_limits().data());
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
    if (between.size() > ContactLattice<>::max_variables) return;
    pair.lattice.emplace(*tree_, between);
    std::set<std::pair<std::size_t, std::size_t>> could_meet;
    search(pair, pair.lattice->all_cells(), pair.spheres, could_meet);
    pair.lattice->finish();
    pair.spheres.assign(could_meet.begin(), could_meet.end());
  }

  /// Proves some spheres apart over a rectangle of cells from the state at its centre, or halves it. It marks each cell
  /// that is left, and adds the spheres that could meet there.
  void search(Pair& pair, const Cells& cells, const NumberPairs& spheres,
              std::set<std::pair<std::size_t, std::size_t>>& could_meet) const {
    std::vector<double> state = lower_limits();
    double needed = culling_clearance + rounding_error_;
    std::optional<std::size_t> widest;  // Of the axes that can be halved, the one that moves the clusters most.
    double widest_travel = 0;
    for (std::size_t i = 0; const auto& axis : pair.lattice->axes()) {
      const auto count = static_cast<double>(cells.end[i] - cells.first[i]);
      if (axis.count > 1) {
        state[axis.variable] = axis.lower + axis.step * (static_cast<double>(cells.first[i]) + count / 2);
        const double travel = pair.closing_bound[axis.variable] * axis.step * count / 2;
        needed += travel;
        if (count > 1 && travel > widest_travel) std::tie(widest, widest_travel) = std::pair{i, travel};
      }
      ++i;
    }

    const std::vector<Transform> poses = tree_->poses(state.data());
    const NumberPairs near = spheres_within(needed, pair, spheres, poses);
    if (near.empty() || are_solids_apart(needed, pair, poses)) return;
    if (!widest || !std::isfinite(needed)) {
      pair.lattice->mark(cells);
      could_meet.insert(near.begin(), near.end());
      return;
    }
    Cells low = cells;
    Cells high = cells;
    low.end[*widest] = high.first[*widest] = (cells.first[*widest] + cells.end[*widest]) / 2;
    search(pair, low, near, could_meet);
    search(pair, high, near, could_meet);
  }

  [[nodiscard]] NumberPairs spheres_within(double gap, const Pair& pair, const NumberPairs& spheres,
                                           const std::vector<Transform>& poses) const {
    const Transform relative =
        poses[parts_->clusters[pair.first].body].inverse() * poses[parts_->clusters[pair.second].body];
    NumberPairs near;
    for (const auto& [first, second] : spheres) {
      const BodySphere& a = parts_->spheres[first];
      const BodySphere& b = parts_->spheres[second];
      const double clearance = (a.centre - relative * b.centre).norm() - a.radius - b.radius;
      if (!(clearance >= gap && clearance < infinity)) near.emplace_back(first, second);
    }
    return near;
  }

  /// Whether the narrow phase proves it. It is not asked of exact clusters.
  [[nodiscard]] bool are_solids_apart(double gap, const Pair& pair, const std::vector<Transform>& poses) const {
    for (const auto& [a, b] : pair.solids) {
      const BodySolid& one = parts_->solids[a];
      const BodySolid& other = parts_->solids[b];
      const SeparationQuery query{.padding = gap, .tolerance = gap / 2};  // A coarse look, since the cell is coarse.
      if (!(separation_of(one.on(poses[one.body]), other.on(poses[other.body]), query).clearance >= 0)) return false;
    }
    return !pair.solids.empty();
  }

  const KinematicTree* tree_;
  const ArmParts<>* parts_;
  const AllowedContacts<>* allowed_;
  double rounding_error_;  // Of a distance between two spheres, in metres.
};

}  // namespace kinopath::detail
