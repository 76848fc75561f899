#pragma once

// Tables of numbers. The readers find columns by name, in any order and case, and ignore other columns, a title and
// empty rows. They take commas, semicolons, tabs or blanks between values, and decimal commas. A table with just the
// required columns needs no header.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/control/simulation.hpp>
#include <kinopath/curves/waypoint.hpp>
#include <kinopath/io/detail/table.hpp>

namespace kinopath {

/// A start and a goal, as a file gives them.
struct Query {
  Point start;                            ///< In metres.
  Point goal;                             ///< In metres.
  std::optional<double> start_heading{};  ///< Free if there is none.
  std::optional<double> goal_heading{};   ///< Free if there is none.
};

namespace detail {

[[nodiscard]] inline std::vector<Query> parse_queries(const TextFile& text) {
  std::vector<Query> queries;
  for (Table table{text, {"x0", "y0", "x1", "y1"}}; table.next();) {
    queries.push_back({{table.number("x0"), table.number("y0")},
                       {table.number("x1"), table.number("y1")},
                       table.optional_number("theta0"),
                       table.optional_number("theta1")});
  }
  if (queries.empty()) text.refuse("has no rows below its header");
  return queries;
}

[[nodiscard]] inline std::vector<Waypoint> parse_waypoints(const TextFile& text) {
  std::vector<Waypoint> points;
  for (Table table{text, {"x", "y"}}; table.next();) {
    Waypoint& point = points.emplace_back(Point{table.number("x"), table.number("y")});
    const auto heading = table.optional_number("heading");
    if (heading) point.headings = HeadingRange::exactly(*heading);
    if (table.text("heading_min").empty() && table.text("heading_max").empty()) continue;
    if (heading) table.refuse("has both a heading and a range of them");
    point.headings = {table.number("heading_min"), table.number("heading_max")};
    if (point.headings.least > point.headings.greatest) table.refuse("heading_min is above heading_max");
  }
  if (points.empty()) text.refuse("has no rows below its header");
  return points;
}

}  // namespace detail

/// Reads the columns `x0`, `y0`, `x1`, `y1`, and `theta0` and `theta1` where they are given. There is at least one row.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<Query> read_queries(const std::filesystem::path& file) {
  return detail::parse_queries(detail::TextFile{file});
}

/// Reads the columns `x` and `y`. Where a row has a `heading`, it is fixed. Where it has `heading_min` and
/// `heading_max`, it is kept between them. There is at least one row.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<Waypoint> read_waypoints(const std::filesystem::path& file) {
  return detail::parse_waypoints(detail::TextFile{file});
}

/// Writes the steps of a run, whole or not at all, as `t,x,y,heading,v,omega`.
/// @throws InputError if the file cannot be written.
inline void write_run(const std::filesystem::path& file, const Run& run) {
  std::string text = "t,x,y,heading,v,omega\n";
  for (const auto& [time, pose, command] : run.steps) {
    for (const double value : {time, pose.x, pose.y, pose.heading, command.speed, command.turn_rate}) {
      text.append(detail::to_text(value)).push_back(',');
    }
    text.back() = '\n';
  }
  detail::write_file(file, text);
}

}  // namespace kinopath
