#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <boost/graph/bellman_ford_shortest_paths.hpp>
#include <boost/graph/edge_list.hpp>

#include <kinopath/search.hpp>

#include "support/catch.hpp"

namespace {

std::vector<Edge<int>> random_edges(Random& random, std::size_t size, std::size_t count, int least_cost) {
  const auto node = [&] { return static_cast<std::uint32_t>(random.index(size)); };
  std::vector<Edge<int>> edges;
  while (edges.size() < count) edges.push_back({node(), node(), least_cost + static_cast<int>(random.index(20))});
  return edges;
}

/// Boost.Graph's costs from a node, or none at all if it finds a negative cycle.
std::vector<std::optional<int>> costs_by_boost(std::size_t size, const std::vector<Edge<int>>& edges,
                                               std::size_t start) {
  std::vector<std::pair<std::size_t, std::size_t>> ends;
  std::vector<int> weights;
  for (const auto& [from, to, cost] : edges) {
    ends.emplace_back(from, to);
    weights.push_back(cost);
  }
  boost::edge_list<decltype(ends)::iterator> graph{ends.begin(), ends.end()};
  const auto weight_of = boost::make_iterator_property_map(weights.begin(), get(boost::edge_index, graph));
  std::vector<int> costs(size, std::numeric_limits<int>::max());
  costs[start] = 0;
  if (!bellman_ford_shortest_paths(graph, size, boost::weight_map(weight_of).distance_map(costs.data()))) return {};
  std::vector<std::optional<int>> reached;
  reached.reserve(size);
  for (const int cost : costs)
    reached.push_back(cost == std::numeric_limits<int>::max() ? std::nullopt : std::optional{cost});
  return reached;
}

/// Each step must be an edge.
int cost_of(const std::vector<std::uint32_t>& nodes, const std::vector<Edge<int>>& edges) {
  int sum = 0;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    int least = 1000;
    for (const auto& edge : edges)
      least = edge.from == nodes[i - 1] && edge.to == nodes[i] ? std::min(least, edge.cost) : least;
    REQUIRE(least < 1000);
    sum += least;
  }
  return sum;
}

struct Fare {
  int changes = 0;
  double minutes = 0;
  Fare operator+(const Fare& other) const { return {changes + other.changes, minutes + other.minutes}; }
  auto operator<=>(const Fare&) const = default;
};

}  // namespace

TEST_CASE("Every search agrees with Boost.Graph on random graphs") {
  Random random;
  for (int trial = 0; trial < 60; ++trial) {
    auto edges = random_edges(random, 40, 30 + random.index(100), 0);
    const StoredGraph<int> graph{40, edges};
    const auto reverse = reversed(graph);
    auto unit_edges = edges;
    for (auto& edge : unit_edges) edge.cost = 1;
    const auto costs = costs_by_boost(40, edges, 0);
    const auto hops = costs_by_boost(40, unit_edges, 0);
    Searcher searcher{graph};
    Searcher back{reverse};
    for (std::uint32_t goal = 0; goal < 40; ++goal) {
      REQUIRE(back.explore(goal) == Status::solved);
      const auto inconsistent = [&](std::uint32_t node) { return node % 3 == 0 ? back.cost_to(node).value_or(0) : 0; };
      for (const auto& route : {searcher.dijkstra(0, goal), searcher.astar(0, goal, inconsistent),
                                backward_search(reverse, 0, goal), bidirectional_search(graph, reverse, 0, goal)}) {
        REQUIRE(route.status == (costs[goal] ? Status::solved : Status::no_path));
        if (!route) continue;
        REQUIRE((route->nodes.front() == 0 && route->nodes.back() == goal));
        REQUIRE((route->cost == costs[goal] && cost_of(route->nodes, edges) == route->cost));
      }
      const auto deep = searcher.depth_first(0, goal);
      REQUIRE(static_cast<bool>(deep) == costs[goal].has_value());
      if (!deep) continue;
      CHECK(cost_of(deep->nodes, edges) >= costs[goal]);
      CHECK(static_cast<int>(searcher.breadth_first(0, goal)->nodes.size()) - 1 == hops[goal]);
      const auto weighted = searcher.astar(0, goal, inconsistent, {.weight = 2});
      CHECK((weighted->cost <= 2 * *costs[goal] && weighted->cost == cost_of(weighted->nodes, edges)));
    }
  }
}

TEST_CASE("Bellman-Ford agrees with Boost.Graph and reports a real negative cycle") {
  Random random;
  int cycles = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const auto edges = random_edges(random, 15, 35, -4);
    auto [policy, cycle] = *bellman_ford(StoredGraph<int>{15, edges}, 0);
    REQUIRE(policy.costs == costs_by_boost(15, edges, 0));
    if (cycle.empty()) continue;
    cycle.push_back(cycle.front());
    CHECK(cost_of(cycle, edges) < 0);
    ++cycles;
  }
  CHECK((cycles > 30 && cycles < 270));
}

TEST_CASE("A* reopens a node in the worked example") {
  const std::string names = "SABCDEFG";
  const StoredGraph<> graph{8,
                            {{0, 1, 2}, {1, 2, 1}, {1, 4, 3}, {2, 3, 4}, {2, 5, 5}, {4, 5, 2}, {5, 6, 4}, {6, 7, 3}}};
  const auto letters_with = [&](double at_d, double at_e, bool reopens) {
    const std::array estimates{11.0, 10.4, 6.7, 4.0, at_d, at_e, 3.0, 0.0};
    std::string letters;
    const auto route =
        astar(graph, 0, 7, [&](std::uint32_t node) { return estimates.at(node); },
              {.reopens = reopens, .on_expand = [&](std::uint32_t node, double) { letters += names[node]; }});
    letters += ' ';
    for (const std::uint32_t node : route->nodes) letters += names[node];
    return letters + ' ' + detail::to_text(route->cost);
  };
  CHECK(letters_with(7.9, 6.9, true) == "SABCDEF SADEFG 14");
  CHECK(letters_with(7.9, 1, true) == "SABECDEF SADEFG 14");
  CHECK(letters_with(7.9, 1, false) == "SABECDF SABEFG 15");
}

TEST_CASE("An implicit graph may be infinite and have any nodes and costs") {
  const auto numbers = implicit_graph<std::int64_t, int>([](std::int64_t n, const auto& visit) {
    visit(n + 1, 1);
    visit(2 * n, 1);
  });
  CHECK(dijkstra(numbers, 1, 100)->cost == 8);
  CHECK(dijkstra(numbers, {1, 49}, {1000, 100})->nodes == std::vector<std::int64_t>{49, 50, 100});
  CHECK(breadth_first(numbers, 1, [](std::int64_t n) { return n > 1000; })->cost == 10);
  CHECK(dijkstra(numbers, 1, -1, {.budget = {.iterations = 5000}}).status == Status::budget_exhausted);

  const auto words = implicit_graph<std::string, Fare>([](const std::string& word, const auto& visit) {
    visit(word + 'a', Fare{0, 9});
    visit(word + "aa", Fare{1, 1});
    if (word.size() > 1) visit(std::string{"end"}, Fare{});
  });
  CHECK(dijkstra(words, std::string{}, std::string{"end"})->cost == Fare{0, 18});
}

TEST_CASE("A search counts its work") {
  const auto tree = implicit_graph<int>([](int n, const auto& visit) {
    for (int child = 1; child <= 3 && n < 13; ++child) visit(3 * n + child, 1.0);
  });
  const auto route = breadth_first(tree, 0, 13);
  CHECK(route.statistics.iterations == 13);
  CHECK(route.statistics.nodes == 40);
  CHECK_THAT(effective_branching_factor(route), near(3, 1e-6));
  CHECK(depth_first(tree, 0, 39).statistics.iterations == 3);
}

TEST_CASE("Bad graphs are refused") {
  CHECK(dijkstra(StoredGraph<>{1, {}}, 0, 0)->cost == 0);
  CHECK(dijkstra(StoredGraph<>{2, {{0, 1, infinity}}}, 0, 1).status == Status::no_path);
  CHECK_REFUSED("node 5 is out of range", StoredGraph<>{2, {{0, 5, 1}}});
  CHECK_REFUSED("node 2 is out of range", dijkstra(StoredGraph<>{2, {}}, 0, 2));
  CHECK_REFUSED("an edge's cost must be at least 0", dijkstra(StoredGraph<>{2, {{0, 1, -1}}}, 0, 1));
  CHECK_REFUSED("nan", astar(StoredGraph<>{2, {{0, 1, std::nan("")}}}, 0, 1, [](std::uint32_t) { return 0; }));
  CHECK_REFUSED("overflows", dijkstra(StoredGraph<std::uint8_t>{3, {{0, 1, 200}, {1, 2, 200}}}, 0, 2));
}
