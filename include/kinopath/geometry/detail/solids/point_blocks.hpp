#pragma once

// Points in single precision, laid out so that SIMD lanes find the farthest along a direction.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/detail/float_lanes.hpp>
#include <kinopath/geometry/pose.hpp>

namespace kinopath::detail {

/// The lanes that every processor has, so that their users need not be compiled for each instruction set.
using BlockLanes = FloatLanes<Lanes<baseline_width>>;

struct PointBlock {
  static constexpr std::size_t size = 8;
  std::array<std::array<float, size>, 3> coordinates;
};

/// `farthest_point` falls short of the true points by at most this share of their distance from the origin. That is 16
/// roundings of a float: one of a point, and five of each of the two heights that are compared.
inline constexpr double point_block_error = 1e-6;

/// Adds the chosen points, as seen from an origin. The last is repeated to fill its block.
template <class = void>
void append_blocks(const std::vector<Vector<3>>& points, const std::vector<std::uint32_t>& chosen,
                   const Vector<3>& origin, std::vector<PointBlock>& blocks) {
  for (std::size_t first = 0; first < chosen.size(); first += PointBlock::size) {
    auto& [x, y, z] = blocks.emplace_back().coordinates;
    for (std::size_t i = 0; i < PointBlock::size; ++i) {
      const Vector<3> point = points[chosen[std::min(first + i, chosen.size() - 1)]] - origin;
      x[i] = static_cast<float>(point.x());
      y[i] = static_cast<float>(point.y());
      z[i] = static_cast<float>(point.z());
    }
  }
}

/// The support point along a unit direction. There must be a block.
template <class Real = BlockLanes>
[[nodiscard]] Vector<3> farthest_point(std::span<const PointBlock> blocks, const Vector<3>& direction) {
  constexpr std::size_t parts = PointBlock::size / Real::width;
  const std::array<Real, 3> along{direction.x(), direction.y(), direction.z()};
  std::array<Real, parts> highest;
  std::array<Real, parts> highest_block;
  highest.fill(-infinity);
  highest_block.fill(0);
  Real number = 0;
  for (const PointBlock& block : blocks) {
    const auto& [x, y, z] = block.coordinates;
#pragma GCC unroll 2
    for (std::size_t part = 0; part < parts; ++part) {
      const std::size_t i = part * Real::width;
      const Real height = along[0] * Real::load(&x[i]) + along[1] * Real::load(&y[i]) + along[2] * Real::load(&z[i]);
      highest_block[part] = max(highest_block[part], if_less(highest[part], height, number, 0));
      highest[part] = max(highest[part], height);
    }
    number = number + 1;
  }

  std::array<float, PointBlock::size> heights;
  for (std::size_t part = 0; part < parts; ++part) highest[part].store(&heights[part * Real::width]);
  std::size_t best = 0;
  for (std::size_t i = 1; i < PointBlock::size; ++i) best = heights[i] > heights[best] ? i : best;
  const auto& [x, y, z] =
      blocks[static_cast<std::size_t>(highest_block[best / Real::width][best % Real::width])].coordinates;
  return {x[best], y[best], z[best]};
}

}  // namespace kinopath::detail
