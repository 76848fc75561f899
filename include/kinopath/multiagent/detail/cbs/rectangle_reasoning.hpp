#pragma once

// Rectangle reasoning (Li, Harabor, Stuckey, Ma and Koenig, 2019). On a grid, two agents cross a rectangle without
// delay, one along each axis, so that any two such ways meet. A barrier constraint makes one of them late at its far
// side.
//
// Invariant: the corners come from singletons of the MDDs, which every shortest path passes. The four orientations are
// mirrored onto one, and each is tried.

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/cbs/split.hpp>
#include <kinopath/multiagent/detail/low_level/reservation_table.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class RectangleFinder {
 public:
  RectangleFinder(const Instance& fleet, const Conflict& conflict, const ConflictingAgents& agents)
      : fleet_{&fleet}, conflict_{conflict}, agents_{agents} {}

  [[nodiscard]] std::optional<Split> find() {
    if (!fleet_->has_four_moves || conflict_.is_on_edge()) return std::nullopt;
    for (const Spot signs : {Spot{1, 1}, Spot{1, -1}, Spot{-1, 1}, Spot{-1, -1}}) {
      signs_ = signs;
      const std::array entries{singletons(0, Towards::start), singletons(1, Towards::start)};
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
    const Spot origin = fleet_->cells[conflict_.vertex];
    return {signs_[0] * (cell[0] - origin[0]), signs_[1] * (cell[1] - origin[1])};
  }

  [[nodiscard]] bool is_on_time(const Spot& spot, Time time) const {
    return spot[0] + spot[1] == static_cast<int>(time) - static_cast<int>(conflict_.time);
  }

  /// The cells that every path of an agent passes, with no delay between them and the conflict. In the order of time.
  [[nodiscard]] std::vector<Spot> singletons(std::size_t side, Towards end) const {
    const Path& path = *agents_[side].path;
    std::vector<Spot> found;
    for (Time time = conflict_.time; time < path.size() && is_on_time(spot_of(path[time]), time);
         time = one_step(time, end)) {
      if (agents_[side].mdd->level(time).size() == 1) found.push_back(spot_of(path[time]));
    }
    if (end == Towards::start) std::reverse(found.begin(), found.end());
    return found;
  }

  [[nodiscard]] static std::optional<Spot> near_corner(const std::vector<Spot>& ups,
                                                       const std::vector<Spot>& acrosses) {
    for (const Spot& up : ups) {
      for (const Spot& across : acrosses) {
        if (up[0] >= across[0] && up[1] <= across[1]) return Spot{up[0], across[1]};
      }
    }
    return std::nullopt;
  }

  void try_far_corners(std::size_t upward, const Spot& near) {
    std::optional<std::pair<std::array<int, 2>, Spot>> choice;
    const auto acrosses = singletons(1 - upward, Towards::goal);
    for (const Spot& up : singletons(upward, Towards::goal)) {
      for (const Spot& across : acrosses) {
        const Spot far{std::min(up[0], across[0]), std::min(up[1], across[1])};
        const int sides_cut = static_cast<int>(far[0] == up[0]) + static_cast<int>(far[1] == across[1]);
        const std::array merit{sides_cut, far[0] + far[1]};  // The most cardinal, and then the largest.
        if (!choice || merit > choice->first) choice = {merit, far};
      }
    }
    if (!choice || choice->second == near) return;
    Split split{Split::Kind::rectangle, {agents_[0].agent, agents_[1].agent}, {}};
    for (std::size_t side = 0; side < 2; ++side) {
      split.constraints[side] = barrier(*agents_[side].mdd, side == upward ? 1 : 0, near, choice->second);
      if (!breaks(*agents_[side].path, split.constraints[side])) return;
    }
    split = classified(std::move(split), fleet_->network, agents_);
    if (!best_ || split.cardinality > best_->cardinality) best_ = std::move(split);
  }

  /// The far side along an axis. Only what is in the MDD is forbidden, for only that is sure to follow the singleton.
  [[nodiscard]] Constraints barrier(const Mdd& mdd, std::size_t axis, const Spot& near, const Spot& far) const {
    Constraints constraints;
    for (Spot spot = far; spot[1 - axis] >= near[1 - axis]; --spot[1 - axis]) {
      const auto time = static_cast<Time>(static_cast<int>(conflict_.time) + spot[0] + spot[1]);
      if (time > mdd.cost()) continue;
      for (const Vertex vertex : mdd.level(time)) {
        if (spot_of(vertex) == spot) constraints.push_back({vertex, time, time});
      }
    }
    std::sort(constraints.begin(), constraints.end());
    return constraints;
  }

  const Instance* fleet_;
  Conflict conflict_;
  ConflictingAgents agents_;
  Spot signs_{};
  std::optional<Split> best_;
};

}  // namespace kinopath::detail::mapf
