#include "command.hpp"

using support::Command;

TEST_CASE("The command finds a curve between poses with negative values") {
  const Command run{"curve --start -1,0,0 --goal=-2,0,0 --turn-radius 1 --json"};
  REQUIRE(run.status == 0);
  CHECK_THAT(run.number("length"), near(1 + two_pi));
  CHECK(Command{"curve --start 0,0 --goal 1,1,0 --turn-radius 1"}.refuses("headings"));
  CHECK(Command{"curve --start 0,0,0 --goal 1,1,0"}.refuses("--turn-radius"));
}
