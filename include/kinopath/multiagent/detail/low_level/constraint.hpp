#pragma once

// The constraints of conflict-based search: vertex and edge constraints (Sharon, Stern, Felner and Sturtevant, 2015),
// and the range and length constraints of symmetry reasoning (Li and others, 2021). Each covers a range of steps, so
// that one type serves for all.

#include <algorithm>
#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

/// What one agent may not do at the steps from `first` to `last`.
struct Constraint {
  enum class Kind : std::uint8_t {
    vertex,  ///< Be at `vertex`.
    edge,    ///< Enter `vertex` from `from`.
    length,  ///< Finish its path. The steps start at 0, or go on for ever.
  };

  Vertex vertex;
  Time first;
  Time last;
  Kind kind = Kind::vertex;
  Vertex from = no_id;

  [[nodiscard]] static Constraint on_length(Time first, Time last) { return {no_id, first, last, Kind::length}; }

  [[nodiscard]] bool covers(Time time) const { return first <= time && time <= last; }

  /// The step must be to its vertex.
  [[nodiscard]] bool stops(Vertex before, Time time) const {
    return covers(time) && (kind == Kind::vertex || before == from);
  }

  [[nodiscard]] bool is_broken_by(const Path& path) const {
    if (kind == Kind::length) return covers(cost_of(path));
    for (Time time = first; time <= std::min(last, std::max(first, cost_of(path))); ++time) {
      if (place_at(path, time) != vertex) continue;
      if (kind == Kind::vertex || (time > 0 && place_at(path, time - 1) == from)) return true;
    }
    return false;
  }

  friend auto operator<=>(const Constraint&, const Constraint&) = default;
};

/// In their own order, which is by vertex.
using Constraints = std::vector<Constraint>;

template <class = void>
[[nodiscard]] std::span<const Constraint> constraints_at(std::span<const Constraint> constraints, Vertex vertex) {
  const auto first = std::partition_point(constraints.begin(), constraints.end(),
                                          [&](const Constraint& each) { return each.vertex < vertex; });
  const auto end =
      std::partition_point(first, constraints.end(), [&](const Constraint& each) { return each.vertex == vertex; });
  return {first, end};
}

template <class = void>
[[nodiscard]] bool allows(std::span<const Constraint> constraints, Vertex from, Vertex to, Time time) {
  const auto there = constraints_at(constraints, to);
  return std::none_of(there.begin(), there.end(),
                      [&](const Constraint& constraint) { return constraint.stops(from, time); });
}

template <class = void>
[[nodiscard]] bool breaks(const Path& path, const Constraints& constraints) {
  return std::any_of(constraints.begin(), constraints.end(),
                     [&](const Constraint& constraint) { return constraint.is_broken_by(path); });
}

template <class = void>
[[nodiscard]] Constraints joined(Constraints constraints, const Constraints& more) {
  constraints.insert(constraints.end(), more.begin(), more.end());
  std::sort(constraints.begin(), constraints.end());
  constraints.erase(std::unique(constraints.begin(), constraints.end()), constraints.end());
  return constraints;
}

}  // namespace kinopath::detail::mapf
