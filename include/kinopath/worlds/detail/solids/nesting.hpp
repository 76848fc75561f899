#pragma once

// One solid wholly inside another, which the distance between their surfaces does not show.

#include <kinopath/worlds/detail/solids/separation.hpp>

namespace kinopath::detail {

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
