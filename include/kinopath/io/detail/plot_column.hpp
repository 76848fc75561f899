#pragma once

// Plots against time, one below another.

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

#include <kinopath/io/detail/page.hpp>
#include <kinopath/io/plot.hpp>

namespace kinopath::detail {

/// The seconds for which an animation stands at its end before it starts again.
inline constexpr double animation_pause = 1.5;

/// Where values from `least` to `greatest` lie between two pixels, with round numbers to mark.
struct PlotAxis {
  double least;
  double greatest;
  double first_pixel;
  double last_pixel;

  [[nodiscard]] double pixel_of(double value) const {
    return std::lerp(first_pixel, last_pixel, (value - least) / (greatest - least));
  }

  /// Calls `mark(pixel, text)` for at least about so many round values.
  template <class Mark>
  void for_each_tick(double count, const Mark& mark) const {
    const double step = round_length_within((greatest - least) / count);
    const double scale =
        std::pow(10.0, std::max(-std::floor(std::log10(step)), 0.0));  // So that 3 times 0.1 reads 0.3.
    for (double tick = std::ceil(least / step); tick * step <= greatest; ++tick)
      mark(pixel_of(tick * step), to_text(std::round(tick * step * scale) / scale + 0.0));
  }
};

/// The axis holds 0 and every value, with a little to spare.
[[nodiscard]] inline PlotAxis value_axis(const Plot& plot, double bottom, double top) {
  constexpr double least_range = 0.001;
  double least = 0;
  double greatest = least_range;
  for (const PlotLine& line : plot.lines) {
    for (const Point& point : line.points) {
      least = std::min(least, point.y());
      greatest = std::max(greatest, point.y());
    }
  }
  const double spare = (greatest - least) / 20;
  return {least - spare, greatest + spare, bottom, top};
}

[[nodiscard]] inline std::string plot_markup(const Plot& plot, const PlotAxis& time, const PlotAxis& value) {
  const std::string across = 'H' + pixels(time.last_pixel);
  const std::string up = 'V' + pixels(value.last_pixel);
  std::string grid;
  std::string markup = text_element({time.first_pixel, value.last_pixel - 6}, plot.title, 13);
  value.for_each_tick(2, [&](double y, const std::string& text) {
    grid += 'M' + pixels({time.first_pixel, y}) + across;
    markup += text_element({time.first_pixel - 5, y + 4}, text, 11, "end");
  });
  time.for_each_tick(4, [&](double x, const std::string& text) {
    grid += 'M' + pixels({x, value.first_pixel}) + up;
    markup += text_element({x, value.first_pixel + 13}, text + " s", 11, "middle");
  });
  markup += shape_element(grid, {.stroke = "#dde1e6"});
  for (const PlotLine& line : plot.lines) {
    std::string outline;
    for (const Point& point : line.points)
      outline += (outline.empty() ? 'M' : 'L') + pixels({time.pixel_of(point.x()), value.pixel_of(point.y())});
    if (!outline.empty()) markup += shape_element(outline, line.style);
  }
  if (plot.cursor_seconds == 0) return markup;
  const double period = plot.cursor_seconds + animation_pause;
  const std::string end = ';' + pixels({time.last_pixel - time.first_pixel, 0});
  return markup +
         shape_element('M' + pixels({time.first_pixel, value.first_pixel}) + up, {.stroke = "#2f3742"}, {},
                       animation_element("translate", period, "0;" + fraction(plot.cursor_seconds / period) + ";1",
                                         "0 0" + end + end));
}

/// They share about `height` pixels.
[[nodiscard]] inline Sidebar plot_column(std::span<const Plot> plots, double height) {
  constexpr double left = 58;  // All in pixels. This leaves room for the values.
  constexpr double width = 290;
  constexpr double title_height = 20;
  constexpr double ticks_height = 24;
  if (plots.empty()) return {};
  const double pitch = std::clamp(height / static_cast<double>(plots.size()), 110.0, 200.0);
  PlotAxis time{0, 0.001, left, left + width};
  for (const Plot& plot : plots) {
    for (const PlotLine& line : plot.lines) {
      for (const Point& point : line.points) time.greatest = std::max(time.greatest, point.x());
    }
  }
  Sidebar column{{}, {left + width, 0}};
  for (const Plot& plot : plots) {
    const double top = column.size.y();
    column.markup += plot_markup(plot, time, value_axis(plot, top + pitch - ticks_height, top + title_height));
    column.size.y() += pitch;
  }
  return column;
}

}  // namespace kinopath::detail
