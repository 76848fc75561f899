#pragma once

// Two decompositions that follow from the vertical one. The cylindrical has more walls: those of a vertex run on
// through every obstacle. The Morse decomposition by the function x (Choset, 2000; Acar and others, 2002) has fewer:
// only at the critical points, where the sweep line's stretches of free space split, merge, begin or end.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/roadmaps/detail/convex_cells.hpp>

namespace kinopath::detail {

/// The sides of a cell of `TrapezoidSweep`, each from its floor to its ceiling.
[[nodiscard]] inline Segment<2> left_wall_of(const Ring& trapezoid) { return {trapezoid[1], trapezoid[0]}; }
[[nodiscard]] inline Segment<2> right_wall_of(const Ring& trapezoid) { return {trapezoid[2], trapezoid[3]}; }

/// It is unfinished if the meter is spent.
template <class = void>
[[nodiscard]] ConvexCells cylindrical_cells(const ConvexCells& trapezoids, BudgetMeter& meter) {
  std::vector<double> events;
  for (const Ring& cell : trapezoids.cells)
    events.insert(events.end(), {left_wall_of(cell).from.x(), right_wall_of(cell).from.x()});
  std::sort(events.begin(), events.end());
  events.erase(std::unique(events.begin(), events.end()), events.end());

  ConvexCells result;
  std::vector<std::uint32_t> first_slices;  // Of each trapezoid, and then the end of the last.
  const auto count = [&] { return static_cast<std::uint32_t>(result.cells.size()); };
  for (const Ring& cell : trapezoids.cells) {
    if (meter.is_spent()) return {};
    first_slices.push_back(count());
    const Segment<2> left = left_wall_of(cell);
    const Segment<2> right = right_wall_of(cell);
    Segment<2> wall = left;
    for (auto x = std::upper_bound(events.begin(), events.end(), left.from.x());
         x != events.end() && *x < right.from.x(); ++x) {
      const double share = (*x - left.from.x()) / (right.from.x() - left.from.x());
      const Segment<2> next{{*x, std::lerp(left.from.y(), right.from.y(), share)},
                            {*x, std::lerp(left.to.y(), right.to.y(), share)}};
      result.portals.push_back({count(), count() + 1, next});
      result.cells.push_back({wall.to, wall.from, next.from, next.to});
      wall = next;
    }
    result.cells.push_back({wall.to, wall.from, right.from, right.to});
  }
  first_slices.push_back(count());
  for (const auto& [from, to, gate] : trapezoids.portals)
    result.portals.push_back({first_slices[from + 1] - 1, first_slices[to], gate});
  return result;
}

/// A vertical edge leaves repeated vertices, and spikes of no width, in the outline of trapezoids.
template <class = void>
[[nodiscard]] Ring without_vertical_spikes(const Ring& outline) {
  const auto is_needless = [](const Point& before, const Point& vertex, const Point& after) {
    return vertex == after || (before.x() == vertex.x() && vertex.x() == after.x());
  };
  Ring ring = outline;
  for (std::size_t size = 0; size != ring.size();) {
    size = ring.size();
    Ring kept;
    for (std::size_t i = 0; i < size; ++i) {
      const Point& before = kept.empty() ? ring.back() : kept.back();
      const Point& after = i + 1 < size || kept.empty() ? ring[(i + 1) % size] : kept.front();
      if (!is_needless(before, ring[i], after)) kept.push_back(ring[i]);
    }
    ring = std::move(kept);
  }
  return ring;
}

/// Each is counter-clockwise, and meets every vertical line in one stretch at most.
template <class = void>
[[nodiscard]] std::vector<Ring> morse_cells(const ConvexCells& trapezoids) {
  const std::size_t count = trapezoids.cells.size();
  std::vector<int> ways_out(count);
  std::vector<int> ways_in(count);
  for (const auto& portal : trapezoids.portals) {
    ++ways_out[portal.from];
    ++ways_in[portal.to];
  }
  std::vector<std::size_t> next(count, count);
  std::vector<bool> is_first(count, true);
  for (const auto& portal : trapezoids.portals) {
    const bool is_critical = ways_out[portal.from] > 1 || ways_in[portal.to] > 1;
    if (is_critical) continue;
    next[portal.from] = portal.to;
    is_first[portal.to] = false;
  }

  std::vector<Ring> cells;
  for (std::size_t first = 0; first < count; ++first) {
    if (!is_first[first]) continue;
    Ring floor;
    Ring ceiling;
    for (std::size_t i = first; i < count; i = next[i]) {
      const Segment<2> left = left_wall_of(trapezoids.cells[i]);
      const Segment<2> right = right_wall_of(trapezoids.cells[i]);
      floor.insert(floor.end(), {left.from, right.from});
      ceiling.insert(ceiling.end(), {left.to, right.to});
    }
    if (floor.front().x() == floor.back().x()) continue;
    floor.insert(floor.end(), ceiling.rbegin(), ceiling.rend());
    cells.push_back(without_vertical_spikes(floor));
  }
  return cells;
}

}  // namespace kinopath::detail
