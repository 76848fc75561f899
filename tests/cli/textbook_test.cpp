#include <string>

#include "command.hpp"

TEST_CASE("The command plans on every decomposition, and by the textbook's RRT*") {
  const std::string in_yard =
      "plan examples/data/yard.wkt --bounds 0,0,20,12 --start 1,1.3 --goal 19,10.7 --json --radius 0.1 ";
  const double shortest = support::Command{in_yard}.number("length");
  for (const std::string planner :
       {"cylindrical", "boustrophedon", "voronoi-widest", "brushfire", "rrt-star-textbook"}) {
    const double length = support::Command{in_yard + "--planner " + planner}.number("length");
    CHECK(length > 0.999 * shortest);
    CHECK(length < 1.6 * shortest);
  }
}

TEST_CASE("The command bounds a curve and a car's tour from below") {
  for (const std::string call :
       {"curve examples/data/gates.csv --closed", "tour examples/data/gates.csv --iterations 300"}) {
    const support::Command command{call + " --turn-radius 1 --json"};
    CHECK(command.number("lower_bound") <= command.number("length"));
    CHECK(command.number("lower_bound") > 0.999 * command.number("length"));
  }
}

TEST_CASE("The command keeps a mission to its time") {
  const support::Scratch scratch;
  const std::string mission =
      "tour " + scratch.write("t.csv", "x,y,reward\n2,2,0\n27,15.5,0\n8,16,300\n23,7.5,100\n").string() +
      " --map examples/data/warehouse.yaml --radius 0.2 --turn-radius 0.5 --max-speed 2 --json ";
  const support::Command brief{mission + "--max-duration 24"};
  CHECK(brief.number("mission_duration") <= 24);
  CHECK(brief.number("mission_duration") > brief.number("length") / 2);
  CHECK(brief.errors.empty());
  CHECK(support::Command{mission + "--max-duration 100"}.number("reward") == 400);
  CHECK(support::Command{mission + "--fastest"}.number("mission_duration") > 24);
  CHECK(support::Command{mission + "--max-duration -1"}.refuses("--max-duration"));
}

TEST_CASE("The command flies through a building") {
  const std::string flight =
      "fly examples/data/building.json --bounds 0,0,0,12,6,5.6 --radius 0.25 --json --start 1,1,0.5 ";
  for (const std::string options : {"", "--planner octree", "--planner prisms", "--smooth chomp"}) {
    const support::Command command{flight + "--goal 1,1.5,3.6 --period 0.5 " + options};
    CHECK(command.number("length") > 2 * 8.5);  // To the stairwell and back.
    CHECK(command.says(R"("trajectory":[[1,1,0.5],)"));
  }
  CHECK(support::Command{flight + "--goal 1,1,2.9"}.says("goal_blocked"));
  CHECK(support::Command{flight + "--goal 1,1"}.refuses("--goal"));
  const support::Scratch scratch;
  const std::string bad =
      scratch.write("s.json", "{\"obstacles\": [\n{\"type\": \"cone\", \"position\": [0, 0, 0]}]}").string();
  CHECK(support::Command{"fly " + bad + " --bounds 0,0,0,1,1,1 --start 0,0,0 --goal 1,1,1"}.refuses("s.json:2"));
}
