#pragma once

#include <cstdint>
#include <numeric>
#include <optional>

#include <kinopath/multiagent/detail/cbs.hpp>
#include <kinopath/multiagent/detail/independence.hpp>
#include <kinopath/multiagent/detail/joint_astar.hpp>
#include <kinopath/multiagent/detail/lacam.hpp>
#include <kinopath/multiagent/detail/lns.hpp>
#include <kinopath/multiagent/detail/traffic.hpp>

namespace kinopath::detail::mapf {

/// Runs LaCAM in lanes, for as long as that gains much. Once the rush is over, agents go straight to their goals.
inline void plan_in_lanes(Job& job) {
  Traffic traffic{job};
  for (double before = infinity; job.best_cost < 0.98 * before;) {
    before = job.best_cost;
    Lacam lacam{job};
    lacam.follow(traffic.settle());
    Time left = 4 * cost_of(std::ranges::max(*job.best, {}, cost_of));
    for (Time rush = std::ranges::max(job.shortest); left > 0 && !lacam.step(); --left) {
      job.iterate();
      if (--rush == 0) lacam.follow({});
    }
    if (left > 0) job.offer(lacam.walks());
  }
}

/// LaCAM finds a plan in any crowd, but a dear one. Where there is room, repairing conflicts soon finds a much cheaper
/// one. Where there is not, lanes help.
inline void find_first_plans(Job& job, IntervalSearch& search) {
  const bool has_vias = job.fleet.has_vias();
  if (!has_vias) {
    Lacam lacam{job};
    while (!lacam.step()) job.iterate();
    if (!job.has_no_plan) job.offer(lacam.walks());
  }
  if (job.is_settled()) return;
  const std::uint64_t patience = job.work + 40 * std::accumulate(job.shortest.begin(), job.shortest.end(), 0ULL);
  for (Repair repair{job, search}; has_vias || job.work < patience;) {
    if (repair.step()) return;
  }
  if (job.fleet.is_two_way) plan_in_lanes(job);
}

/// Improves the first plan. Once that is near the lower bound, a fifth of the work goes to a proof. A small, tight
/// puzzle defeats both, and is searched whole.
inline void solve_anytime(Job& job) {
  IntervalSearch search{job};
  find_first_plans(job, search);
  const bool may_prove = !job.fleet.has_vias();
  if (may_prove && job.fleet.has_few_states() && !job.is_settled()) solve_in_groups(job, joint_walks);
  if (job.is_settled()) return;
  std::optional<Improver> improver{std::in_place, job, search};
  for (Prover prover{job, search, 0.2}; !job.is_settled();) {
    const double cost = job.best_cost;
    if (!may_prove || !prover.takes_turn(cost - job.lower_bound)) {
      improver->step();
    } else if (job.best_cost < cost) {
      improver.emplace(job, search);
    }
  }
}

}  // namespace kinopath::detail::mapf
