#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/control/simulation.hpp>
#include <kinopath/geometry/polygon.hpp>
#include <kinopath/io/detail/files.hpp>
#include <kinopath/io/detail/page.hpp>
#include <kinopath/io/detail/plot_column.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// The page round a drawing.
struct PictureOptions {
  std::string title{};     ///< Above the drawing.
  double size = 900;       ///< Of the view's longer side, in pixels.
  std::string unit = "m";  ///< Of the scale bar. With none, there is no bar.
  bool is_y_down = false;  ///< For maps whose rows count from the top.
};

/// Where something is at one moment of an animation.
struct Keyframe {
  double time;     ///< In seconds from the start.
  Point position;  ///< In the world.
};

/// The same for a body that turns.
struct PoseKeyframe {
  double time;  ///< In seconds from the start.
  Pose pose;    ///< In the world.
};

/// An SVG drawing of the plane, with a title, a legend and a scale bar. What is added later lies on top.
class Picture {
 public:
  /// Shows `view` and a narrow border.
  /// @throws InputError unless the view is finite and in order, and the size is positive.
  explicit Picture(const Box<2>& view, PictureOptions options = {})
      : options_{std::move(options)},
        canvas_{with_border(view), detail::require_positive(options_.size, "size"), options_.is_y_down} {}

  /// Free cells in white, unknown ones in grey, and the others dark.
  void add_map(const OccupancyGrid& grid) {
    const GridLayout& layout = grid.layout();
    const auto value = [&](Cell cell) { return grid.cells()[layout.index(cell)]; };
    add("M0 0H" + detail::pixels(canvas_.size().x()) + "V" + detail::pixels(canvas_.size().y()) + "H0Z",
        styles::unknown());
    add_cells(layout, [&](Cell cell) { return value(cell) >= free_cell; }, {.fill = "#ffffff"});
    add_cells(layout, [&](Cell cell) { return value(cell) > free_cell; }, styles::obstacle());
  }

  /// Fills the cells for which `is_in(cell)` holds.
  template <std::predicate<Cell> Predicate>
  void add_cells(const GridLayout& layout, const Predicate& is_in, const Style& style) {
    add(detail::cell_outline(layout, is_in), style, canvas_.transform(layout));
  }

  /// A path, or any one motion. What is driven in reverse is dashed.
  template <PlaneMotion M>
  void add_path(const M& path, const Style& style = styles::path()) {
    Style reverse = style;
    reverse.label = style.label.empty() ? "" : "in reverse";
    reverse.is_dashed = true;
    reverse.width = 0.7 * style.width;
    const auto pieces = path.pieces();
    for (auto first = pieces.begin(); first != pieces.end();) {
      const bool is_forward = first->travel >= 0;
      const auto end =
          std::find_if(first, pieces.end(), [&](const Piece& piece) { return (piece.travel >= 0) != is_forward; });
      add(canvas_.curve({first, end}), is_forward ? style : reverse);
      first = end;
    }
  }

  /// The outline of a footprint at poses along a path: about a body's length apart, and at each stop.
  template <PlaneMotion M>
  void add_body_along(const Path<M>& path, const Ring& footprint, const Style& style = styles::body()) {
    constexpr double most_outlines = 400;
    constexpr double radians_apart = 0.5;
    const double metres_apart = std::max(bounds_of(footprint).size().norm() / 2, path.length() / most_outlines);
    std::string outlines;
    const auto show = [&](const Pose& pose) { outlines += canvas_.line(placed(footprint, pose)) + 'Z'; };
    double last_travel = 0;
    double due = 0;  // In gaps between outlines.
    for (const BodyMove& move : path.moves()) {
      if (move.travel * last_travel <= 0) due = 0;
      const double gaps =
          std::min(std::abs(move.travel) / metres_apart + std::abs(move.turn) / radians_apart, most_outlines);
      for (; due < gaps; ++due) show(move.after(due / gaps));
      due -= gaps;
      last_travel = move.travel;
    }
    show(path.goal());
    add(outlines, style);
  }

  /// A cross that marks a place.
  void add_cross(const Point& place, const Style& style = styles::obstruction()) {
    const double arm = 2 * least_radius / canvas_.scale();
    const Ring tips = ring_of(Box<2>::around(place).grown(arm));
    add(canvas_.line(Ring{tips[0], tips[2]}) + canvas_.line(Ring{tips[1], tips[3]}), style);
  }

  /// What `draw()` adds is seen only between two times, in seconds, of an animation that starts again every `period`. A
  /// viewer that cannot animate shows it if it lasts to the end.
  /// @throws InputError unless the times are in order, from 0 to the period.
  template <class Draw>
  void add_during(double from, double until, double period, const Draw& draw) {
    if (!(from >= 0 && from <= until)) detail::refuse("from", "between 0 and until", from);
    if (!(until <= detail::require_positive(period, "period"))) detail::refuse("until", "within the period", until);
    const std::size_t first = drawing_.size();
    draw();
    const std::string times = "0;" + detail::fraction(from / period) + ';' + detail::fraction(until / period);
    const std::string switches = detail::element("animate", {{"attributeName", "visibility"},
                                                             {"dur", detail::pixels(period) + 's'},
                                                             {"repeatCount", "indefinite"},
                                                             {"calcMode", "discrete"},
                                                             {"keyTimes", times},
                                                             {"values", "hidden;visible;hidden"}});
    const std::string content = switches + drawing_.substr(first);
    drawing_.resize(first);
    drawing_ += detail::element("g", {{"visibility", until < period ? "hidden" : ""}}, content);
  }

  /// Motions that need not join, such as the edges of a tree.
  template <PlaneMotion M>
  void add_edges(const std::vector<M>& edges, const Style& style = styles::search()) {
    std::string outline;
    for (const M& edge : edges) outline += canvas_.curve(edge.pieces());
    add(outline, style);
  }

  /// Straight lines from each point to the next.
  void add_line(std::span<const Point> points, const Style& style) { add(canvas_.line(points), style); }

  /// Its holes stay open.
  void add_polygon(const Polygon& polygon, const Style& style = styles::obstacle()) {
    add_polygons({&polygon, 1}, style);
  }

  /// They must not overlap.
  void add_polygons(std::span<const Polygon> polygons, const Style& style = styles::obstacle()) {
    std::string outline;
    for (const Polygon& polygon : polygons) {
      detail::for_each_ring(polygon,
                            [&](const Ring& ring) { outline += ring.empty() ? "" : canvas_.line(ring) + 'Z'; });
    }
    add(outline, style);
  }

  /// The track that a simulated robot left.
  void add_run(const Run& run, const Style& style = styles::track()) {
    std::vector<Point> track;
    for (const RunStep& step : run.steps) {
      const bool is_apart = track.empty() || (step.pose.position() - track.back()).norm() * canvas_.scale() > 1;
      if (is_apart || &step == &run.steps.back()) track.push_back(step.pose.position());
    }
    add_line(track, style);
  }

  /// A disc, drawn no smaller than a dot.
  void add_disc(const Point& centre, double radius, const Style& style = styles::target()) {
    add(canvas_.circle(centre, std::max(radius * canvas_.scale(), least_radius)), style);
  }

  /// A disc that goes straight from each keyframe to the next, and starts again every `period` seconds. A viewer that
  /// cannot animate shows it at the first.
  /// @throws InputError unless the keyframes are in order, from 0 to the period.
  void add_moving_disc(std::span<const Keyframe> keyframes, double radius, double period, const Style& style) {
    const std::string times = key_times(keyframes, period);
    if (keyframes.empty()) return;
    const Point& first = keyframes[0].position;
    const std::string shifts = key_values(keyframes, [&](const Keyframe& keyframe) {
      return detail::pixels(canvas_.to_pixels(keyframe.position) - canvas_.to_pixels(first));
    });
    add(canvas_.circle(first, std::max(radius * canvas_.scale(), least_radius)), style, {},
        detail::animation_element("translate", period, times, shifts));
  }

  /// The same for a body that turns as it moves, the shorter way round, with a mark for its heading. It is a footprint
  /// in its own frame, or with none a disc of that radius.
  /// @throws InputError unless the keyframes are in order, from 0 to the period.
  void add_moving_body(std::span<const PoseKeyframe> keyframes, const Ring& footprint, double radius, double period,
                       const Style& style = styles::moving()) {
    const std::string times = key_times(keyframes, period);
    if (keyframes.empty()) return;
    const Pose& first = keyframes[0].pose;
    const std::string shifts = key_values(keyframes, [&](const PoseKeyframe& keyframe) {
      return detail::pixels(canvas_.to_pixels(keyframe.pose.position()) - canvas_.to_pixels(first.position()));
    });
    const double degrees_in_a_radian = (options_.is_y_down ? 180 : -180) / pi;
    const std::string pivot = ' ' + detail::pixels(canvas_.to_pixels(first.position()));
    double turn = 0;
    const std::string turns = key_values(keyframes, [&](const PoseKeyframe& keyframe) {
      turn += wrap_angle(keyframe.pose.heading - first.heading - turn);
      return detail::pixels(degrees_in_a_radian * turn) + pivot;
    });
    const std::string outline = footprint.empty()
                                    ? round_robot(first, radius)
                                    : canvas_.line(placed(footprint, first)) + 'Z' +
                                          canvas_.curve(Piece{first, 0, bounds_of(footprint).max.x()}.pieces());
    add(outline, style, {},
        detail::animation_element("translate", period, times, shifts) +
            detail::animation_element("rotate", period, times, turns, "sum"));
  }

  /// A plot against time, beside the drawing and below any earlier one.
  /// @throws InputError unless its points are finite.
  void add_plot(Plot plot) {
    for (const PlotLine& line : plot.lines) {
      for (const Point& point : line.points) detail::require_finite(point, "a point of a plot");
      if (!line.points.empty()) add_to_legend(line.style);
    }
    detail::require_non_negative(plot.cursor_seconds, "cursor_seconds");
    plots_.push_back(std::move(plot));
  }

  /// A round robot with a mark for its heading.
  void add_robot(const Pose& pose, double radius, const Style& style = styles::robot()) {
    add(round_robot(pose, radius), style);
  }

  /// Text centred just above a point.
  void add_label(const Point& point, const std::string& text) {
    drawing_ += detail::text_element(canvas_.to_pixels(point) - Point{0, 8}, text, 12, "middle");
  }

  /// The text of the file. Titles, labels and styles are escaped, so they never become markup.
  [[nodiscard]] std::string svg() const {
    return detail::page(canvas_, drawing_, options_.title, legend_, options_.unit,
                        detail::plot_column(plots_, canvas_.size().y()));
  }

  /// Writes the file whole or not at all.
  /// @throws InputError if it cannot be written.
  void save(const std::filesystem::path& file) const { detail::write_file(file, svg()); }

 private:
  static constexpr double least_radius = 3.5;  // In pixels.

  [[nodiscard]] static Box<2> with_border(const Box<2>& view) {
    detail::require_box(view, "view");
    const double extent = view.size().maxCoeff();
    return view.grown(extent > 0 ? 0.025 * extent : 1);
  }

  /// Shares of the period, from 0 to 1. The first keyframe holds until its time, and the last until the end.
  template <class Frame>
  [[nodiscard]] static std::string key_times(std::span<const Frame> keyframes, double period) {
    detail::require_positive(period, "period");
    std::string times = "0";
    for (double last = 0; const Frame& keyframe : keyframes) {
      if (detail::require_finite(keyframe.time, "a keyframe") < last || keyframe.time > period)
        detail::refuse("a keyframe", "in order, within the period", keyframe.time);
      last = keyframe.time;
      times += ';' + detail::fraction(keyframe.time / period);
    }
    return times + ";1";
  }

  /// One for each of the `key_times`.
  template <class Frame, class ValueOf>
  [[nodiscard]] static std::string key_values(std::span<const Frame> keyframes, const ValueOf& value_of) {
    std::string values = value_of(keyframes.front());
    for (const Frame& keyframe : keyframes) values += ';' + value_of(keyframe);
    return values + ';' + value_of(keyframes.back());
  }

  [[nodiscard]] std::string round_robot(const Pose& pose, double radius) const {
    const double shown = std::max(radius, 1.5 * least_radius / canvas_.scale());
    return canvas_.circle(pose.position(), shown * canvas_.scale()) +
           canvas_.curve(Piece{pose, 0, 1.8 * shown}.pieces());
  }

  void add(const std::string& outline, const Style& style, const std::string& transform = {},
           const std::string& content = {}) {
    if (outline.empty()) return;
    drawing_ += detail::shape_element(outline, style, transform, content);
    add_to_legend(style);
  }

  void add_to_legend(const Style& style) {
    if (!style.label.empty() && std::ranges::count(legend_, style.label, &Style::label) == 0) legend_.push_back(style);
  }

  PictureOptions options_;
  detail::Canvas canvas_;
  std::string drawing_;
  std::vector<Style> legend_;
  std::vector<Plot> plots_;
};

/// The least box that holds the cells of a grid that are not unknown, or the whole grid if all are: a view for it.
[[nodiscard]] inline Box<2> known_bounds(const OccupancyGrid& grid) {
  const GridLayout& layout = grid.layout();
  Box<2> known{Point::Constant(infinity), Point::Constant(-infinity)};
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      if (grid.cells()[layout.index({x, y})] != unknown_cell) known = known.including(layout.centre_of({x, y}));
    }
  }
  return known.min.allFinite() ? known.grown(layout.resolution()) : layout.bounds();
}

}  // namespace kinopath
