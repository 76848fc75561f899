#pragma once

// Grids drawn as text, and the rules of a step written out plainly.

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/multiagent/lanes.hpp>

namespace support {

using FleetNodes = std::vector<std::uint32_t>;

/// `@` is blocked, and `> < ^ v` are lanes. The first row is row 0.
inline kinopath::LaneGraph drawn_grid(const std::vector<std::string>& rows) {
  namespace kp = kinopath;
  const kp::GridLayout layout{static_cast<int>(rows[0].size()), static_cast<int>(rows.size())};
  kp::OccupancyGrid grid{layout};
  kp::LaneMask lanes{layout};
  for (int y = 0; const std::string& row : rows) {
    for (int x = 0; const char letter : row) {
      if (letter == '@') grid.set({x, y}, kp::occupied_cell);
      if (const std::size_t lane = std::string{".><v^"}.find(letter); lane != std::string::npos)
        lanes.set({x, y}, static_cast<kp::Lane>(lane));
      ++x;
    }
    ++y;
  }
  return {kp::CellGraph{grid, {.moves = kp::Moves::four}}, lanes};
}

inline FleetNodes free_nodes(const kinopath::LaneGraph& graph) {
  FleetNodes nodes;
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    if (graph.is_passable(graph.cell_of(node))) nodes.push_back(node);
  }
  return nodes;
}

inline FleetNodes some_of(FleetNodes nodes, std::size_t count, kinopath::Random& random) {
  for (std::size_t i = 0; i < count; ++i) std::swap(nodes[i], nodes[i + random.index(nodes.size() - i)]);
  nodes.resize(count);
  return nodes;
}

inline bool is_legal_step(const kinopath::LaneGraph& graph, const FleetNodes& from, const FleetNodes& to) {
  for (std::size_t a = 0; a < from.size(); ++a) {
    bool has_edge = from[a] == to[a];
    graph.for_each_edge(from[a], [&](std::uint32_t next, double /*cost*/) { has_edge = has_edge || next == to[a]; });
    if (!has_edge) return false;
    for (std::size_t b = 0; b < a; ++b) {
      if (to[a] == to[b] || (to[a] == from[b] && to[b] == from[a])) return false;
    }
  }
  return true;
}

}  // namespace support
