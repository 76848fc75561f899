#pragma once

// Mutex propagation (Zhang, Li, Surynek, Koenig and Kumar, 2020): follows the pairs of places that two agents can reach
// in their MDDs with no conflict. It finds what rectangle reasoning does, on any graph and round any obstacle.
//
// Invariant: `pairs_` marks the pairs of the present level that are not mutex. The paper splits only where no pair is
// left. Failing that, ours looks for two sets of places on one level that are mutex with each other.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/low_level/mdd.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class MutexPropagation {
 public:
  /// Each path must be in its MDD.
  MutexPropagation(SolverContext& context, std::array<const Mdd*, 2> mdds, std::array<const Path*, 2> paths)
      : context_{&context}, mdds_{mdds}, paths_{paths} {}

  /// Places for each agent, which its path passes, such that no two paths with no conflict pass one of each. If the
  /// pairs die out, they are where each agent has already met every path of the other.
  [[nodiscard]] std::optional<std::array<Constraints, 2>> constraints() {
    Time first = forever;
    Time last = 0;
    for (Time time = 1; time <= std::min(mdds_[0]->cost(), mdds_[1]->cost()); ++time) {
      const auto is_met = [&](Vertex at) { return mdds_[1]->holds(at, time) || mdds_[1]->holds(at, time - 1); };
      const auto level = mdds_[0]->level(time);
      if (std::none_of(level.begin(), level.end(), is_met)) continue;
      first = std::min(first, time);
      last = time;
    }
    if (first > last) return std::nullopt;
    for (std::size_t side = 0; side < 2; ++side) is_live_[side].assign(mdds_[side]->level(first - 1).size(), true);
    pairs_.assign(is_live_[0].size() * is_live_[1].size(), 1);
    for (Time time = first; time <= last; ++time) {
      const bool has_pairs = advance(time);
      if (context_->was_cut_short()) return std::nullopt;
      if (!has_pairs) {
        for (Constraints& each : constraints_) std::sort(each.begin(), each.end());
        return constraints_;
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
    const auto before = mdds_[side]->level(time - 1);
    const auto after = mdds_[side]->level(time);
    moves_[side].clear();
    for (std::size_t from = 0; from < before.size(); ++from) {
      if (!is_live_[side][from]) continue;
      if (!context_->next_work()) return;
      for (const Vertex target : context_->fleet.network.steps(before[from])) {
        const auto to = std::lower_bound(after.begin(), after.end(), target);
        if (to != after.end() && *to == target)
          moves_[side].push_back({from, static_cast<std::size_t>(to - after.begin()), before[from], target});
      }
    }
  }

  /// Moves on to the next level. False if no pair is left, or the budget is cut short.
  bool advance(Time time) {
    for (std::size_t side = 0; side < 2; ++side) list_moves(side, time);
    const std::size_t old_width = is_live_[1].size();
    for (std::size_t side = 0; side < 2; ++side) is_live_[side].assign(mdds_[side]->level(time).size(), false);
    const std::size_t width = is_live_[1].size();
    next_.assign(is_live_[0].size() * width, 0);
    for (const Move& a : moves_[0]) {
      if (!context_->next_work()) return false;
      const std::uint8_t* before = &pairs_[a.from * old_width];
      std::uint8_t* after = &next_[a.to * width];
      for (const Move& b : moves_[1]) {
        if (a.target != b.target && (a.target != b.source || b.target != a.source)) after[b.to] |= before[b.from];
      }
    }
    pairs_.swap(next_);
    return keep_live_places(time);
  }

  /// Forbids each place that was reached but is in no pair. False if none is in one.
  bool keep_live_places(Time time) {
    const std::size_t width = is_live_[1].size();
    for (std::size_t row = 0; row < is_live_[0].size(); ++row) {
      for (std::size_t column = 0; column < width; ++column) {
        if (pairs_[row * width + column] != 0) is_live_[0][row] = is_live_[1][column] = true;
      }
    }
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Move& move : moves_[side]) {
        if (!is_live_[side][move.to]) constraints_[side].push_back({move.target, time, time});
      }
    }
    return contains(is_live_[0], true);
  }

  /// Grows the paths' places at one step into two sets with no pair between them, and keeps those that bar the most.
  void try_barriers(Time time) {
    const std::array levels{mdds_[0]->level(time), mdds_[1]->level(time)};
    const auto is_pair = [&](std::size_t side, std::size_t own, std::size_t other) {
      if (side == 1) std::swap(own, other);
      return pairs_[own * levels[1].size() + other] != 0;
    };
    const auto place_of = [&](std::size_t side) {
      const auto level = levels[side];
      return static_cast<std::size_t>(std::lower_bound(level.begin(), level.end(), (*paths_[side])[time]) -
                                      level.begin());
    };
    if (is_pair(0, place_of(0), place_of(1))) return;
    for (std::size_t first = 0; first < 2; ++first) {
      std::array<std::vector<std::size_t>, 2> sets;
      sets[1 - first] = {place_of(1 - first)};
      double share = 1;
      for (const std::size_t side : {first, 1 - first}) {
        sets[side].clear();
        for (std::size_t own = 0; own < levels[side].size(); ++own) {
          if (std::none_of(sets[1 - side].begin(), sets[1 - side].end(),
                           [&](std::size_t other) { return is_pair(side, own, other); }))
            sets[side].push_back(own);
        }
        share *= static_cast<double>(sets[side].size()) / static_cast<double>(levels[side].size());
      }
      if (share <= best_share_) continue;
      best_share_ = share;
      barriers_ = std::array<Constraints, 2>{};
      for (std::size_t side = 0; side < 2; ++side) {
        for (const std::size_t own : sets[side]) (*barriers_)[side].push_back({levels[side][own], time, time});
      }
    }
  }

  SolverContext* context_;
  std::array<const Mdd*, 2> mdds_;
  std::array<const Path*, 2> paths_;
  std::array<std::vector<Move>, 2> moves_;
  std::array<std::vector<bool>, 2> is_live_;  ///< For each place in the level, whether it is in any pair.
  std::vector<std::uint8_t> pairs_;
  std::vector<std::uint8_t> next_;
  std::array<Constraints, 2> constraints_;
  std::optional<std::array<Constraints, 2>> barriers_;
  double best_share_ = 0;
};

}  // namespace kinopath::detail::mapf
