#pragma once

// Proves two parts of an arm apart over the range of the one or two joints between them. The state at the centre of a
// rectangle of cells, with the motion bounds for the rest of it, proves the rectangle, or else it is halved.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/contact_lattice.hpp>
#include <kinopath/worlds/detail/arm/parts.hpp>

namespace kinopath::detail {

/// What is left out before any motion is checked stays at least this clear, in metres, beyond a bound on rounding. It
/// is far over the checker's margin.
inline constexpr double culling_clearance = 1e-3;

/// Two clusters on different bodies. The first is on the later body.
template <class = void>
struct SelfCollisionPair {
  std::size_t first;
  std::size_t second;
  bool is_chain = false;                                       ///< Whether the second body is an ancestor of the first.
  std::vector<std::pair<std::size_t, std::size_t>> spheres{};  ///< Those that could meet.
  std::vector<std::pair<std::size_t, std::size_t>> solids{};   ///< Those that may not touch, unless all are spheres.
  MotionBound closing_bound{};  ///< On the speed at which any two of their points close in.
  std::optional<ContactLattice<>> lattice{};
};

template <class = void>
class LatticeSearch {
 public:
  /// The tree, the parts and the pair must outlive it.
  LatticeSearch(const KinematicTree& tree, const ArmParts<>& parts, const std::vector<std::size_t>& variables,
                SelfCollisionPair<>& pair)
      : tree_{&tree},
        parts_{&parts},
        pair_{&pair},
        lattice_{tree, variables, side_for(parts)},
        first_body_{parts.clusters[pair.first].body},
        second_body_{parts.clusters[pair.second].body},
        least_clearance_{culling_clearance + 2 * tree.relative_error * tree.greatest_extent()} {}

  /// Gives the pair its lattice, and leaves it only the spheres that could meet in a marked cell.
  void run() {
    const std::size_t ancestor = tree_->common_ancestor(first_body_, second_body_);
    std::vector<SpherePair> all;
    for (const auto& [a, b] : pair_->spheres) {
      const MotionBound one = parts_->motion_bound_of(*tree_, parts_->spheres[a], ancestor);
      const MotionBound other = parts_->motion_bound_of(*tree_, parts_->spheres[b], ancestor);
      SpherePair& both = all.emplace_back(SpherePair{all.size(), {}});
      for (std::size_t i = 0; const auto& axis : lattice_.axes())
        both.bound[i++] = one[axis.variable] + other[axis.variable];
    }
    could_meet_.resize(all.size());
    search(lattice_.all_cells(), all);
    lattice_.finish();

    std::size_t kept = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (could_meet_[i]) pair_->spheres[kept++] = pair_->spheres[i];
    }
    pair_->spheres.resize(kept);
    pair_->lattice = std::move(lattice_);
  }

 private:
  using Cells = ContactLattice<>::Cells;
  using PerAxis = std::array<double, ContactLattice<>::max_variables>;

  struct SpherePair {
    std::size_t number;  // Among the pair's spheres.
    PerAxis bound;       // On their closing speed.
  };

  /// The states of a rectangle of cells.
  struct Region {
    std::vector<Transform> poses;  // At its centre.
    PerAxis half_widths;

    [[nodiscard]] double travel(const PerAxis& bound) const {
      return bound[0] * half_widths[0] + bound[1] * half_widths[1];
    }
  };

  /// Every two clusters may have a lattice. So with more clusters each has fewer cells, and all take about as long.
  [[nodiscard]] static std::size_t side_for(const ArmParts<>& parts) {
    constexpr std::size_t finest = 64;
    constexpr std::size_t clusters_at_finest = 16;
    return std::clamp<std::size_t>(finest * clusters_at_finest / parts.clusters.size(), 2, finest);
  }

  [[nodiscard]] Region region_of(const Cells& cells) const {
    std::vector<double> state = tree_->lower_limits();
    PerAxis half_widths{};
    for (std::size_t i = 0; i < half_widths.size(); ++i) {
      const auto& axis = lattice_.axes()[i];
      if (axis.count == 1) continue;
      half_widths[i] = axis.step * static_cast<double>(cells.end[i] - cells.first[i]) / 2;
      state[axis.variable] = axis.lower + axis.step * static_cast<double>(cells.first[i]) + half_widths[i];
    }
    return {tree_->poses(state.data()), half_widths};
  }

  void search(const Cells& cells, const std::vector<SpherePair>& spheres) {
    const Region region = region_of(cells);
    const std::vector<SpherePair> near = near_spheres(region, spheres);
    if (near.empty()) return;
    PerAxis bound{};
    for (const SpherePair& both : near) bound = {std::max(bound[0], both.bound[0]), std::max(bound[1], both.bound[1])};

    const std::array counts{cells.end[0] - cells.first[0], cells.end[1] - cells.first[1]};
    const Separation separation = separation_in(region, bound);
    if (!separation.has_failed()) return;
    const bool is_hopeless = separation.is_touching && counts[0] * counts[1] <= max_hopeless_cells;
    if (counts[0] * counts[1] == 1 || is_hopeless) {
      lattice_.mark(cells);
      for (const SpherePair& both : near) could_meet_[both.number] = true;
      return;
    }

    const bool is_second_wider = bound[1] * region.half_widths[1] > bound[0] * region.half_widths[0];
    const std::size_t axis = counts[0] == 1 || (counts[1] > 1 && is_second_wider) ? 1 : 0;
    Cells low = cells;
    Cells high = cells;
    low.end[axis] = high.first[axis] = cells.first[axis] + counts[axis] / 2;
    search(low, near);
    search(high, near);
  }

  [[nodiscard]] std::vector<SpherePair> near_spheres(const Region& region,
                                                     const std::vector<SpherePair>& spheres) const {
    const Transform relative = region.poses[second_body_].inverse() * region.poses[first_body_];
    std::vector<SpherePair> near;
    for (const SpherePair& both : spheres) {
      const BodySphere& a = parts_->spheres[pair_->spheres[both.number].first];
      const BodySphere& b = parts_->spheres[pair_->spheres[both.number].second];
      const double clearance = (relative * a.centre - b.centre).norm() - a.radius - b.radius;
      if (!(clearance >= least_clearance_ + region.travel(both.bound) && clearance < infinity)) near.push_back(both);
    }
    return near;
  }

  /// By the narrow phase, over the whole region. The bound need hold only for the points in the near spheres.
  [[nodiscard]] Separation separation_in(const Region& region, const PerAxis& bound) const {
    constexpr double coarseness = 0.25;  // The tolerance, as a share of the travel. A finer look seldom proves more.
    constexpr double max_travel = 0.06;  // In metres. Two halves of a wider region are proved sooner.
    const double travel = region.travel(bound);
    if (pair_->solids.empty() || !(travel < max_travel)) return {-infinity};
    const std::array<SpatialTwist<Vector<3>>, 4> corners = corner_twists(region);
    const Sweep sweep{corners, travel, pair_->is_chain ? turn_in(region) * travel : infinity};
    const SeparationQuery query{
        .padding = least_clearance_, .tolerance = coarseness * travel, .sweep = sweep, .least_share = 1};
    for (const auto& [a, b] : pair_->solids) {
      const Separation separation = separation_of(parts_->solids[a].on(region.poses[first_body_]),
                                                  parts_->solids[b].on(region.poses[second_body_]), query);
      if (separation.has_failed()) return separation;
    }
    return {};
  }

  /// How far one unit of each axis moves a body's joint.
  [[nodiscard]] PerAxis rates_of(const KinematicTree::Body& body) const {
    const auto rate = [&](const auto& axis) { return axis.variable == body.variable ? body.multiplier : 0; };
    return {rate(lattice_.axes()[0]), rate(lattice_.axes()[1])};
  }

  /// The most radians that the joints of a chain turn in a region. A point's acceleration is at most twice that times
  /// its travel.
  [[nodiscard]] double turn_in(const Region& region) const {
    double turn = 0;
    for (std::size_t i = first_body_; i != second_body_; i = tree_->bodies[i].parent) {
      const PerAxis rates = rates_of(tree_->bodies[i]);
      if (!tree_->bodies[i].is_prismatic) turn += region.travel({std::abs(rates[0]), std::abs(rates[1])});
    }
    return turn;
  }

  /// From a region's centre to each of its corners, if the pair is a chain.
  [[nodiscard]] std::array<SpatialTwist<Vector<3>>, 4> corner_twists(const Region& region) const {
    std::array<SpatialTwist<Vector<3>>, 4> twists;
    twists.fill({{0, 0, 0}, {0, 0, 0}});
    for (std::size_t i = first_body_; pair_->is_chain && i != second_body_; i = tree_->bodies[i].parent) {
      const Vector<3> axis = region.poses[i].rotation.col(2);
      const Vector<3> moment = cross_in_space(region.poses[i].translation, axis);
      const auto [first, second] = rates_of(tree_->bodies[i]);
      auto* twist = twists.data();
      for (const PerAxis& rates : {PerAxis{first, second}, {first, -second}, {-first, second}, {-first, -second}}) {
        const double change = region.travel(rates);
        twist->linear += change * (tree_->bodies[i].is_prismatic ? axis : moment);
        if (!tree_->bodies[i].is_prismatic) twist->angular += change * axis;
        ++twist;
      }
    }
    return twists;
  }

  static constexpr std::size_t max_hopeless_cells = 4;  // So few round a collision are not worth a finer look.

  const KinematicTree* tree_;
  const ArmParts<>* parts_;
  SelfCollisionPair<>* pair_;
  ContactLattice<> lattice_;
  std::size_t first_body_;
  std::size_t second_body_;
  double least_clearance_;
  std::vector<bool> could_meet_;  // For each of the pair's spheres.
};

}  // namespace kinopath::detail
