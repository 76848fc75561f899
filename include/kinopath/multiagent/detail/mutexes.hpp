#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/diagram.hpp>

namespace kinopath::detail::mapf {

/// Mutex propagation (Zhang, Li, Surynek, Koenig and Kumar, 2020): follows the pairs of places that two agents can
/// reach in their diagrams with no conflict. It finds what rectangles do, on any graph and round any obstacle.
class Mutexes {
 public:
  /// Each walk must be in its diagram.
  Mutexes(Job& job, std::array<const Diagram*, 2> diagrams, std::array<const Walk*, 2> walks)
      : job_{&job}, diagrams_{diagrams}, walks_{walks} {}

  /// Places for each agent, which its walk passes, such that no two walks with no conflict pass one of each. If the
  /// pairs die out, they are where each agent has already met every walk of the other.
  [[nodiscard]] std::optional<std::array<Bans, 2>> bans() {
    Time first = forever;
    Time last = 0;
    for (Time time = 1; time <= std::min(diagrams_[0]->cost(), diagrams_[1]->cost()); ++time) {
      const auto is_met = [&](Vertex at) { return diagrams_[1]->holds(at, time) || diagrams_[1]->holds(at, time - 1); };
      if (std::ranges::none_of(diagrams_[0]->level(time), is_met)) continue;
      first = std::min(first, time);
      last = time;
    }
    if (first > last) return std::nullopt;
    for (std::size_t side = 0; side < 2; ++side) is_live_[side].assign(diagrams_[side]->level(first - 1).size(), true);
    pairs_.assign(is_live_[0].size() * is_live_[1].size(), 1);
    for (Time time = first; time <= last; ++time) {
      if (!advance(time)) {
        for (Bans& each : bans_) std::ranges::sort(each);
        return bans_;
      }
      try_barriers(time);
    }
    return barriers_;
  }

 private:
  struct Move {
    std::size_t from;  ///< Places in their levels.
    std::size_t to;
    Vertex source;
    Vertex target;
  };

  void list_moves(std::size_t side, Time time) {
    const auto before = diagrams_[side]->level(time - 1);
    const auto after = diagrams_[side]->level(time);
    moves_[side].clear();
    for (std::size_t from = 0; from < before.size(); ++from) {
      if (!is_live_[side][from]) continue;
      job_->tick();
      for (const Vertex target : job_->fleet.network.steps(before[from])) {
        const auto to = std::ranges::lower_bound(after, target);
        if (to != after.end() && *to == target)
          moves_[side].push_back({from, static_cast<std::size_t>(to - after.begin()), before[from], target});
      }
    }
  }

  /// False if no pair is left.
  bool advance(Time time) {
    for (std::size_t side = 0; side < 2; ++side) list_moves(side, time);
    const std::size_t old_width = is_live_[1].size();
    for (std::size_t side = 0; side < 2; ++side) is_live_[side].assign(diagrams_[side]->level(time).size(), false);
    const std::size_t width = is_live_[1].size();
    next_.assign(is_live_[0].size() * width, 0);
    for (const Move& a : moves_[0]) {
      job_->tick();
      const std::uint8_t* before = &pairs_[a.from * old_width];
      std::uint8_t* after = &next_[a.to * width];
      for (const Move& b : moves_[1]) {
        if (a.target != b.target && (a.target != b.source || b.target != a.source)) after[b.to] |= before[b.from];
      }
    }
    pairs_.swap(next_);
    for (std::size_t row = 0; row < is_live_[0].size(); ++row) {
      for (std::size_t column = 0; column < width; ++column) {
        if (pairs_[row * width + column] != 0) is_live_[0][row] = is_live_[1][column] = true;
      }
    }
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Move& move : moves_[side]) {
        if (!is_live_[side][move.to]) bans_[side].push_back({move.target, time, time});
      }
    }
    return std::ranges::count(is_live_[0], true) > 0;
  }

  /// Grows the walks' places at one step into two sets with no pair between them, and keeps those that bar the most.
  void try_barriers(Time time) {
    const std::array levels{diagrams_[0]->level(time), diagrams_[1]->level(time)};
    const auto is_pair = [&](std::size_t side, std::size_t own, std::size_t other) {
      return pairs_[side == 0 ? own * levels[1].size() + other : other * levels[1].size() + own] != 0;
    };
    const auto place_of = [&](std::size_t side) {
      return static_cast<std::size_t>(std::ranges::lower_bound(levels[side], (*walks_[side])[time]) -
                                      levels[side].begin());
    };
    if (is_pair(0, place_of(0), place_of(1))) return;
    for (std::size_t first = 0; first < 2; ++first) {
      std::array<std::vector<std::size_t>, 2> sets;
      sets[1 - first] = {place_of(1 - first)};
      double share = 1;
      for (const std::size_t side : {first, 1 - first}) {
        sets[side].clear();
        for (std::size_t own = 0; own < levels[side].size(); ++own) {
          if (std::ranges::none_of(sets[1 - side], [&](std::size_t other) { return is_pair(side, own, other); }))
            sets[side].push_back(own);
        }
        share *= static_cast<double>(sets[side].size()) / static_cast<double>(levels[side].size());
      }
      if (share <= best_share_) continue;
      best_share_ = share;
      barriers_ = std::array<Bans, 2>{};
      for (std::size_t side = 0; side < 2; ++side) {
        for (const std::size_t own : sets[side]) (*barriers_)[side].push_back({levels[side][own], time, time});
      }
    }
  }

  Job* job_;
  std::array<const Diagram*, 2> diagrams_;
  std::array<const Walk*, 2> walks_;
  std::array<std::vector<Move>, 2> moves_;
  std::array<std::vector<bool>, 2> is_live_;  ///< For each place in the level, whether it is in any pair.
  std::vector<std::uint8_t> pairs_;
  std::vector<std::uint8_t> next_;
  std::array<Bans, 2> bans_;
  std::optional<std::array<Bans, 2>> barriers_;
  double best_share_ = 0;
};

}  // namespace kinopath::detail::mapf
