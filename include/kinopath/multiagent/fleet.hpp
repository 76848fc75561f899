#pragma once

// Multi-agent path finding (MAPF). Each solver has its folder in `detail`.

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <utility>

#include <kinopath/multiagent/detail/anytime.hpp>
#include <kinopath/multiagent/detail/cbs/ecbs.hpp>
#include <kinopath/multiagent/detail/infeasibility.hpp>
#include <kinopath/multiagent/detail/joint/icts.hpp>
#include <kinopath/multiagent/detail/joint/xstar.hpp>
#include <kinopath/multiagent/detail/prioritized_planning.hpp>
#include <kinopath/multiagent/validate.hpp>

namespace kinopath {
namespace detail::mapf {

/// Whether a solver takes stops on the way.
enum class Vias : std::uint8_t { refused, taken };

struct FleetMethod {
  void (*solve)(SolverContext&);
  std::int64_t default_iterations;
  Vias vias = Vias::refused;
};

template <class = void>
[[nodiscard]] FleetMethod method_of(const FleetOptions& options) {
  // The default budgets that `FleetSolver` states, each in its solver's unit.
  constexpr std::int64_t repairs = 20'000;
  constexpr std::int64_t tree_nodes = 50'000;
  constexpr std::int64_t joint_states = 2'000'000;
  constexpr std::int64_t orders = 100;
  require_factor(options.suboptimality, "suboptimality");
  switch (options.solver) {
    case FleetSolver::anytime:
      return {solve_anytime, repairs, Vias::taken};
    case FleetSolver::cbs:
      return {solve_by_cbs, tree_nodes};
    case FleetSolver::eecbs:
      return {[](SolverContext& context) { solve_by_bounded_cbs(context, BoundedOrder::explicit_estimation); },
              tree_nodes};
    case FleetSolver::ecbs:
      return {[](SolverContext& context) { solve_by_bounded_cbs(context, BoundedOrder::focal); }, tree_nodes};
    case FleetSolver::icts:
      return {[](SolverContext& context) { solve_in_groups(context, icts_paths); }, joint_states};
    case FleetSolver::joint_astar:
      return {[](SolverContext& context) { solve_in_groups(context, joint_astar_paths); }, joint_states};
    case FleetSolver::prioritized:
      return {solve_by_priorities, orders, Vias::taken};
    case FleetSolver::lns:
      return {solve_by_lns, repairs, Vias::taken};
    case FleetSolver::xstar:
      return {[](SolverContext& context) { Xstar{context}.solve(); }, joint_states};
  }
  throw InputError{"solver is not one of FleetSolver"};
}

template <class Node>
[[nodiscard]] Result<FleetPlan<Node>> solve_fleet(const FleetProblem<Node>& problem, const FleetOptions& options,
                                                  const FleetMethod& method) {
  if (method.vias == Vias::refused && ProblemAccess::flat(problem).has_vias())
    throw InputError{"stops on the way need the solver anytime, prioritized or lns"};
  SolverContext context{ProblemAccess::flat(problem), options, method.default_iterations};
  const auto may_have_plan = [&] { return !context.has_no_plan() && !context.was_cut_short(); };
  context.find_shortest_costs();
  if (may_have_plan()) test_feasibility(context);
  if (may_have_plan()) method.solve(context);
  if (context.has_no_plan()) return {.status = Status::no_path, .statistics = context.meter.statistics(context.work)};
  if (!context.best) return {.status = context.meter.reason(), .statistics = context.meter.statistics(context.work)};

  FleetPlan<Node> plan{.paths = {}, .lower_bound = context.lower_bound(), .is_optimal = context.is_optimal()};
  for (const Path& path : *context.best) {
    auto& nodes = plan.paths.emplace_back();
    for (const Vertex vertex : path) nodes.push_back(ProblemAccess::nodes(problem)[vertex]);
    plan.sum_of_costs += cost_of(path);
    plan.makespan = std::max<std::int64_t>(plan.makespan, cost_of(path));
  }
  if (find_fault(problem, plan.paths)) throw std::logic_error{"a fleet solver made a plan that breaks the rules"};
  return {Status::solved, std::move(plan), true, context.meter.statistics(context.work)};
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
