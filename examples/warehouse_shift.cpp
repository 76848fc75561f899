// A shift in a warehouse. Robots fetch goods from the shelves and bring them to five packing stations in dead ends.
// They stop to load, some are late, and one breaks down for a while.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include <kinopath/io/fleet_picture.hpp>
#include <kinopath/io/lane_mask.hpp>
#include <kinopath/multiagent/lifelong.hpp>

namespace {

namespace kp = kinopath;

/// The free cells above and below the shelves.
std::vector<kp::Cell> picking_places(const kp::CellGraph& floor) {
  constexpr int last_aisle = 14;
  std::vector<kp::Cell> places;
  for (int y = 1; y <= last_aisle; ++y) {
    for (int x = 0; x < floor.layout().width(); ++x) {
      const bool is_by_shelf = !floor.is_passable({x, y - 1}) || !floor.is_passable({x, y + 1});
      if (floor.is_passable({x, y}) && is_by_shelf) places.push_back({x, y});
    }
  }
  return places;
}

}  // namespace

int main(int argc, char** argv) {
  const auto map = kp::read_moving_ai_map("examples/data/packing_hall.map");
  const kp::LaneGraph hall{kp::CellGraph{map, {.moves = kp::Moves::four}},
                           kp::read_lane_mask("examples/data/packing_hall_lanes.txt", map.layout())};
  const std::vector<kp::Cell> shelves = picking_places(hall.cells());
  const std::vector<kp::Cell> stations{{3, 18}, {9, 18}, {15, 18}, {21, 18}, {27, 18}};

  constexpr std::size_t robots = 24;
  std::vector<std::uint32_t> starts;
  for (std::size_t robot = 0; robot < robots; ++robot)
    starts.push_back(hall.node_of(shelves[robot * shelves.size() / robots]));
  kp::LifelongFleet fleet{hall, starts};

  kp::Random random;
  std::vector<std::vector<kp::Cell>> goals(robots);
  const auto give_next_goal = [&](std::size_t robot) {
    const auto& choices = goals[robot].size() % 2 == 0 ? shelves : stations;
    fleet.set_goal(robot, hall.node_of(goals[robot].emplace_back(choices[random.index(choices.size())])));
  };
  std::vector<std::vector<kp::Cell>> paths;
  for (std::size_t robot = 0; robot < robots; ++robot) {
    give_next_goal(robot);
    paths.push_back({hall.cell_of(starts[robot])});
  }

  int deliveries = 0;
  std::vector<int> busy_until(robots);
  for (int step = 0; step < 160; ++step) {
    if (step == 40) busy_until[0] = 100;  // It breaks down.
    for (std::size_t robot = 0; robot < robots; ++robot) {
      if (step < busy_until[robot]) {
        fleet.stop(robot);
      } else {
        fleet.resume(robot);
      }
    }
    fleet.step({.iterations = 200});
    fleet.report_late({random.index(robots)});  // In each step, one robot misses its move.

    for (const std::size_t robot : fleet.arrivals()) {
      if (goals[robot].size() % 2 == 0) ++deliveries;
      busy_until[robot] = std::max(busy_until[robot], step + 3);  // It loads or unloads for two steps.
      give_next_goal(robot);
    }
    for (std::size_t robot = 0; const std::uint32_t node : fleet.positions())
      paths[robot++].push_back(hall.cell_of(node));
  }
  std::cout << deliveries << " deliveries\n";

  kp::Picture picture{map.bounds(),
                      {.title = "A warehouse shift: 24 robots make " + std::to_string(deliveries) + " deliveries",
                       .unit = "cells",
                       .is_y_down = true}};
  picture.add_map(map);
  kp::add_lanes(picture, hall.lanes());
  kp::add_lifelong_animation(picture, map.layout(), paths, goals, 0.25);
  picture.save(argc > 1 ? argv[1] : "warehouse_shift.svg");
}
