#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include <kinopath/grids/cell_graph.hpp>
#include <kinopath/io/detail/files.hpp>
#include <kinopath/multiagent/problem.hpp>

namespace kinopath {

/// Writes a plan on a grid, whole or not at all, as the MAPF visualisers read it: a line `t:(x,y),(x,y),` for each
/// step, with every agent.
/// @throws InputError if the file cannot be written.
inline void write_fleet_plan(const std::filesystem::path& file, const CellGraph& graph, const FleetPlan<>& plan) {
  std::string text;
  for (std::size_t step = 0; step <= static_cast<std::size_t>(plan.makespan); ++step) {
    text += std::to_string(step) + ':';
    for (std::size_t agent = 0; agent < plan.paths.size(); ++agent) {
      const Cell cell = graph.cell_of(plan.at(agent, step));
      text += '(' + std::to_string(cell.x) + ',' + std::to_string(cell.y) + "),";
    }
    text += '\n';
  }
  detail::write_file(file, text);
}

}  // namespace kinopath
