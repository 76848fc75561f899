#pragma once

#include <string>
#include <vector>

#include <kinopath/geometry/pose.hpp>
#include <kinopath/io/style.hpp>

namespace kinopath {

/// One line of a plot.
struct PlotLine {
  std::vector<Point> points{};  ///< Each is a time in seconds from 0, and a value.
  Style style{};
};

/// Values against time, for `Picture::add_plot`. The plots of one picture share their axis of time.
struct Plot {
  std::string title{};  ///< What the values are, with their unit.
  std::vector<PlotLine> lines{};
  double cursor_seconds = 0;  ///< If it is not 0, a cursor crosses the plot in so long, as an animation plays.
};

}  // namespace kinopath
