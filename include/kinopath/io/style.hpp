#pragma once

#include <string>

namespace kinopath {

/// How a shape is drawn. Colours are any that SVG knows.
struct Style {
  std::string label{};          ///< Its name in the legend. With none, it is left out of that.
  std::string stroke = "none";  ///< The colour of its outline.
  std::string fill = "none";    ///< The colour inside.
  double width = 1;             ///< Of the stroke, in pixels.
  double opacity = 1;           ///< From 0 to 1.
  bool is_dashed = false;       ///< Of the stroke.
};

/// The styles of the library's own pictures, in colours that stay apart for colour-blind readers.
namespace styles {

/// What is blocked.
[[nodiscard]] inline Style obstacle() { return {.fill = "#2f3742"}; }
/// Cells of which nothing is known.
[[nodiscard]] inline Style unknown() { return {.fill = "#dde1e6"}; }
/// The edges that a search tried.
[[nodiscard]] inline Style search() { return {.label = "search", .stroke = "#8fb8a8", .width = 0.6, .opacity = 0.7}; }
/// The cells of a decomposition.
[[nodiscard]] inline Style cells() { return {.label = "cells", .stroke = "#b6bec9", .width = 0.8}; }
/// The edges of a roadmap.
[[nodiscard]] inline Style roadmap() { return {.label = "roadmap", .stroke = "#4f9d82", .width = 0.9}; }
/// A planned path.
[[nodiscard]] inline Style path() { return {.label = "path", .stroke = "#0b66c3", .width = 3}; }
/// A path that was smoothed before it was driven.
[[nodiscard]] inline Style planned() { return {.label = "planned", .stroke = "#8b95a3", .width = 1.2}; }
/// A timed path.
[[nodiscard]] inline Style trajectory() { return {.label = "trajectory", .stroke = "#0b66c3", .width = 3}; }
/// A robot that moves in an animation.
[[nodiscard]] inline Style moving() { return {.stroke = "#7a4a00", .fill = "#ffc24ccc", .width = 1.4}; }
/// Where a robot drove.
[[nodiscard]] inline Style track() { return {.label = "driven", .stroke = "#f59f00", .width = 1.6, .is_dashed = true}; }
/// A robot on its way.
[[nodiscard]] inline Style robot() { return {.stroke = "#0b66c3", .fill = "#0b66c326", .opacity = 0.6}; }
/// The outline of a body, shown again and again along its path.
[[nodiscard]] inline Style body() { return {.label = "body", .stroke = "#0b66c3", .width = 0.7, .opacity = 0.45}; }
/// The place that a failure's reason names.
[[nodiscard]] inline Style obstruction() { return {.label = "in the way", .stroke = "#d6001c", .width = 3}; }
/// A robot at its start.
[[nodiscard]] inline Style start() { return {.label = "start", .stroke = "#00694d", .fill = "#7fdcb9", .width = 1.6}; }
/// A robot at its goal.
[[nodiscard]] inline Style goal() { return {.label = "goal", .stroke = "#a3320b", .fill = "#ffb59a", .width = 1.6}; }
/// A point to visit.
[[nodiscard]] inline Style target() { return {.stroke = "#2f3742", .fill = "#ffffff", .width = 1.2}; }

}  // namespace styles
}  // namespace kinopath
