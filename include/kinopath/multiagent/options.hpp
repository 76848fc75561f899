#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>

namespace kinopath {

/// With each solver: what one iteration of its budget is, and how many it has by default.
enum class FleetSolver : std::uint8_t {
  anytime,      ///< A quick plan, then better ones until one is proved optimal. A step or a repair; 20,000.
  cbs,          ///< Optimal: conflict-based search. A node of its tree; 50,000.
  eecbs,        ///< Within `suboptimality` of the optimum, by explicit estimation search. As `cbs`.
  ecbs,         ///< The same by focal search.
  icts,         ///< Optimal: the increasing cost tree search. A joint state; 2,000,000.
  joint_astar,  ///< Optimal: A* over the places of all agents that interfere. As `icts`.
  prioritized,  ///< One agent after another, in new orders until all fit. An order; 100.
  lns,          ///< Large neighbourhood search, first for fewer conflicts and then for less cost. A repair; 20,000.
  xstar,        ///< Repairs conflicts in windows of space, which grow until the plan is optimal. As `icts`.
};

/// An agent's cost is the step at which it reaches its goal for the last time.
enum class Objective : std::uint8_t { sum_of_costs, makespan };

/// What `plan_fleet` takes.
struct FleetOptions {
  Budget budget{};  ///< It includes the tables of distances, which take two bytes for each agent and node.
  FleetSolver solver = FleetSolver::anytime;
  Objective objective = Objective::sum_of_costs;
  double suboptimality = 1.2;  ///< For `ecbs` and `eecbs`: the plan costs at most this many times its lower bound.
  std::uint64_t seed = default_seed;
  std::function<void(const Progress&)> on_improvement{};  ///< Called for the first plan, and for each better one.

  /// Empty, or one for each agent. The sum of costs of the agents with the largest is minimised first, then that of the
  /// next, and so on. For `anytime`, `prioritized` and `lns`.
  std::vector<int> priorities{};

  int threads = 1;  ///< For the tables of distances, and for `anytime` and `lns`. The answer does not depend on it.
};

}  // namespace kinopath
