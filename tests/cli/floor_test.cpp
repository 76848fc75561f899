#include "command.hpp"

using support::Command;

TEST_CASE("The command plans round robots on a map, and writes their passing order and an animation") {
  const support::Scratch scratch;
  const std::string map = scratch.write("a.map", "type octile\nheight 2\nwidth 5\nmap\n@@.@@\n.....\n").string();
  const auto fleet = [&](const std::string& rows, const std::string& options) {
    return Command{"fleet " + map + ' ' + scratch.write("a.csv", "x0,y0,x1,y1\n" + rows).string() + ' ' + options};
  };
  const std::string swap = "0,1,4,1\n4,1,0,1\n";
  const Command run = fleet(swap, "--radius 0.4 --json --passing-order " + (scratch / "order.csv").string() +
                                      " --svg " + (scratch / "a.svg").string());
  CHECK((run.status == 0 && run.says(R"("trajectories":[[{"t":0,"x":0,"y":1,"heading":)")));
  CHECK(scratch.read("order.csv").starts_with("first,first_leaves,second,second_enters\n"));
  CHECK(scratch.read("a.svg").find("<animateTransform") != std::string::npos);

  // Four metres from rest to rest.
  CHECK(fleet(swap, "--radius 0.4 --agents 1 --max-speed 2 --max-acceleration 4 --json").number("makespan") == 2.5);

  const std::string lanes = scratch.write("lanes.txt", ".....\n...>.\n").string();
  const Command one_way = fleet(swap, "--radius 0.4 --json --lanes " + lanes);
  CHECK((one_way.status == 1 && one_way.says(R"("stuck":[{"robot":1,)") && one_way.warns("keeps to the lanes")));

  CHECK(fleet("0,1,4,1\n0.5,1,2,0\n", "--radius 0.4").refuses("a.csv: robots 0 and 1 overlap at their starts"));
  CHECK(fleet(swap, "--max-speed 1").refuses("--radius"));
  CHECK(fleet(swap, "--radius 0.4 --period 0").refuses("--period"));
  CHECK(fleet(swap, "--radius 0.4 --agents 3").refuses("--agents"));
  CHECK(fleet(swap, "--radius 0.4 --solver cbs").refuses("--solver"));
}

TEST_CASE("The command plans round robots among polygons") {
  const support::Scratch scratch;
  const std::string map = scratch.write("a.wkt", "POLYGON((0 0, 6 0, 6 1, 0 1, 0 0))").string();
  const std::string tasks = scratch.write("a.csv", "x0,y0,x1,y1\n1,0.5,5,0.5\n5,0.5,1,0.5\n").string();
  const std::string fleet = "fleet " + map + ' ' + tasks + " --iterations 300 ";
  CHECK(Command{fleet + "--free-space --radius 0.2"}.says("solved"));
  CHECK(Command{fleet + "--free-space --radius 0.3"}.says("robots 0 and 1 are stuck in each other's way at"));
  CHECK(Command{fleet + "--radius 0.2"}.says("robot 0 has no room at its start (1, 0.5)"));
}
