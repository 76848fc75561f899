#pragma once

// Symmetry reasoning (Li, Harabor, Stuckey, Ma, Gange and Koenig, 2021): splits that settle a whole family of target,
// corridor or rectangle conflicts at once, where the plain split would meet them one by one.
//
// Invariant: every plan with no conflicts keeps the constraints of one branch, and the present plan breaks both.
// Where none of theirs is cardinal, mutex propagation is tried too.

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <kinopath/multiagent/detail/cbs/mutex_propagation.hpp>
#include <kinopath/multiagent/detail/cbs/rectangle_reasoning.hpp>
#include <kinopath/multiagent/detail/low_level/sipp.hpp>

namespace kinopath::detail::mapf {

template <class = void>
[[nodiscard]] Split plain_split(const Conflict& conflict) {
  const auto [first, second, time, vertex, from] = conflict;
  Split split{Split::Kind::plain, {first, second}, {}};
  if (conflict.is_on_edge()) {
    split.constraints[0] = {{vertex, time, time, Constraint::Kind::edge, from}};
    split.constraints[1] = {{from, time, time, Constraint::Kind::edge, vertex}};
  } else {
    split.constraints[0] = {{vertex, time, time}};
    split.constraints[1] = {{vertex, time, time}};
  }
  return split;
}

/// One agent rests at its goal. Either it finishes later, or nobody else comes there from now on.
template <class = void>
[[nodiscard]] std::optional<Split> target_split(const Conflict& conflict, const ConflictingAgents& agents) {
  if (conflict.is_on_edge()) return std::nullopt;
  for (std::size_t side = 0; side < 2; ++side) {
    if (conflict.time < cost_of(*agents[side].path)) continue;
    return Split{Split::Kind::target,
                 {agents[side].agent, agents[1 - side].agent},
                 {{{Constraint::on_length(0, conflict.time)}, {{conflict.vertex, conflict.time, forever}}}}};
  }
  return std::nullopt;
}

/// The nearest other vertex on a path, before or after a vertex conflict. The conflict's own if there is none.
[[nodiscard]] inline Vertex vertex_beside(const Conflict& conflict, const Path& path, Towards end) {
  for (Time time = std::min(conflict.time, cost_of(path)); time < path.size(); time = one_step(time, end)) {
    if (path[time] != conflict.vertex) return path[time];
  }
  return conflict.vertex;
}

/// An edge near the conflict that the first agent takes one way, and the second the other.
[[nodiscard]] inline std::optional<std::array<Vertex, 2>> contested_edge(const Conflict& conflict,
                                                                         const ConflictingAgents& agents) {
  if (conflict.is_on_edge()) return {{conflict.from, conflict.vertex}};
  const Path& first = *agents[0].path;
  const Path& second = *agents[1].path;
  const Vertex next = vertex_beside(conflict, first, Towards::goal);
  if (next != conflict.vertex && next == vertex_beside(conflict, second, Towards::start))
    return {{conflict.vertex, next}};
  const Vertex last = vertex_beside(conflict, first, Towards::start);
  if (last != conflict.vertex && last == vertex_beside(conflict, second, Towards::goal))
    return {{last, conflict.vertex}};
  return std::nullopt;
}

/// A chain of vertices of degree 2, which holds no start or goal of the two agents.
struct Corridor {
  std::array<Vertex, 2> exits;   ///< The far end, for each agent.
  std::array<Vertex, 2> before;  ///< The vertex from which it comes there.
  Time length = 1;
};

template <class = void>
[[nodiscard]] Corridor corridor_around(const std::array<Vertex, 2>& edge, const Network& network,
                                       const ConflictingAgents& agents) {
  const auto is_inside = [&](Vertex vertex) {
    const auto ends_here = [&](const ConflictingAgent& member) {
      return vertex == member.path->front() || vertex == member.path->back();
    };
    return network.neighbours(vertex).size() == 2 && !ends_here(agents[0]) && !ends_here(agents[1]);
  };
  Corridor corridor{.exits = {edge[1], edge[0]}, .before = edge};
  for (std::size_t side = 0; side < 2; ++side) {
    while (is_inside(corridor.exits[side])) {  // A ring would hold a start, so this ends.
      const Vertex next = network.onward(corridor.before[side], corridor.exits[side]);
      corridor.before[side] = std::exchange(corridor.exits[side], next);
      ++corridor.length;
    }
  }
  return corridor;
}

/// They meet head on in a corridor. One of them reaches its far end only after the other is through, or by a way round.
template <class = void>
[[nodiscard]] std::optional<Split> corridor_split(const Instance& fleet, Sipp& sipp, const Conflict& conflict,
                                                  const ConflictingAgents& agents) {
  if (!fleet.is_two_way) return std::nullopt;
  const auto edge = contested_edge(conflict, agents);
  if (!edge) return std::nullopt;
  const Corridor corridor = corridor_around(*edge, fleet.network, agents);
  if (corridor.exits[0] == corridor.exits[1]) return std::nullopt;

  const auto earliest_exit = [&](std::size_t side, const Constraints& constraints, Time latest) {
    const Path path = sipp.find({.agent = agents[side].agent,
                                 .aim = Aim::shortest,
                                 .constraints = constraints,
                                 .latest = latest,
                                 .passing = corridor.exits[side]});
    if (path.empty()) return latest + 1;
    return cost_of(path);
  };
  Split split{Split::Kind::corridor, {agents[0].agent, agents[1].agent}, {}};
  for (std::size_t side = 0; side < 2; ++side) {
    const ConflictingAgent& other = agents[1 - side];
    const Time after_other = earliest_exit(1 - side, *other.constraints, cost_of(*other.path)) + corridor.length;
    const Constraint closed{corridor.exits[side], 0, forever, Constraint::Kind::edge, corridor.before[side]};
    const Time by_detour = earliest_exit(side, joined(*agents[side].constraints, {closed}), after_other);
    if (by_detour == 0) return std::nullopt;
    split.constraints[side] = {{corridor.exits[side], 0, by_detour - 1}};
    if (!breaks(*agents[side].path, split.constraints[side])) return std::nullopt;
  }
  return split;
}

/// The strongest split. Without MDDs it knows no rectangles, no mutexes and no cardinality.
template <class = void>
[[nodiscard]] Split best_split(SolverContext& context, Sipp& sipp, const Conflict& conflict,
                               const ConflictingAgents& agents) {
  if (context.was_cut_short()) return plain_split(conflict);  // The MDDs may be unfinished.
  const Network& network = context.fleet.network;
  if (auto target = target_split(conflict, agents)) return classified(std::move(*target), network, agents);

  Split best = classified(plain_split(conflict), network, agents);
  const auto consider = [&](Split split) {
    if (std::pair{split.cardinality, split.kind} > std::pair{best.cardinality, best.kind}) best = std::move(split);
  };
  if (auto corridor = corridor_split(context.fleet, sipp, conflict, agents))
    consider(classified(std::move(*corridor), network, agents));
  if (agents[0].mdd == nullptr || best.cardinality == Cardinality::cardinal) return best;

  if (auto rectangle = RectangleFinder{context.fleet, conflict, agents}.find()) consider(std::move(*rectangle));
  if (best.cardinality == Cardinality::cardinal) return best;

  MutexPropagation mutexes{context, {agents[0].mdd, agents[1].mdd}, {agents[0].path, agents[1].path}};
  if (auto constraints = mutexes.constraints())
    consider(
        classified({Split::Kind::mutex, {agents[0].agent, agents[1].agent}, std::move(*constraints)}, network, agents));
  return best;
}

}  // namespace kinopath::detail::mapf
