#include "command.hpp"

namespace {

support::Command tour_through(const std::string& targets, const std::string& options) {
  const support::Scratch scratch;
  return support::Command{"tour " + scratch.write("t.csv", targets).string() + " --json --iterations 300 " + options};
}

}  // namespace

TEST_CASE("The command finds tours in the open") {
  const std::string square = "x,y,reward\n0,0,0\n4,0,0\n0,4,5\n4,4,7\n";
  CHECK(tour_through(square, "--exact").says(R"("length":16,"optimal":true)"));
  CHECK(tour_through(square, "--open").number("length") == 12);
  CHECK(tour_through(square, "--budget 10").says(R"("reward":7,"optimal":true,"order":[0,3,1])"));
  CHECK(tour_through(square, "--budget 3").says("no_path"));
  CHECK_THAT(tour_through(square, "--turn-radius 1").number("length"), near(4 * (4 - std::sqrt(2)) + two_pi, 1e-6));
  CHECK_THAT(tour_through(square, "--reach 1").number("length"), near(4 * (4 - std::sqrt(2)), 1e-4));
  for (const std::string method : {"eaa", "ed", "angaa", "angd", "le-ny"})
    CHECK(tour_through(square, "--turn-radius 1 --method " + method).number("length") > 16.6);
  CHECK(tour_through(square, "--method ed").refuses("--turn-radius"));
  CHECK(tour_through(square, "--radius 1").refuses("--map"));
}

TEST_CASE("The command finds a tour on a map, and names a target that is off it") {
  const std::string on_map = "--map examples/data/warehouse.yaml --radius 0.2 ";
  CHECK(tour_through("x,y\n2,2\n28,16\n8,16\n", on_map + "--turn-radius 0.5").says(R"("path":[)"));
  const auto failed = tour_through("x,y\n2,2\n28,16\n-5,2\n", on_map);
  CHECK(failed.status == 1);
  CHECK(failed.says(R"("unreachable":[2])"));
  CHECK(failed.warns("target 2 at (-5, 2)"));
}

TEST_CASE("The command obeys the headings of targets, or says that it cannot") {
  const std::string about_turn = "x,y,yaw\n0,0,0\n0,2,3.141592653589793\n";
  CHECK_THAT(tour_through(about_turn, "--open --turn-radius 1").number("length"), near(pi, 1e-9));
  CHECK(tour_through(about_turn, "--turn-radius 1 --method ed").refuses("--method ed"));
  CHECK(tour_through(about_turn, "").warns("a holonomic robot ignores the headings"));
  CHECK(tour_through("x,y,priority\n0,0,1\n0,2,1\n", "").warns("'priority' looks like a reward"));
}
