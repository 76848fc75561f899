#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/io/detail/files.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

/// How many lines stand for a piece, so that each turns by under a degree and is shorter than `longest_line`.
[[nodiscard]] inline int count_lines(const Piece& piece, double longest_line) {
  constexpr double most_lines = 1e4;
  const double degrees = std::abs(piece.curvature * piece.travel) * 180 / pi;
  return static_cast<int>(std::min(std::max(degrees, piece.length() / longest_line), most_lines)) + 1;
}

/// A feature for each path. `to_position` gives the coordinates to write for a point of the plane.
template <class ToPosition>
[[nodiscard]] std::string geojson_of(const std::vector<PlanePath>& paths, const ToPosition& to_position,
                                     double longest_line) {
  const auto position = [&](const Pose& pose) {
    const Point point = to_position(Point{pose.x, pose.y});
    return '[' + to_text(point.x()) + ',' + to_text(point.y()) + ']';
  };
  std::string text = R"({"type":"FeatureCollection","features":[)";
  for (const PlanePath& path : paths) {
    if (&path != paths.data()) text += ',';
    text += '\n';
    text += R"({"type":"Feature","properties":{"length":)" + to_text(path.length()) +
            R"(},"geometry":{"type":"LineString","coordinates":[)" + position(path.start());
    for (const Piece& piece : path.motions()) {
      const int lines = count_lines(piece, longest_line);
      for (int i = 1; i <= lines; ++i) text += ',' + position(piece.at(piece.length() * i / lines));
    }
    text += "]}}";
  }
  return text + "\n]}\n";
}

}  // namespace kinopath::detail
