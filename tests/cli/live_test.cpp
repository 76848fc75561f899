#include <string>

#include "command.hpp"

namespace {

/// Eight metres by four, with a band of value 80 from x = 3 to 5 that leaves the top metre free.
std::string banded_hall(const support::Scratch& scratch) {
  std::string pixels;
  for (int row = 0; row < 40; ++row) {
    for (int column = 0; column < 80; ++column) pixels += row >= 10 && column >= 30 && column < 50 ? "80 " : "0 ";
  }
  scratch.write("band.pgm", "P2 80 40 255\n" + pixels);
  const std::string keys = "image: band.pgm\nmode: raw\nresolution: 0.1\norigin: [0, 0, 0]\nnegate: 0\n";
  return "plan " + scratch.write("band.yaml", keys + "occupied_thresh: 0.65\nfree_thresh: 0.196\n").string() +
         " --json ";
}

}  // namespace

TEST_CASE("The command takes tolerances, and says how long the escape is") {
  using support::Command;
  const support::Scratch scratch;
  const std::string disc = banded_hall(scratch) + "--radius 0.3 --start 1,0.27 --goal 2,3.72 ";
  CHECK(Command{disc}.says("start_blocked"));
  CHECK(Command{disc + "--start-tolerance 0.05"}.says("goal_blocked"));
  CHECK(Command{disc + "--start-tolerance 0.02"}.warns("deeper than the start tolerance"));
  CHECK_THAT(Command{disc + "--start-tolerance 0.05 --goal-tolerance 0.1"}.number("escape"), near(0.04, 0.01));

  const std::string car = banded_hall(scratch) + "--turn-radius 0.5 --start 1.501,2,0 --goal 1.5,2,0 ";
  CHECK(Command{car}.number("length") > 3);
  CHECK(Command{car + "--goal-tolerance 0.05,0.1"}.number("length") == 0);
}

TEST_CASE("The command weighs a costmap") {
  using support::Command;
  const support::Scratch scratch;
  const std::string across = banded_hall(scratch) + "--start 1,1 --goal 7,1 ";
  CHECK(Command{across + "--occupied-from 80"}.number("length") > 7.6);
  CHECK(Command{across + "--occupied-from 81"}.number("length") == 6);
  CHECK(Command{across + "--occupied-from 81 --planner shortest"}.number("length") == 6);
  CHECK(Command{across + "--occupied-from 81 --cost-weight 5"}.number("length") > 7.6);
  CHECK(Command{across + "--cost-weight 5"}.warns("Raise --occupied-from"));
}

TEST_CASE("The command keeps out of masks of either kind") {
  using support::Command;
  const support::Scratch scratch;
  const std::string hall = banded_hall(scratch) + "--start 1,1 ";
  const std::string zone = scratch.write("zone.wkt", "POLYGON((2 2.5, 6 2.5, 6 5, 2 5, 2 2.5))").string();
  CHECK(Command{hall + "--goal 7,1 --keep-out " + zone}.says("no_path"));
  CHECK(Command{hall + "--goal 2.5,3.5 --keep-out " + zone}.warns("is in a zone of --keep-out"));
  const std::string among_polygons = "plan " + zone + " --json --start 1,1 --goal 7,1 --keep-out ";
  CHECK_THAT(Command{among_polygons + (scratch / "band.yaml").string()}.number("length"),
             near(2 + 2 * std::sqrt(5), 1e-6));

  const std::string far = scratch.write("far.wkt", "POLYGON((900 0, 901 0, 901 1, 900 0))").string();
  CHECK(Command{hall + "--goal 7,1 --keep-out " + far}.refuses("far.wkt: the keep-out mask lies from"));
  CHECK(Command{hall + "--goal 7,1 --keep-out absent.yaml"}.refuses("--keep-out absent.yaml"));
}

TEST_CASE("The command keeps an earlier path") {
  using support::Command;
  const support::Scratch scratch;
  for (const std::string vehicle : {"holonomic", "differential", "omnidirectional --poses 0.05"}) {
    const std::string query = banded_hall(scratch) + "--radius 0.2 --goal 7,1,0 --vehicle " + vehicle;
    const std::string again = query + " --start 1.02,1,0 --keep-path " +
                              scratch.write("path.json", Command{query + " --start 1,1,0"}.out).string();
    CHECK(Command{again}.says(R"("kept":true)"));
    CHECK(Command{again + " --occupied-from 100"}.says(R"("kept":false)"));
    CHECK(Command{again + " --occupied-from 100 --switch-gain 0.5"}.says(R"("kept":true)"));
  }
}

TEST_CASE("The command names a tolerance or a cost that makes no sense") {
  using support::Command;
  const support::Scratch scratch;
  const std::string query = banded_hall(scratch) + "--start 1,1 --goal 7,1 ";
  for (const std::string option :
       {"--goal-tolerance=-1", "--goal-tolerance=1,nan", "--goal-tolerance=1,2,3", "--start-tolerance=inf",
        "--cost-weight=-2", "--occupied-from=0", "--occupied-from=254", "--switch-gain=0.2", "--keep-path=absent.json"})
    CHECK(Command{query + option}.refuses(option.substr(0, option.find('='))));
  CHECK(Command{query + "--planner rrt --start-tolerance 1"}.refuses("--start-tolerance"));
  CHECK(Command{query + "--keep-path " + scratch.write("cut.json", "{\"path\":\n[").string()}.refuses("line 2"));
  CHECK(Command{query + "--keep-path " + scratch.write("none.json", "{}").string()}.refuses("has no list"));
  CHECK(Command{"plan examples/data/yard.wkt --start 1,1 --goal 2,2 --cost-weight 1"}.refuses("is for a grid"));
}
