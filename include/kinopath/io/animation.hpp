#pragma once

// Robots that move in a picture.

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include <kinopath/control/trajectory.hpp>
#include <kinopath/io/picture.hpp>

namespace kinopath {

/// The motion of one robot, in the order of time.
using Keyframes = std::vector<Keyframe>;

/// For a robot that is at `point_of(node)` for each node in turn, `step` seconds apart. Steady stretches take only two.
template <class Node, class PointOf>
[[nodiscard]] Keyframes keyframes_of(const std::vector<Node>& path, const PointOf& point_of, double step) {
  Keyframes keyframes;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Point& point = point_of(path[i]);
    const bool is_steady =
        i > 0 && i + 1 < path.size() && point - point_of(path[i - 1]) == point_of(path[i + 1]) - point;
    if (!is_steady) keyframes.push_back({step * static_cast<double>(i), point});
  }
  return keyframes;
}

/// In real time, every `step` seconds.
/// @throws InputError unless the step is positive.
[[nodiscard]] inline Keyframes keyframes_of(const Trajectory& trajectory, double step = 0.1) {
  detail::require_positive(step, "step");
  Keyframes keyframes;
  for (int i = 0; keyframes.empty() || keyframes.back().time < trajectory.duration(); ++i)
    keyframes.push_back({i * step, trajectory.at(i * step).pose.position()});
  return keyframes;
}

/// Each robot in a colour: its track, a ring at its end, and a disc that moves. After a pause they all start again.
/// The first of them take the `labels`.
inline void add_animation(Picture& picture, const std::vector<Keyframes>& robots, double radius,
                          const std::vector<std::string>& labels = {}) {
  static constexpr std::array colours{"#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b52ab"};
  constexpr std::size_t crowd = 20;  // More tracks than this would hide the map, so they are faint.
  const double opacity = robots.size() > crowd ? 0.2 : 0.6;
  double end = 0;
  for (std::size_t i = 0; i < robots.size(); ++i) {
    if (robots[i].empty()) continue;
    std::vector<Point> track;
    for (const Keyframe& keyframe : robots[i]) track.push_back(keyframe.position);
    const std::string colour = colours[i % colours.size()];
    picture.add_line(track, {.stroke = colour, .width = 2, .opacity = opacity});
    picture.add_disc(track.back(), radius, {.stroke = colour, .width = 1.5});
    end = std::max(end, robots[i].back().time);
  }
  for (std::size_t i = 0; i < robots.size(); ++i) {
    picture.add_moving_disc(robots[i], radius, end + detail::animation_pause,
                            {.label = i < labels.size() ? labels[i] : "", .fill = colours[i % colours.size()]});
  }
}

}  // namespace kinopath
