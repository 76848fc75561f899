// Priorities, lanes, the passing order, threads, and what a fleet says when it has no plan.

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include <kinopath/multiagent/fleet.hpp>
#include <kinopath/multiagent/passing_order.hpp>
#include <kinopath/search/stored_graph.hpp>

#include "multiagent/fleet_support.hpp"
#include "support/catch.hpp"

namespace {

using support::drawn_grid;
using support::FleetNodes;

/// With pillars, which leave the free cells joined.
LaneGraph pillared_hall(std::size_t side) {
  std::vector<std::string> rows(side, std::string(side, '.'));
  for (std::size_t y = 1; y + 1 < side; y += 3) {
    for (std::size_t x = 1; x + 1 < side; x += 2) rows[y][x] = '@';
  }
  return drawn_grid(rows);
}

FleetProblem<> scattered_fleet(const LaneGraph& graph, std::size_t agents, Random& random) {
  const FleetNodes starts = support::some_of(support::free_nodes(graph), agents, random);
  const FleetNodes goals = support::some_of(support::free_nodes(graph), agents, random);
  std::vector<Task<>> tasks(agents);
  for (std::size_t agent = 0; agent < agents; ++agent) tasks[agent] = {starts[agent], goals[agent]};
  return {graph, tasks};
}

/// Runs a plan in which each robot is often not ready to move. False if robots collide, or if they do not finish.
bool survives_delays(const LaneGraph& graph, const FleetPlan<>& plan, const PassingOrder& order, Random& random) {
  std::vector<std::size_t> progress(plan.paths.size());
  const auto places = [&] {
    FleetNodes nodes;
    for (std::size_t agent = 0; agent < progress.size(); ++agent) nodes.push_back(plan.at(agent, progress[agent]));
    return nodes;
  };
  for (int tick = 0; tick < 10'000; ++tick) {
    std::vector<std::size_t> next = progress;
    bool is_done = true;
    for (std::size_t agent = 0; agent < next.size(); ++agent) {
      if (progress[agent] + 1 == plan.paths[agent].size()) continue;
      is_done = false;
      if (random.uniform() < (agent % 5 == 0 ? 0.3 : 0.9)) ++next[agent];
    }
    if (is_done) return true;
    for (bool has_held = true; std::exchange(has_held, false);) {
      for (const auto& [first, first_leaves, second, second_enters] : order) {
        if (static_cast<double>(next[second]) < second_enters || static_cast<double>(next[first]) >= first_leaves)
          continue;
        REQUIRE(next[second]-- > progress[second]);
        has_held = true;
      }
    }
    const FleetNodes before = places();
    progress = next;
    if (!support::is_legal_step(graph, before, places())) return false;
  }
  return false;
}

}  // namespace

TEST_CASE("Robots that keep to the passing order may be delayed at random") {
  const LaneGraph graph = pillared_hall(9);
  Random random{1};
  int crashes_without_it = 0;
  for (int trial = 0; trial < 10; ++trial) {
    const auto plan =
        plan_fleet(scattered_fleet(graph, 10 + 3 * random.index(10), random), {.budget = {.iterations = 200}});
    const PassingOrder order = passing_order(plan->paths);
    CAPTURE(trial);
    CHECK(std::ranges::is_sorted(order, {},
                                 [](const Precedence& rule) { return std::pair{rule.second, rule.second_enters}; }));
    CHECK(survives_delays(graph, *plan, order, random));
    if (!survives_delays(graph, *plan, {}, random)) ++crashes_without_it;
  }
  CHECK(crashes_without_it >= 8);
}

TEST_CASE("The passing order has a rule for each change of hands") {
  using Paths = std::vector<std::vector<std::string>>;
  CHECK(passing_order(Paths{{"a", "x", "b"}, {"c", "c", "c", "x", "a"}}) == PassingOrder{{0, 2, 1, 3}, {0, 1, 1, 4}});
  CHECK(passing_order(Paths{{"a", "b", "a"}}).empty());
  CHECK_REFUSED("agents 1 and 0 are in conflict at step 1", passing_order(Paths{{"a", "b"}, {"b", "a"}}));
  CHECK_REFUSED("conflict at step 2", passing_order(Paths{{"a"}, {"c", "b", "a"}}));
  CHECK_REFUSED("conflict at step 0", passing_order(Paths{{"a"}, {"a"}}));
  CHECK_REFUSED("must have a node", passing_order(Paths{{}}));
}

TEST_CASE("The agent with the highest priority is not delayed") {
  const LaneGraph graph = pillared_hall(10);
  Random random{2};
  for (int trial = 0; trial < 6; ++trial) {
    const auto problem = scattered_fleet(graph, 18, random);
    std::vector<int> priorities(18);
    priorities[3] = 5;
    priorities[7] = -1;
    for (const FleetSolver solver : {FleetSolver::anytime, FleetSolver::lns, FleetSolver::prioritized}) {
      const auto plan =
          plan_fleet(problem, {.budget = {.iterations = 300}, .solver = solver, .priorities = priorities});
      const FleetNodes& path = plan->paths[3];
      CAPTURE(trial, solver);
      CHECK(std::ssize(path) - 1 == plan_fleet(FleetProblem{graph, {{path.front(), path.back()}}})->sum_of_costs);
    }
  }
}

TEST_CASE("A priority outweighs the sum of costs") {
  const LaneGraph graph = drawn_grid({"..@@@@@..", ".........", "..@@@@@.."});
  const FleetProblem problem{graph, {{9, 17}, {16, 0}, {17, 18}}};
  CHECK(plan_fleet(problem, {.budget = {.iterations = 300}})->paths[0].size() > 9);
  CHECK(plan_fleet(problem, {.budget = {.iterations = 300}, .priorities = {1, 0, 0}})->paths[0].size() == 9);
  CHECK(plan_fleet(problem, {.solver = FleetSolver::cbs, .priorities = {2, 2, 2}}));
  CHECK_REFUSED("priorities need the solver",
                plan_fleet(problem, {.solver = FleetSolver::cbs, .priorities = {1, 0, 0}}));
  CHECK_REFUSED("sum of costs", plan_fleet(problem, {.objective = Objective::makespan, .priorities = {1, 0, 0}}));
  CHECK_REFUSED("priorities must have 3 values", plan_fleet(problem, {.priorities = {1}}));
}

TEST_CASE("The agent with the lower priority waits in the bay") {
  const FleetProblem problem{drawn_grid({"@.@", "..."}), {{3, 5}, {5, 3}}};
  CHECK(plan_fleet(problem, {.budget = {.iterations = 300}, .priorities = {1, 0}})->paths[1] ==
        FleetNodes{5, 4, 1, 4, 3});
  CHECK(plan_fleet(problem, {.budget = {.iterations = 300}, .priorities = {0, 1}})->paths[0] ==
        FleetNodes{3, 4, 1, 4, 5});
}

TEST_CASE("Fleets keep to one-way lanes, and the optimal solvers agree on them") {
  const LaneGraph ring = drawn_grid({".>>.", ".@@.", "...."});
  CHECK(plan_fleet(FleetProblem{ring, {{0, 3}}})->sum_of_costs == 3);
  CHECK(plan_fleet(FleetProblem{ring, {{3, 0}}})->sum_of_costs == 7);
  CHECK(plan_fleet(FleetProblem{drawn_grid({".", ">", "."}), {{0, 2}}})->sum_of_costs == 2);
  CHECK_REFUSED("size of the grid", LaneGraph{ring.cells(), LaneMask{{4, 4}}});

  Random random{3};
  int compared = 0;
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<std::string> rows(6, std::string(6, '.'));
    for (int i = 0; i < 8; ++i) rows[random.index(6)][random.index(6)] = "@><^v"[random.index(5)];
    const auto problem = scattered_fleet(drawn_grid(rows), 6, random);
    const Objective objective = trial % 4 == 0 ? Objective::makespan : Objective::sum_of_costs;
    const auto optimum =
        plan_fleet(problem, {.budget = {.iterations = 300}, .solver = FleetSolver::cbs, .objective = objective});
    if (!optimum) continue;
    const auto plan = plan_fleet(problem, {.solver = FleetSolver::xstar, .objective = objective});
    CAPTURE(trial);
    CHECK((plan->is_optimal && plan->lower_bound == optimum->lower_bound));
    ++compared;
  }
  CHECK(compared > 25);
}

TEST_CASE("X* has a first plan for many agents, and improves it") {
  Random random{4};
  std::vector<double> costs;
  const auto note = [&](const Progress& report) { costs.push_back(report.best_cost); };
  const auto problem = scattered_fleet(pillared_hall(22), 50, random);
  REQUIRE(
      plan_fleet(problem, {.budget = {.iterations = 40'000}, .solver = FleetSolver::xstar, .on_improvement = note}));
  CHECK(costs.size() > 1);
}

TEST_CASE("A crowd's plan is the same on any number of threads") {
  Random random{5};
  const auto problem = scattered_fleet(pillared_hall(46), 220, random);
  const auto solve = [&](int threads) {
    return plan_fleet(problem, {.budget = {.iterations = 300}, .threads = threads});
  };
  const auto plan = solve(1);
  CHECK(static_cast<double>(plan->sum_of_costs) < 1.2 * static_cast<double>(plan->lower_bound));
  CHECK(solve(3)->paths == plan->paths);
  CHECK_REFUSED("threads", solve(0));
}

TEST_CASE("Sweeps find the distances that breadth-first search does") {
  namespace mapf = detail::mapf;
  Random random{6};
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<std::string> rows(2 + random.index(12), std::string(20, '.'));
    for (std::size_t i = 0; i < 5 * rows.size(); ++i)
      rows[random.index(rows.size())][random.index(20)] = "@@@@><^v"[random.index(8)];
    const auto problem = scattered_fleet(drawn_grid(rows), 20, random);
    const mapf::Instance& fleet = mapf::ProblemAccess::flat(problem);
    const auto tables = mapf::DistanceSweeps{fleet}.distances_to(fleet.goals, detail::unlimited_meter());
    REQUIRE(tables.size() == fleet.goals.size());
    for (std::size_t i = 0; i < tables.size(); ++i)
      CHECK(tables[i] == mapf::distances_to(fleet.back, fleet.goals[i], [] { return false; }));
  }
}

TEST_CASE("A fleet with no plan says who is stuck, and where") {
  const auto reason = [](const LaneGraph& graph, const std::vector<Task<>>& tasks, FleetOptions options = {}) {
    return plan_fleet(FleetProblem{graph, tasks}, options).reason;
  };
  const Reason walled = reason(drawn_grid({"...@.."}), {{0, 1}, {2, 4}, {5, 0}});
  CHECK(walled.text == "there is no way for agent 1 from 2,0 to 4,0 and agent 2 from 5,0 to 0,0");
  CHECK(walled.place == std::array{2.0, 0.0});
  CHECK(reason(drawn_grid({"....."}), {{0, 0}, {1, 4}, {3, 2}}).text ==
        "agent 1 at 1,0 and agent 2 at 3,0 must pass each other in a corridor that has no side way");
  CHECK(reason(drawn_grid({"...", "@.@"}), {{0, 2}, {2, 0}, {1, 1}, {4, 4}})
            .text.starts_with("there is no plan: agent 0 at 0,0"));
  CHECK(plan_fleet(FleetProblem{StoredGraph<>{2, {}}, {{0, 1}}}).reason.text ==
        "there is no way for agent 0 from node 0 to node 1");

  // The last two cannot pass on their ring, which no solver proves in so few iterations.
  const LaneGraph rooms = drawn_grid({"........@.>.", "........@^@v", "........@.<."});
  const std::vector<Task<>> tasks{{0, 31}, {31, 0}, {7, 24}, {9, 9}, {10, 11}, {11, 10}};
  for (const FleetSolver solver : {FleetSolver::anytime, FleetSolver::cbs, FleetSolver::eecbs, FleetSolver::icts,
                                   FleetSolver::prioritized, FleetSolver::lns, FleetSolver::xstar}) {
    const Reason stuck = reason(rooms, tasks, {.budget = {.iterations = 60}, .solver = solver});
    CAPTURE(solver, stuck.text);
    CHECK(stuck.text.find(" stuck") != std::string::npos);
    CHECK(stuck.place.value()[0] >= 9);
  }
  CHECK_REFUSED("agents 0, 2 and 3 have the same start, 0,0; agents 1 and 4 have the same start, 1,0",
                FleetProblem{rooms, {{0, 1}, {1, 2}, {0, 3}, {0, 4}, {1, 5}}});
}
