#include <algorithm>
#include <cmath>
#include <string>

#include "command.hpp"

TEST_CASE("The command plans for an arm and names what touches") {
  const support::Scratch scratch;
  const auto solve = [&](const std::string& goal, const std::string& options) {
    const auto file = scratch.write(
        "p.json", R"({"joints":["shoulder","elbow"],"problems":[{"start":[-1,0],"goal":)" + goal +
                      R"(,"obstacles":[{"name":"post","type":"sphere","position":[1.5,0,0],"radius":0.2}]}]})");
    return support::Command{"arm examples/data/planar_arm.urdf " + file.string() + " --json " + options};
  };
  for (const char* options : {"", "--smooth chomp", "--planner prm", "--planner rrt --smooth none"})
    CHECK(solve("[1,0]", options).number("length") > 2);
  CHECK(solve("[0,0]", "").warns("problems[0].goal: link lower touches obstacle post"));
  CHECK(solve("[1,3]", "").refuses("joint elbow"));
  CHECK(solve("[1,0]", "--allow-contact upper,hand").refuses("link hand"));
  CHECK(solve(R"([1,0],"goal_pose":{})", "").refuses("has both goal and goal_pose"));
  CHECK(solve(R"([1,0],"owner":"me")", "").warns("the key 'owner' is not known"));
}

TEST_CASE("The command plans to a pose, times the motion and draws it") {
  const support::Scratch scratch;
  const std::string shelf = "arm examples/data/picker.urdf examples/data/shelf.json --json ";
  const support::Command timed{shelf + "--period 0.1 --max-acceleration 5 --svg " + (scratch / "a.svg").string()};
  REQUIRE(timed.status == 0);
  const std::string rows = timed.out.substr(timed.out.find("\"trajectory\""));
  CHECK(static_cast<double>(std::ranges::count(rows, '[') - 2) == std::ceil(timed.number("duration") / 0.1));
  CHECK(scratch.read("a.svg").find("picker.urdf: solved") != std::string::npos);
  CHECK(support::Command{shelf + "--max-acceleration 5 --max-deviation 0"}.number("duration") >
        timed.number("duration"));
  CHECK(support::Command{shelf + "--max-acceleration 5 --max-speed 0.1"}.number("duration") > 19);
  CHECK(support::Command{shelf + "--period 0.1"}.refuses("--max-acceleration"));
  CHECK(support::Command{shelf + "--max-acceleration 0"}.refuses("--max-acceleration must be positive"));
  CHECK(support::Command{shelf + "--planner prm"}.refuses("approach needs the default planner"));
  CHECK(support::Command{shelf + "--smooth chomp"}.refuses("would be bent"));
}

TEST_CASE("The command moves what an arm holds, and says how near it got") {
  const support::Scratch scratch;
  const auto solve = [&](const std::string& goal, const std::string& obstacles, const std::string& options = "") {
    const auto file = scratch.write("p.json", R"({"joints":["shoulder","elbow"],"problems":[{"start":[-1,2],
        "held_objects":[{"name":"cup","link":"lower","type":"sphere","position":[1,0,0],"radius":0.1}],
        "goal_pose":{)" + goal + R"(},"obstacles":[)" +
                                                  obstacles + "]}]}");
    return support::Command{"arm examples/data/planar_arm.urdf " + file.string() + " --json " + options};
  };
  const std::string ahead = R"("link":"cup","position":[1.8,0,0])";
  for (const char* options : {"", "--planner straight", "--planner rrt", "--smooth chomp"})
    CHECK(solve(ahead, "", options).status == 0);
  CHECK(solve(R"("link":"cup","position":[3,0,0])", "").says("link cup came no nearer to its goal than 1 m"));
  CHECK(solve(R"("link":"mug","position":[1,0,0])", "").refuses("goal_pose.link: the arm has no link named mug"));
  CHECK(solve(ahead, "", "--planner straight --smooth shortcut").refuses("would bend"));

  const std::string dust =
      R"({"name":"\"dust\"","type":"point_cloud","position":[0,0,0],"points":[[1.6,0,0]],"radius":0.01})";
  CHECK(solve(ahead, dust, "--planner straight").says("link cup touches obstacle ?dust?"));
#ifdef KINOPATH_HAS_MESHES
  scratch.write("sheet.obj", "v 0 -1 -1\nv 0 1 -1\nv 0 0 1\nf 1 2 3\n");
  const std::string sheet = R"({"name":"sheet","type":"mesh","position":[1.6,0,0],"scale":0.2,"file":)";
  CHECK(solve(ahead, sheet + R"("sheet.obj"})", "--planner straight").says("link cup touches obstacle sheet"));
  CHECK(solve(ahead, sheet + R"("gone.obj"})").refuses("gone.obj"));
#endif
}
