#pragma once

// The picture of a drive: the way on the map, a robot that moves along it, and plots against time.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/plan/robot.hpp>

namespace kinopath {

/// For `add_drive`.
struct DrivePictureOptions {
  const Run* run = nullptr;      ///< A simulation of the trajectory. The robot then moves as it did there.
  double max_playing_time = 15;  ///< In seconds. A longer drive is played faster.
  bool has_plots = true;         ///< Of speed, curvature, a base's turn rate, and a run's error.
};

namespace detail {

inline constexpr double most_samples_of_a_drive = 400;

/// Short arcs or slides between the rows, which are only fit to draw.
template <class = void>
[[nodiscard]] PlanePath sketch_of(const std::vector<TrajectoryRow>& rows, bool slides) {
  std::vector<BodyMove> moves;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const Pose& from = rows[i - 1].pose;
    const SlidingTwist whole = mean_twist(from, rows[i].pose, 1);
    if (slides) {
      moves.push_back(BodyMove::sliding(from, rows[i].pose));
    } else if (whole.speed != 0 || whole.turn_rate != 0) {
      moves.push_back({from, whole.speed, whole.turn_rate});
    }
  }
  if (moves.empty()) moves.push_back({rows.front().pose});
  return PlanePath{moves};
}

/// Few enough of a run's steps to draw, with its last.
template <class = void>
[[nodiscard]] std::vector<TrajectoryRow> rows_of(const Run& run) {
  const auto stride = static_cast<std::size_t>(static_cast<double>(run.steps.size()) / most_samples_of_a_drive) + 1;
  std::vector<TrajectoryRow> rows;
  for (std::size_t i = 0; i < run.steps.size(); ++i) {
    if (i % stride != 0 && i + 1 != run.steps.size()) continue;
    const auto& [time, pose, twist] = run.steps[i];
    rows.push_back({time, pose, twist, i < run.sideways_speeds.size() ? run.sideways_speeds[i] : 0});
  }
  return rows;
}

template <class ValueOf>
[[nodiscard]] PlotLine line_of(const std::vector<TrajectoryRow>& rows, Style style, const ValueOf& value_of) {
  style.width = 1.5;
  style.is_dashed = false;
  PlotLine line{{}, std::move(style)};
  for (const TrajectoryRow& row : rows) line.points.emplace_back(row.time, value_of(row));
  return line;
}

template <class = void>
void add_drive_plots(Picture& picture, const Trajectory& trajectory, const Robot& robot,
                     const std::vector<TrajectoryRow>& timed, const std::vector<TrajectoryRow>& driven,
                     double playing) {
  const bool slides = trajectory.slides();
  const auto add_both = [&](const std::string& title, const auto& value_of) {
    picture.add_plot(
        {title, {line_of(timed, styles::trajectory(), value_of), line_of(driven, styles::track(), value_of)}, playing});
  };
  add_both("speed, m/s", [&](const TrajectoryRow& row) {
    return slides ? std::hypot(row.twist.speed, row.sideways_speed) : row.twist.speed;
  });
  const bool is_car = robot.turn_radius > 0;
  if (!slides) {
    constexpr double sharpest_of_a_base = 4;  // In 1/m. A turn on the spot is off any scale.
    const double sharpest = is_car ? 2 / robot.turn_radius : sharpest_of_a_base;
    const auto curvature = [&](const TrajectoryRow& row) {
      return std::clamp(trajectory.curvature_at(row.time), -sharpest, sharpest);
    };
    const auto is_cut = [&](const TrajectoryRow& row) { return std::abs(curvature(row)) == sharpest; };
    const std::string note = std::ranges::any_of(timed, is_cut) ? ", cut off at " + to_text(sharpest) : "";
    picture.add_plot({"curvature, 1/m" + note, {line_of(timed, styles::trajectory(), curvature)}, playing});
  }
  if (!is_car) add_both("turn rate, rad/s", [](const TrajectoryRow& row) { return row.twist.turn_rate; });
  if (driven.empty()) return;
  const auto error = [&](const TrajectoryRow& row) {
    return (row.pose.position() - trajectory.at(row.time).pose.position()).norm();
  };
  picture.add_plot({"tracking error, m", {line_of(driven, styles::track(), error)}, playing});
}

}  // namespace detail

/// Draws a trajectory, with the robot's outline along it, the robot itself as an animation, and plots beside the map.
/// @throws InputError unless `max_playing_time` is positive.
template <class = void>
void add_drive(Picture& picture, const Trajectory& trajectory, const Robot& robot,
               const DrivePictureOptions& options = {}) {
  constexpr double least_period = 0.02;
  constexpr double most_rows_on_the_map = 20'000;
  constexpr double seconds_of_an_arc = 0.25;
  const double duration = trajectory.duration();
  const auto timed = trajectory_rows(trajectory, std::max(duration / detail::most_samples_of_a_drive, least_period));
  const auto driven = options.run != nullptr ? detail::rows_of(*options.run) : std::vector<TrajectoryRow>{};

  const double sketch_period =
      std::max(duration / most_rows_on_the_map, std::min(duration / 100 + least_period, seconds_of_an_arc));
  const PlanePath sketch = detail::sketch_of(trajectory_rows(trajectory, sketch_period), trajectory.slides());
  if (!robot.footprint.empty()) picture.add_body_along(sketch, robot.footprint);
  picture.add_path(sketch, styles::trajectory());
  if (options.run != nullptr) picture.add_run(*options.run);

  const auto& shown = driven.empty() ? timed : driven;
  const double end = std::max({timed.back().time, shown.back().time, least_period});
  const double playing = std::min(end, detail::require_positive(options.max_playing_time, "max_playing_time"));
  std::vector<PoseKeyframe> keyframes;
  keyframes.reserve(shown.size());
  for (const TrajectoryRow& row : shown) keyframes.push_back({row.time * playing / end, row.pose});
  picture.add_moving_body(keyframes, robot.footprint, robot.radius, playing + detail::animation_pause);
  if (options.has_plots) detail::add_drive_plots(picture, trajectory, robot, timed, driven, playing);
}

}  // namespace kinopath
