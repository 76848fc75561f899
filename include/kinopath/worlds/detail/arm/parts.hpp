#pragma once

// The shape of an arm, as a bounding volume hierarchy. At the top are clusters of spheres, each in a bounding sphere.
// Then come the spheres, which are either parts of the arm themselves or cover a solid. Under those is the solid's own
// tree. The SIMD kernel tests the first two levels, and the narrow phase the rest.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/motion_bounds.hpp>
#include <kinopath/worlds/detail/solids/nesting.hpp>
#include <kinopath/worlds/detail/solids/sphere_cover.hpp>

namespace kinopath::detail {

/// One shape of a link. It may be a sphere.
struct BodySolid {
  Obstacle solid;  ///< It has the name of its link.
  Transform pose;  ///< In its body's frame. The solid's own pose is not used.
  std::size_t body;
  bool is_sphere;

  template <class = void>
  [[nodiscard]] PlacedSolid on(const Transform& body_pose) const {
    return {&solid, body_pose * pose};
  }
};

/// In its body's frame.
struct BodySphere : CoverSphere {
  std::size_t body;
  std::size_t solid;  ///< Which it is, or helps to cover.
};

/// A few spheres of one body that lie together: the cover of one solid, or some that are solids themselves.
struct SphereCluster {
  std::size_t body;
  Sphere bounding_sphere;  ///< In the body's frame.
  std::vector<std::size_t> spheres;
  std::vector<std::size_t> solids;
  Sphere workspace;  ///< In the root's frame. The cluster never leaves it.
  double excess;     ///< The most that a sphere stands out from its solid.
  bool is_exact;     ///< Whether the spheres are the solids.
};

template <class = void>
class ArmParts {
 public:
  std::vector<BodySolid> solids;
  std::vector<BodySphere> spheres;
  std::vector<SphereCluster> clusters;

  /// The tree must have the links' frames. Their clusters are added in the order of their bodies.
  void add(const KinematicTree& tree, const std::vector<const Link*>& links) {
    const std::size_t first_new = solids.size();
    for (const Link* link : links) {
      const KinematicTree::LinkFrame& frame = tree.links.at(link->name);
      for (const auto& [centre, radius] : link->spheres) add_solid(Obstacle::sphere(link->name, centre, radius), frame);
      for (const Obstacle& solid : with_pieces_joined(link->solids)) add_solid(solid.named(link->name), frame);
    }
    for (std::size_t body = 0; body < tree.bodies.size(); ++body) {
      std::vector<std::size_t> exact;
      for (std::size_t solid = first_new; solid < solids.size(); ++solid) {
        if (solids[solid].body != body) continue;
        if (solids[solid].is_sphere) {
          exact.push_back(spheres_of(solid)[0]);
        } else {
          add_cluster(tree, spheres_of(solid));
        }
      }
      if (!exact.empty()) add_small_clusters(tree, exact);
    }
  }

  /// Of the points that a sphere stands for, as seen from an ancestor of its body. One that is a solid turns within
  /// itself, so only its centre counts.
  [[nodiscard]] MotionBound motion_bound_of(const KinematicTree& tree, const BodySphere& sphere,
                                            std::size_t ancestor) const {
    const double radius = solids[sphere.solid].is_sphere ? 0 : sphere.radius;
    return motion_bound_of_ball(tree, sphere.body, {sphere.centre, radius}, ancestor);
  }

  /// The same for all spheres of a cluster, and for the centre of its bounding sphere.
  [[nodiscard]] MotionBound motion_bound_of(const KinematicTree& tree, const SphereCluster& cluster,
                                            std::size_t ancestor) const {
    MotionBound greatest = motion_bound_of_ball(tree, cluster.body, {cluster.bounding_sphere.centre, 0}, ancestor);
    for (const std::size_t i : cluster.spheres) {
      const MotionBound bound = motion_bound_of(tree, spheres[i], ancestor);
      for (std::size_t k = 0; k < bound.size(); ++k) greatest[k] = std::max(greatest[k], bound[k]);
    }
    return greatest;
  }

 private:
  static constexpr std::size_t max_spheres = 5000;     // Every two of them may be a collision pair.
  static constexpr std::size_t max_cluster_size = 10;  // Smaller ones bound more tightly, but every check visits all.

  /// A convex decomposition gives a link dozens of closed meshes. As one mesh they need one tree, and far fewer pairs.
  [[nodiscard]] static std::vector<Obstacle> with_pieces_joined(const std::vector<Obstacle>& pieces) {
    constexpr std::size_t max_separate_pieces = 4;
    std::vector<Obstacle> kept;
    TriangleMesh whole;
    for (const Obstacle& piece : pieces) {
      if (piece.shape() != Obstacle::Shape::mesh || !mesh_tree_of(piece)->is_simple_solid()) {
        kept.push_back(piece);
        continue;
      }
      const TriangleMesh mesh = piece.surface();
      const auto first = static_cast<std::uint32_t>(whole.vertices.size());
      whole.vertices.insert(whole.vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
      for (const auto& [a, b, c] : mesh.triangles) whole.triangles.push_back({first + a, first + b, first + c});
    }
    if (pieces.size() - kept.size() <= max_separate_pieces) return pieces;
    kept.push_back(Obstacle::mesh("", {}, std::move(whole)));
    return kept;
  }

  void add_solid(Obstacle solid, const KinematicTree::LinkFrame& frame) {
    const Transform pose = frame.pose * solid.pose();
    const bool is_sphere = solid.shape() == Obstacle::Shape::capsule && solid.half_size().z() == 0;
    std::vector<CoverSphere> cover{{{0, 0, 0}, solid.rounding(), solid.rounding()}};
    if (!is_sphere) cover = sphere_cover_of(solid);
    for (const auto& [centre, radius, inner_radius] : cover)
      spheres.push_back({{pose * centre, radius, inner_radius}, frame.body, solids.size()});
    if (spheres.size() > max_spheres) {
      throw InputError{"an arm may have 5000 spheres, and a solid counts as up to 8: link " + solid.name() +
                       " takes it past that"};
    }
    solids.push_back({std::move(solid), pose, frame.body, is_sphere});
  }

  [[nodiscard]] std::vector<std::size_t> spheres_of(std::size_t solid) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < spheres.size(); ++i) {
      if (spheres[i].solid == solid) found.push_back(i);
    }
    return found;
  }

  [[nodiscard]] Box<3> box_of(const std::vector<std::size_t>& members) const {
    Box<3> box = Box<3>::around(spheres[members[0]].centre);
    for (const std::size_t i : members) box = box.including(Box<3>::around(spheres[i].centre).grown(spheres[i].radius));
    return box;
  }

  /// Halves some spheres at the median of the longest side of their box, until each part is small.
  void add_small_clusters(const KinematicTree& tree, std::vector<std::size_t> members) {
    if (members.size() <= max_cluster_size) {
      add_cluster(tree, members);
      return;
    }
    int axis = 0;
    box_of(members).size().maxCoeff(&axis);
    std::sort(members.begin(), members.end(), [&](std::size_t a, std::size_t b) {
      return std::pair{spheres[a].centre[axis], a} < std::pair{spheres[b].centre[axis], b};
    });
    const auto median = members.begin() + std::ssize(members) / 2;
    add_small_clusters(tree, {members.begin(), median});
    add_small_clusters(tree, {median, members.end()});
  }

  void add_cluster(const KinematicTree& tree, const std::vector<std::size_t>& members) {
    const Box<3> box = box_of(members);
    Sphere bound{(box.min + box.max) / 2, 0};
    std::vector<std::size_t> its_solids;
    double excess = 0;
    for (const std::size_t i : members) {
      const BodySphere& sphere = spheres[i];
      bound.radius = std::max(bound.radius, (sphere.centre - bound.centre).norm() + sphere.radius);
      excess = std::max(excess, sphere.radius - sphere.inner_radius);
      if (its_solids.empty() || its_solids.back() != sphere.solid) its_solids.push_back(sphere.solid);
    }
    const BodySolid& first = solids[its_solids[0]];
    clusters.push_back(
        {first.body, bound, members, its_solids, workspace_of(tree, first.body, bound), excess, first.is_sphere});
  }
};

}  // namespace kinopath::detail
