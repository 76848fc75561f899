#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

/// What one agent may not do at the steps from `first` to `last`.
struct Ban {
  enum class Kind : std::uint8_t {
    being,      ///< At `vertex`.
    entering,   ///< `vertex`, by the edge from `from`.
    finishing,  ///< Its walk. The steps start at 0, or go on for ever.
  };

  Vertex vertex;
  Time first;
  Time last;
  Kind kind = Kind::being;
  Vertex from = no_id;

  [[nodiscard]] static Ban on_finishing(Time first, Time last) { return {no_id, first, last, Kind::finishing}; }

  [[nodiscard]] bool covers(Time time) const { return first <= time && time <= last; }

  /// The step must be to its vertex.
  [[nodiscard]] bool stops(Vertex before, Time time) const {
    return covers(time) && (kind == Kind::being || before == from);
  }

  [[nodiscard]] bool is_broken_by(const Walk& walk) const {
    if (kind == Kind::finishing) return covers(cost_of(walk));
    for (Time time = first; time <= std::min(last, std::max(first, cost_of(walk))); ++time) {
      if (place_at(walk, time) == vertex && stops(time > 0 ? place_at(walk, time - 1) : no_id, time)) return true;
    }
    return false;
  }

  friend auto operator<=>(const Ban&, const Ban&) = default;
};

/// In their own order, which is by vertex.
using Bans = std::vector<Ban>;

[[nodiscard]] inline std::span<const Ban> bans_at(std::span<const Ban> bans, Vertex vertex) {
  const auto found = std::ranges::equal_range(bans, vertex, {}, &Ban::vertex);
  return {found.begin(), found.end()};
}

[[nodiscard]] inline bool allows(std::span<const Ban> bans, Vertex from, Vertex to, Time time) {
  return std::ranges::none_of(bans_at(bans, to), [&](const Ban& ban) { return ban.stops(from, time); });
}

[[nodiscard]] inline bool breaks(const Walk& walk, const Bans& bans) {
  return std::ranges::any_of(bans, [&](const Ban& ban) { return ban.is_broken_by(walk); });
}

[[nodiscard]] inline Bans joined(Bans bans, const Bans& more) {
  bans.insert(bans.end(), more.begin(), more.end());
  std::ranges::sort(bans);
  bans.erase(std::unique(bans.begin(), bans.end()), bans.end());
  return bans;
}

}  // namespace kinopath::detail::mapf
