#include "fleet_grid.hpp"

#include <algorithm>
#include <string>

#include <kinopath/io/fleet_picture.hpp>
#include <kinopath/io/fleet_plan.hpp>
#include <kinopath/io/fleet_tables.hpp>
#include <kinopath/io/lane_mask.hpp>

#include "console.hpp"
#include "values.hpp"

namespace cli {
namespace {

kp::LaneMask lanes_on_grid(const std::string& file, const kp::GridLayout& layout) {
  if (file.empty()) return kp::LaneMask{layout};
  return kp::read_lane_mask(file, layout);
}

}  // namespace

FleetGrid::FleetGrid(const FleetArguments& arguments)
    : map{kp::read_moving_ai_map(arguments.map)},
      graph{kp::CellGraph{map, {.moves = kp::Moves::four}}, lanes_on_grid(arguments.traffic.lanes, map.layout())},
      arguments_{&arguments} {
  for (const kp::GridQuery& query : kp::read_moving_ai_queries(arguments.scenario, map.layout()))
    tasks.push_back({graph.node_of(query.start), graph.node_of(query.goal)});
  agents_in_scenario = tasks.size();
  if (arguments.agents) {
    if (*arguments.agents < 1 || static_cast<std::size_t>(*arguments.agents) > tasks.size()) {
      throw kp::InputError{"--agents must be from 1 to the scenario's " + std::to_string(tasks.size()) + ", but is " +
                           std::to_string(*arguments.agents)};
    }
    tasks.resize(static_cast<std::size_t>(*arguments.agents));
  }
  if (const std::string& file = arguments.traffic.priorities; !file.empty())
    priorities = for_agents(kp::read_priorities(file, agents_in_scenario), file);
}

void FleetGrid::publish(Report& report, const kp::FleetPlan<>& plan, const CommonArguments& common) const {
  const auto cell_json = [&](std::uint32_t node) {
    return '[' + std::to_string(graph.cell_of(node).x) + ',' + std::to_string(graph.cell_of(node).y) + ']';
  };
  if (common.is_json)
    report.add_json("paths", json_array(plan.paths, [&](const auto& path) { return json_array(path, cell_json); }));
  report.print(common);
  if (!arguments_->plan.empty()) kp::write_fleet_plan(arguments_->plan, graph.cells(), plan);
  if (const std::string& file = arguments_->traffic.passing_order; !file.empty())
    kp::write_passing_order(file, kp::passing_order(plan.paths));
}

kp::Picture FleetGrid::picture(const Report& report) const {
  kp::Picture drawn{map.bounds(),
                    {.title = name_of(arguments_->map) + ": " + report.summary(), .unit = "cells", .is_y_down = true}};
  drawn.add_map(map);
  kp::add_lanes(drawn, graph.lanes());
  return drawn;
}

void FleetGrid::warn_of_spare_rows(const std::string& file) const {
  warn(file + ": its rows for agent " + std::to_string(tasks.size()) + " and later are left out by --agents");
}

double animation_step(const kp::FleetPlan<>& plan) {
  constexpr double longest_step = 0.4;  // Steps are shorter where the film would be too long.
  constexpr double longest_film = 30;
  return std::min(longest_step, longest_film / static_cast<double>(plan.makespan + 1));
}

}  // namespace cli
