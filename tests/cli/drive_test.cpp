#include <string>

#include "command.hpp"

namespace {

const std::string tugger_in_warehouse =
    support::in_warehouse + "--start 2,2,0 --goal 27,15.5,1.57 --radius 0.3 --turn-radius 0.8 --json ";
const std::string steering_slowly = tugger_in_warehouse + "--wheelbase 0.6 --max-steering-rate 0.5 ";

}  // namespace

TEST_CASE("The command smooths and times a path and gives its rows") {
  const support::Scratch scratch;
  const support::Command smoothed{steering_slowly + "--period 0.5 --trajectory " + (scratch / "rows.csv").string()};
  CHECK(smoothed.errors.empty());
  CHECK(smoothed.says(R"("trajectory":[{"t":0,"x":2,"y":2,"heading":0,"v":0,"omega":0,"steering":)"));
  CHECK(smoothed.number("duration") < 1.1 * smoothed.number("length"));
  CHECK(scratch.read("rows.csv").starts_with("t,x,y,heading,v,omega,steering\n0,2,2,0,"));
  CHECK(support::Command{steering_slowly + "--period 0.5 --stop-to-steer"}.number("duration") >
        1.3 * smoothed.number("duration"));
}

TEST_CASE("The command drives a real car under noise and delay") {
  const support::Scratch scratch;
  const support::Command run{steering_slowly + "--margin 0.1 --noise 0.01 --delay 0.1 --track " +
                             (scratch / "run.csv").string() + " --svg " + (scratch / "run.svg").string()};
  CHECK(run.number("greatest_error") > 0.001);
  CHECK(run.number("least_clearance") > 0.05);
  CHECK(scratch.read("run.csv").starts_with("t,x,y,heading,v,omega,steering\n"));
  CHECK(scratch.read("run.svg").find("tracking error") != std::string::npos);
}

TEST_CASE("The command starts at speed or says that it cannot") {
  const std::string moving =
      support::in_warehouse + "--vehicle differential --radius 0.3 --period 1 --start-speed 1 --json ";
  const support::Command turning_back{moving + "--start 3,2,0 --goal 2.5,2,0"};
  CHECK(turning_back.says(R"("v":1,)"));
  CHECK(turning_back.number("length") > 1.49);  // It brakes for 0.5 m, and comes back.
  const support::Command crash{moving + "--start 0.7,2,3.14 --goal 3,2,0"};
  CHECK(crash.status == 1);
  CHECK(crash.says("cannot stop or turn in time"));
}

TEST_CASE("The command keeps a speed mask") {
  const support::Scratch scratch;
  scratch.write("slow.pgm", "P2\n1 1\n255\n50\n");
  const auto mask = scratch.write("slow.yaml",
                                  "image: slow.pgm\nmode: raw\nresolution: 40\norigin: [0, 0, 0]\nnegate: 0\n"
                                  "occupied_thresh: 1\nfree_thresh: 0\n");
  const support::Command run{support::in_warehouse + "--start 2,2 --goal 5,2 --period 1 --json --speed-mask " +
                             mask.string()};
  CHECK_THAT(run.number("duration"), near(6.5));
}

TEST_CASE("Limits that contradict or have no effect are named") {
  const auto refuses = [](const std::string& options, const std::string& words) {
    return support::Command{tugger_in_warehouse + options}.refuses(words);
  };
  CHECK(refuses("--period 1e-9", "--period 1e-09 would give"));
  CHECK(refuses("--period 0", "--period"));
  CHECK(refuses("--period 1 --start-speed 2", "--start-speed 2 contradicts --max-speed 1"));
  CHECK(refuses("--period 1 --start-speed -1", "cannot reverse"));
  CHECK(refuses("--period 1 --max-steering-rate 1", "--wheelbase"));
  CHECK(refuses("--period 1 --wheelbase 1 --start-steering 1.2", "--start-steering"));
  CHECK(refuses("--track run.csv --min-turn-radius 1", "contradicts --turn-radius"));
  CHECK(refuses("--period 1 --noise 0.1", "--track"));
  CHECK(support::Command{tugger_in_warehouse + "--max-speed 2"}.warns("--max-speed has no effect"));
}
