#pragma once

// In a plan that LaCAM makes for a crowd, most of the cost comes late: the last agents to travel push the others off
// their goals again and again. MAPF-LNS2 avoids that, but takes long to plan thousands of agents from their starts. So
// it is first given only the tail of the plan, where few still move, and then longer and longer tails.

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include <kinopath/multiagent/detail/lns/lns2.hpp>

namespace kinopath::detail::mapf {

/// Whether a repair may give up before the budget ends.
enum class Patience : std::uint8_t { limited, endless };

/// MAPF-LNS2 from the starts. False if it gave up, as it does in a dense crowd.
template <class = void>
bool plan_by_repair(SolverContext& context, Patience patience) {
  constexpr std::uint64_t work_per_step = 40;  // Of the agents' shortest paths.
  const std::uint64_t most_work =
      context.work + work_per_step * std::accumulate(context.shortest.begin(), context.shortest.end(), 0ULL);
  Workers workers{context};
  Lns2 repair{context, workers};
  while (patience == Patience::endless || context.work < most_work) {
    if (repair.step()) return true;
  }
  return false;
}

/// The first step of the best plan at which the agents' distances to their goals add up to at most so much.
template <class = void>
[[nodiscard]] Time first_step_within(SolverContext& context, std::uint64_t distance) {
  const auto distance_left = [&](Time time) {
    std::uint64_t sum = 0;
    for (const Path& path : *context.best) sum += context.distances(path.back())[place_at(path, time)];
    return sum;
  };
  Time low = 0;
  Time high = 0;
  for (const Path& path : *context.best) high = std::max(high, cost_of(path));
  while (low < high) {
    const Time middle = (low + high) / 2;
    if (distance_left(middle) <= distance) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

/// Plans all agents again from where the best plan has them at one step. False if it gave up.
template <class = void>
bool repair_tail(SolverContext& context, Time first) {
  Instance tail = context.fleet;
  for (Agent agent = 0; agent < tail.agents(); ++agent) tail.starts[agent] = place_at((*context.best)[agent], first);
  SolverContext part{context, tail, context.meter.rest(context.meter.left())};
  for (Agent agent = 0; agent < tail.agents(); ++agent)
    part.shortest[agent] = context.distances(tail.goals[agent])[tail.starts[agent]];
  plan_by_repair(part, Patience::limited);
  context.work += part.work;
  context.meter.charge(part.meter.statistics(0).iterations);
  if (!part.best) return false;

  Paths paths = *context.best;
  for (Agent agent = 0; agent < tail.agents(); ++agent) {
    Path& path = paths[agent];
    path.resize(first, Vertex{path.back()});
    path.insert(path.end(), (*part.best)[agent].begin(), (*part.best)[agent].end());
    trim(path);
  }
  context.offer(paths);
  return true;
}

/// From short tails to long ones, until a long one fails. The tasks must have no stops on the way.
template <class = void>
void repair_tails(SolverContext& context) {
  constexpr std::uint64_t least_distance = 2000;  // In all. So little is soon repaired.
  constexpr std::uint64_t growth = 3;
  const std::uint64_t whole = std::accumulate(context.shortest.begin(), context.shortest.end(), 0ULL);
  std::uint64_t parts = 1;
  while (whole / (parts * growth) >= least_distance) parts *= growth;
  for (; parts > 1 && !context.is_spent(); parts /= growth) {
    const bool is_long = parts <= growth * growth;
    if (!repair_tail(context, first_step_within(context, whole / parts)) && is_long) return;
  }
}

}  // namespace kinopath::detail::mapf
