#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <utility>

#include <kinopath/multiagent/detail/anytime.hpp>
#include <kinopath/multiagent/detail/bounded_cbs.hpp>
#include <kinopath/multiagent/detail/dead_ends.hpp>
#include <kinopath/multiagent/detail/icts.hpp>
#include <kinopath/multiagent/detail/priorities.hpp>
#include <kinopath/multiagent/detail/xstar.hpp>
#include <kinopath/multiagent/validate.hpp>

namespace kinopath {
namespace detail::mapf {

struct FleetMethod {
  void (*solve)(Job&);
  std::int64_t default_iterations;
  bool takes_vias = false;
};

[[nodiscard]] inline FleetMethod method_of(const FleetOptions& options) {
  require_factor(options.suboptimality, "suboptimality");
  const bool is_exact = options.suboptimality == 1;
  switch (options.solver) {
    case FleetSolver::anytime:
      return {solve_anytime, 20'000, true};
    case FleetSolver::cbs:
      return {solve_by_cbs, 50'000};
    case FleetSolver::eecbs:
      return {is_exact ? solve_by_cbs : +[](Job& job) { solve_by_bounded_cbs(job, true); }, 50'000};
    case FleetSolver::ecbs:
      return {is_exact ? solve_by_cbs : +[](Job& job) { solve_by_bounded_cbs(job, false); }, 50'000};
    case FleetSolver::icts:
      return {[](Job& job) { solve_in_groups(job, cost_tree_walks); }, 2'000'000};
    case FleetSolver::joint_astar:
      return {[](Job& job) { solve_in_groups(job, joint_walks); }, 2'000'000};
    case FleetSolver::prioritized:
      return {solve_by_priorities, 100, true};
    case FleetSolver::lns:
      return {solve_by_lns, 20'000, true};
    case FleetSolver::xstar:
      return {[](Job& job) { Xstar{job}.solve(); }, 2'000'000};
  }
  throw InputError{"solver is not one of FleetSolver"};
}

template <class Node>
[[nodiscard]] Result<FleetPlan<Node>> solve_fleet(const FleetProblem<Node>& problem, const FleetOptions& options,
                                                  const FleetMethod& method) {
  if (!method.takes_vias && Inside::flat(problem).has_vias())
    throw InputError{"stops on the way need the solver anytime, prioritized or lns"};
  Job job{Inside::flat(problem), options, method.default_iterations};
  Status failure = Status::no_path;
  try {
    if (job.prepare() && !is_hopeless(job)) method.solve(job);
  } catch (const BudgetSpent&) {
    failure = job.meter.reason();
  }
  if (!job.best) return {.status = failure, .statistics = job.meter.statistics(job.work)};

  FleetPlan<Node> plan{.paths = {}, .lower_bound = job.lower_bound, .is_optimal = job.is_settled()};
  for (const Walk& walk : *job.best) {
    auto& path = plan.paths.emplace_back();
    for (const Vertex vertex : walk) path.push_back(Inside::nodes(problem)[vertex]);
    plan.sum_of_costs += cost_of(walk);
    plan.makespan = std::max<std::int64_t>(plan.makespan, cost_of(walk));
  }
  if (find_fault(problem, plan.paths)) throw std::logic_error{"a fleet solver made a plan that breaks the rules"};
  return {Status::solved, std::move(plan), true, job.meter.statistics(job.work)};
}

}  // namespace detail::mapf

/// Paths with no conflicts, which have passed `find_fault`. It says `no_path` only where that is proved: for a goal out
/// of reach, for agents that must pass in a corridor, and when a search has tried everything.
/// @throws InputError if an option is out of range, a task has stops and the solver takes none, or an agent is
/// over 65,533 steps from its goal.
template <class Node>
[[nodiscard]] Result<FleetPlan<Node>> plan_fleet(const FleetProblem<Node>& problem, const FleetOptions& options = {}) {
  return detail::mapf::solve_fleet(problem, options, detail::mapf::method_of(options));
}

}  // namespace kinopath
