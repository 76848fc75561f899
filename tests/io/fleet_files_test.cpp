#include <string>
#include <vector>

#include <kinopath/io/fleet_tables.hpp>
#include <kinopath/io/lane_mask.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

TEST_CASE("A mask of lanes lies on a Moving AI grid cell for cell, and on other maps as an image") {
  const support::Scratch scratch;
  const auto file = scratch.write("lanes.txt", ">^@\r\n<v.\r\n");
  const LaneMask cells = read_lane_mask(file, {3, 2});
  CHECK((cells.at({0, 0}) == Lane::plus_x && cells.at({1, 0}) == Lane::minus_y && cells.at({2, 0}) == Lane::two_way));
  CHECK((cells.at({0, 1}) == Lane::minus_x && cells.at({1, 1}) == Lane::plus_y));
  const LaneMask image = read_lane_mask(file, {30, 20, 0.05}, MaskFit::stretched);
  CHECK(
      (image.at({9, 19}) == Lane::plus_x && image.at({10, 10}) == Lane::plus_y && image.at({19, 9}) == Lane::minus_y));
  CHECK(read_lane_mask(scratch.write("a.map", "type octile\nheight 1\nwidth 2\nmap\n.<\n"), {2, 1}).at({1, 0}) ==
        Lane::minus_x);

  CHECK_REFUSED("has 3 x 2 cells, but the map has 3 x 3", read_lane_mask(file, {3, 3}));
  CHECK_REFUSED("is neither an arrow", read_lane_mask(scratch.write("b.txt", "..\n.x\n"), {2, 2}));
  CHECK_REFUSED("but the first row has 2", read_lane_mask(scratch.write("c.txt", "..\n.\n"), {2, 2}));
  CHECK_REFUSED("is empty", read_lane_mask(scratch.write("d.txt", "\n"), {2, 2}));
}

TEST_CASE("Tables give a fleet its goals and priorities") {
  const support::Scratch scratch;
  const OccupancyGrid grid{{3, 1}, {free_cell, free_cell, occupied_cell}};
  const auto goals = [&](const std::string& text) { return read_goal_queues(scratch.write("a.csv", text), grid, 3); };
  const std::vector<std::vector<Cell>> expected{{{0, 0}}, {}, {{1, 0}, {0, 0}}};
  CHECK(goals("agent,x,y\n2,1,0\n0,0,0\n2,0,0\n") == expected);
  CHECK(goals("Y;X;Agent\n0;1;2\n0;0;0\n0;0;2\n") == expected);
  CHECK_REFUSED("agent must be a whole number from 0 to 2", goals("agent,x,y\n3,0,0\n"));
  CHECK_REFUSED("x must be a whole number from 0 to 2", goals("agent,x,y\n0,0.5,0\n"));
  CHECK_REFUSED("agent 1 has a goal on a blocked cell, 2,0", goals("agent,x,y\n1,2,0\n"));
  CHECK_REFUSED("no rows", goals("agent,x,y\n"));

  CHECK(read_priorities(scratch.write("b.csv", "agent,priority\n2,-4\n0,7\n"), 3) == std::vector{7, 0, -4});
  CHECK_REFUSED("a second priority", read_priorities(scratch.write("c.csv", "agent,priority\n0,1\n0,2\n"), 3));
}
