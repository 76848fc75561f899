#pragma once

// The narrow phase between two solids: tree against tree, with GJK between the convex volumes of their nodes. A box, a
// cylinder or a capsule is a tree of one node.
//
// It looks no deeper than it must. Two nodes that are well apart give their distance as a lower bound. A node is taken
// for its convex hull where that stands out from the solid by no more than the tolerance.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include <kinopath/geometry/detail/solids/gjk.hpp>
#include <kinopath/worlds/obstacle.hpp>

namespace kinopath::detail {

/// The shape of a solid, at another pose than its own. The rotation need only be nearly orthogonal.
struct PlacedSolid {
  const Obstacle* solid;
  Transform pose;
};

/// The convex volume of one node of a solid's tree, without the solid's rounding.
template <class = void>
class ConvexNode {
 public:
  /// The solid must outlive it.
  ConvexNode(const PlacedSolid& placed, std::size_t number)
      : placed_{&placed}, tree_{mesh_tree_of(*placed.solid)}, number_{number} {
    if (tree_ == nullptr) {
      centre_ = {0, 0, 0};
      half_size_ = placed.solid->half_size();
    } else {
      const Box<3>& box = tree_->nodes()[number].box;
      centre_ = (box.min + box.max) / 2;
      half_size_ = box.size() / 2;
      hull_ = tree_->hull_of(number);
    }
    radius_ = half_size_.norm();
  }

  /// Of a ball that holds it.
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] Vector<3> centre() const { return placed_->pose * centre_; }

  /// No point of it is farther than this from the solid.
  [[nodiscard]] double excess() const {
    if (tree_ == nullptr || is_triangle()) return 0;
    if (hull_.empty()) return 2 * radius_;
    return number_ == 0 ? std::min(radius_, tree_->hull_excess()) : radius_;
  }

  /// The most by which `support` falls short, beyond the rounding of doubles.
  [[nodiscard]] double support_error() const { return hull_.empty() ? 0 : point_block_error * radius_; }

  /// Only a node with some excess has children.
  [[nodiscard]] ConvexNode first_child() const { return {*placed_, number_ + 1}; }
  [[nodiscard]] ConvexNode second_child() const { return {*placed_, tree_->nodes()[number_ + 1].end}; }

  [[nodiscard]] Vector<3> support(const Vector<3>& direction) const {
    return placed_->pose * local_support(placed_->pose.rotation.transpose() * direction);
  }

  /// Roughly the way from it to a point: from its box, or within that, from its centre.
  [[nodiscard]] Vector<3> way_to(const Vector<3>& point) const {
    const Transform& pose = placed_->pose;
    const Vector<3> local = pose.rotation.transpose() * (point - pose.translation) - centre_;
    const Vector<3> beyond = local - local.cwiseMin(half_size_).cwiseMax(-half_size_);
    return pose.rotation * (beyond.squaredNorm() > 0 ? beyond : local);
  }

 private:
  [[nodiscard]] bool is_triangle() const { return tree_ != nullptr && tree_->nodes()[number_].end == number_ + 1; }

  [[nodiscard]] Vector<3> local_support(const Vector<3>& direction) const {
    if (!hull_.empty()) return centre_ + farthest_point(hull_, direction);
    if (is_triangle()) {
      const auto [a, b, c] = tree_->triangle(tree_->nodes()[number_].thing);
      const Vector<3>& farther = direction.dot(b - a) > 0 ? b : a;
      return direction.dot(c - farther) > 0 ? c : farther;
    }
    Vector<3> corner;
    for (int axis = 0; axis < 3; ++axis) corner[axis] = std::copysign(half_size_[axis], direction[axis]);
    if (placed_->solid->shape() == Obstacle::Shape::cylinder) {
      const double across = std::sqrt(direction.x() * direction.x() + direction.y() * direction.y());
      const double scale = across > 0 ? half_size_.x() / across : 0;
      return {scale * direction.x(), scale * direction.y(), corner.z()};
    }
    return centre_ + corner;
  }

  const PlacedSolid* placed_;
  const MeshTree* tree_;
  std::size_t number_;
  Vector<3> centre_;
  Vector<3> half_size_;
  double radius_;
  std::span<const PointBlock> hull_;
};

/// All in metres.
struct SeparationQuery {
  double padding = 0;    ///< Taken off every distance.
  double required = 0;   ///< A clearance of less than this is of no use.
  double wanted = 0;     ///< A clearance of more is not needed. At least `required`.
  double tolerance = 0;  ///< How much larger, together, the solids may be taken to be.
};

struct Separation {
  double clearance = infinity;  ///< A lower bound, or minus infinity if the solids are about as near as `required`.
  bool is_touching = false;     ///< Whether they surely touch, given the padding and the tolerance.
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
  static constexpr double clear_share = 0.02;
  static constexpr double touching_gap = 1e-9;  // In metres. GJK may not find less between solids that overlap.
  static constexpr double accuracy = 0.8;       // GJK stops when its lower bound is this share of its upper one.

  [[nodiscard]] bool can_open(const Node& node) const { return node.excess() > max_excess_; }

  void visit(const Node& a, const Node& b) {
    const bool opens_a = can_open(a) && (!can_open(b) || a.radius() >= b.radius());
    const bool is_last = !opens_a && !can_open(b);
    const double opened_radius = opens_a ? a.radius() : b.radius();
    const double enough = std::min(query_.wanted, query_.required + (is_last ? 0 : clear_share * opened_radius));
    const auto [lower, upper] = measure(a, b, is_last ? 0 : enough);

    if (lower >= enough || is_last) {
      result_.clearance = std::min(result_.clearance, lower);
      query_.wanted = std::min(query_.wanted, lower);
      if (!(lower >= query_.required)) result_ = {-infinity, upper <= std::min(rounding_error_, touching_gap)};
      return;
    }
    const auto visit_child = [&](const Node& child) {
      if (result_.clearance < query_.required) return;
      if (opens_a) {
        visit(child, b);
      } else {
        visit(a, child);
      }
    };
    visit_child((opens_a ? a : b).first_child());
    visit_child((opens_a ? a : b).second_child());
  }

  /// Bounds on the clearance between two nodes. They may be far apart if it is less than `of_interest`.
  [[nodiscard]] DistanceBounds measure(const Node& a, const Node& b, double of_interest) const {
    const double loss = query_.padding + rounding_error_ + a.support_error() + b.support_error();
    const double required = query_.required + loss;
    const Vector<3> guess = a.radius() < b.radius() ? b.way_to(a.centre()) : Vector<3>{-a.way_to(b.centre())};
    const auto [lower, upper] = gjk_distance(a, b, guess, [&](const DistanceBounds& bounds) {
      if (bounds.lower >= query_.wanted + loss || bounds.upper <= of_interest + query_.padding) return true;
      return bounds.lower >= required && bounds.lower - required >= accuracy * (bounds.upper - required);
    });
    return {lower - loss, upper - query_.padding};
  }

  SeparationQuery query_;
  double rounding_error_;
  double max_excess_;
  Separation result_;
};

/// Between two solids, of which a mesh may count as its surface alone: see `is_nested_in`.
template <class = void>
[[nodiscard, gnu::noinline]] Separation separation_of(const PlacedSolid& a, const PlacedSolid& b,
                                                      const SeparationQuery& query) {
  return SeparationSearch{a, b, query}.result();
}

/// Whether some connected part of one solid could fit inside another that is a closed mesh.
template <class = void>
[[nodiscard]] bool could_nest_in(const Obstacle& inner, const Obstacle& outer) {
  const MeshTree* const outer_tree = mesh_tree_of(outer);
  if (outer_tree == nullptr || !outer_tree->has_inside()) return false;
  const MeshTree* const inner_tree = mesh_tree_of(inner);
  if (inner_tree != nullptr && inner_tree->component_count() > 1) return true;
  const Vector<3> size = inner_tree != nullptr ? inner_tree->bounds().size() : Vector<3>{2 * inner.half_size()};
  const Vector<3> room = outer_tree->bounds().size();
  return size.maxCoeff() <= room.norm();
}

/// Whether some connected part of one solid lies inside another that is a closed mesh. Their surfaces must be apart,
/// so that one point of each part tells.
template <class = void>
[[nodiscard, gnu::noinline]] bool is_nested_in(const PlacedSolid& inner, const PlacedSolid& outer) {
  const MeshTree* const outer_tree = mesh_tree_of(*outer.solid);
  if (outer_tree == nullptr || !outer_tree->has_inside()) return false;
  const Transform to_outer = outer.pose.inverse() * inner.pose;
  const MeshTree* const inner_tree = mesh_tree_of(*inner.solid);
  if (inner_tree == nullptr) return outer_tree->encloses(to_outer.translation);

  const Box<3>& room = outer_tree->bounds();
  const Box<3> window = Box<3>::around(to_outer.inverse() * Vector<3>{(room.min + room.max) / 2});
  return inner_tree->any_seed(window.grown(room.size().norm() / 2),
                              [&](const Vector<3>& seed) { return outer_tree->encloses(to_outer * seed); });
}

template <class = void>
[[nodiscard]] bool are_nested(const PlacedSolid& a, const PlacedSolid& b) {
  return is_nested_in(a, b) || is_nested_in(b, a);
}

/// Whether two solids, insides and all, surely come within a gap of each other. The tolerance is a `SeparationQuery`'s.
template <class = void>
[[nodiscard]] bool touches_within(double gap, const PlacedSolid& a, const PlacedSolid& b, double tolerance) {
  return separation_of(a, b, {.padding = gap, .tolerance = tolerance}).is_touching || are_nested(a, b);
}

}  // namespace kinopath::detail
