#include <string>

#include "command.hpp"

namespace {

const std::string across_warehouse = support::in_warehouse +
                                     "--start 2,2,0 --goal 27,15.5,3 --json "
                                     "--footprint '[[0.45,0.3],[0.45,-0.3],[-0.45,-0.3],[-0.45,0.3]]' ";

}  // namespace

TEST_CASE("The command plans for both bases with every planner that takes a heading") {
  for (const std::string vehicle : {"differential", "omnidirectional"}) {
    const double best = support::Command{across_warehouse + "--vehicle " + vehicle}.number("length");
    for (const std::string planner : {"rrt", "rrt-connect", "rrt-star", "prm", "hybrid-astar"}) {
      const std::string budget = planner == "rrt-star" ? " --iterations 3000" : "";
      const support::Command run{across_warehouse + "--poses 0.5 --vehicle " + vehicle + " --planner " + planner +
                                 budget};
      CHECK(run.says(R"("poses":[[2,2,0],)"));
      CHECK(run.says("body_heading") == (vehicle == "omnidirectional"));
      CHECK(run.number("length") > 0.99 * best);
    }
  }
}

TEST_CASE("A holonomic footprint is driven as it was proved") {
  const support::Scratch scratch;
  for (const std::string planner : {"", "--planner rrt-connect "}) {
    const support::Command run{across_warehouse + planner + "--margin 0.02 --track " + (scratch / "run.csv").string()};
    CHECK(run.number("least_clearance") > 0.019);
    CHECK(scratch.read("run.csv").starts_with("t,x,y,heading,v,omega,v_sideways\n"));
  }
}

TEST_CASE("An option that the vehicle or the planner cannot honour is refused by name") {
  const auto refuses = [](const std::string& options, const std::string& name) {
    return support::Command{across_warehouse + options}.refuses(name);
  };
  CHECK(refuses("--vehicle differential --turn-radius 1", "--turn-radius"));
  CHECK(refuses("--vehicle omnidirectional --no-reverse", "--no-reverse"));
  CHECK(refuses("--vehicle differential --no-reverse --reverse-cost 1", "--reverse-cost"));
  CHECK(refuses("--turn-radius 1 --cusp-cost 1", "--cusp-cost"));
  CHECK(refuses("--vehicle differential --cusp-cost 1 --planner rrt", "--cusp-cost"));
  CHECK(refuses("--vehicle differential --smooth chomp", "--smooth chomp"));
  CHECK(refuses("--vehicle differential --min-turn-radius 1", "--min-turn-radius"));
  CHECK(refuses("--poses 0", "--poses"));
}

TEST_CASE("Every planner's failure has a reason, which the picture marks") {
  const support::Scratch scratch;
  const std::string rooms =
      scratch.write("rooms.wkt", "MULTIPOLYGON(((4 0,5 0,5 2,4 2,4 0)),((4 2.5,5 2.5,5 5,4 5,4 2.5)))").string();
  const std::string query = "plan " + rooms + " --bounds 0,0,9,5 --radius 0.3 --start 1,1,0 --goal 8,1,0 --json ";
  for (const std::string options : {"", "--planner triangles", "--vehicle differential"}) {
    const support::Command run{query + options + " --svg " + (scratch / "map.svg").string()};
    CHECK(run.says(R"("reason":"the robot is 0.6 m wide)"));
    CHECK(scratch.read("map.svg").find("in the way") != std::string::npos);
  }
  CHECK(support::Command{query + "--planner rrt --iterations 50"}.says(R"("reason":"the planner stopped)"));
}

TEST_CASE("One far query in a file is named") {
  const support::Scratch scratch;
  const std::string queries = scratch.write("far.csv", "x0,y0,x1,y1\n0,0,5,0\n0,9,1e15,9\n").string();
  CHECK(support::Command{"plan examples/data/yard.wkt --queries " + queries}.refuses("far.csv: query 2 is too far"));
}

TEST_CASE("A base's tour meets the headings of its targets") {
  const support::Scratch scratch;
  const std::string targets = scratch.write("stops.csv", "x,y,heading\n2,2,1\n14,3,\n27,15.5,3\n").string();
  const support::Command run{
      "tour " + targets + " --map examples/data/warehouse.yaml --vehicle differential --radius 0.3 --poses 9 --json"};
  CHECK(run.says(R"("poses":[[2,2,1],)"));
  CHECK(support::Command{"tour " + targets + " --vehicle differential"}.refuses("needs a --map"));
}
