#pragma once

// A problem of multi-agent path finding (Stern and others, 2019), with its nodes and agents numbered from 0.

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

struct Instance {
  Network network;
  Network back;  ///< With the edges turned round.
  bool is_two_way = false;
  std::vector<Vertex> starts;
  std::vector<Vertex> goals;
  std::vector<std::vector<Vertex>> vias;
  std::vector<std::array<int, 2>> cells;  ///< Of each vertex, on a grid. Otherwise empty.
  bool has_four_moves = false;            ///< Every edge runs along a row or a column, to the next cell.

  [[nodiscard]] std::uint32_t agents() const { return count_of(starts); }

  [[nodiscard]] bool has_few_states() const {
    constexpr double few = 1e5;  // So many joint states can all be tried in a moment.
    return std::pow(network.size(), agents()) <= few;
  }

  [[nodiscard]] bool has_vias() const {
    bool has_any = false;
    for (const auto& stops : vias) has_any = has_any || !stops.empty();
    return has_any;
  }
};

/// The solvers' way to the flat form of a `FleetProblem`, and to the node that has each number.
struct ProblemAccess {
  [[nodiscard]] static const auto& flat(const auto& problem) { return problem.flat_; }
  [[nodiscard]] static const auto& nodes(const auto& problem) { return problem.nodes_; }
};

}  // namespace kinopath::detail::mapf
