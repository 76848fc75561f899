#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include <kinopath/search.hpp>

#include "support/catch.hpp"

namespace {

constexpr auto no_estimate = [](std::uint32_t) { return 0; };

/// Each search from node 0 to node 2, where two edges of cost `huge` overflow.
template <class Cost>
void check_overflowing_routes(Cost huge) {
  const StoredGraph<Cost> line{4, {{0, 1, huge}, {1, 2, huge}}};
  CHECK_REFUSED("overflows", dijkstra(line, 0, 2));
  CHECK_REFUSED("overflows", breadth_first(line, 0, 2));
  CHECK_REFUSED("overflows", depth_first(line, 0, 2));
  CHECK_REFUSED("overflows", astar(line, 0, 2, no_estimate));
  CHECK_REFUSED("overflows", bidirectional_search(line, reversed(line), 0, 2));
  CHECK_REFUSED("overflows", focal_search(line, 0, 2, no_estimate, no_estimate));
  CHECK_REFUSED("overflows", bellman_ford(line, 0));
  CHECK_REFUSED("overflows", backward_value_table(line, 2, 2));

  const StoredGraph<Cost> bypassed{4, {{0, 1, huge}, {1, 2, huge}, {1, 0, huge}, {0, 2, huge}}};
  CHECK(dijkstra(bypassed, 0, 2)->cost == huge);
  CHECK(dijkstra(bypassed, 0, 3).status == Status::no_path);
  CHECK(astar(bypassed, 0, 2, [&](std::uint32_t node) { return node == 2 ? Cost{} : huge; }, {.weight = 1e300})->cost ==
        huge);
  CHECK(bidirectional_search(bypassed, reversed(bypassed), 0, 2)->cost == huge);
  CHECK(focal_search(bypassed, 0, 2, no_estimate, no_estimate, {.weight = 2})->cost == huge);
  CHECK(bellman_ford(bypassed, 0)->policy.costs[2] == huge);
  CHECK(all_optimal_routes(bypassed, 0, 2)->size() == 1);
}

}  // namespace

TEST_CASE("A cost that overflows is refused, unless a route that fits is cheaper") {
  check_overflowing_routes(1e308);
  check_overflowing_routes(2'000'000'000);
  CHECK_REFUSED("overflows", dijkstra(StoredGraph<float>{3, {{0, 1, 3e38F}, {1, 2, 3e38F}}}, 0, 2));
  CHECK_REFUSED("overflows", bellman_ford(StoredGraph<>{3, {{0, 1, -1e308}, {1, 2, -1e308}}}, 0));
  CHECK_REFUSED("a number", breadth_first(StoredGraph<>{2, {{0, 1, std::nan("")}}}, 0, 1));
}

TEST_CASE("A heuristic is judged in its own type") {
  const StoredGraph<int> diamond{4, {{0, 1, 1}, {1, 3, 1}, {0, 2, 5}, {2, 3, 5}}};
  const auto with_node_1_at = [&](auto estimate) {
    return astar(diamond, 0, 3, [&](std::uint32_t node) { return node == 1 ? estimate : 0; });
  };
  CHECK(with_node_1_at(infinity)->cost == 10);
  CHECK(with_node_1_at(1e30)->cost == 10);
  CHECK(with_node_1_at(std::int64_t{1} << 32U)->cost == 10);
  CHECK(with_node_1_at(std::numeric_limits<int>::max())->cost == 10);
  CHECK(with_node_1_at(0.9)->cost == 2);
  CHECK_REFUSED("the heuristic", with_node_1_at(std::nan("")));
  CHECK(astar(diamond, 0, 3, [](std::uint32_t) { return infinity; }).status == Status::no_path);
  CHECK_REFUSED("the heuristic", astar(StoredGraph<unsigned>{2, {{0, 1, 1}}}, 0, 1, [](std::uint32_t) { return -1; }));
  CHECK(astar(StoredGraph<float>{2, {{0, 1, 1}}}, 0, 1, [](std::uint32_t) { return 1e300; })->cost == 1);
}
