#pragma once

// A bounding volume hierarchy of two levels: the spheres of each body, in clusters that each lie in a bounding sphere.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/motion_bounds.hpp>

namespace kinopath::detail {

/// A few spheres of one body that lie together.
struct SphereCluster {
  std::size_t body;
  Sphere bounding_sphere;  ///< In the body's frame.
  std::vector<std::size_t> spheres;
  Sphere workspace;  ///< In the root's frame. The cluster never leaves it.
};

/// In their body's frame.
template <class = void>
[[nodiscard]] Box<3> box_of_spheres(const KinematicTree& tree, const std::vector<std::size_t>& spheres) {
  Box<3> box{{infinity, infinity, infinity}, {-infinity, -infinity, -infinity}};
  for (const std::size_t i : spheres) {
    const Sphere& sphere = tree.spheres[i];
    for (int axis = 0; axis < 3; ++axis) {
      box.min[axis] = std::min(box.min[axis], sphere.centre[axis] - sphere.radius);
      box.max[axis] = std::max(box.max[axis], sphere.centre[axis] + sphere.radius);
    }
  }
  return box;
}

/// The two halves of some spheres along the longest side of their box.
template <class = void>
[[nodiscard]] std::pair<std::vector<std::size_t>, std::vector<std::size_t>> split_at_median(
    const KinematicTree& tree, const std::vector<std::size_t>& spheres, const Box<3>& box) {
  int axis = 0;
  for (int i = 1; i < 3; ++i) {
    if (box.max[i] - box.min[i] > box.max[axis] - box.min[axis]) axis = i;
  }
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < spheres.size(); ++i) order.emplace_back(tree.spheres[spheres[i]].centre[axis], i);
  std::sort(order.begin(), order.end());
  std::vector<std::size_t> low;
  std::vector<std::size_t> high;
  for (std::size_t i = 0; i < order.size() / 2; ++i) low.push_back(spheres[order[i].second]);
  for (std::size_t i = order.size() / 2; i < order.size(); ++i) high.push_back(spheres[order[i].second]);
  return {low, high};
}

/// Halves some spheres of one body until each part is small.
template <class = void>
void add_clusters(const KinematicTree& tree, const std::vector<std::size_t>& spheres,
                  std::vector<SphereCluster>& clusters) {
  constexpr std::size_t max_cluster_size = 10;  // Smaller ones bound more tightly, but every check visits them all.
  if (spheres.empty()) return;
  const Box<3> box = box_of_spheres(tree, spheres);
  if (spheres.size() > max_cluster_size) {
    const auto [low, high] = split_at_median(tree, spheres, box);
    add_clusters(tree, low, clusters);
    add_clusters(tree, high, clusters);
    return;
  }
  Sphere bound{(box.min + box.max) / 2, 0};
  for (const std::size_t i : spheres)
    bound.radius = std::max(bound.radius, (tree.spheres[i].centre - bound.centre).norm() + tree.spheres[i].radius);
  const std::size_t body = tree.spheres[spheres[0]].body;
  clusters.push_back({body, bound, spheres, workspace_of(tree, body, bound)});
}

/// In the order of their bodies.
template <class = void>
[[nodiscard]] std::vector<SphereCluster> cluster_spheres(const KinematicTree& tree) {
  constexpr std::size_t max_spheres = 5000;  // Every two of them may be a collision pair.
  if (tree.spheres.size() > max_spheres)
    refuse("the number of an arm's spheres", "at most 5000", static_cast<double>(tree.spheres.size()));
  std::vector<SphereCluster> clusters;
  for (const KinematicTree::Body& body : tree.bodies) add_clusters(tree, body.spheres, clusters);
  return clusters;
}

}  // namespace kinopath::detail
