#pragma once

// Multi-agent path finding (MAPF). Each solver has its folder in `detail`.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/anytime.hpp>
#include <kinopath/multiagent/detail/cbs/ecbs.hpp>
#include <kinopath/multiagent/detail/infeasibility.hpp>
#include <kinopath/multiagent/detail/joint/icts.hpp>
#include <kinopath/multiagent/detail/joint/xstar.hpp>
#include <kinopath/multiagent/detail/prioritized_planning.hpp>
#include <kinopath/multiagent/validate.hpp>

namespace kinopath {
namespace detail::mapf {

/// Whether a solver takes stops on the way, and priorities.
enum class Extras : std::uint8_t { refused, taken };

struct FleetMethod {
  void (*solve)(SolverContext&);
  std::int64_t default_iterations;
  Extras extras = Extras::refused;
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
      return {solve_anytime, repairs, Extras::taken};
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
      return {solve_by_priorities, orders, Extras::taken};
    case FleetSolver::lns:
      return {solve_by_lns, repairs, Extras::taken};
    case FleetSolver::xstar:
      return {[](SolverContext& context) { Xstar{context}.solve(); }, joint_states};
  }
  throw InputError{"solver is not one of FleetSolver"};
}

template <class = void>
void require_supported(const SolverContext& context, const FleetMethod& method) {
  if (method.extras == Extras::refused && context.fleet.has_vias())
    throw InputError{"stops on the way need the solver anytime, prioritized or lns"};
  if (method.extras == Extras::refused && context.has_priorities())
    throw InputError{"priorities need the solver anytime, prioritized or lns"};
  if (!context.is_sum() && context.has_priorities())
    throw InputError{"priorities need the sum of costs as the objective"};
}

/// Says which agents are stuck, and where.
template <class Node>
[[nodiscard]] Reason reason_for_failure(const SolverContext& context, const std::vector<Node>& nodes) {
  constexpr std::size_t most_named = 6;
  const auto& members = context.deadlock.members;
  const auto& cells = context.fleet.cells;
  const auto name = [&](Vertex vertex) {
    return name_of(nodes[vertex], cells.empty() ? std::nullopt : std::optional{cells[vertex]});
  };
  const std::string agents = listed(members.size(), most_named, [&](std::size_t i) {
    std::string text = "agent " + std::to_string(members[i].agent);
    if (members[i].stop == no_id) return text + " at " + name(members[i].place);
    return text + " from " + name(members[i].place) + " to " + name(members[i].stop);
  });
  Reason reason{context.has_no_plan() ? "there is no plan" : "the search ended before it found a plan"};
  if (members.empty()) return reason;
  switch (context.deadlock.cause) {
    case Deadlock::Cause::no_way:
      reason.text = "there is no way for " + agents;
      break;
    case Deadlock::Cause::corridor:
      reason.text = agents + " must pass each other in a corridor that has no side way";
      break;
    case Deadlock::Cause::jam:
      reason.text += ": " + agents + (members.size() == 1 ? " is stuck" : " are stuck");
      break;
  }
  if (const Vertex place = members[0].place; !cells.empty())
    reason.place = {static_cast<double>(cells[place][0]), static_cast<double>(cells[place][1])};
  return reason;
}

template <class Node>
[[nodiscard]] Result<FleetPlan<Node>> solve_fleet(const FleetProblem<Node>& problem, const FleetOptions& options,
                                                  const FleetMethod& method) {
  require_threads(options.threads);
  SolverContext context{ProblemAccess::flat(problem), options, method.default_iterations};
  require_supported(context, method);
  const auto may_have_plan = [&] { return !context.has_no_plan() && !context.was_cut_short(); };
  context.find_shortest_costs();
  if (may_have_plan()) test_feasibility(context);
  if (may_have_plan()) method.solve(context);
  if (context.has_no_plan() || !context.best) {
    return {.status = context.has_no_plan() ? Status::no_path : context.meter.reason(),
            .statistics = context.meter.statistics(context.work),
            .reason = reason_for_failure(context, ProblemAccess::nodes(problem))};
  }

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
/// of reach, for agents that must pass in a corridor, and when a search has tried everything. With no plan, the
/// `reason` says which agents are stuck, and where.
/// @throws InputError if an option is out of range, there are stops or priorities and the solver takes none, or an
/// agent is over 65,533 steps from its goal.
template <class Node>
[[nodiscard]] Result<FleetPlan<Node>> plan_fleet(const FleetProblem<Node>& problem, const FleetOptions& options = {}) {
  return detail::mapf::solve_fleet(problem, options, detail::mapf::method_of(options));
}

}  // namespace kinopath
