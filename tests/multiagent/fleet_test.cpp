#include <algorithm>
#include <atomic>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <kinopath/grids/cell_graph.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/multiagent/fleet.hpp>
#include <kinopath/search/stored_graph.hpp>
#ifdef KINOPATH_HAS_MILP
#include <kinopath/multiagent/milp.hpp>
#endif

#include "support/catch.hpp"

namespace {

using FleetPlaces = std::vector<std::uint32_t>;

/// Every joint move from some places, straight from the rules. The agents in `resting` stay.
std::vector<FleetPlaces> every_joint_move(const StoredGraph<>& graph, const FleetPlaces& from, unsigned resting) {
  std::vector<FleetPlaces> moves{{}};
  for (std::size_t agent = 0; agent < from.size(); ++agent) {
    FleetPlaces steps{from[agent]};
    if ((resting >> agent & 1U) == 0)
      graph.for_each_edge(from[agent], [&](std::uint32_t to, double) { steps.push_back(to); });
    std::vector<FleetPlaces> longer;
    for (const FleetPlaces& move : moves) {
      for (const std::uint32_t to : steps) {
        bool is_legal = true;
        for (std::size_t other = 0; other < agent; ++other)
          is_legal &= move[other] != to && (move[other] != from[agent] || from[other] != to);
        if (is_legal) longer.emplace_back(move).push_back(to);
      }
    }
    moves = longer;
  }
  return moves;
}

/// The optimum, by uniform-cost search over the places of all agents and the set of those that have finished.
std::optional<int> exhaustive_optimum(const StoredGraph<>& graph, const std::vector<Task<>>& tasks,
                                      Objective objective) {
  FleetPlaces starts;
  for (const Task<>& task : tasks) starts.push_back(task.start);
  std::set<std::pair<FleetPlaces, unsigned>> closed;
  for (std::set<std::tuple<int, FleetPlaces, unsigned>> open{{0, starts, 0U}}; !open.empty();) {
    const auto [cost, places, resting] = open.extract(open.begin()).value();
    const int active = static_cast<int>(tasks.size()) - std::popcount(resting);
    if (active == 0) return cost;
    if (!closed.emplace(places, resting).second) continue;
    for (std::size_t agent = 0; agent < tasks.size(); ++agent) {
      if (places[agent] == tasks[agent].goal) open.emplace(cost, places, resting | 1U << agent);
    }
    for (const FleetPlaces& next : every_joint_move(graph, places, resting)) {
      if (!closed.contains({next, resting}))
        open.emplace(cost + (objective == Objective::makespan ? 1 : active), next, resting);
    }
  }
  return std::nullopt;
}

std::vector<Task<>> random_tasks(FleetPlaces nodes, std::size_t count, Random& random) {
  std::vector<Task<>> tasks(count);
  for (const auto end : {&Task<>::start, &Task<>::goal}) {
    for (std::size_t i = 0; i < count; ++i) {
      std::swap(nodes[i], nodes[i + random.index(nodes.size() - i)]);
      tasks[i].*end = nodes[i];
    }
  }
  return tasks;
}

FleetProblem<> random_grid_fleet(int side, double blocked, std::size_t agents, Random& random) {
  std::vector<Occupancy> cells;
  FleetPlaces free;
  for (int i = 0; i < side * side; ++i) {
    const bool is_pillar = i % side % 2 == 1 && i / side % 2 == 1;  // So that the free cells stay joined.
    cells.push_back(is_pillar && random.uniform() < blocked ? occupied_cell : free_cell);
    if (cells.back() == free_cell) free.push_back(static_cast<std::uint32_t>(i));
  }
  const CellGraph graph{OccupancyGrid{GridLayout{side, side, 1, {}}, cells}, {.moves = Moves::four}};
  return {graph, random_tasks(free, agents, random)};
}

StoredGraph<> corridor_graph(std::uint32_t length) {
  std::vector<Edge<>> edges;
  for (std::uint32_t i = 1; i < length; ++i) edges.push_back({i - 1, i, 1});
  return {length, edges, Edges::undirected};
}

constexpr std::array every_fleet_solver{FleetSolver::anytime,     FleetSolver::cbs,   FleetSolver::icts,
                                        FleetSolver::joint_astar, FleetSolver::xstar, FleetSolver::eecbs,
                                        FleetSolver::ecbs,        FleetSolver::lns,   FleetSolver::prioritized};

constexpr int fleet_trials = 60;

/// Returns how many plans were compared with the optimum.
template <class Tasks>
int compare_fleet_solvers(const StoredGraph<>& graph, const Tasks& tasks, Objective objective, int trial) {
  const FleetProblem problem{graph, tasks};
  int compared = 0;
  const auto optimum = exhaustive_optimum(graph, tasks, objective);
  const auto check = [&](const Result<FleetPlan<>>& plan, double factor) {
    REQUIRE((plan.status == Status::no_path) == !optimum);
    if (!plan) return;
    const std::int64_t cost = objective == Objective::makespan ? plan->makespan : plan->sum_of_costs;
    CHECK(!find_fault(problem, plan->paths));
    CHECK((plan->lower_bound <= *optimum && *optimum <= cost));
    CHECK(static_cast<double>(cost) <= factor * static_cast<double>(std::max<std::int64_t>(plan->lower_bound, 1)));
    ++compared;
  };
  for (const FleetSolver solver : every_fleet_solver) {
    CAPTURE(trial, objective, solver);
    const bool is_heuristic = solver == FleetSolver::lns || solver == FleetSolver::prioritized;
    const bool is_bounded = solver == FleetSolver::ecbs || solver == FleetSolver::eecbs;
    const bool may_give_up = is_heuristic || is_bounded || solver == FleetSolver::cbs;  // On a tight puzzle.
    const Budget budget{.iterations = is_heuristic ? 20 : may_give_up ? 500 : 200'000};
    const auto plan =
        plan_fleet(problem, {.budget = budget, .solver = solver, .objective = objective, .suboptimality = 1.3});
    CHECK((may_give_up || plan.status != Status::budget_exhausted));
    check(plan, is_heuristic ? infinity : is_bounded ? 1.3 : 1);
  }
#ifdef KINOPATH_HAS_MILP
  CAPTURE(trial, objective);
  if (trial % 2 == 1 && optimum.value_or(0) < 8) check(plan_fleet_milp(problem, {.objective = objective}), 1);
#endif
  return compared;
}

}  // namespace

TEST_CASE("Fleet solvers agree with exhaustive search on small graphs") {
  Random random{9};
  int compared = 0;
  for (int trial = 0; trial < fleet_trials; ++trial) {
    const auto size = static_cast<std::uint32_t>(6 + random.index(3));
    const auto any_below = [&](std::uint32_t count) { return static_cast<std::uint32_t>(random.index(count)); };
    const bool is_directed = trial % 4 == 3;
    std::vector<Edge<>> edges;
    FleetPlaces nodes{0};
    for (std::uint32_t i = 1; i < size; nodes.push_back(i++)) edges.push_back({any_below(i), i, 1});
    for (std::uint32_t i = 0; i < (is_directed ? 2 * size : 3); ++i)
      edges.push_back({any_below(size), any_below(size), 1});
    const StoredGraph<> graph{size, edges, is_directed ? Edges::directed : Edges::undirected};
    const auto tasks = random_tasks(nodes, 2 + random.index(2), random);
    for (const Objective objective : {Objective::sum_of_costs, Objective::makespan}) {
      compared += compare_fleet_solvers(graph, tasks, objective, trial);
    }
  }
  CHECK(compared > 14 * fleet_trials);
}

TEST_CASE("The symmetry reasoning of CBS loses no optimum on grids") {
  Random random{4};
  for (int trial = 0; trial < 8 * fleet_trials; ++trial) {
    const auto problem = random_grid_fleet(5 + trial % 3, 0.4 * (trial % 4) / 1.5, 5, random);
    const auto plan = plan_fleet(problem, {.solver = FleetSolver::cbs});
    CAPTURE(trial);
    CHECK(plan->is_optimal);
    CHECK(plan->sum_of_costs == plan_fleet(problem, {.solver = FleetSolver::icts})->sum_of_costs);
  }
}

TEST_CASE("CBS finds published optima") {
  if (!support::has_data("mapf")) return;
  const auto optimum = [](const std::string& name, std::size_t agents) {
    const CellGraph graph{read_moving_ai_map(support::data("mapf/" + name + ".map")), {.moves = Moves::four}};
    std::vector<Task<>> tasks;
    for (const auto& query : read_moving_ai_queries(support::data("mapf/" + name + "-random-1.scen"), graph.layout()))
      tasks.push_back({graph.node_of(query.start), graph.node_of(query.goal)});
    tasks.resize(agents);
    return plan_fleet(FleetProblem{graph, tasks}, {.solver = FleetSolver::cbs})->sum_of_costs;
  };
  CHECK(optimum("random-32-32-20", 40) == 837);
  CHECK(optimum("room-32-32-4", 25) == 682);
  CHECK(optimum("empty-32-32", 80) == 1657);
}

TEST_CASE("The anytime solver reports each improvement in a crowd, and repeats") {
  Random random{2};
  const auto problem = random_grid_fleet(13, 1, 70, random);
  std::vector<double> costs;
  const FleetOptions options{.budget = {.iterations = 800},
                             .on_improvement = [&](const Progress& report) { costs.push_back(report.best_cost); }};
  const auto plan = plan_fleet(problem, options);
  REQUIRE(costs.size() > 5);
  CHECK(std::ranges::adjacent_find(costs, std::less_equal{}) == costs.end());
  CHECK(costs.back() == static_cast<double>(plan->sum_of_costs));
  CHECK(plan_fleet(problem, options)->paths == plan->paths);
}

TEST_CASE("Every fleet solver stops when its budget ends") {
  Random random{3};
  const auto problem = random_grid_fleet(21, 1, 250, random);
  const std::atomic<bool> cancel = true;
  for (const FleetSolver solver : every_fleet_solver) {
    CAPTURE(solver);
    CHECK(plan_fleet(problem, {.budget = {.cancel = &cancel}, .solver = solver}).status == Status::cancelled);
    const auto plan = plan_fleet(problem, {.budget = {.seconds = 0.02}, .solver = solver});
    CHECK(plan.status != Status::no_path);
    CHECK(plan.statistics.seconds < 1);
  }
}

TEST_CASE("A fleet search that is cut short claims nothing false") {
  Random random{12};
  for (int trial = 0; trial < 2; ++trial) {
    const auto problem = random_grid_fleet(7, 1, 9, random);
    const auto optimum = plan_fleet(problem, {.solver = FleetSolver::cbs})->sum_of_costs;
    for (const FleetSolver solver : every_fleet_solver) {
      // Iterations cut a search between its steps. The clock cuts it anywhere, and what is checked holds wherever.
      for (int size = 0; size < 20; ++size) {
        for (const Budget& budget : {Budget{.iterations = size * size}, Budget{.seconds = 1e-6 * size * size}}) {
          CAPTURE(trial, solver, size);
          const auto plan = plan_fleet(problem, {.budget = budget, .solver = solver});
          REQUIRE(plan.status != Status::no_path);
          REQUIRE((!plan || (plan->lower_bound <= optimum && (!plan->is_optimal || plan->sum_of_costs == optimum))));
        }
      }
    }
  }
}

TEST_CASE("A fleet with no plan is known at once") {
  CHECK(plan_fleet(FleetProblem{corridor_graph(3000), {{0, 2999}, {2000, 5}}}).status == Status::no_path);
  CHECK(plan_fleet(FleetProblem{corridor_graph(3000), {{0, 2000}, {1, 2999}}})->sum_of_costs == 4998);
  CHECK(plan_fleet(FleetProblem{StoredGraph<>{2, {}}, {{0, 1}}}).status == Status::no_path);
  for (const FleetSolver solver : every_fleet_solver)
    CHECK(plan_fleet(FleetProblem{corridor_graph(2), {}}, {.solver = solver})->paths.empty());
}

TEST_CASE("Agents on any graph visit their stops in order") {
  const auto ring = implicit_graph<std::string, int>([](const std::string& node, const auto& visit) {
    for (const int step : {1, 7}) visit(std::string(1, static_cast<char>('a' + (node[0] - 'a' + step) % 8)), 1);
  });
  const FleetProblem problem{ring, {{"a", "a", {"c", "b", "d"}}, {"f", "g"}}};
  for (const FleetSolver solver : {FleetSolver::anytime, FleetSolver::prioritized, FleetSolver::lns}) {
    CHECK(plan_fleet(problem, {.solver = solver})->paths[0] ==
          std::vector<std::string>{"a", "b", "c", "b", "c", "d", "c", "b", "a"});
  }
  CHECK(find_fault(problem, {{"a", "b", "c", "d", "c", "b", "a"}, {"f", "g"}})->kind == FleetFault::Kind::wrong_ends);
  CHECK_REFUSED("stops", plan_fleet(problem, {.solver = FleetSolver::cbs}));
}

TEST_CASE("The validator names each kind of fault") {
  const FleetProblem problem{corridor_graph(4), {{0, 2}, {1, 3}}};
  const auto fault = [&](const std::vector<FleetPlaces>& paths) {
    const auto found = find_fault(problem, paths).value();
    return std::pair{found.kind, static_cast<int>(found.step)};
  };
  using enum FleetFault::Kind;
  CHECK(!find_fault(problem, {{0, 1, 2}, {1, 2, 3}}));
  CHECK(fault({{0, 1, 2}, {1, 1, 2, 3}}) == std::pair{vertex, 1});
  CHECK(fault({{0, 1, 2}, {1, 2, 3, 3, 2, 3}}) == std::pair{vertex, 4});
  CHECK(fault({{0, 1, 2}, {1, 0, 1, 2, 3}}) == std::pair{swap, 1});
  CHECK(fault({{0, 2}, {1, 2, 3}}) == std::pair{no_edge, 1});
  CHECK(fault({{0, 1}, {1, 2, 3}}) == std::pair{wrong_ends, 1});
  CHECK_REFUSED("paths", find_fault(problem, {}));
}

TEST_CASE("A fleet problem refuses tasks that make no sense") {
  CHECK_REFUSED("agents 0 and 2 have the same start", FleetProblem{corridor_graph(4), {{0, 1}, {1, 2}, {0, 3}}});
  CHECK_REFUSED("agents 0 and 1 have the same goal", FleetProblem{corridor_graph(4), {{0, 2}, {1, 2}}});
  CHECK_REFUSED("65533 steps", plan_fleet(FleetProblem{corridor_graph(66'000), {{0, 65'900}}}));
  CHECK_REFUSED("out of range", FleetProblem{corridor_graph(4), {{0, 4}}});
  const CellGraph cells{OccupancyGrid{GridLayout{2, 1, 1, {}}, {free_cell, occupied_cell}}};
  CHECK_REFUSED("agent 0 has its goal on a blocked cell, 1,0", FleetProblem{cells, {{0, 1}}});
  CHECK_REFUSED("suboptimality", plan_fleet(FleetProblem{cells, {{0, 0}}}, {.suboptimality = 0.9}));
}
