#pragma once

// The default solver, which joins the others. LaCAM finds a plan in any crowd, but a dear one. Where there is room, the
// repair of MAPF-LNS2 finds a much cheaper one, first for its tail and then for all of it, and where there is not,
// one-way lanes help. MAPF-LNS then improves the best plan, and near the lower bound CBS joins in to prove it optimal.
//
// Invariant: the context holds the best plan so far, so the search can end at any time.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/cbs/cbs.hpp>
#include <kinopath/multiagent/detail/joint/independence_detection.hpp>
#include <kinopath/multiagent/detail/joint/joint_astar.hpp>
#include <kinopath/multiagent/detail/lacam/lacam.hpp>
#include <kinopath/multiagent/detail/lacam/traffic_guidance.hpp>
#include <kinopath/multiagent/detail/lns/lns.hpp>
#include <kinopath/multiagent/detail/lns/tail_repair.hpp>

namespace kinopath::detail::mapf {

template <class = void>
void plan_by_lacam(SolverContext& context) {
  Lacam lacam{context};
  while (!lacam.step()) {
    if (!context.next_iteration()) return;
  }
  if (!context.has_no_plan()) context.offer(lacam.paths());
}

/// One run of LaCAM in lanes. Once the rush is over, agents go straight to their goals.
template <class = void>
void plan_with_guides(SolverContext& context, const std::vector<Distances>& guides) {
  constexpr Time steps_per_makespan = 4;  // A run that takes more is stuck, and is given up.
  Time makespan = 0;
  for (const Path& path : *context.best) makespan = std::max(makespan, cost_of(path));
  const Time rush = *std::max_element(context.shortest.begin(), context.shortest.end());

  Lacam lacam{context};
  lacam.follow(guides);
  for (Time steps = 1; steps <= steps_per_makespan * makespan; ++steps) {
    if (lacam.step()) {
      context.offer(lacam.paths());
      return;
    }
    if (!context.next_iteration()) return;
    if (steps == rush) lacam.follow({});
  }
}

template <class = void>
void plan_in_lanes(SolverContext& context) {
  constexpr double stall_ratio = 0.98;  // A round that leaves more of the cost is the last.
  TrafficGuidance traffic{context};
  for (double before = infinity; context.best_cost < stall_ratio * before;) {
    before = context.best_cost;
    const std::vector<Distances>& guides = traffic.settle();
    if (context.was_cut_short()) return;
    plan_with_guides(context, guides);
  }
}

template <class = void>
void find_first_plans(SolverContext& context) {
  if (context.fleet.has_vias()) {
    plan_by_repair(context, Patience::endless);
    return;
  }
  plan_by_lacam(context);
  if (context.is_over()) return;
  repair_tails(context);
  if (context.is_over()) return;
  if (!plan_by_repair(context, Patience::limited) && context.fleet.is_two_way) plan_in_lanes(context);
}

/// A joint search in which a step of one priority weighs as much as many of the next. It takes at most half the budget.
template <class = void>
void plan_jointly_by_priority(SolverContext& context) {
  constexpr std::uint32_t bits_per_rank = 6;
  constexpr std::uint32_t last_rank = 3;  // Those below it weigh the same, so that the costs fit in a word.
  std::vector<Passage> passages;
  for (const Agent agent : context.all_agents()) {
    const Time weight = 1U << (bits_per_rank * (last_rank - std::min(context.ranks[agent], last_rank)));
    passages.push_back({.from = context.fleet.starts[agent], .to = context.fleet.goals[agent], .weight = weight});
  }
  if (const auto paths = JointGraph{context, passages, {.most_expansions = context.meter.left() / 2}}.solve())
    context.offer(*paths);
}

/// A small, tight puzzle defeats both LNS and CBS, and is searched whole.
template <class = void>
void search_puzzle(SolverContext& context) {
  if (context.has_priorities()) {
    plan_jointly_by_priority(context);
  } else {
    solve_in_groups(context, joint_astar_paths);
  }
}

template <class = void>
void solve_anytime(SolverContext& context) {
  constexpr double proof_share = 0.2;  // Of the work, once the plan is near the lower bound.
  Sipp sipp{context};
  Workers workers{context};
  find_first_plans(context);
  const bool may_prove = !context.fleet.has_vias() && !context.has_priorities();
  if (!context.fleet.has_vias() && context.fleet.has_few_states() && !context.is_over()) search_puzzle(context);
  if (context.is_over()) return;

  std::optional<Lns<>> lns{std::in_place, context, workers};
  BackgroundCbs cbs{context, sipp, proof_share};
  while (!context.is_over()) {
    const double cost = context.best_cost;
    if (!may_prove || !cbs.takes_turn(cost - context.lower_bound())) {
      lns->step();
    } else if (context.best_cost < cost) {
      lns.emplace(context, workers);  // CBS has replaced the plan that it was improving.
    }
  }
}

}  // namespace kinopath::detail::mapf
