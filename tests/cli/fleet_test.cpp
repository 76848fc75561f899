#include "command.hpp"

using support::Command;

TEST_CASE("The command plans a fleet, and writes its steps and an animation") {
  const support::Scratch scratch;
  const std::string map = scratch.write("a.map", "type octile\nheight 2\nwidth 3\nmap\n@.@\n...\n").string();
  const auto fleet = [&](const std::string& first, const std::string& second, const std::string& options) {
    const auto tasks = scratch.write("a.scen", "version 1\n0 a 3 2 " + first + " 0\n0 a 3 2 " + second + " 0\n");
    return Command{"fleet " + map + ' ' + tasks.string() + ' ' + options};
  };
  const Command run = fleet("0 1 2 1", "2 1 0 1",
                            "--json --plan " + (scratch / "plan").string() + " --svg " + (scratch / "a.svg").string());
  CHECK((run.number("sum_of_costs") == 7 && run.number("makespan") == 4 && run.says(R"("optimal":true)")));
  CHECK(scratch.read("plan").starts_with("0:(0,1),(2,1),\n1:"));
  CHECK(scratch.read("plan").ends_with("\n4:(2,1),(0,1),\n"));
  CHECK(scratch.read("a.svg").find("<animateTransform") != std::string::npos);
  CHECK(fleet("0 1 2 1", "2 1 0 1", "--agents 1 --solver cbs").says("sum of costs 2"));
  CHECK(fleet("0 1 2 1", "2 1 0 1", "--agents 3").refuses("--agents"));
  CHECK(fleet("0 1 2 1", "1 1 2 1", "").refuses("a.scen: agents 0 and 1 have the same goal"));
  CHECK(fleet("0 1 2 1", "0 0 1 1", "").refuses("agent 1 has its start on a blocked cell"));
}

TEST_CASE("The command solves a chase") {
  const std::string chase = "chase examples/data/warehouse.yaml --nodes 300 --exit 2,2 ";
  CHECK(Command{chase + "--pursuer 27,15.5 --evader 2.5,2"}.says("winner evader"));
  CHECK(Command{chase + "--pursuer 2.5,2 --evader 2.5,2.1"}.says("winner pursuer"));
  CHECK(Command{chase + "--pursuer -5,2 --evader 2.5,2"}.says("start_blocked"));
  CHECK(Command{chase + "--pursuer 1 --evader 2.5,2"}.refuses("--pursuer"));
}
