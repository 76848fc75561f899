#include "command.hpp"

using support::Command;

TEST_CASE("The command finds a curve between poses with negative values") {
  const Command run{"curve --start -1,0,0 --goal=-2,0,0 --turn-radius 1 --json"};
  REQUIRE(run.status == 0);
  CHECK_THAT(run.number("length"), near(1 + two_pi));
  CHECK(Command{"curve --start 0,0 --goal 1,1,0 --turn-radius 1 --vehicle reeds-shepp"}.refuses("headings"));
  CHECK(Command{"curve --start 0,0,0 --goal 1,1,0"}.refuses("--turn-radius"));
}

TEST_CASE("The command reverses and leaves headings free") {
  CHECK(Command{"curve --start 0,0,0 --goal -3,0,0 --turn-radius 1 --vehicle reeds-shepp"}.says("length 3, word s"));
  CHECK_THAT(Command{"curve --start 0,0 --goal 3,4 --turn-radius 9 --json"}.number("length"), near(5));
}

TEST_CASE("The command finds a curve through points") {
  const support::Scratch scratch;
  const auto through = [&](const std::string& points, const std::string& options) {
    return Command{"curve " + scratch.write("p.csv", points).string() + " --turn-radius 1 --json " + options};
  };
  CHECK_THAT(through("x,y\n0,0\n0,2\n", "--closed").number("length"), near(two_pi, 1e-7));
  CHECK_THAT(through("x,y,heading\n0,0,\n5,0,0\n4,0,\n", "--goal-heading 0").number("length"), near(6 + two_pi));
  CHECK(through("x,y\n0,0\n", "").refuses("p.csv: has one point"));
  CHECK(through("x,y,heading_min,heading_max\n0,0\n1,1,2,1\n", "").refuses("p.csv:3: heading_min is above"));
}
