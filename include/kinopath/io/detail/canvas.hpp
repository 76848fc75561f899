#pragma once

// From shapes in the world to the outlines of SVG paths, in pixels.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <kinopath/geometry/piece.hpp>
#include <kinopath/io/detail/markup.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

class Canvas {
 public:
  /// Shows `view` with its longer side `size` pixels long, and its top left corner at the origin.
  Canvas(const Box<2>& view, double size, bool is_y_down)
      : view_{view}, scale_{size / view.size().maxCoeff()}, is_y_down_{is_y_down} {}

  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] Point size() const { return scale_ * view_.size(); }

  [[nodiscard]] Point to_pixels(const Point& point) const {
    return scale_ *
           Point{point.x() - view_.min.x(), is_y_down_ ? point.y() - view_.min.y() : view_.max.y() - point.y()};
  }

  [[nodiscard]] std::string line(std::span<const Point> points) const {
    std::string outline;
    for (const Point& point : points) outline += (outline.empty() ? 'M' : 'L') + pixels(to_pixels(point));
    return outline;
  }

  /// Pieces that join. An arc goes in quarters at most, which SVG's arcs draw with no doubt about their side.
  [[nodiscard]] std::string curve(std::span<const Piece> pieces) const {
    constexpr double unseen_bend = 0.1;  // In pixels.
    constexpr double most_quarters = 64;
    std::string outline;
    for (const Piece& piece : pieces) {
      if (outline.empty()) outline = 'M' + pixels(to_pixels(piece.start.position()));
      const double turn = piece.curvature * piece.travel;
      int parts = 1;
      std::string command = "L";
      if (std::abs(turn) * piece.length() * scale_ >= unseen_bend) {
        parts += static_cast<int>(std::min(std::abs(turn) / (pi / 2), most_quarters));
        command = arc(scale_ / std::abs(piece.curvature), (turn > 0) == is_y_down_);
      }
      for (int i = 1; i <= parts; ++i) {
        outline += command + pixels(to_pixels(piece.at(piece.length() * i / parts).position()));
      }
    }
    return outline;
  }

  /// The radius is in pixels.
  [[nodiscard]] std::string circle(const Point& centre, double radius) const {
    const std::string left = pixels(to_pixels(centre) - Point{radius, 0});
    return 'M' + left + arc(radius, true) + pixels(to_pixels(centre) + Point{radius, 0}) + arc(radius, true) + left +
           "Z";
  }

  /// The SVG transform from a grid's coordinates to pixels.
  [[nodiscard]] std::string transform(const GridLayout& layout) const {
    const Point origin = to_pixels(layout.to_world({0, 0}));
    const Point column = (to_pixels(layout.to_world({layout.width(), 0})) - origin) / layout.width();
    const Point row = (to_pixels(layout.to_world({0, layout.height()})) - origin) / layout.height();
    std::string matrix = "matrix(";
    for (const Point& v : {column, row, origin}) matrix += to_text(v.x()) + " " + to_text(v.y()) + " ";
    matrix.back() = ')';
    return matrix;
  }

 private:
  [[nodiscard]] static std::string arc(double radius, bool is_clockwise) {
    return 'A' + pixels({radius, radius}) + (is_clockwise ? " 0 0 1 " : " 0 0 0 ");
  }

  Box<2> view_;
  double scale_;
  bool is_y_down_;
};

/// The cells for which `is_in(cell)` holds, in grid coordinates. A run that repeats in the next rows is one rectangle.
template <class Predicate>
[[nodiscard]] std::string cell_outline(const GridLayout& layout, const Predicate& is_in) {
  struct Block {
    int end = 0;  // The column after it, or 0 where no block starts.
    int first_row = 0;
  };
  std::vector<Block> open(static_cast<std::size_t>(layout.width()));
  std::string outline;
  for (int y = 0; y <= layout.height(); ++y) {
    for (int x = 0, run_end = 0; x < layout.width(); ++x) {
      const bool is_between_runs = x >= run_end;
      if (is_between_runs) run_end = x;
      while (is_between_runs && y < layout.height() && run_end < layout.width() && is_in(Cell{run_end, y})) ++run_end;
      const int end = is_between_runs && run_end > x ? run_end : 0;
      Block& block = open[static_cast<std::size_t>(x)];
      if (block.end == end) continue;
      if (block.end != 0) {
        outline += 'M' + std::to_string(x) + " " + std::to_string(block.first_row) + 'H' + std::to_string(block.end) +
                   'V' + std::to_string(y) + 'H' + std::to_string(x) + "Z";
      }
      block = {end, y};
    }
  }
  return outline;
}

}  // namespace kinopath::detail
