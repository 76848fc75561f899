#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include <kinopath/worlds/detail/polygons/free_space.hpp>

namespace kinopath::detail {

/// Convex cells that tile free space, each counter-clockwise, and the stretches of boundary that they share.
struct ConvexCells {
  struct Portal {
    std::uint32_t from;
    std::uint32_t to;
    Segment<2> gate;  ///< From right to left, for one who crosses from the first cell to the second.
  };

  std::vector<Ring> cells;
  std::vector<Portal> portals;
};

template <class = void>
[[nodiscard]] ConvexCells triangle_cells(const FreeSpace& space) {
  const Mesh& mesh = space.mesh();
  ConvexCells result;
  result.cells.reserve(mesh.triangle_count());
  result.portals.reserve(mesh.edge_count() / 2);
  std::vector<std::uint32_t> cell_of(mesh.triangle_count());
  for (Mesh::Id first = 0; first < mesh.edge_count(); first += 3) {
    if (!space.is_kept(first)) continue;
    cell_of[first / 3] = static_cast<std::uint32_t>(result.cells.size());
    result.cells.push_back({mesh.from(first), mesh.to(first), mesh.apex(first)});
    for (Mesh::Id edge = first; edge < first + 3; ++edge) {
      if (space.is_border(edge) || mesh.twin(edge) > edge) continue;
      result.portals.push_back({cell_of[edge / 3], cell_of[mesh.twin(edge) / 3], {mesh.from(edge), mesh.to(edge)}});
    }
  }
  return result;
}

/// The corners of the shortest path through a row of gates, each from right to left (Lee and Preparata, 1984). The
/// sides of a funnel are chains from the last corner, and one that is pushed past the other gives up its own first
/// corner.
template <class = void>
[[nodiscard]] std::vector<Point> funnel(const Point& start, const std::vector<Segment<2>>& gates, const Point& goal) {
  std::vector<Point> corners{start};
  std::array<std::deque<Point>, 2> chains;  // Right, and left.
  const auto push = [&](std::size_t side, const Point& point) {
    const int inward = side == 0 ? 1 : -1;
    std::deque<Point>& own = chains[side];
    std::deque<Point>& other = chains[1 - side];
    while (!own.empty() &&
           inward * orientation(own.size() > 1 ? own[own.size() - 2] : corners.back(), own.back(), point) >= 0)
      own.pop_back();
    for (; own.empty() && !other.empty() && inward * orientation(corners.back(), other.front(), point) > 0;
         other.pop_front()) {
      corners.push_back(other.front());
    }
    own.push_back(point);
  };
  for (const auto& [right, left] : gates) {
    push(0, right);
    push(1, left);
  }
  push(0, goal);
  corners.insert(corners.end(), chains[0].begin(), chains[0].end());
  return corners;
}

}  // namespace kinopath::detail
