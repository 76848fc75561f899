#pragma once

// Spheres that cover a box or a cylinder. The solid is cut into tiles that are nearly cubes, and each tile gets the
// sphere through its corners. So the spheres hold the whole solid, and stand out from it.

#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/worlds/arm_description.hpp>

namespace kinopath::detail {

/// A box about the origin, cut into equal tiles.
struct Tiling {
  Vector<3> size;
  Vector<3> counts;

  explicit Tiling(const Vector<3>& whole) : size{whole} {
    constexpr double tiles_across_thinnest = 1.5;  // Rounds to 2, unless the limits that follow make tiles larger.
    constexpr double max_tiles_along = 16;
    constexpr double max_tiles_in_volume = 40;
    constexpr double least_side = 1e-9;  // A box of no size is one tile.
    const double side = std::max({size.minCoeff() / tiles_across_thinnest, size.maxCoeff() / max_tiles_along,
                                  std::cbrt(size.prod() / max_tiles_in_volume), least_side});
    for (int axis = 0; axis < 3; ++axis) counts[axis] = std::max(std::round(size[axis] / side), 1.0);
  }

  [[nodiscard]] Vector<3> tile() const { return {size[0] / counts[0], size[1] / counts[1], size[2] / counts[2]}; }

  [[nodiscard]] std::vector<Vector<3>> centres() const {
    const auto centre = [&](int axis, int index) { return tile()[axis] * (index + 0.5) - size[axis] / 2; };
    std::vector<Vector<3>> all;
    for (int z = 0; z < counts[2]; ++z) {
      for (int y = 0; y < counts[1]; ++y) {
        for (int x = 0; x < counts[0]; ++x) all.emplace_back(centre(0, x), centre(1, y), centre(2, z));
      }
    }
    return all;
  }
};

template <class = void>
void cover_box(const Transform& pose, const Vector<3>& size, std::vector<Sphere>& spheres) {
  const Tiling tiling{size};
  for (const Vector<3>& centre : tiling.centres()) spheres.push_back({pose * centre, tiling.tile().norm() / 2});
}

/// A rod is cut into slices, each within the sphere through its two rims. A disc takes those tiles of its box that
/// reach it.
template <class = void>
void cover_cylinder(const Transform& pose, double radius, double length, std::vector<Sphere>& spheres) {
  Tiling tiling{{2 * radius, 2 * radius, length}};
  const bool is_rod = length >= radius;
  if (is_rod) tiling.counts[0] = tiling.counts[1] = 1;
  const Vector<3> tile = tiling.tile();
  const double diagonal = is_rod ? std::hypot(tile.y(), tile.z()) : tile.norm();
  for (const Vector<3>& centre : tiling.centres()) {
    const double gap_x = std::max(std::abs(centre.x()) - tile.x() / 2, 0.0);
    const double gap_y = std::max(std::abs(centre.y()) - tile.y() / 2, 0.0);
    if (std::hypot(gap_x, gap_y) <= radius) spheres.push_back({pose * centre, diagonal / 2});
  }
}

}  // namespace kinopath::detail
