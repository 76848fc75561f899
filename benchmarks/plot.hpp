#pragma once

// Plots, written beside the benchmarks' output for `scripts/bench` to take.

#include <array>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include <kinopath/io/picture.hpp>

#include "harness.hpp"

namespace bench {

struct Series {
  std::string name;
  std::vector<kp::Point> points;
};

inline std::filesystem::path result_file(const std::string& name) {
  const auto folder = std::filesystem::path{KINOPATH_BIN_DIR}.parent_path() / "results";
  std::filesystem::create_directories(folder);
  return folder / name;
}

/// Both axes are logarithmic, so every value must be positive.
inline void plot(const std::string& file, const std::string& title, const std::vector<Series>& all) {
  const auto logarithm = [](const kp::Point& point) -> kp::Point { return point.array().log10(); };
  auto range = kp::Box<2>::around(logarithm(all[0].points[0]));
  for (const Series& series : all)
    range = range.including(
        kp::Box<2>{logarithm(kp::bounds_of(series.points).min), logarithm(kp::bounds_of(series.points).max)});
  range = {range.min.array().floor(), range.max.array().ceil()};
  const auto place = [&](const kp::Point& exponents) -> kp::Point {
    return (exponents - range.min).cwiseQuotient(range.size()).cwiseProduct(kp::Point{16, 8});
  };

  kp::Picture picture{{{-1.5, -0.6}, {16.3, 8}}, {.title = title, .size = 700, .unit = ""}};
  for (int axis = 0; axis < 2; ++axis) {
    for (kp::Point from = range.min, to = range.max; from[axis] <= range.max[axis]; ++from[axis]) {
      to[axis] = from[axis];
      picture.add_line(std::array{place(from), place(to)}, {.stroke = "#dde1e6"});
      picture.add_label(place(from) - (axis == 0 ? kp::Point{0, 0.75} : kp::Point{0.9, 0.3}),
                        figure(std::pow(10, from[axis]), 1));
    }
  }
  const std::array colours{"#0b66c3", "#f59f00", "#00694d", "#a3320b", "#7c5cbf", "#2f3742"};
  for (std::size_t i = 0; i < all.size(); ++i) {
    std::vector<kp::Point> line;
    for (const kp::Point& point : all[i].points) line.push_back(place(logarithm(point)));
    picture.add_line(line, {.label = all[i].name, .stroke = colours[i % colours.size()], .width = 2});
  }
  picture.save(result_file(file));
  note("![" + title + "](pictures/benchmarks/" + file + ")");
}

}  // namespace bench
