#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/grids.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/search.hpp>

#include "support/plane.hpp"

namespace {

/// The same moves, written out plainly.
auto plain_graph(const OccupancyGrid& grid, const CellGraphOptions& options) {
  const auto edges = [&](Cell cell, const auto& visit) {
    const auto is_free = [&](int x, int y) { return grid.layout().contains({x, y}) && grid.at({x, y}) == free_cell; };
    const auto rate = [&](Cell at) { return options.costs.empty() ? 1.0 : options.costs[grid.layout().index(at)]; };
    for (int y = cell.y - 1; y <= cell.y + 1; ++y) {
      for (int x = cell.x - 1; x <= cell.x + 1; ++x) {
        const bool is_diagonal = x != cell.x && y != cell.y;
        if (!is_free(x, y) || (is_diagonal && options.moves == Moves::four)) continue;
        if (options.moves == Moves::eight && !(is_free(x, cell.y) && is_free(cell.x, y))) continue;
        visit(Cell{x, y}, std::hypot(x - cell.x, y - cell.y) * (rate(cell) + rate({x, y})) / 2);
      }
    }
  };
  return implicit_graph<Cell>(
      edges, [](Cell cell) { return static_cast<std::size_t>(cell.x) * 1000 + static_cast<std::size_t>(cell.y); });
}

/// The cost of a route's moves, one by one. It is infinite if one is not a move of the graph.
template <Graph G>
double cost_of_moves(const G& graph, const std::vector<Cell>& corners) {
  double sum = 0;
  Cell cell = corners.front();
  for (const Cell corner : corners) {
    while (cell != corner) {
      const Cell next{cell.x + std::clamp(corner.x - cell.x, -1, 1), cell.y + std::clamp(corner.y - cell.y, -1, 1)};
      double step = infinity;
      graph.for_each_edge(std::exchange(cell, next),
                          [&](Cell other, double cost) { step = other == next ? cost : step; });
      sum += step;
    }
  }
  return sum;
}

}  // namespace

TEST_CASE("Grid searches agree with a plain search for every kind of move and cost") {
  Random random;
  for (int trial = 0; trial < 24; ++trial) {
    const GridLayout layout{trial % 2 == 0 ? 64 : 131, trial % 4 < 2 ? 20 : 64};
    OccupancyGrid grid = support::random_grid(random, layout, static_cast<int>(layout.size()) / 25, 1 + trial % 5);
    CellGraphOptions options{.moves =
                                 std::array{Moves::eight, Moves::four, Moves::eight_cutting_corners}[random.index(3)]};
    if (trial % 3 == 0) options.moves = Moves::eight;
    while (trial % 3 == 1 && options.costs.size() < layout.size())
      options.costs.push_back(static_cast<std::uint8_t>(1 + random.index(255)));
    const Cell start{30, 10};
    grid.set(start, free_cell);
    const auto plain = plain_graph(grid, options);
    Searcher oracle{plain};
    oracle.explore(start);

    GridSearch search{CellGraph{grid, options}};
    const auto wave = *search.wavefront(start);
    for (int query = 0; query < 70; ++query) {
      const auto node = static_cast<std::uint32_t>(random.index(layout.size()));
      const Cell goal = search.graph().cell_of(node);
      const auto cost = oracle.cost_to(goal);
      REQUIRE((cost ? std::abs(wave[node] - *cost) <= 1e-8 * *cost : wave[node] == infinity));
      std::vector routes{search.astar(start, goal), search.dijkstra(start, goal)};
      if (trial % 3 == 0) routes.push_back(search.jump_points(start, goal));
      for (const auto& route : routes) {
        REQUIRE(route.status == (cost                         ? Status::solved
                                 : grid.at(goal) == free_cell ? Status::no_path
                                                              : Status::goal_blocked));
        if (!cost) continue;
        REQUIRE((route->nodes.front() == start && route->nodes.back() == goal));
        REQUIRE_THAT(route->cost, near(*cost, 1e-7));
        REQUIRE_THAT(cost_of_moves(plain, route->nodes), near(*cost, 1e-7));
      }
      if (cost && query == 0)
        CHECK_THAT(dijkstra(search.graph(), search.graph().node_of(start), node)->cost, near(*cost));
    }
  }
}

TEST_CASE("Each search starts with no labels, also when the stamps have run out") {
  constexpr std::uint64_t greatest = (std::uint64_t{1} << 57U) - 1;  // Leaves three bits for stamps.
  detail::CellLabels labels{20, greatest, detail::unlimited_meter()};
  for (std::uint32_t search = 0; search < 20; ++search) {
    labels.restart();
    for (std::uint32_t node = 0; node < 20; ++node) REQUIRE_FALSE(labels.is_closed(node));
    for (const std::uint32_t node : {search, (search + 7) % 20}) {
      REQUIRE(labels.offer(node, greatest, 5));
      REQUIRE(labels.close(node));
      REQUIRE((labels.is_closed(node) && labels.cost(node) == greatest && labels.move(node) == 5));
    }
  }
}

TEST_CASE("Jump points find the published lengths") {
  if (!support::has_data("grids")) return;
  for (const std::string name : {"arena", "AR0011SR", "Berlin_0_512"}) {
    const auto grid = read_moving_ai_map(support::data("grids/" + name + ".map"));
    GridSearch search{CellGraph{grid}};
    for (const auto& [start, goal, length] :
         read_moving_ai_queries(support::data("grids/" + name + ".map.scen"), grid.layout())) {
      REQUIRE_THAT(search.jump_points(start, goal)->cost, near(length, 0.006 + 1e-5 * length));
    }
  }
}

TEST_CASE("A disc's route over the cells is free all along") {
  Random random;
  int solved = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const GridLayout layout{70, 60, 0.1, support::random_pose(random, 5)};
    const OccupancyGrid grid = support::random_grid(random, layout, 22, 6);
    const DiscChecker checker{grid, random.uniform(0, 0.35)};
    GridPlanner planner{checker};
    for (std::uint32_t node = 0; node < layout.size(); ++node) {
      const Cell cell = planner.search().graph().cell_of(node);
      REQUIRE(planner.search().graph().is_passable(cell) == checker.is_free(layout.centre_of(cell)));
    }
    for (int query = 0; query < 6; ++query) {
      const auto point = [&] { return layout.to_world({random.uniform(4, 66), random.uniform(4, 56)}); };
      const std::array ends{point(), point()};
      const auto path = planner.plan(ends[0], ends[1]);
      if (!path) continue;
      CHECK((path->start() == ends[0] && path->goal() == ends[1]));
      CHECK(support::least_clearance(grid, path->pieces(), 0.01, 0.4) > checker.radius());
      ++solved;
    }
  }
  CHECK(solved > 60);
}

TEST_CASE("A grid says no_path for a disc only where that is proved") {
  OccupancyGrid room = support::walled_room();
  room.fill({{4.9, 7.4}, {5.1, 10}}, occupied_cell);
  const auto status_for = [&](double radius) {
    const DiscChecker checker{room, radius};
    return GridPlanner{checker}.plan({1, 1}, {9, 1}).status;
  };
  CHECK(status_for(0.14) == Status::solved);
  CHECK(status_for(0.19) == Status::budget_exhausted);
  CHECK(status_for(0.3) == Status::no_path);
  CHECK_REFUSED("jump points need", GridSearch{CellGraph{room, {.moves = Moves::four}}}.jump_points({}, {}));
  CHECK_REFUSED("costs must have 10000", CellGraph{room, {.costs = {1}}});
}
