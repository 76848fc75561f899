#pragma once

// Plain geometry that shares no code with the library's, to judge its answers by.

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include <kinopath/geometry/piece.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

#include "support/catch.hpp"

namespace support {

inline Pose random_pose(Random& random, double extent) {
  return {random.uniform(-extent, extent), random.uniform(-extent, extent), random.uniform(-pi, pi)};
}

/// The pose after a share of a piece, by turning about the arc's centre.
inline Pose along(const Piece& piece, double share) {
  const auto& [x, y, heading] = piece.start;
  const double travel = share * piece.travel;
  const double turn = travel * piece.curvature;
  const std::complex<double> local =
      std::abs(turn) < 1e-6 ? std::complex{travel, travel * turn / 2}
                            : std::complex{std::sin(turn), 2 * std::pow(std::sin(turn / 2), 2)} / piece.curvature;
  const auto offset = local * std::polar(1.0, heading);
  return {x + offset.real(), y + offset.imag(), heading + turn};
}

inline double gap(const Pose& a, const Pose& b) {
  return std::hypot(a.x - b.x, a.y - b.y) + std::abs(std::remainder(a.heading - b.heading, two_pi));
}

/// The greatest gap at a join or an end. A turn radius of 0 stands for a robot whose heading may jump.
template <class Pieces>
double worst_gap(const Pieces& pieces, Pose pose, const Pose& goal, double turn_radius) {
  const auto apart = [&](const Pose& a, const Pose& b) {
    return turn_radius > 0 ? gap(a, b) : std::hypot(a.x - b.x, a.y - b.y);
  };
  double worst = 0;
  for (const Piece& piece : pieces) {
    if (std::abs(piece.curvature) * turn_radius > 1 + 1e-9) return infinity;
    worst = std::max(worst, apart(pose, piece.start));
    pose = along(piece, 1);
  }
  return std::max(worst, apart(pose, goal));
}

template <class Pieces>
std::vector<Pose> poses_along(const Pieces& pieces, double step) {
  std::vector<Pose> poses;
  for (const Piece& piece : pieces) {
    const int count = static_cast<int>(std::abs(piece.travel) / step) + 1;
    for (int i = 0; i <= count; ++i) poses.push_back(along(piece, 1.0 * i / count));
  }
  return poses;
}

/// The distance to the nearest square that is not free, or to the outside, up to `reach`, by trying every square.
inline double clearance_by_cells(const OccupancyGrid& grid, double x, double y, double reach) {
  const GridLayout& layout = grid.layout();
  const Pose& origin = layout.origin();
  const auto local = std::complex{x - origin.x, y - origin.y} * std::polar(1 / layout.resolution(), -origin.heading);
  const double u = local.real();
  const double v = local.imag();
  double nearest = std::min({reach / layout.resolution(), u, v, layout.width() - u, layout.height() - v});
  if (nearest <= 0) return 0;
  const double window = nearest;
  for (int j = static_cast<int>(v - window); j < std::min<double>(v + window, layout.height()); ++j) {
    for (int i = static_cast<int>(u - window); i < std::min<double>(u + window, layout.width()); ++i) {
      if (grid.cells()[layout.index({i, j})] == free_cell) continue;
      nearest = std::min(nearest, std::hypot(std::max({i - u, u - i - 1, 0.0}), std::max({j - v, v - j - 1, 0.0})));
    }
  }
  return nearest * layout.resolution();
}

template <class Pieces>
double least_clearance(const OccupancyGrid& grid, const Pieces& pieces, double step, double reach) {
  for (const Pose& pose : poses_along(pieces, step)) reach = clearance_by_cells(grid, pose.x, pose.y, reach);
  return reach;
}

/// Random blocks of up to `largest` cells a side.
inline OccupancyGrid random_grid(Random& random, const GridLayout& layout, int blocks, int largest) {
  OccupancyGrid grid{layout};
  const auto below = [&](int count) { return static_cast<int>(random.uniform(0, count)); };
  for (int block = 0; block < blocks; ++block) {
    const Cell first{below(layout.width()), below(layout.height())};
    const Cell last{first.x + below(largest), first.y + below(largest)};
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        if (layout.contains({x, y})) grid.set({x, y}, block % 5 == 0 ? unknown_cell : occupied_cell);
      }
    }
  }
  return grid;
}

/// Ten metres square, with a wall from the bottom up to y = 7 between x = 4.9 and 5.1.
inline OccupancyGrid walled_room() {
  OccupancyGrid grid{GridLayout{100, 100, 0.1}};
  grid.fill({{4.9, 0}, {5.1, 7}}, occupied_cell);
  return grid;
}

/// The shortest way of a disc from (1, 1) to (9, 1) there: two tangents, two arcs, and the wall's top.
inline double shortest_in_walled_room(double radius) {
  const double to_corner = std::hypot(3.9, 6);
  return 2 * std::sqrt(to_corner * to_corner - radius * radius) +
         2 * radius * (std::atan2(6, 3.9) + std::asin(radius / to_corner)) + 0.2;
}

}  // namespace support
