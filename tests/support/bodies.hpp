#pragma once

// Judges a body's path by GEOS and by plain geometry.

#include <cmath>
#include <vector>

#include <kinopath/plan/robot.hpp>
#include <kinopath/spaces/dense_poses.hpp>

#include "support/geos.hpp"
#include "support/plane.hpp"

namespace support {

inline Ring rectangle(double back, double front, double width) {
  return {{-back, -width / 2}, {front, -width / 2}, {front, width / 2}, {-back, width / 2}};
}

/// The blocked squares, and a frame for the outside.
inline Shape obstacles_of(const OccupancyGrid& grid) {
  const GridLayout& layout = grid.layout();
  const auto cells = [&](double x0, double y0, double x1, double y1) {
    return Ring{layout.to_world({x0, y0}), layout.to_world({x1, y0}), layout.to_world({x1, y1}),
                layout.to_world({x0, y1})};
  };
  std::vector<Shape> parts{Shape{Polygon{cells(-999, -999, 999, 999), {cells(0, 0, layout.width(), layout.height())}}}};
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      const int first = x;
      while (x < layout.width() && grid.at({x, y}) != free_cell) ++x;
      if (x > first) parts.emplace_back(Polygon{cells(first, y, x, y + 1)});
    }
  }
  return Shape::all_of(parts);
}

/// The least distance of the robot from the obstacles at some poses. It is 0 or less where they overlap.
inline double least_room(const Shape& obstacles, const Robot& robot, const std::vector<Pose>& poses) {
  std::vector<Shape> bodies;
  for (const Pose& pose : poses) {
    Ring outline;
    for (const Point& vertex : robot.footprint) {
      const auto turned = std::complex{vertex.x(), vertex.y()} * std::polar(1.0, pose.heading);
      outline.emplace_back(pose.x + turned.real(), pose.y + turned.imag());
    }
    bodies.push_back(outline.empty() ? Shape::point(pose.position()) : Shape{Polygon{outline}});
  }
  return Shape::all_of(bodies).distance(obstacles) - robot.radius;
}

/// What the wheels must do to go through poses that are close together.
struct Wheelwork {
  double forward = 0;
  double reverse = 0;
  double sideways = 0;
  double turning = 0;
  double widest_step = 0;      ///< In metres or radians.
  double tightest = infinity;  ///< The least radius of a turn.
  int cusps = 0;

  explicit Wheelwork(const std::vector<Pose>& poses) {
    double last = 0;
    for (std::size_t i = 1; i < poses.size(); ++i) {
      const double turn = std::remainder(poses[i].heading - poses[i - 1].heading, two_pi);
      const auto move = std::complex{poses[i].x - poses[i - 1].x, poses[i].y - poses[i - 1].y} *
                        std::polar(1.0, -poses[i - 1].heading - turn / 2);
      (move.real() > 0 ? forward : reverse) += std::abs(move.real());
      sideways += std::abs(move.imag());
      turning += std::abs(turn);
      widest_step = std::max({widest_step, std::abs(move), std::abs(turn)});
      if (std::abs(turn) > 1e-5) tightest = std::min(tightest, std::abs(move) / std::abs(turn));
      if (std::abs(move.real()) < 1e-7) continue;
      cusps += move.real() * last < 0 ? 1 : 0;
      last = move.real();
    }
  }
};

/// A room of 5 cm cells with some blocks in it.
inline OccupancyGrid room_with(double width, double height, const std::vector<Box<2>>& blocks) {
  OccupancyGrid grid{GridLayout{static_cast<int>(20 * width), static_cast<int>(20 * height), 0.05}};
  for (const Box<2>& block : blocks) grid.fill(block, occupied_cell);
  return grid;
}

}  // namespace support
