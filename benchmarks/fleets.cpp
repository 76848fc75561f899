#include <algorithm>
#include <string>
#include <vector>

#include <kinopath/grids/cell_graph.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/multiagent/chase_policy.hpp>
#include <kinopath/multiagent/fleet.hpp>
#include <kinopath/sampling/prm.hpp>
#ifdef KINOPATH_HAS_MILP
#include <kinopath/multiagent/milp.hpp>
#endif

#include "harness.hpp"

namespace {

kp::FleetProblem<> published_fleet(const std::string& name, std::size_t agents) {
  const kp::CellGraph graph{kp::read_moving_ai_map(bench::data("mapf/" + name + ".map")), {.moves = kp::Moves::four}};
  std::vector<kp::Task<>> tasks;
  for (const auto& query : kp::read_moving_ai_queries(bench::data("mapf/" + name + "-random-1.scen"), graph.layout()))
    tasks.push_back({graph.node_of(query.start), graph.node_of(query.goal)});
  tasks.resize(agents);
  return {graph, tasks};
}

/// `solve(problem, options)` returns a result.
void agents_against_time(const std::string& name, const auto& solve) {
  std::vector<std::string> cells{'`' + name + '`', "0", "0", "0"};
  for (const std::size_t agents : {5U, 10U, 15U, 20U, 30U, 40U, 50U, 60U, 100U, 150U, 200U, 250U, 300U, 400U}) {
    std::atomic<bool> has_plan = false;
    double seconds = kp::infinity;
    const auto note = [&](const kp::Progress& first) {
      seconds = first.seconds;
      has_plan = true;
    };
    const bool is_proving = name == "xstar";
    const auto plan =
        solve(published_fleet("random-32-32-20", agents),
              {.budget = {.seconds = 1, .cancel = is_proving ? nullptr : &has_plan}, .on_improvement = note});
    if (!plan || (is_proving && !plan->is_optimal)) break;
    for (std::size_t column = 1; const double limit : {0.01, 0.1, 1.0}) {
      if (seconds <= limit) cells[column] = std::to_string(agents);
      ++column;
    }
  }
  bench::row(cells);
}

void fleet_solvers() {
  bench::section(
      "Fleet solvers",
      "The most agents of `random-32-32-20`, on a ladder from 5 to 400, for which each solver has a plan in "
      "the time, on one core. That of an optimal solver must be proved so. The bound of `ecbs` and `eecbs` is 1.2.");
  bench::table({"solver", "10 ms", "100 ms", "1 s"});
  using enum kp::FleetSolver;
  for (const auto& solver : {std::pair{"joint_astar", joint_astar},
                             {"icts", icts},
                             {"xstar", xstar},
                             {"cbs", cbs},
                             {"ecbs", ecbs},
                             {"eecbs", eecbs},
                             {"prioritized", prioritized},
                             {"lns", lns},
                             {"anytime", anytime}}) {
    agents_against_time(solver.first, [&](const kp::FleetProblem<>& problem, kp::FleetOptions options) {
      options.solver = solver.second;
      return kp::plan_fleet(problem, options);
    });
  }
#ifdef KINOPATH_HAS_MILP
  agents_against_time("milp", [](const kp::FleetProblem<>& problem, const kp::FleetOptions& options) {
    return kp::plan_fleet_milp(problem, options);
  });
#endif
}

void fleet_crowds() {
  bench::section("Crowds", "The default solver for four seconds on one core.");
  bench::table({"map", "agents", "first plan after", "its sum of costs", "at the end", "lower bound", "peak memory"});
  for (const auto& crowd : {std::pair{"random-32-32-20", 200U},
                            {"random-32-32-20", 400U},
                            {"warehouse-10-20-10-2-1", 500U},
                            {"warehouse-10-20-10-2-1", 1000U},
                            {"den520d", 500U},
                            {"den520d", 1000U}}) {
    const auto problem = published_fleet(crowd.first, crowd.second);
    const auto [figures, megabytes] = bench::isolated([&] {
      kp::Progress first;
      const auto note = [&](const kp::Progress& report) { first = first.best_cost < kp::infinity ? first : report; };
      const auto plan = kp::plan_fleet(problem, {.budget = {.seconds = 4}, .on_improvement = note});
      return std::array{first.seconds, first.best_cost, static_cast<double>(plan->sum_of_costs),
                        static_cast<double>(plan->lower_bound)};
    });
    bench::row({crowd.first, std::to_string(crowd.second), bench::time(figures[0]), bench::figure(figures[1]),
                bench::figure(figures[2]), bench::figure(figures[3]), bench::memory(megabytes)});
  }
}

void exact_pursuit() {
  bench::section("Pursuit", "Every state of a chase with two exits, on a PRM* roadmap of an empty square.");
  bench::table({"nodes", "edges", "states decided", "time"});
  const kp::OccupancyGrid square{kp::GridLayout{10, 10, 1, {}}, std::vector(100, kp::free_cell)};
  const kp::DiscChecker checker{square, 0};
  for (const std::size_t nodes : {300U, 1000U, 2000U}) {
    kp::Prm prm{kp::EuclideanSpace<2>{square.bounds()}, checker};
    prm.grow(nodes);
    const kp::Statistics done = kp::solve_chase({prm.roadmap(), {0, 1}}).statistics;
    bench::row({std::to_string(prm.roadmap().size()), std::to_string(prm.roadmap().links().size()),
                std::to_string(done.iterations), bench::time(done.seconds)});
  }
}

}  // namespace

int main() {
  exact_pursuit();
  fleet_crowds();
  fleet_solvers();
}
