#include <string>

#include "command.hpp"

using support::Command;
using support::in_warehouse;

TEST_CASE("The command plans and drives and draws") {
  const support::Scratch scratch;
  const Command run{in_warehouse +
                    "--start 2,2,0 --goal 27,15.5,1.57 --radius 0.3 --margin 0.1 --turn-radius 0.8 --json" +
                    " --track " + (scratch / "run.csv").string() + " --svg " + (scratch / "run.svg").string()};
  REQUIRE(run.status == 0);
  CHECK(run.number("length") > 35);
  CHECK(run.number("final_error") < 0.001);
  CHECK(run.number("least_clearance") > 0.09);
  CHECK(run.errors.empty());
  CHECK(scratch.read("run.csv").starts_with("t,x,y,heading,v,omega\n0,2,2,0,"));
  CHECK(scratch.read("run.svg").ends_with("</svg>\n"));
}

TEST_CASE("The command warns when the driven robot touches") {
  const support::Scratch scratch;
  CHECK(Command{in_warehouse + "--start 1,1 --goal 5,1 --radius 0.3 --track-from 1,0.4,0 --track " +
                (scratch / "run.csv").string()}
            .warns("touches an obstacle"));
}

TEST_CASE("The command answers each query and fails if any is unsolved") {
  const support::Scratch scratch;
  const auto queries = scratch.write("q.csv", "x0,y0,x1,y1\n1,1,4,1\n-1,1,4,1\n1,1,7.5,1\n1,1,27,15\n");
  const Command run{in_warehouse + "--planner rrt-star --iterations 1 --queries " + queries.string()};
  CHECK(run.status == 1);
  for (const char* words : {"length 3\n", "start_blocked", "goal_blocked", "budget_exhausted"}) CHECK(run.says(words));
  CHECK(Command{in_warehouse + "--start 1,1 --goal 4,1 --bounds=-1,-1,3,3"}.says("goal_blocked"));
  CHECK(Command{in_warehouse + "--start 1,15 --goal 3,15 --unknown free"}.status == 0);
}

TEST_CASE("Ctrl-C gives the best path so far") {
  const Command run{in_warehouse + "--start 2,2 --goal 27,15.5 --planner rrt-star --time 200 --json",
                    "timeout --preserve-status --foreground -s INT 2"};
  CHECK(run.status == 0);
  CHECK(run.says(R"("status":"solved")"));
}

TEST_CASE("The command refuses bad input with status 2") {
  const std::string ends = "--start 1,1 --goal 4,1 ";
  CHECK(Command{in_warehouse + ends + "--radius -1"}.refuses("--radius"));
  CHECK(Command{in_warehouse + ends + "--time nan"}.refuses("--time"));
  CHECK(Command{in_warehouse + ends + "--seed -1"}.refuses("--seed"));
  CHECK(Command{in_warehouse + ends + "--planner magic"}.refuses("magic"));
  CHECK(Command{in_warehouse + ends + "--vehicle dubins"}.refuses("--turn-radius"));
  CHECK(Command{in_warehouse + ends + "--svg no-folder/a.svg"}.refuses("cannot be written"));
  CHECK(Command{in_warehouse + "--start 1,nan --goal 4,1"}.refuses("--start"));
  CHECK(Command{in_warehouse + "--start 1,1"}.refuses("--goal"));
  CHECK(Command{"plan gone.yaml " + ends}.refuses("gone.yaml"));
}

TEST_CASE("The command tells of a file") {
  const Command run{"info examples/data/warehouse.yaml --json"};
  CHECK(run.number("free") + run.number("occupied") + run.number("unknown") == 600 * 360);
  CHECK(run.number("unknown") == 96 * 106);
}

TEST_CASE("The command searches a Moving AI grid") {
  const support::Scratch scratch;
  const std::string map =
      "plan " + scratch.write("a.map", "type octile\nheight 3\nwidth 5\nmap\n.@.@.\n...@.\n...@.\n").string();
  const auto scenario = scratch.write("a.scen", "version 1\n0 a.map 5 3 0 0 2 0 4\n");
  for (const char* planner : {"", " --planner dijkstra", " --planner astar", " --planner jps"}) {
    CHECK(Command{map + " --json --queries " + scenario.string() + planner}.number("length") == 4);
  }
  CHECK(Command{map + " --start 0,0 --goal 4,0"}.says("no_path"));
  CHECK(Command{map + " --start 0,0 --goal 2,0 --planner astar --turn-radius 1"}.refuses("holonomic"));
}

TEST_CASE("The command takes footprints and via points") {
  const support::Scratch scratch;
  const std::string query = in_warehouse + "--start 1,1,0 --goal 4,1,0 --turn-radius 0.5 ";
  CHECK(Command{query + "--footprint 'POLYGON((-1 -0.2, 0.4 -0.2, 0.4 0.2, -1 0.2))'"}.says("start_blocked"));
  CHECK(Command{query + "--footprint 'POLYGON((0 0, 1 1, 1 0, 0 1))'"}.refuses("--footprint is not a simple polygon"));
  CHECK(Command{query + "--json --via " + scratch.write("via.csv", "x,y\n1,5\n").string()}.number("length") > 9);
  CHECK(
      Command{query + "--via " + scratch.write("via.csv", "x,y\n7.5,5\n").string()}.refuses("via point 0 at (7.5, 5)"));
}

TEST_CASE("Every planner of the command works on both kinds of map") {
  for (const std::string planner :
       {"rrt", "rrt-connect", "rrt-star", "prm", "dijkstra", "astar", "jps", "hybrid-astar --turn-radius 0.5",
        "shortest", "visibility", "trapezoids", "triangles", "quadtree", "voronoi"}) {
    const std::string options = " --radius 0.2 --json --planner " + planner;
    const Command yard{"plan examples/data/yard.wkt --start 1,1,0 --goal 12,5,0 --bounds 0,0,20,12" + options};
    CHECK((yard.status == 0 && yard.number("length") > 17));
    const Command warehouse{in_warehouse + "--start 2,2,0 --goal 9,2,0" + options};
    CHECK((warehouse.status == 0 && warehouse.number("length") > 13));
  }
}

TEST_CASE("The command explains a new user's mistakes") {
  CHECK(Command{""}.refuses("Subcommands"));
  CHECK(Command{"paln"}.refuses("no subcommand 'paln'"));
  CHECK(Command{in_warehouse + "--start 2 2 --goal 4,2"}.refuses("commas and no blanks"));
  const std::string from_dock = in_warehouse + "--start 2,2 --goal ";
  CHECK(Command{from_dock + "4,2 --svg no-folder/path.png"}.refuses("only SVG"));
  CHECK(Command{from_dock + "4,2,90 --turn-radius 0.5"}.warns("looks like degrees"));
  CHECK(Command{from_dock + "40,2"}.says("the goal at (40, 2) is outside the map, which runs from (0, 0) to (30, 18)"));
  CHECK(Command{from_dock + "4,2 --radius 3"}.says("the start at (2, 2) is 1.8 m from an obstacle"));
  CHECK(Command{"plan examples/data/yard.wkt --free-space --start 1,1 --goal 12,5"}.says(
      "the start at (1, 1) is outside the map"));
}

TEST_CASE("Bounds that cut through cells give no false proof") {
  const support::Scratch scratch;
  const std::string map =
      scratch.write("wall.map", "type octile\nheight 3\nwidth 5\nmap\n.....\n..@..\n..@..\n").string();
  const std::string across = "plan " + map + " --start 0,1 --goal 4,1 ";
  CHECK(Command{across + "--bounds=-1,-0.4,5,3"}.status == 0);
  CHECK(
      Command{across + "--bounds=-1,0.2,5,3"}.says("budget_exhausted"));  // The way is open, but has no cell's centre.
  CHECK(Command{across + "--bounds=-1,0.7,5,3"}.says("no_path"));
  CHECK(Command{across + "--bounds=0.2,-1,5,3"}.says("start_blocked"));
  const std::string targets = scratch.write("two.csv", "x,y\n0,1\n4,1\n").string();
  CHECK(Command{"tour " + targets + " --map " + map + " --bounds=-1,-0.4,5,3"}.status == 0);
  CHECK(
      Command{"chase " + map + " --pursuer 0,0 --evader 4,1 --exit 3,2 --bounds=-1,-0.4,5,3"}.says("budget_exhausted"));
}

TEST_CASE("Lines are walls of the width that is given") {
  const support::Scratch scratch;
  const auto map = scratch.write("walls.csv", "WKT,id\n\"LINESTRING(5 -1,5 8)\",1\n\"POLYGON((0 0,9 0,9 9,0 9))\",2\n");
  const std::string across = "plan " + map.string() + " --free-space --start 1,1 --goal 8,1 --json ";
  CHECK(Command{across}.refuses("--line-width"));
  CHECK(Command{across + "--line-width 0.2"}.number("length") > 15.6);
  CHECK(Command{across + "--line-width 2.2"}.says("no_path"));
  CHECK(Command{in_warehouse + "--start 1,1 --goal 4,1 --line-width 1"}.refuses("--line-width"));
}

#if defined(KINOPATH_HAS_GEOGRAPHIC)
TEST_CASE("The command plans in longitude and latitude") {
  const support::Scratch scratch;
  const auto map = scratch.write("island.wkt", "SRID=4326;POLYGON((10 60,10.1 60,10.1 60.1,10 60.1))");
  const std::string north = "plan " + map.string() + " --start 9.9,60 --goal 9.9,60.2 --json ";
  CHECK(Command{north}.warns("--geographic"));
  const Command run{north + "--geographic --geojson " + (scratch / "path.json").string()};
  CHECK_THAT(run.number("length") / 22'282.8, near(1, 1e-5));
  CHECK(scratch.read("path.json").find(",60.1") != std::string::npos);
  CHECK(Command{north + "--geographic --bounds 9.8,59.9,10.2,60.15"}.says("goal_blocked"));
  CHECK(Command{north + "--geographic --via " + scratch.write("via.csv", "x,y\n9.9,59.9\n").string()}.number("length") >
        44'000);
  CHECK(Command{north + "--geographic --track run.csv"}.refuses("--track"));
}
#endif
