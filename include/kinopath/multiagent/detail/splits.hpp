#pragma once

// The ways to branch on a conflict. Each gives bans for two agents, such that a plan with no conflicts keeps one set or
// the other. The stronger ways, which settle a whole family of conflicts at once, are those of Li, Harabor, Stuckey,
// Ma, Gange and Koenig (2021).

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/interval_search.hpp>
#include <kinopath/multiagent/detail/mutexes.hpp>

namespace kinopath::detail::mapf {

struct Split {
  enum class Kind : std::uint8_t { plain, mutex, rectangle, corridor, target };

  Kind kind;
  std::array<Agent, 2> agents;
  std::array<Bans, 2> bans;
  int rises = 0;  ///< In how many of the two branches the cost must rise.
};

/// One of the two agents in a conflict.
struct Party {
  Agent agent;
  const Walk* walk;
  const Bans* bans;
  const Diagram* diagram = nullptr;
};

using Parties = std::array<Party, 2>;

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

/// On a grid, two agents cross a rectangle without delay, one along each axis, so that any two such ways meet. One of
/// them must be late at its far side.
class RectangleFinder {
 public:
  RectangleFinder(const FlatFleet& fleet, const Clash& clash, const Parties& parties)
      : fleet_{&fleet}, clash_{clash}, parties_{parties} {}

  [[nodiscard]] std::optional<Split> find() {
    if (fleet_->cells.empty() || clash_.from != no_id) return std::nullopt;
    for (const Spot signs : {Spot{1, 1}, Spot{1, -1}, Spot{-1, 1}, Spot{-1, -1}}) {
      signs_ = signs;
      const std::array entries{gates(0, false), gates(1, false)};
      for (std::size_t upward = 0; upward < 2; ++upward) {
        if (const auto corner = near_corner(entries[upward], entries[1 - upward])) try_far_corners(upward, *corner);
      }
    }
    return best_;
  }

 private:
  using Spot = std::array<int, 2>;  // From the conflict, mirrored so that both agents go towards +x and +y.

  [[nodiscard]] Spot spot_of(Vertex vertex) const {
    const Spot cell = fleet_->cells[vertex];
    const Spot origin = fleet_->cells[clash_.vertex];
    return {signs_[0] * (cell[0] - origin[0]), signs_[1] * (cell[1] - origin[1])};
  }

  [[nodiscard]] bool is_on_time(const Spot& spot, Time time) const {
    return spot[0] + spot[1] == static_cast<int>(time) - static_cast<int>(clash_.time);
  }

  /// The cells that every walk of an agent passes, with no delay between them and the conflict. Nearest first.
  [[nodiscard]] std::vector<Spot> gates(std::size_t side, bool is_after) const {
    const Walk& walk = *parties_[side].walk;
    std::vector<Spot> found;
    for (Time time = clash_.time; time < walk.size() && is_on_time(spot_of(walk[time]), time); is_after ? ++time : --time) {
      if (parties_[side].diagram->level(time).size() == 1) found.push_back(spot_of(walk[time]));
    }
    return found;
  }

  [[nodiscard]] static std::optional<Spot> near_corner(const std::vector<Spot>& ups, const std::vector<Spot>& acrosses) {
    for (auto up = ups.rbegin(); up != ups.rend(); ++up) {
      for (auto across = acrosses.rbegin(); across != acrosses.rend(); ++across) {
        if ((*up)[0] >= (*across)[0] && (*up)[1] <= (*across)[1]) return Spot{(*up)[0], (*across)[1]};
      }
    }
    return std::nullopt;
  }

  void try_far_corners(std::size_t upward, const Spot& near) {
    std::optional<std::pair<std::array<int, 2>, Spot>> choice;
    const auto acrosses = gates(1 - upward, true);
    for (const Spot& up : gates(upward, true)) {
      for (const Spot& across : acrosses) {
        const Spot far{std::min(up[0], across[0]), std::min(up[1], across[1])};
        const std::array merit{(far[0] == up[0] ? 1 : 0) + (far[1] == across[1] ? 1 : 0), far[0] + far[1]};
        if (!choice || merit > choice->first) choice = {merit, far};
      }
    }
    if (!choice || choice->second == near) return;
    Split split{Split::Kind::rectangle, {parties_[0].agent, parties_[1].agent}, {}};
    for (std::size_t side = 0; side < 2; ++side) {
      split.bans[side] = barrier(*parties_[side].diagram, side == upward ? 1 : 0, near, choice->second);
      if (!breaks(*parties_[side].walk, split.bans[side])) return;
      split.rises += parties_[side].diagram->is_cut_by(fleet_->network, split.bans[side]) ? 1 : 0;
    }
    if (!best_ || split.rises > best_->rises) best_ = std::move(split);
  }

  /// The far side along an axis. Only what is in the diagram is banned, for only that is sure to follow the gate.
  [[nodiscard]] Bans barrier(const Diagram& diagram, std::size_t axis, const Spot& near, const Spot& far) const {
    Bans bans;
    for (Spot spot = far; spot[1 - axis] >= near[1 - axis]; --spot[1 - axis]) {
      const auto time = static_cast<Time>(static_cast<int>(clash_.time) + spot[0] + spot[1]);
      if (time > diagram.cost()) continue;
      for (const Vertex vertex : diagram.level(time)) {
        if (spot_of(vertex) == spot) bans.push_back({vertex, time, time});
      }
    }
    std::ranges::sort(bans);
    return bans;
  }

  const FlatFleet* fleet_;
  Clash clash_;
  Parties parties_;
  Spot signs_{};
  std::optional<Split> best_;
};

/// The strongest split. Without diagrams it knows no rectangles, and no rises.
[[nodiscard]] inline Split best_split(Job& job, IntervalSearch& search, const Clash& clash,
                                      const Parties& parties) {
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
