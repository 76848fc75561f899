#pragma once

// Optimal multi-agent path finding by integer programming (Yu and LaValle, 2013). Link `kinopath::milp`.
//
// Each agent is a unit of flow through the time-expanded graph, and no vertex or edge carries two at one step. Ours
// keeps each flow to the agent's MDD, and solves independent groups apart.

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <kinopath/core/detail/integer_program.hpp>
#include <kinopath/multiagent/fleet.hpp>

namespace kinopath {
namespace detail::mapf {

/// A move costs 1, and a flow ends when its agent retires at its goal.
class FlowModel {
 public:
  FlowModel(SolverContext& context, const std::vector<Agent>& group, const std::vector<Time>& deadlines)
      : context_{&context}, end_{*std::max_element(deadlines.begin(), deadlines.end())} {
    for (std::size_t i = 0; i < group.size(); ++i) {
      const Mdd mdd{context, group[i], deadlines[i]};
      if (context.was_cut_short()) return;
      add_agent(group[i], mdd);
    }
    for (const auto& [resource, users] : users_) {
      if (users.size() > 1) program_.add_constraint(-infinity, users, 1);
    }
  }

  /// Nothing if there are no such paths, or if the budget is cut short.
  [[nodiscard]] std::optional<Paths> solve() {
    if (context_->was_cut_short()) return std::nullopt;
    const auto [values, is_proved] = program_.solve(context_->meter);
    if (!is_proved) context_->cut_short();
    if (!is_proved || values.empty()) return std::nullopt;
    Paths paths;
    for (const auto& [variable, to] : arrivals_) {
      if (variable < 0) paths.emplace_back();
      if (variable < 0 || values[static_cast<std::size_t>(variable)] > 0.5) paths.back().push_back(to);
    }
    for (Path& path : paths) trim(path);
    return paths;
  }

 private:
  using Terms = std::vector<IntegerProgram::Term>;

  void add_agent(Agent agent, const Mdd& mdd) {
    arrivals_.emplace_back(-1, context_->fleet.starts[agent]);
    std::map<std::array<Vertex, 2>, Terms> balances;  // By time and vertex: what leaves, less what comes.
    for (Time time = 0; time <= mdd.cost(); ++time) {
      for (const Vertex from : mdd.level(time)) {
        if (!context_->next_work()) return;
        Terms& balance = balances[{time, from}];
        if (from == context_->fleet.goals[agent]) balance.push_back({add_retirement(from, time), 1});
        for (const Vertex to : context_->fleet.network.steps(from)) {
          if (time == mdd.cost() || !mdd.holds(to, time + 1)) continue;
          const int move = add_move(from, to, time + 1);
          balance.push_back({move, 1});
          balances[{time + 1, to}].push_back({move, -1});
        }
        const double supply = time == 0 ? 1 : 0;
        program_.add_constraint(supply, balance, supply);
      }
    }
  }

  int add_move(Vertex from, Vertex to, Time time) {
    const int move = program_.add_variable(1);
    arrivals_.emplace_back(move, to);
    users_[{time, to, to}].push_back({move, 1});
    if (from != to) users_[{time, std::min(from, to), std::max(from, to)}].push_back({move, 1});
    return move;
  }

  int add_retirement(Vertex goal, Time time) {
    const int retirement = program_.add_variable(0);
    while (++time <= end_) users_[{time, goal, goal}].push_back({retirement, 1});
    return retirement;
  }

  SolverContext* context_;
  Time end_;
  IntegerProgram program_;
  std::map<std::array<Vertex, 3>, Terms> users_;  ///< Of each vertex and edge, at each step.
  std::vector<std::pair<int, Vertex>> arrivals_;  ///< Agent by agent, in the order of time. A start has no variable.
};

/// Lets each agent be later and later. A sum of costs is optimal once any less would have fitted.
[[nodiscard]] inline std::optional<Paths> flow_paths(SolverContext& context, const std::vector<Agent>& group) {
  Time least = 0;
  for (const Agent agent : group) least += context.shortest[agent];
  for (Time delay = 0; context.next_iteration(); ++delay) {
    std::vector<Time> deadlines(group.size(), context.lower_bound() + delay);
    for (std::size_t i = 0; i < group.size() && context.is_sum(); ++i)
      deadlines[i] = context.shortest[group[i]] + delay;
    auto paths = FlowModel{context, group, deadlines}.solve();
    if (!paths) continue;
    if (!context.is_sum() || context.total(*paths) <= least + delay + 1) return paths;
    delay = context.total(*paths) - least - 2;  // The next round is the first that could hold every cheaper plan.
  }
  return std::nullopt;
}

}  // namespace detail::mapf

/// An optimal plan through CBC, for each group of agents that interfere. `options.solver` is ignored. An iteration is
/// one programme, and the default is 200. CBC keeps to the time only roughly, and sees a cancellation only between
/// programmes.
/// @throws InputError if a task has stops, or there are priorities.
template <class Node>
[[nodiscard]] Result<FleetPlan<Node>> plan_fleet_milp(const FleetProblem<Node>& problem,
                                                      const FleetOptions& options = {}) {
  namespace mapf = detail::mapf;
  constexpr std::int64_t default_programmes = 200;
  return mapf::solve_fleet(
      problem, options,
      {[](mapf::SolverContext& context) { mapf::solve_in_groups(context, mapf::flow_paths); }, default_programmes});
}

}  // namespace kinopath
