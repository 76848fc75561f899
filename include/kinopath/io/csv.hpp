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

/// The text of a CSV file of a robot's motion.
class MotionTable {
 public:
  MotionTable(bool slides, bool steers) : slides_{slides}, steers_{steers} {
    text_.append(slides ? ",v_sideways" : "").append(steers ? ",steering" : "").push_back('\n');
  }

  void add(const TrajectoryRow& row) {
    for (const double value :
         {row.time, row.pose.x, row.pose.y, row.pose.heading, row.twist.speed, row.twist.turn_rate})
      add_value(value);
    if (slides_) add_value(row.sideways_speed);
    if (steers_) add_value(row.steering);
    text_.back() = '\n';
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void add_value(double value) { text_.append(to_text(value)).push_back(','); }

  bool slides_;
  bool steers_;
  std::string text_ = "t,x,y,heading,v,omega";
};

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

/// Writes the steps of a run, whole or not at all, as `t,x,y,heading,v,omega`. A robot that slides also has
/// `v_sideways`, and one with a wheelbase has `steering`.
/// @throws InputError if the file cannot be written.
inline void write_run(const std::filesystem::path& file, const Run& run) {
  const bool slides = !run.sideways_speeds.empty();
  const bool steers = !run.steering_angles.empty();
  if (slides) detail::require_size(run.sideways_speeds.size(), run.steps.size(), "sideways_speeds");
  if (steers) detail::require_size(run.steering_angles.size(), run.steps.size(), "steering_angles");
  detail::MotionTable table{slides, steers};
  for (std::size_t step = 0; step < run.steps.size(); ++step) {
    const auto& [time, pose, command] = run.steps[step];
    table.add({time, pose, command, slides ? run.sideways_speeds[step] : 0, steers ? run.steering_angles[step] : 0});
  }
  detail::write_file(file, table.text());
}

/// Writes the `trajectory_rows` for a period in the same way.
/// @throws InputError if the period is out of range, or the file cannot be written.
inline void write_trajectory(const std::filesystem::path& file, const Trajectory& trajectory, double period) {
  detail::MotionTable table{trajectory.slides(), trajectory.wheelbase() > 0};
  for (const TrajectoryRow& row : trajectory_rows(trajectory, period)) table.add(row);
  detail::write_file(file, table.text());
}

}  // namespace kinopath
