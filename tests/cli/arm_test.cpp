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
  CHECK(solve(R"([1,0],"goal_pose":{})", "").refuses("goal_pose is not supported"));
  CHECK(solve(R"([1,0],"owner":"me")", "").warns("the key 'owner' is not known"));
}
