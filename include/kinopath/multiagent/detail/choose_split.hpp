#pragma once

// The splits that settle a whole family of conflicts at once are those of Li, Harabor, Stuckey, Ma, Gange and Koenig
// (2021).

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <kinopath/multiagent/detail/interval_search.hpp>
#include <kinopath/multiagent/detail/mutexes.hpp>
#include <kinopath/multiagent/detail/rectangles.hpp>

namespace kinopath::detail::mapf {

[[nodiscard]] inline Split plain_split(const Clash& clash) {
  const auto [first, second, time, vertex, from] = clash;
  if (from == no_id) return {Split::Kind::plain, {first, second}, {{{{vertex, time, time}}, {{vertex, time, time}}}}};
  return {Split::Kind::plain,
          {first, second},
          {{{{vertex, time, time, Ban::Kind::entering, from}}, {{from, time, time, Ban::Kind::entering, vertex}}}}};
}

/// One agent rests at its goal. Either it finishes later, or nobody else comes there from now on.
[[nodiscard]] inline std::optional<Split> target_split(const Clash& clash, const Parties& parties) {
  for (std::size_t side = 0; side < 2 && clash.from == no_id; ++side) {
    if (clash.time < cost_of(*parties[side].walk)) continue;
    return Split{Split::Kind::target,
                 {parties[side].agent, parties[1 - side].agent},
                 {{{Ban::on_finishing(0, clash.time)}, {{clash.vertex, clash.time, forever}}}}};
  }
  return std::nullopt;
}

/// An edge near the conflict that the first agent takes one way, and the second the other.
[[nodiscard]] inline std::optional<std::array<Vertex, 2>> contested_edge(const Clash& clash, const Parties& parties) {
  if (clash.from != no_id) return {{clash.from, clash.vertex}};
  const auto beside = [&](std::size_t side, bool is_after) {
    const Walk& walk = *parties[side].walk;
    Time time = std::min(clash.time, cost_of(walk));
    while (walk[time] == clash.vertex && time != (is_after ? cost_of(walk) : 0)) is_after ? ++time : --time;
    return walk[time];
  };
  if (const Vertex next = beside(0, true); next != clash.vertex && next == beside(1, false))
    return {{clash.vertex, next}};
  if (const Vertex last = beside(0, false); last != clash.vertex && last == beside(1, true))
    return {{last, clash.vertex}};
  return std::nullopt;
}

/// They meet head on in a corridor. One of them reaches its far end only after the other is through, or by a way round.
[[nodiscard]] inline std::optional<Split> corridor_split(const FlatFleet& fleet, IntervalSearch& search,
                                                         const Clash& clash, const Parties& parties) {
  const auto edge = fleet.is_two_way ? contested_edge(clash, parties) : std::nullopt;
  if (!edge) return std::nullopt;
  const auto is_inside = [&](Vertex vertex) {
    return fleet.network.neighbours(vertex).size() == 2 && std::ranges::none_of(parties, [&](const Party& party) {
             return vertex == party.walk->front() || vertex == party.walk->back();
           });
  };
  std::array exits{(*edge)[1], (*edge)[0]};
  std::array before{(*edge)[0], (*edge)[1]};
  Time length = 1;
  for (std::size_t side = 0; side < 2; ++side) {
    for (; is_inside(exits[side]); ++length) {  // A ring would hold a start, so this ends.
      const auto both = fleet.network.neighbours(exits[side]);
      before[side] = std::exchange(exits[side], both[both[0] == before[side] ? 1 : 0]);
    }
  }
  if (exits[0] == exits[1]) return std::nullopt;

  const auto arrival = [&](std::size_t side, const Bans& bans, Time latest) {
    const Walk walk = search.find(
        {.agent = parties[side].agent, .aim = Aim::shortest, .bans = bans, .latest = latest, .passing = exits[side]});
    return walk.empty() ? latest + 1 : cost_of(walk);
  };
  Split split{Split::Kind::corridor, {parties[0].agent, parties[1].agent}, {}};
  for (std::size_t side = 0; side < 2; ++side) {
    const Party& other = parties[1 - side];
    const Time through = arrival(1 - side, *other.bans, cost_of(*other.walk)) + length;
    const Ban closed{exits[side], 0, forever, Ban::Kind::entering, before[side]};
    const Time round = arrival(side, joined(*parties[side].bans, {closed}), through);
    if (round == 0) return std::nullopt;
    split.bans[side] = {{exits[side], 0, round - 1}};
    if (!breaks(*parties[side].walk, split.bans[side])) return std::nullopt;
  }
  return split;
}

/// The strongest split. Without diagrams it knows no rectangles, and no rises.
[[nodiscard]] inline Split best_split(Job& job, IntervalSearch& search, const Clash& clash, const Parties& parties) {
  const FlatFleet& fleet = job.fleet;
  const bool has_diagrams = parties[0].diagram != nullptr;
  const auto rated = [&](Split split) {
    for (std::size_t side = 0; side < 2 && has_diagrams; ++side) {
      const Party& party = parties[split.agents[side] == parties[0].agent ? 0 : 1];
      split.rises += party.diagram->is_cut_by(fleet.network, split.bans[side]) ? 1 : 0;
    }
    return split;
  };
  if (auto target = target_split(clash, parties)) return rated(std::move(*target));
  Split best = rated(plain_split(clash));
  const auto consider = [&](Split split) {
    if (std::pair{split.rises, split.kind} > std::pair{best.rises, best.kind}) best = std::move(split);
  };
  if (auto corridor = corridor_split(fleet, search, clash, parties)) consider(rated(std::move(*corridor)));
  if (!has_diagrams || best.rises == 2) return best;
  if (auto rectangle = RectangleFinder{fleet, clash, parties}.find()) consider(std::move(*rectangle));
  if (best.rises == 2) return best;
  if (auto bans = Mutexes{job, {parties[0].diagram, parties[1].diagram}, {parties[0].walk, parties[1].walk}}.bans())
    consider(rated({Split::Kind::mutex, {parties[0].agent, parties[1].agent}, std::move(*bans)}));
  return best;
}

}  // namespace kinopath::detail::mapf
