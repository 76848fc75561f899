#pragma once

// An arm and a scene as flat tables of floats or of doubles, from which lanes are filled with no conversion.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <kinopath/worlds/detail/arm_bounds.hpp>
#include <kinopath/worlds/obstacle.hpp>

namespace kinopath::detail {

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
  };

  /// See `Solid`.
  struct Shape {
    SpatialFrame<Number> to_local;
    Spatial<Number> half_size;
    Number rounding;
    bool is_cylinder;
  };

  static constexpr Eigen::Index most_lanes = 16;

  std::vector<SpatialFrame<Number>> origins;  ///< Of the bodies.
  std::vector<Ball> spheres;
  std::vector<Ball> hulls;  ///< Of the clusters.
  std::vector<Shape> shapes;
  Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic> levers;  ///< With rows of zeros that fill up the last lanes.

  ArmTables(const Linkage& arm, const ArmBounds& bounds, const Scene& scene) {
    for (const auto& body : arm.bodies) origins.push_back(rounded(body.origin));
    for (const auto& sphere : arm.spheres) spheres.push_back(rounded(sphere));
    for (const auto& cluster : bounds.clusters) hulls.push_back(rounded(cluster.hull));
    for (const Obstacle& obstacle : scene) {
      const auto& [to_local, half_size, rounding, is_cylinder] = core_of(obstacle);
      shapes.push_back({rounded(to_local), rounded(half_size), rounded(rounding), is_cylinder});
    }
    levers.setZero((bounds.levers.rows() / most_lanes + 1) * most_lanes, bounds.levers.cols());
    for (Eigen::Index row = 0; row < bounds.levers.rows(); ++row) {
      for (Eigen::Index i = 0; i < levers.cols(); ++i) levers(row, i) = rounded(bounds.levers(row, i));
    }
  }

 private:
  /// Never infinite, since that times 0 is no number.
  [[nodiscard]] static Number rounded(double x) {
    constexpr double greatest = std::numeric_limits<Number>::max();
    return static_cast<Number>(std::clamp(x, -greatest, greatest));
  }
  [[nodiscard]] static Spatial<Number> rounded(const Vector<3>& v) {
    return {rounded(v[0]), rounded(v[1]), rounded(v[2])};
  }
  [[nodiscard]] static Ball rounded(const Sphere& sphere) { return {rounded(sphere.centre), rounded(sphere.radius)}; }
  [[nodiscard]] static SpatialFrame<Number> rounded(const Transform& transform) {
    const auto axis = [&](int i) { return rounded(Vector<3>{transform.rotation.col(i)}); };
    return {{axis(0), axis(1), axis(2)}, rounded(transform.translation)};
  }
};

}  // namespace kinopath::detail
