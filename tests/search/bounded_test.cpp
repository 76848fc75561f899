#include <vector>

#include <kinopath/search/bounded.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/search/stored_graph.hpp>

#include "support/catch.hpp"

TEST_CASE("Focal and explicit estimation search keep their bound, however poor their guesses") {
  Random random{11};
  int dearer = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const auto any = [&] { return static_cast<std::uint32_t>(random.index(40)); };
    std::vector<Edge<>> edges(90);
    for (auto& edge : edges) edge = {any(), any(), random.uniform(0.1, 5)};
    const StoredGraph<> graph{40, edges, Edges::undirected};
    Searcher exact{graph};
    exact.explore(0);
    const auto noise = [](std::uint32_t node) { return Random{node}.uniform(); };
    const auto heuristic = [&](std::uint32_t node) {
      return exact.cost_to(node).value_or(infinity) * (1 + noise(node)) / 2;
    };
    const auto guess = [&](std::uint32_t node) { return 20 * noise(node + 50); };
    const double weight = 1 + 0.5 * (trial % 4);
    for (const auto& route : {focal_search(graph, 39, 0, heuristic, guess, {.weight = weight}),
                              explicit_estimation_search(graph, 39, 0, heuristic, guess, noise, {.weight = weight})}) {
      REQUIRE(route.status == (exact.cost_to(39) ? Status::solved : Status::no_path));
      if (!route) continue;
      CHECK((route->nodes.front() == 39 && route->nodes.back() == 0));
      CHECK((route->cost >= *exact.cost_to(39) - 1e-9 && route->cost <= weight * *exact.cost_to(39) + 1e-9));
      dearer += route->cost > *exact.cost_to(39) + 1e-9 ? 1 : 0;
    }
  }
  CHECK(dearer > 10);
}

TEST_CASE("A bounded search of an infinite graph follows its effort") {
  const auto line = implicit_graph<int, int>([](int node, const auto& visit) {
    visit(node + 1, 1);
    visit(node + 10, 15);
  });
  const auto left = [](int node) { return node > 100 ? infinity : 100.0 - node; };
  CHECK(focal_search(line, 0, 100, left, left)->cost == 100);
  CHECK(focal_search(line, 0, 100, left, left, {.weight = 2}).statistics.iterations == 10);
  CHECK_REFUSED("weight", focal_search(line, 0, 100, left, left, {.weight = 0.5}));
}
