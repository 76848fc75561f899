#pragma once

#include <cstdint>
#include <optional>

#include <kinopath/multiagent/detail/cbs.hpp>
#include <kinopath/multiagent/detail/lacam.hpp>
#include <kinopath/multiagent/detail/lns.hpp>

namespace kinopath::detail::mapf {

/// LaCAM finds a plan in any crowd, but a dear one. Where there is room, repairing conflicts finds a much cheaper one.
inline void find_first_plans(Job& job, IntervalSearch& search) {
  const bool has_vias = job.fleet.has_vias();
  if (!has_vias) {
    Lacam lacam{job};
    while (!lacam.step()) job.iterate();
    if (!job.has_no_plan) job.offer(lacam.walks());
  }
  if (job.is_settled()) return;
  Repair repair{job, search};
  for (std::uint32_t left = 2 * job.fleet.agents(); !repair.step() && (has_vias || left > 0);) --left;
}

/// Improves the first plan. Once that is near the lower bound, a fifth of the work goes to a proof.
inline void solve_anytime(Job& job) {
  constexpr double provable_gap = 100;
  IntervalSearch search{job};
  find_first_plans(job, search);
  if (job.is_settled()) return;
  std::optional<Improver> improver{std::in_place, job, search};
  std::optional<Cbs> prover;
  const bool may_prove = !job.fleet.has_vias();
  for (std::uint64_t proving = 0; !job.is_settled(); ++job.work) {
    if (!may_prove || job.best_cost > job.lower_bound + provable_gap || 5 * proving > job.work) {
      improver->step();
      continue;
    }
    const std::uint64_t work = job.work;
    const double cost = job.best_cost;
    prover ? prover->step() : void(prover.emplace(job, search));
    if (job.best_cost < cost) improver.emplace(job, search);
    proving += job.work - work + job.fleet.agents();
  }
}

}  // namespace kinopath::detail::mapf
