#pragma once

// The narrow phase between two solids: tree against tree, with GJK between the convex volumes of their nodes. It finds
// how far apart they are, and for how much of a short motion they stay so.
//
// Two nodes that are apart have a plane between them, and only motion across that plane can bring them together, as in
// controlled conservative advancement (Tang, Kim and Manocha, 2009). To first order, a point's height over the plane
// is linear in the point and in the motion. So one support point gives the least height at an end of the motion, and
// in between, the least height is concave.
//
// It looks no deeper than it must. A node is taken for its convex hull where that is well clear, or stands out from the
// solid by no more than the tolerance.

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/geometry/detail/solids/gjk.hpp>
#include <kinopath/worlds/detail/solids/convex_node.hpp>

namespace kinopath::detail {

/// A rigid motion to first order, in any kind of vector. It moves a point p by `linear` + `angular` x p.
template <class Vec>
struct SpatialTwist {
  Vec linear;
  Vec angular;
};

/// How the first of two solids may move, as seen from the second. Over a share s of the sweep, each point strays at
/// most `error` s + `bend` s^2 from the hull of where that share of each of the `ends` takes it. Lengths are in metres.
struct Sweep {
  std::span<const SpatialTwist<Vector<3>>> ends{};
  double max_travel = 0;  ///< No point goes farther than this times s.
  double bend = 0;        ///< It is infinite if nothing more is known.
  double error = 0;
};

/// Lengths are in metres.
struct SeparationQuery {
  double padding = 0;    ///< Taken off every distance.
  double required = 0;   ///< The clearance that they must have now,
  double kept = 0;       ///< and that they must keep as they move. It is no more than that.
  double tolerance = 0;  ///< How much larger, together, the solids may be taken to be.
  Sweep sweep{};
  double least_share = 0;  ///< Less of the sweep than this is of no use,
  double good_share = 1;   ///< and more than this is not worth opening a hull for.
};

struct Separation {
  double clearance = infinity;  ///< A lower bound. Minus infinity if it is less than required, or the share too little.
  double share = 1;             ///< Of the sweep, that is proved to keep them apart.
  bool is_touching = false;     ///< Whether they surely touch now, given the padding and the tolerance.

  [[nodiscard]] bool has_failed() const { return clearance == -infinity; }
};

template <class = void>
class SeparationSearch {
 public:
  SeparationSearch(const PlacedSolid& a, const PlacedSolid& b, const SeparationQuery& query) : query_{query} {
    constexpr double roundings_of_a_gap = 32;
    double lengths = 0;
    int trees = 0;
    for (const PlacedSolid* placed : {&a, &b}) {
      query_.padding += placed->solid->rounding();
      lengths += placed->pose.translation.cwiseAbs().sum() + placed->solid->half_size().sum();
      trees += static_cast<int>(mesh_tree_of(*placed->solid) != nullptr);
    }
    rounding_error_ = roundings_of_a_gap * std::numeric_limits<double>::epsilon() * (lengths + query_.padding);
    max_excess_ = query.tolerance / std::max(trees, 1);
    visit({a, 0}, {b, 0});
  }

  [[nodiscard]] const Separation& result() const { return result_; }

 private:
  using Node = ConvexNode<>;

  // A hull that is clear by this share of its radius is not opened. Its triangles would seldom give much more.
  static constexpr double clear_share = 0.01;
  static constexpr double accuracy = 0.8;       // GJK stops when its lower bound is this share of its upper one.
  static constexpr double touching_gap = 1e-9;  // In metres. GJK may not find less between solids that overlap.

  [[nodiscard]] bool can_open(const Node& node) const { return node.excess() > max_excess_; }

  void visit(const Node& a, const Node& b) {
    const bool opens_a = can_open(a) && (!can_open(b) || a.radius() >= b.radius());
    const Node& opened = opens_a ? a : b;
    const bool is_last = !can_open(opened);
    const double travel = travel_of(a);
    const DistanceBounds gap = measure(a, b, query_.kept + result_.share * travel, is_last ? 0 : query_.required);
    if (gap.lower >= query_.required) {
      const double share = share_for(a, gap, travel);
      const bool is_well_clear = gap.lower >= query_.required + clear_share * opened.radius();
      if (share >= std::min(result_.share, query_.good_share) ||
          (share >= query_.least_share && (is_last || is_well_clear))) {
        result_ = {std::min(result_.clearance, gap.lower), std::min(result_.share, share)};
        return;
      }
    }
    if (is_last || (gap.common_point && is_in_both(*gap.common_point, a, b))) {
      result_ = {-infinity, 0, gap.upper <= std::min(rounding_error_, touching_gap)};
      return;
    }
    for (const Node& child : opened.children()) {
      visit(opens_a ? child : a, opens_a ? b : child);
      if (result_.has_failed()) return;
    }
  }

  /// A point that two hulls share often shows a collision long before their triangles would.
  [[nodiscard]] bool is_in_both(const Vector<3>& point, const Node& a, const Node& b) {
    constexpr int max_tries = 6;  // If the first few do not, it is most likely a hollow that the hulls share.
    if (++common_points_ > max_tries) return false;
    return (!can_open(a) || a.does_solid_enclose(point)) && (!can_open(b) || b.does_solid_enclose(point));
  }

  /// Bounds on the clearance between two nodes. They may be far apart if it is over `wanted`, or under `of_interest`.
  [[nodiscard, gnu::noinline]] KINOPATH_FLATTEN DistanceBounds measure(const Node& a, const Node& b, double wanted,
                                                                       double of_interest) const {
    const double loss = query_.padding + rounding_error_ + a.support_error() + b.support_error();
    const double required = query_.required + loss;
    const Vector<3> guess = a.radius() < b.radius() ? b.way_to(a.centre()) : Vector<3>{-a.way_to(b.centre())};
    const DistanceBounds gap = gjk_distance(a, b, guess, [&](const DistanceBounds& bounds) {
      if (!(bounds.lower > required)) return bounds.upper <= of_interest + query_.padding;
      return bounds.lower > wanted + loss || bounds.lower - required >= accuracy * (bounds.upper - required);
    });
    return {gap.lower - loss, gap.upper - query_.padding, gap.direction, gap.common_point};
  }

  /// The farthest that a point of a node goes in the sweep, in any direction.
  [[nodiscard]] KINOPATH_FLATTEN double travel_of(const Node& node) const {
    const Vector<3> centre = node.centre();
    double greatest = 0;
    for (const auto& [linear, angular] : query_.sweep.ends)
      greatest = std::max(greatest, (linear + cross_in_space(angular, centre)).norm() + angular.norm() * node.radius());
    return std::min(query_.sweep.max_travel, greatest + query_.sweep.error + query_.sweep.bend);
  }

  /// Of the sweep, for which a node stays on its side of the gap.
  [[nodiscard]] KINOPATH_FLATTEN double share_for(const Node& node, const DistanceBounds& gap, double travel) const {
    const double room = gap.lower - query_.kept;
    if (room >= travel) return 1;
    if (room >= result_.share * travel || !(query_.sweep.bend < infinity)) return room / travel;
    const Vector<3>& up = gap.direction;
    const double height = node.least_height(up);
    double descent = 0;
    for (const auto& [linear, angular] : query_.sweep.ends) {
      const Vector<3> tilted = up + cross_in_space(up, angular);
      const double error = (node.support_error() + rounding_error_) * (1 + tilted.norm());
      descent = std::max(descent, height - (up.dot(linear) + node.least_height(tilted)) + error);
    }
    descent += query_.sweep.error;
    const double root = 2 * room / (descent + std::sqrt(descent * descent + 4 * query_.sweep.bend * room));
    return std::min(std::max(room / travel, root), 1.0);
  }

  SeparationQuery query_;
  double rounding_error_;
  double max_excess_;
  int common_points_ = 0;
  Separation result_;
};

/// Between two solids, of which a mesh may count as its surface alone: see `are_nested`.
template <class = void>
[[nodiscard, gnu::noinline]] Separation separation_of(const PlacedSolid& a, const PlacedSolid& b,
                                                      const SeparationQuery& query) {
  return SeparationSearch{a, b, query}.result();
}

}  // namespace kinopath::detail
