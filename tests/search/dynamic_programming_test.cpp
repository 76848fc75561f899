#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/control/double_integrator.hpp>
#include <kinopath/search.hpp>

#include "support/catch.hpp"

namespace {

const StoredGraph<int> five_nodes{
    5, {{0, 0, 2}, {0, 1, 2}, {1, 2, 1}, {1, 3, 4}, {2, 0, 1}, {2, 3, 1}, {3, 2, 1}, {3, 4, 1}}};

/// A digit for each cost, and a dash for none.
std::string digits_of(const Policy<StoredGraph<int>>& policy) {
  std::string digits;
  for (const auto& cost : policy.costs) digits += cost ? static_cast<char>('0' + *cost) : '-';
  return digits;
}

std::string digits_of(const std::vector<Policy<StoredGraph<int>>>& table) {
  std::string digits;
  for (const auto& stage : table) digits.append(digits_of(stage)).push_back(' ');
  return digits;
}

}  // namespace

TEST_CASE("Value iteration gives the tables of the five-node example") {
  CHECK(digits_of(*backward_value_table(five_nodes, 3, 4)) == "---0- -41-- 62-2- 463-- 6454- ");
  CHECK(digits_of(*forward_value_table(five_nodes, 0, 4)) == "0---- 22--- 4436- 46547 66565 ");
  CHECK(digits_of(*forward_value_iteration(five_nodes, 1)) == "20123");
  const auto policy = *backward_value_iteration(five_nodes, 3);
  CHECK(digits_of(policy) == "4210-");
  CHECK(policy.neighbours == std::vector<std::optional<std::uint32_t>>{1, 2, 3, {}, {}});
  CHECK(backward_value_table(five_nodes, 3, 4, {.iterations = 3}).status == Status::budget_exhausted);
  CHECK_REFUSED("negative cycle", backward_value_iteration(StoredGraph<>{2, {{0, 0, -1}, {0, 1, 1}}}, 1));
}

TEST_CASE("The nine-node and stagecoach programmes have their known routes") {
  const StoredGraph<> nine{10,
                           {{1, 2, 1},
                            {1, 3, 2},
                            {2, 4, 6},
                            {2, 5, 12},
                            {3, 4, 3},
                            {3, 6, 4},
                            {4, 5, 4},
                            {4, 6, 3},
                            {4, 7, 15},
                            {4, 8, 7},
                            {5, 7, 7},
                            {6, 8, 7},
                            {6, 9, 15},
                            {7, 9, 3},
                            {8, 9, 10}}};
  const auto only = *all_optimal_routes(nine, 1, 9);
  REQUIRE(only.size() == 1);
  CHECK(only[0].cost == 19);
  CHECK(only[0].nodes == std::vector<std::uint32_t>{1, 3, 4, 5, 7, 9});

  const StoredGraph<int> stagecoach{11, {{1, 2, 2}, {1, 3, 4}, {1, 4, 3}, {2, 5, 7}, {2, 6, 4},  {2, 7, 6}, {3, 5, 3},
                                         {3, 6, 2}, {3, 7, 4}, {4, 5, 4}, {4, 6, 1}, {4, 7, 5},  {5, 8, 1}, {5, 9, 4},
                                         {6, 8, 6}, {6, 9, 3}, {7, 8, 3}, {7, 9, 3}, {8, 10, 3}, {9, 10, 4}}};
  const auto routes = *all_optimal_routes(stagecoach, 1, 10);
  REQUIRE(routes.size() == 3);
  CHECK(routes[0].cost == 11);
  CHECK(routes[0].nodes == std::vector<std::uint32_t>{1, 3, 5, 8, 10});
  CHECK(routes[1].nodes == std::vector<std::uint32_t>{1, 4, 5, 8, 10});
  CHECK(routes[2].nodes == std::vector<std::uint32_t>{1, 4, 6, 9, 10});
  CHECK(all_optimal_routes(stagecoach, 10, 1).status == Status::no_path);
  CHECK(all_optimal_routes(StoredGraph<>{3, {{0, 1, 0}, {1, 0, 0}, {1, 2, 0.1}, {1, 2, 0.1}}}, 0, 2)->size() == 1);
}

TEST_CASE("An interpolated cost to go nears the closed form of the double integrator") {
  using State = std::array<double, 2>;
  const auto mean_error = [](int count) {
    constexpr double step = 0.2;
    const auto moves = [&](const State& state, const auto& visit) {
      for (const double push : {-1.0, 0.0, 1.0})
        visit(State{state[0] + step * (state[1] + step * push / 2), state[1] + step * push}, step);
    };
    const auto is_goal = [&](const State& state) { return std::hypot(state[0], state[1]) < 0.03; };
    const auto field =
        *cost_to_go<2>({{{-4, 4, count}, {-3, 3, 31}}}, moves, is_goal, {.ceiling = 12, .tolerance = 1e-4});
    Random random;
    double sum = 0;
    for (int i = 0; i < 200; ++i) {
      const State state{random.uniform(-2, 2), random.uniform(-1, 1)};
      sum += std::abs(field.at(state) - BangBang({state[0], state[1]}, 1).duration());
    }
    return sum / 200;
  };
  const std::array errors{mean_error(41), mean_error(161), mean_error(401)};
  CAPTURE(errors);
  CHECK(errors[1] < errors[0]);
  CHECK(errors[2] < 0.1);  // Half a step of time.
}

TEST_CASE("A finite horizon with costs by stage agrees with trying every walk") {
  constexpr int stages = 5;
  const auto stage_cost = [](int stage, std::uint32_t from, std::uint32_t to, int own) -> std::optional<int> {
    if (stage == 2 && to == 3) return std::nullopt;
    return own * (stage % 3) - static_cast<int>(from);
  };
  const auto terminal_cost = [](std::uint32_t node) {
    return node == 0 ? std::nullopt : std::optional{7 - static_cast<int>(node)};
  };
  const std::function<std::optional<int>(int, std::uint32_t)> cheapest = [&](int stage, std::uint32_t node) {
    if (stage == stages) return terminal_cost(node);
    std::optional<int> least;
    five_nodes.for_each_edge(node, [&](std::uint32_t next, int own) {
      const std::optional<int> step = stage_cost(stage, node, next, own);
      const std::optional<int> rest = cheapest(stage + 1, next);
      if (step && rest) least = std::min(least.value_or(*step + *rest), *step + *rest);
    });
    return least;
  };
  const auto table = *finite_horizon_table(five_nodes, stages, stage_cost, terminal_cost);
  REQUIRE(table.size() == stages + 1);
  for (int stage = 0; stage <= stages; ++stage) {
    const auto& [costs, steps] = table[static_cast<std::size_t>(stage)];
    for (std::uint32_t node = 0; node < 5; ++node) {
      CHECK(costs[node] == cheapest(stage, node));
      CHECK(steps[node].has_value() == (stage < stages && costs[node].has_value()));
    }
  }
  CHECK(finite_horizon_table(five_nodes, stages, stage_cost, terminal_cost, {.iterations = 4}).status ==
        Status::budget_exhausted);
}
