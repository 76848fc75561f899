#pragma once

// An arm and a scene as flat tables of floats or of doubles, from which SIMD lanes are filled with no conversion.

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include <kinopath/worlds/detail/arm/model.hpp>

namespace kinopath::detail {

/// A vector of space in any kind of number.
template <class Number>
using Spatial = std::array<Number, 3>;

/// A `Transform` in any kind of number.
template <class Number>
struct SpatialFrame {
  std::array<Spatial<Number>, 3> axes;
  Spatial<Number> origin;
};

template <class Number>
struct ArmTables {
  struct Ball {
    Spatial<Number> centre;
    Number radius;
    Number inner_radius;  ///< As of a `CoverSphere`.
  };

  /// An `Obstacle`, or the box that holds one with a tree.
  struct Solid {
    SpatialFrame<Number> to_local;
    Spatial<Number> half_size;
    Number rounding;
    bool is_cylinder;
    const MeshTree* tree;
  };

  static constexpr std::size_t max_lanes = 16;

  std::vector<SpatialFrame<Number>> origins;  ///< Of the bodies.
  std::vector<Ball> spheres;
  std::vector<Ball> bounding_spheres;  ///< Of the clusters.
  std::vector<Solid> obstacles;

  /// The model's motion bounds, with a column of `bound_rows` for each variable. Zeros fill up the last lanes.
  std::vector<Number> motion_bounds;
  std::size_t bound_rows;

  ArmTables(const ArmModel& arm, const Scene& scene)
      : bound_rows{(arm.motion_bounds.size() / max_lanes + 1) * max_lanes} {
    for (const auto& body : arm.tree.bodies) origins.push_back(rounded(body.origin));
    for (const auto& sphere : arm.parts.spheres) spheres.push_back(rounded(sphere));
    for (const auto& cluster : arm.parts.clusters)
      bounding_spheres.push_back(rounded(CoverSphere{cluster.bounding_sphere.centre, cluster.bounding_sphere.radius}));
    for (const Obstacle& obstacle : scene) {
      obstacles.push_back({rounded(obstacle.pose().inverse()), rounded(obstacle.half_size()),
                           rounded(obstacle.rounding()), obstacle.shape() == Obstacle::Shape::cylinder,
                           mesh_tree_of(obstacle)});
    }
    motion_bounds.resize(bound_rows * arm.tree.variables.size());
    for (std::size_t row = 0; row < arm.motion_bounds.size(); ++row) {
      for (std::size_t i = 0; i < arm.tree.variables.size(); ++i)
        motion_bounds[i * bound_rows + row] = rounded(arm.motion_bounds[row][i]);
    }
  }

 private:
  /// Never infinite, since that times 0 is no number. `PreparedScene::rounding_error` keeps a proof from resting on a
  /// length that was cut short here.
  [[nodiscard]] static Number rounded(double x) {
    constexpr double greatest = std::numeric_limits<Number>::max();
    return static_cast<Number>(std::clamp(x, -greatest, greatest));
  }
  [[nodiscard]] static Spatial<Number> rounded(const Vector<3>& v) {
    return {rounded(v[0]), rounded(v[1]), rounded(v[2])};
  }
  [[nodiscard]] static Ball rounded(const CoverSphere& sphere) {
    return {rounded(sphere.centre), rounded(sphere.radius), rounded(sphere.inner_radius)};
  }
  [[nodiscard]] static SpatialFrame<Number> rounded(const Transform& transform) {
    const Eigen::Matrix3d& r = transform.rotation;
    const auto axis = [&](int i) { return Spatial<Number>{rounded(r(0, i)), rounded(r(1, i)), rounded(r(2, i))}; };
    return {{axis(0), axis(1), axis(2)}, rounded(transform.translation)};
  }
};

}  // namespace kinopath::detail
