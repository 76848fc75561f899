#include <algorithm>
#include <deque>
#include <set>
#include <string>
#include <vector>

#include <kinopath/multiagent/lanes.hpp>
#include <kinopath/multiagent/lifelong.hpp>
#include <kinopath/search/stored_graph.hpp>

#include "multiagent/fleet_support.hpp"
#include "support/catch.hpp"

namespace {

using support::drawn_grid;
using support::FleetNodes;

/// Gives each agent its goals in turn, checks every step against the rules, and returns the steps that all took.
/// `disturb(fleet)` is called after each step.
template <class Disturb>
int steps_to_serve(LifelongFleet<LaneGraph>& fleet, const LaneGraph& graph,
                   std::vector<std::deque<std::uint32_t>> queues, int most_steps, std::int64_t repairs,
                   const Disturb& disturb) {
  for (std::size_t agent = 0; agent < queues.size(); ++agent) {
    if (!queues[agent].empty()) fleet.set_goal(agent, queues[agent].front());
  }
  int steps = 0;
  for (; steps < most_steps && !std::ranges::all_of(queues, [](const auto& queue) { return queue.empty(); }); ++steps) {
    const FleetNodes before = fleet.positions();
    REQUIRE(support::is_legal_step(graph, before, fleet.step({.iterations = repairs})));
    disturb(fleet);
    const FleetNodes after = fleet.positions();
    REQUIRE(support::is_legal_step(graph, before, after));
    std::vector<std::size_t> arrived;
    for (std::size_t agent = 0; agent < queues.size(); ++agent) {
      if (!queues[agent].empty() && after[agent] == queues[agent].front()) arrived.push_back(agent);
    }
    REQUIRE(fleet.arrivals() == arrived);
    for (const std::size_t agent : arrived) {
      queues[agent].pop_front();
      if (!queues[agent].empty()) fleet.set_goal(agent, queues[agent].front());
    }
  }
  return steps;
}

int steps_to_serve(LifelongFleet<LaneGraph>& fleet, const LaneGraph& graph,
                   const std::vector<std::deque<std::uint32_t>>& queues, int most_steps, std::int64_t repairs = 20) {
  return steps_to_serve(fleet, graph, queues, most_steps, repairs, [](const auto& /*fleet*/) {});
}

/// Rooms, loops, doors, and dead ends of several depths.
LaneGraph awkward_hall() {
  return drawn_grid({"@.@@@@@@.@@",  //
                     "@.@@.@@@.@@",  //
                     "@.@@.@.@..@",  //
                     ".......@@.@",  //
                     "..@@>>.....",  //
                     "..@@.@.@...",  //
                     "....<<.@..."});
}

}  // namespace

TEST_CASE("A lifelong fleet reaches every goal, when goals are shared and robots are late") {
  const LaneGraph graph = awkward_hall();
  const FleetNodes free = support::free_nodes(graph);
  const FleetNodes dead_ends{graph.node_of({1, 0}), graph.node_of({8, 0}), graph.node_of({4, 1}),
                             graph.node_of({1, 1})};
  Random random{5};
  for (int trial = 0; trial < 60; ++trial) {
    const std::size_t agents = 1 + random.index(12);
    LifelongFleet fleet{graph, support::some_of(free, agents, random), {.horizon = 1 + trial % 4 * 4}};
    std::vector<std::deque<std::uint32_t>> queues(agents);
    for (auto& queue : queues) {
      for (std::size_t count = random.index(4); count > 0; --count) {
        const FleetNodes& choices = random.index(2) == 0 ? free : dead_ends;
        queue.push_back(choices[random.index(choices.size())]);
      }
    }
    const auto delay_one = [&](LifelongFleet<LaneGraph>& working) {
      if (trial % 2 == 1 && random.index(2) == 0) working.report_late({random.index(agents)});
    };
    CAPTURE(trial, agents);
    CHECK(steps_to_serve(fleet, graph, queues, 3000, trial % 3 * 5, delay_one) < 3000);
  }
}

TEST_CASE("Robots take turns at a station in a dead end") {
  const LaneGraph graph = drawn_grid({"@@.@@", "@@.@@", "@@.@@", ".....", "....."});
  const std::uint32_t station = graph.node_of({2, 0});
  const FleetNodes homes{graph.node_of({0, 4}), graph.node_of({4, 4}), graph.node_of({2, 4})};
  LifelongFleet fleet{graph, homes};
  // Each needs 7 steps from the mouth and back.
  CHECK(steps_to_serve(fleet, graph, {{station, homes[0]}, {station, homes[1]}, {station, homes[2]}}, 60, 200) <= 26);

  LifelongFleet with_idler{graph, {station, homes[0]}};
  CHECK(steps_to_serve(with_idler, graph, {{}, {station}}, 100) < 30);
}

TEST_CASE("A robot alone takes a shortest path, and stays at its goal") {
  const LaneGraph graph = awkward_hall();
  LifelongFleet fleet{graph, {graph.node_of({1, 0})}};
  CHECK(fleet.state(0) == AgentState::idle);
  const std::uint32_t goal = graph.node_of({8, 0});
  CHECK(steps_to_serve(fleet, graph, {{goal, goal}}, 100) == 17 + 1);
  CHECK(fleet.state(0) == AgentState::arrived);
  CHECK(fleet.step() == FleetNodes{goal});
  CHECK((fleet.state(0) == AgentState::idle && fleet.arrivals().empty()));
}

TEST_CASE("A lifelong fleet goes round a robot that has stopped, or waits for it") {
  const LaneGraph graph =
      drawn_grid({"...............", ".@@@@@@@@@@@@@.", "...............", "@@@@@@@.@@@@@@@", "@@@@@@@.@@@@@@@"});
  LifelongFleet fleet{graph, {graph.node_of({7, 0}), graph.node_of({3, 0})}};
  fleet.stop(0);
  const auto stays = [&](const auto& working) { REQUIRE(working.positions()[0] == graph.node_of({7, 0})); };
  CHECK(steps_to_serve(fleet, graph, {{}, {graph.node_of({11, 0})}}, 100, 20, stays) == 24);
  CHECK(fleet.state(0) == AgentState::stopped);

  fleet.set_positions({graph.node_of({7, 3}), graph.node_of({0, 2})});
  CHECK(steps_to_serve(fleet, graph, {{}, {graph.node_of({7, 4})}}, 20) == 20);
  CHECK(fleet.state(1) == AgentState::obstructed);
  CHECK(fleet.steps_stalled(1) > 10);
  fleet.resume(0);
  CHECK(steps_to_serve(fleet, graph, {{}, {graph.node_of({7, 4})}}, 100) < 15);
}

TEST_CASE("A late robot holds back those that follow it") {
  const LaneGraph graph = drawn_grid({"........", "........"});
  LifelongFleet fleet{graph, {2, 1, 0, 8}};
  for (std::size_t agent = 0; agent < 4; ++agent) fleet.set_goal(agent, FleetNodes{7, 6, 5, 15}[agent]);
  REQUIRE(fleet.step() == FleetNodes{3, 2, 1, 9});
  fleet.report_late({1});
  CHECK(fleet.positions() == FleetNodes{3, 1, 0, 9});
}

TEST_CASE("In a lifelong fleet the larger priority goes first") {
  const LaneGraph graph = drawn_grid({"..@@@@@..", ".........", "..@@@@@.."});
  const FleetNodes ends{graph.node_of({0, 1}), graph.node_of({8, 1})};
  for (const std::size_t first : {0U, 1U}) {
    LifelongFleet fleet{graph, ends};
    fleet.set_priority(first, 3);
    fleet.set_goal(0, ends[1]);
    fleet.set_goal(1, ends[0]);
    for (int step = 0; step < 8; ++step) fleet.step({.iterations = 50});
    CHECK(fleet.arrivals() == std::vector{first});
  }
}

TEST_CASE("A lifelong fleet knows a goal that is out of reach, and keeps out of traps") {
  // Nodes 0 to 3 are a one-way ring, from which 4 is a trap. Node 5 is apart.
  const StoredGraph<> graph{6, {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 0, 1}, {1, 4, 1}}, Edges::directed};
  LifelongFleet fleet{graph, {1, 0, 4}};
  fleet.set_goal(0, 0);
  fleet.set_goal(1, 5);
  fleet.set_goal(2, 0);
  for (int step = 0; step < 3; ++step) fleet.step();
  CHECK(fleet.arrivals() == std::vector<std::size_t>{0});
  CHECK((fleet.state(1) == AgentState::stranded && fleet.state(2) == AgentState::stranded));
}

TEST_CASE("A lifelong fleet repeats, and works with no budget at all") {
  const LaneGraph graph = awkward_hall();
  const auto run = [&](const Budget& budget) {
    Random random{8};
    const FleetNodes free = support::free_nodes(graph);
    LifelongFleet fleet{graph, support::some_of(free, free.size() - 2, random)};
    for (int step = 0; step < 12; ++step) {
      for (std::size_t agent = 0; agent < fleet.agents(); agent += 3)
        fleet.set_goal(agent, free[random.index(free.size())]);
      const FleetNodes before = fleet.positions();
      REQUIRE(support::is_legal_step(graph, before, fleet.step(budget)));
    }
    return fleet.positions();
  };
  CHECK(run({.iterations = 30}) == run({.iterations = 30}));
  run({.seconds = 0});
  CHECK(LifelongFleet{graph, {}}.step({.seconds = 1}).empty());
}

TEST_CASE("Agents that share the guides to hubs reach their goals") {
  namespace mapf = detail::mapf;
  const LaneGraph graph = drawn_grid(std::vector<std::string>(8, std::string(100, '.')));
  mapf::Numbering numbering{graph};
  mapf::Network network;
  numbering.vertex_of(0);
  numbering.explore(network);
  Random random{6};
  const FleetNodes vertices = support::free_nodes(graph);
  mapf::LifelongPlanner planner{network, support::some_of(vertices, 160, random), 4, default_seed, 0};
  REQUIRE(planner.guidance().hubs() > 0);
  std::set<mapf::Agent> travelling;
  for (mapf::Agent agent = 0; agent < 160; agent += 4) {
    planner.set_goal(agent, vertices[random.index(vertices.size())]);
    travelling.insert(agent);
  }
  for (int step = 0; step < 130 && !travelling.empty(); ++step) {
    planner.step({.iterations = 0});
    std::erase_if(travelling, [&](mapf::Agent agent) { return planner.has_arrived(agent); });
  }
  CHECK(travelling.empty());
}

TEST_CASE("A lifelong fleet refuses what makes no sense") {
  const LaneGraph graph = drawn_grid({"..@."});
  CHECK_REFUSED("agents 0 and 2 have the same start, 1,0", LifelongFleet{graph, {1, 0, 1}});
  CHECK_REFUSED("agent 0 has its start on a blocked cell, 2,0", LifelongFleet{graph, {2}});
  CHECK_REFUSED("horizon", LifelongFleet{graph, {0}, {.horizon = 64}});
  CHECK_REFUSED("priorities", LifelongFleet{graph, {0}, {.priorities = {1, 2}}});
  LifelongFleet fleet{graph, {0, 1}};
  CHECK_REFUSED("agent 2 is out of range", fleet.stop(2));
  CHECK_REFUSED("agent 1 has its goal on a blocked cell", fleet.set_goal(1, 2));
  CHECK_REFUSED("out of range", fleet.set_goal(1, 4));
  CHECK_REFUSED("agents 0 and 1 have the same position", fleet.set_positions({1, 1}));
  CHECK_REFUSED("agent 1 is at 3,0, where no start leads", fleet.set_positions({0, 3}));
  CHECK(fleet.positions() == FleetNodes{0, 1});
}
