#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// A surface in space. It need not be convex, closed or in one piece, and its triangles need not share their vertices.
struct TriangleMesh {
  std::vector<Vector<3>> vertices{};
  std::vector<std::array<std::uint32_t, 3>> triangles{};  ///< Numbers of vertices, counter-clockwise from outside.
};

}  // namespace kinopath
