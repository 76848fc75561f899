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

TEST_CASE("The command keeps a fleet to its traffic rules, and says who is stuck") {
  const support::Scratch scratch;
  const auto file = [&](const char* name, const char* text) { return ' ' + scratch.write(name, text).string(); };
  const std::string fleet = "fleet" + file("a.map", "type octile\nheight 2\nwidth 3\nmap\n@.@\n...\n") +
                            file("a.scen", "version 1\n0 a 3 2 0 1 2 1 0\n0 a 3 2 2 1 0 1 0\n");
  const Command run{fleet + " --json --iterations 300 --priorities" + file("a.csv", "agent,priority\n1,1\n") +
                    " --passing-order " + (scratch / "order").string()};
  CHECK(run.number("sum_of_costs") == 7);
  CHECK(scratch.read("order").starts_with("first,first_leaves,second,second_enters\n"));

  const Command one_way{fleet + " --json --lanes" + file("lanes.txt", "@.@\n.>.\n")};
  CHECK((one_way.status == 1 && one_way.says("there is no way for agent 1 from 2,1 to 0,1") &&
         one_way.says(R"("place":[2,1])")));
  CHECK(Command{fleet + " --radius 0.3"}.refuses("--radius is for round robots"));
  CHECK(Command{fleet + " --suboptimality 2"}.warns("no effect on anytime"));
  CHECK(Command{"fleet examples/data/warehouse.yaml a.csv --radius 0.3 --solver cbs"}.refuses(
      "--solver is for agents on a grid"));
}

TEST_CASE("The command runs a lifelong fleet") {
  const support::Scratch scratch;
  const auto file = [&](const char* name, const char* text) { return ' ' + scratch.write(name, text).string(); };
  const std::string fleet = "fleet" + file("a.map", "type octile\nheight 2\nwidth 5\nmap\n...@.\n...@.\n") +
                            file("a.scen", "version 1\n0 a 5 2 0 0 0 0 0\n0 a 5 2 2 1 0 0 0\n");
  const std::string goals = " --goals" + file("a.csv", "agent,x,y\n0,2,0\n0,2,0\n0,0,0\n1,0,1\n1,4,0\n");
  const Command run{fleet + goals + " --steps 20 --json --svg " + (scratch / "a.svg").string()};
  CHECK(
      (run.status == 0 && run.number("goals_reached") == 4 && run.number("steps") == 5 && run.says(R"("stuck":[1])")));
  CHECK(run.warns("agent 1 at 0,1 has no way to its goal at 4,0"));
  CHECK(scratch.read("a.svg").find("<animateTransform") != std::string::npos);
  CHECK(Command{fleet + goals + " --steps 2 --time 1"}.says("goals reached 2, steps 2"));
  CHECK(Command{fleet + goals + " --steps 9 --agents 1"}.warns("left out by --agents"));
  CHECK(Command{fleet + goals}.refuses("--steps"));
  CHECK(Command{fleet + " --steps 3"}.refuses("--goals"));
  CHECK(Command{fleet + goals + " --steps 3 --solver cbs"}.refuses("--solver"));
}

TEST_CASE("The command solves a chase") {
  const std::string chase = "chase examples/data/warehouse.yaml --nodes 300 --exit 2,2 ";
  CHECK(Command{chase + "--pursuer 27,15.5 --evader 2.5,2"}.says("winner evader"));
  CHECK(Command{chase + "--pursuer 2.5,2 --evader 2.5,2.1"}.says("winner pursuer"));
  CHECK(Command{chase + "--pursuer -5,2 --evader 2.5,2"}.says("start_blocked"));
  CHECK(Command{chase + "--pursuer 1 --evader 2.5,2"}.refuses("--pursuer"));
}
