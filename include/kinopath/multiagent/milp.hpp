#pragma once

// Optimal fleet plans by integer programming. Link `kinopath::milp`.

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <vector>

#include <kinopath/core/detail/integer_program.hpp>
#include <kinopath/multiagent/fleet.hpp>

namespace kinopath {
namespace detail::mapf {

/// A unit of flow for each agent through the time-expanded graph (Yu and LaValle, 2013), kept to its diagram. A move
/// costs 1, and the flow ends when the agent retires at its goal.
class FlowModel {
 public:
  FlowModel(Job& job, const std::vector<Agent>& group, const std::vector<Time>& deadlines)
      : job_{&job}, end_{std::ranges::max(deadlines)} {
    for (std::size_t i = 0; i < group.size(); ++i) add_agent(group[i], Diagram{job, group[i], deadlines[i]});
    for (const auto& [resource, users] : users_) {
      if (users.size() > 1) program_.add_constraint(-infinity, users, 1);
    }
  }

  [[nodiscard]] std::optional<Walks> solve() {
    const auto [values, is_proved] = program_.solve(job_->meter);
    if (!is_proved) throw BudgetSpent{};
    if (values.empty()) return std::nullopt;
    Walks walks;
    for (const auto& [variable, to] : arrivals_) {
      if (variable < 0) walks.emplace_back();
      if (variable < 0 || values[static_cast<std::size_t>(variable)] > 0.5) walks.back().push_back(to);
    }
    for (Walk& walk : walks) trim(walk);
    return walks;
  }

 private:
  using Terms = std::vector<IntegerProgram::Term>;

  void add_agent(Agent agent, const Diagram& diagram) {
    arrivals_.emplace_back(-1, job_->fleet.starts[agent]);
    std::map<std::array<Vertex, 2>, Terms> balances;  // By time and vertex: what leaves, less what comes.
    for (Time time = 0; time <= diagram.cost(); ++time) {
      for (const Vertex from : diagram.level(time)) {
        job_->tick();
        Terms& balance = balances[{time, from}];
        if (from == job_->fleet.goals[agent]) balance.push_back({add_retirement(from, time), 1});
        for (const Vertex to : job_->fleet.network.steps(from)) {
          if (time == diagram.cost() || !diagram.holds(to, time + 1)) continue;
          const int move = add_move(from, to, time + 1);
          balance.push_back({move, 1});
          balances[{time + 1, to}].push_back({move, -1});
        }
        program_.add_constraint(time == 0 ? 1 : 0, balance, time == 0 ? 1 : 0);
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

  Job* job_;
  Time end_;
  IntegerProgram program_;
  std::map<std::array<Vertex, 3>, Terms> users_;  ///< Of each vertex and edge, at each step.
  std::vector<std::pair<int, Vertex>> arrivals_;  ///< Agent by agent, in the order of time. A start has no variable.
};

/// Lets each agent be later and later. A sum of costs is optimal once any less would have fitted.
[[nodiscard]] inline std::optional<Walks> flow_walks(Job& job, const std::vector<Agent>& group) {
  Time least = 0;
  for (const Agent agent : group) least += job.shortest[agent];
  for (Time delay = 0;; ++delay) {
    job.iterate();
    std::vector<Time> deadlines(group.size(), job.lower_bound + delay);
    for (std::size_t i = 0; i < group.size() && job.is_sum(); ++i) deadlines[i] = job.shortest[group[i]] + delay;
    auto walks = FlowModel{job, group, deadlines}.solve();
    if (!walks) continue;
    if (!job.is_sum() || job.total(*walks) <= least + delay + 1) return walks;
    delay = job.total(*walks) - least - 2;
  }
}

}  // namespace detail::mapf

/// An optimal plan through CBC, for each group of agents that interfere. `options.solver` is ignored. An iteration is
/// one programme, and the default is 200. CBC keeps to the time only roughly, and sees a cancellation only between
/// programmes.
/// @throws InputError if a task has stops.
template <class Node>
[[nodiscard]] Result<FleetPlan<Node>> plan_fleet_milp(const FleetProblem<Node>& problem,
                                                      const FleetOptions& options = {}) {
  namespace mapf = detail::mapf;
  return mapf::solve_fleet(problem, options,
                           {[](mapf::Job& job) { mapf::solve_in_groups(job, mapf::flow_walks); }, 200});
}

}  // namespace kinopath
