#pragma once

// The order in which robots pass the places that they share: the edges between agents of a temporal plan graph (Hönig
// and others, 2016), also called an action dependency graph.

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <kinopath/core/error.hpp>

namespace kinopath {

/// One robot must be through a place before another takes it. A robot's progress is the time, in its own plan, of the
/// point that it has come to: steps for a plan on a graph, and seconds for a trajectory. It lags when the robot is
/// late.
///
/// The rule: the progress of `second` may reach `second_enters` only once that of `first` has reached `first_leaves`.
struct Precedence {
  std::size_t first = 0;
  double first_leaves = 0;
  std::size_t second = 0;
  double second_enters = 0;  ///< At least `first_leaves`. Where they are equal, the two may move at the same time.

  friend bool operator==(const Precedence&, const Precedence&) = default;
};

/// Robots that keep to their paths and to all of these rules never collide, however late any of them is, and those that
/// are furthest behind can always go on. Sorted by `second`, and then by `second_enters`.
using PassingOrder = std::vector<Precedence>;

/// For paths on a graph, with a node for each step: a rule for each time that an agent comes to a node where another
/// was last. An agent has left a node when it has come to its next. Those that go round a cycle in one step must do so
/// together.
/// @throws InputError if a path is empty, or the paths have a conflict.
template <class Node, class Hash = std::hash<Node>>
[[nodiscard]] PassingOrder passing_order(const std::vector<std::vector<Node>>& paths, const Hash& hash = {}) {
  constexpr std::size_t never = ~std::size_t{0};
  struct Visit {
    std::size_t agent;
    std::size_t leaves;
  };
  std::size_t steps = 0;
  for (const auto& path : paths) {
    if (path.empty()) throw InputError{"every path must have a node"};
    steps = std::max(steps, path.size());
  }

  std::unordered_map<Node, Visit, Hash> last_visits{0, hash};
  std::vector<PassingOrder> rules_of(paths.size());
  const auto enter = [&](std::size_t agent, std::size_t step) {
    const std::vector<Node>& path = paths[agent];
    const auto [last, is_first] = last_visits.try_emplace(path[step], Visit{agent, never});
    const auto [other, leaves] = std::exchange(last->second, {agent, never});
    if (is_first || other == agent) return;
    if (leaves > step || (leaves == step && paths[other][step] == path[step - 1])) {
      throw InputError{"agents " + std::to_string(other) + " and " + std::to_string(agent) +
                       " are in conflict at step " + std::to_string(step)};
    }
    rules_of[agent].push_back({other, static_cast<double>(leaves), agent, static_cast<double>(step)});
  };
  for (std::size_t agent = 0; agent < paths.size(); ++agent) enter(agent, 0);
  for (std::size_t step = 1; step < steps; ++step) {
    std::vector<std::size_t> movers;
    for (std::size_t agent = 0; agent < paths.size(); ++agent) {
      if (step >= paths[agent].size() || paths[agent][step] == paths[agent][step - 1]) continue;
      last_visits.at(paths[agent][step - 1]).leaves = step;
      movers.push_back(agent);
    }
    for (const std::size_t agent : movers) enter(agent, step);
  }

  PassingOrder order;
  for (const PassingOrder& rules : rules_of) order.insert(order.end(), rules.begin(), rules.end());
  return order;
}

}  // namespace kinopath
