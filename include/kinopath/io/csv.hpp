#pragma once

// Tables of numbers. The readers find columns by name, in any order and case, and ignore other columns, a title and
// empty rows. They take commas, semicolons, tabs or blanks between values, and decimal commas. A table with just the
// required columns needs no header.
//
// `heading`, `theta` and `yaw` are one name, and so are `reward`, `score`, `prize` and `profit`. The ends of a query
// may be told apart by 0 and 1, or by `start` and `goal`. Where a table has two spellings, the one named below is read.
// `warn` is told of any column that is not read and looks like a heading, a reward or a unit, and of headings that look
// like degrees.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/control/simulation.hpp>
#include <kinopath/curves/waypoint.hpp>
#include <kinopath/io/detail/heading_columns.hpp>

namespace kinopath {

/// A start and a goal, as a file gives them.
struct Query {
  Point start;                            ///< In metres.
  Point goal;                             ///< In metres.
  std::optional<double> start_heading{};  ///< Free if there is none.
  std::optional<double> goal_heading{};   ///< Free if there is none.
};

namespace detail {

template <class = void>
[[nodiscard]] std::vector<Query> parse_queries(const TextFile& text, const WarningHandler& warn = {}) {
  Table table{text, {"x0", "y0", "x1", "y1"}};
  table.warn_of_unread_columns({"theta0", "theta1"}, warn);
  HeadingColumns headings{table, warn};
  std::vector<Query> queries;
  while (table.next()) {
    queries.push_back({{table.number("x0"), table.number("y0")},
                       {table.number("x1"), table.number("y1")},
                       headings.heading("theta0"),
                       headings.heading("theta1")});
  }
  if (queries.empty()) text.refuse("has no rows below its header");
  return queries;
}

template <class = void>
[[nodiscard]] std::vector<Waypoint> parse_waypoints(const TextFile& text, const WarningHandler& warn = {}) {
  Table table{text, {"x", "y"}};
  table.warn_of_unread_columns({"heading", "heading_min", "heading_max"}, warn);
  HeadingColumns headings{table, warn};
  std::vector<Waypoint> points;
  while (table.next()) {
    const Point position{table.number("x"), table.number("y")};
    points.emplace_back(position, headings.range());
  }
  if (points.empty()) text.refuse("has no rows below its header");
  return points;
}

}  // namespace detail

/// Reads the columns `x0`, `y0`, `x1`, `y1`, and `theta0` and `theta1` where they are given. There is at least one row.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<Query> read_queries(const std::filesystem::path& file,
                                                     const WarningHandler& warn = print_warning) {
  return detail::parse_queries(detail::TextFile{file}, warn);
}

/// Reads the columns `x` and `y`. Where a row has a `heading`, it is fixed. Where it has `heading_min` and
/// `heading_max`, it is kept between them. There is at least one row.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<Waypoint> read_waypoints(const std::filesystem::path& file,
                                                          const WarningHandler& warn = print_warning) {
  return detail::parse_waypoints(detail::TextFile{file}, warn);
}

/// Writes the steps of a run, whole or not at all, as `t,x,y,heading,v,omega`, and `v_sideways` if the robot slides.
/// @throws InputError if the file cannot be written.
inline void write_run(const std::filesystem::path& file, const Run& run) {
  const bool slides = !run.sideways_speeds.empty();
  if (slides) detail::require_size(run.sideways_speeds.size(), run.steps.size(), "sideways_speeds");
  std::string text = slides ? "t,x,y,heading,v,omega,v_sideways\n" : "t,x,y,heading,v,omega\n";
  for (std::size_t step = 0; step < run.steps.size(); ++step) {
    const auto& [time, pose, command] = run.steps[step];
    for (const double value : {time, pose.x, pose.y, pose.heading, command.speed, command.turn_rate}) {
      text.append(detail::to_text(value)).push_back(',');
    }
    if (slides) text.append(detail::to_text(run.sideways_speeds[step])).push_back(',');
    text.back() = '\n';
  }
  detail::write_file(file, text);
}

}  // namespace kinopath
