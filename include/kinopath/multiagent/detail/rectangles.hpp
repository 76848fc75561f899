#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/reservations.hpp>
#include <kinopath/multiagent/detail/split.hpp>

namespace kinopath::detail::mapf {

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

  /// The cells that every walk of an agent passes, with no delay between them and the conflict. In the order of time.
  [[nodiscard]] std::vector<Spot> gates(std::size_t side, bool is_after) const {
    const Walk& walk = *parties_[side].walk;
    std::vector<Spot> found;
    for (Time time = clash_.time; time < walk.size() && is_on_time(spot_of(walk[time]), time);
         is_after ? ++time : --time) {
      if (parties_[side].diagram->level(time).size() == 1) found.push_back(spot_of(walk[time]));
    }
    if (!is_after) std::ranges::reverse(found);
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

}  // namespace kinopath::detail::mapf
