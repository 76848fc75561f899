#pragma once

// Fleets on a grid in a picture: their lanes, and their work as an animation.

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <kinopath/io/animation.hpp>
#include <kinopath/multiagent/lanes.hpp>

namespace kinopath {

/// An arrowhead in each cell that has a one-way lane.
template <class = void>
void add_lanes(Picture& picture, const LaneMask& lanes, const Style& style = {.label = "one way", .fill = "#c3cbd6"}) {
  const GridLayout& layout = lanes.layout();
  std::vector<Polygon> arrowheads;
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      if (lanes.at({x, y}) == Lane::two_way) continue;
      const auto sign = [&](Lane plus, Lane minus) { return (lanes.at({x, y}) == plus) - (lanes.at({x, y}) == minus); };
      const Point ahead = 0.2 * Point{sign(Lane::plus_x, Lane::minus_x), sign(Lane::plus_y, Lane::minus_y)};
      const Point left{-ahead.y(), ahead.x()};
      const Point centre{x + 0.5, y + 0.5};
      arrowheads.push_back({Ring{layout.to_world(centre + ahead), layout.to_world(centre - ahead + left),
                                 layout.to_world(centre - ahead - left)}});
    }
  }
  if (!arrowheads.empty()) picture.add_polygons(arrowheads, style);
}

/// A lifelong fleet: each robot as a disc that follows its cells, `step` seconds apart, and a ring of its colour that
/// marks each of its goals in turn.
/// @throws InputError unless there is a list of goals for each path, and the step is positive.
template <class = void>
void add_lifelong_animation(Picture& picture, const GridLayout& layout, const std::vector<std::vector<Cell>>& paths,
                            const std::vector<std::vector<Cell>>& goals, double step) {
  static constexpr std::array colours{"#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b52ab"};
  constexpr double pause = 1.5;  // In seconds, before it starts again.
  detail::require_size(goals.size(), paths.size(), "goals");
  detail::require_positive(step, "step");
  const auto centre_of = [&](Cell cell) { return layout.centre_of(cell); };
  double period = pause;
  for (const auto& path : paths) period = std::max(period, step * static_cast<double>(path.size()) + pause);

  for (std::size_t agent = 0; agent < paths.size(); ++agent) {
    const std::vector<Cell>& queue = goals[agent];
    if (queue.empty()) continue;
    Keyframes ring{{0, centre_of(queue[0])}};
    for (std::size_t time = 1, next = 1; time < paths[agent].size() && next < queue.size(); ++time) {
      if (paths[agent][time] != queue[next - 1]) continue;
      ring.push_back({step * static_cast<double>(time), centre_of(queue[next - 1])});
      ring.push_back({step * static_cast<double>(time), centre_of(queue[next++])});
    }
    picture.add_moving_disc(ring, 0.44 * layout.resolution(), period,
                            {.stroke = colours[agent % colours.size()], .width = 1.2, .opacity = 0.6});
  }
  for (std::size_t agent = 0; agent < paths.size(); ++agent) {
    picture.add_moving_disc(keyframes_of(paths[agent], centre_of, step), 0.35 * layout.resolution(), period,
                            {.fill = colours[agent % colours.size()]});
  }
}

}  // namespace kinopath
