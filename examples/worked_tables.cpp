// Textbook examples of dynamic programming, with their tables.

#include <array>
#include <cmath>
#include <iostream>
#include <string>
#include <vector>

#include <kinopath/control/double_integrator.hpp>
#include <kinopath/search.hpp>

namespace kp = kinopath;

namespace {

void print_costs(const std::string& title, const kp::Policy<kp::StoredGraph<int>>& policy) {
  std::cout << title;
  for (const auto& cost : policy.costs) std::cout << '\t' << (cost ? std::to_string(*cost) : "-");
  std::cout << '\n';
}

void five_node_graph() {
  const kp::StoredGraph<int> graph{
      5, {{0, 0, 2}, {0, 1, 2}, {1, 2, 1}, {1, 3, 4}, {2, 0, 1}, {2, 3, 1}, {3, 2, 1}, {3, 4, 1}}};
  std::cout << "Cost to go to d\nsteps\ta\tb\tc\td\te\n";
  for (int steps = 0; const auto& stage : *kp::backward_value_table(graph, 3, 4))
    print_costs(std::to_string(steps++), stage);
  print_costs("any", *kp::backward_value_iteration(graph, 3));
  std::cout << "\nCost to come from a\n";
  for (int steps = 0; const auto& stage : *kp::forward_value_table(graph, 0, 4))
    print_costs(std::to_string(steps++), stage);
}

void stagecoach() {
  const kp::StoredGraph<int> roads{11, {{1, 2, 2}, {1, 3, 4}, {1, 4, 3}, {2, 5, 7}, {2, 6, 4},  {2, 7, 6}, {3, 5, 3},
                                        {3, 6, 2}, {3, 7, 4}, {4, 5, 4}, {4, 6, 1}, {4, 7, 5},  {5, 8, 1}, {5, 9, 4},
                                        {6, 8, 6}, {6, 9, 3}, {7, 8, 3}, {7, 9, 3}, {8, 10, 3}, {9, 10, 4}}};
  print_costs("\nThe stagecoach, from each of the towns 0 to 10", *kp::backward_value_iteration(roads, 10));
  for (const auto& route : *kp::all_optimal_routes(roads, 1, 10)) {
    for (const auto town : route.nodes) std::cout << town << ' ';
    std::cout << "costs " << route.cost << '\n';
  }
}

void double_integrator() {
  using State = std::array<double, 2>;
  constexpr double step = 0.1;
  const auto moves = [](const State& state, const auto& visit) {
    const auto [position, speed] = state;
    for (const double push : {-1.0, 0.0, 1.0})
      visit(State{position + step * (speed + step * push / 2), speed + step * push}, step);
  };
  const auto is_at_rest = [](const State& state) { return std::hypot(state[0], state[1]) < 0.008; };
  const auto seconds = *kp::cost_to_go<2>({{{-4, 4, 1601}, {-3, 3, 61}}}, moves, is_at_rest, {.ceiling = 12});
  std::cout << "\nSeconds to stop at 0\nplace\tspeed\tlattice\texact\n";
  for (const auto& [position, speed] : {State{1, 0}, State{-2, 1}, State{1, 1}}) {
    std::cout << position << '\t' << speed << '\t' << seconds.at({position, speed}) << '\t'
              << kp::BangBang({position, speed}, 1).duration() << '\n';
  }
}

}  // namespace

int main() {
  five_node_graph();
  stagecoach();
  double_integrator();
}
