#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/grids/cell_graph.hpp>
#include <kinopath/multiagent/fleet.hpp>
#include <kinopath/multiagent/lifelong.hpp>

#include "harness.hpp"

namespace {

/// 20 by 40 shelves of 10 by 2 cells, with aisles two cells wide and a hall at each end: 38,756 free cells.
kp::OccupancyGrid large_warehouse() {
  kp::OccupancyGrid grid{kp::GridLayout{338, 162}};
  for (int y = 2; y < 160; ++y) {
    for (int x = 50; x < 288; ++x) {
      if ((x - 50) % 12 < 10 && (y - 2) % 4 < 2) grid.set({x, y}, kp::occupied_cell);
    }
  }
  return grid;
}

std::vector<std::uint32_t> shuffled_free_cells(const kp::CellGraph& graph, kp::Random& random) {
  std::vector<std::uint32_t> nodes;
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    if (graph.is_passable(graph.cell_of(node))) nodes.push_back(node);
  }
  for (std::size_t i = nodes.size(); i > 1; --i) std::swap(nodes[i - 1], nodes[random.index(i)]);
  return nodes;
}

struct ShiftFigures {
  double goals = 0;
  double seconds = 0;
  double slowest_step = 0;
  double bytes_midway = 0;
  double bytes_at_end = 0;
};

/// From random starts, with a new random goal at each arrival.
ShiftFigures lifelong_shift(const kp::OccupancyGrid& map, std::size_t agents, int steps, const kp::Budget& budget) {
  const kp::CellGraph graph{map, {.moves = kp::Moves::four}};
  kp::Random random;
  const std::vector<std::uint32_t> free = shuffled_free_cells(graph, random);
  const double bytes_before = bench::bytes_in_use();
  kp::LifelongFleet fleet{graph, std::vector(free.begin(), free.begin() + static_cast<std::ptrdiff_t>(agents))};
  for (std::size_t agent = 0; agent < agents; ++agent) fleet.set_goal(agent, free[random.index(free.size())]);
  ShiftFigures figures;
  for (int step = 1; step <= steps; ++step) {
    fleet.step(budget);
    figures.seconds += fleet.statistics().seconds;
    figures.slowest_step = std::max(figures.slowest_step, fleet.statistics().seconds);
    for (const std::size_t agent : fleet.arrivals()) {
      ++figures.goals;
      fleet.set_goal(agent, free[random.index(free.size())]);
    }
    if (step == steps / 2) figures.bytes_midway = bench::bytes_in_use() - bytes_before;
  }
  figures.bytes_at_end = bench::bytes_in_use() - bytes_before;
  return figures;
}

void lifelong_scaling() {
  constexpr int steps = 400;
  bench::section(
      "Lifelong fleets",
      "400 steps with random goals in a warehouse of 38,756 free cells, on one core. Each step has 1,000 repairs "
      "and at most 0.8 s. The slowest is the first, in which every agent needs a route.");
  bench::table({"agents", "goals a step", "mean step", "slowest step", "memory at step 200", "at step 400"});
  for (const std::size_t agents : {100U, 1000U, 3000U, 10'000U}) {
    const ShiftFigures figures = lifelong_shift(large_warehouse(), agents, steps, {.seconds = 0.8, .iterations = 1000});
    bench::row({std::to_string(agents), bench::figure(figures.goals / steps), bench::time(figures.seconds / steps),
                bench::time(figures.slowest_step), bench::memory(figures.bytes_midway / 1e6),
                bench::memory(figures.bytes_at_end / 1e6)});
  }
}

void large_crowd() {
  constexpr std::array times{2.0, 3.0, 5.0, 10.0};
  bench::section("A crowd of 5,000",
                 "The default solver's sum of costs over time, with one goal each in that warehouse.");
  bench::table({"threads", "first plan after", "its sum of costs", "2 s", "3 s", "5 s", "10 s", "lower bound"});
  const kp::CellGraph graph{large_warehouse(), {.moves = kp::Moves::four}};
  kp::Random random;
  const std::vector<std::uint32_t> starts = shuffled_free_cells(graph, random);
  const std::vector<std::uint32_t> goals = shuffled_free_cells(graph, random);
  std::vector<kp::Task<>> tasks(5000);
  for (std::size_t agent = 0; agent < tasks.size(); ++agent) tasks[agent] = {starts[agent], goals[agent]};
  for (const int threads : {1, 2}) {
    std::vector<kp::Progress> plans;
    const auto note = [&](const kp::Progress& report) { plans.push_back(report); };
    const auto plan = kp::plan_fleet(kp::FleetProblem{graph, tasks},
                                     {.budget = {.seconds = times.back()}, .on_improvement = note, .threads = threads});
    std::vector<std::string> cells{std::to_string(threads), bench::time(plans.at(0).seconds),
                                   bench::figure(plans[0].best_cost)};
    for (const double time : times) {
      const auto later = std::ranges::upper_bound(plans, time, {}, &kp::Progress::seconds);
      cells.push_back(later == plans.begin() ? "none" : bench::figure(later[-1].best_cost));
    }
    cells.push_back(std::to_string(plan->lower_bound));
    bench::row(cells);
  }
}

}  // namespace

int main() {
  lifelong_scaling();
  large_crowd();
}
