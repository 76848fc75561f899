#pragma once

#include <vector>

#include <kinopath/geometry/hull.hpp>

#include "support/plane.hpp"

namespace support {

/// Boxes on a lattice, so that many touch and overlap, with some at any angle. Most scenes are then turned as a whole,
/// and every other one is moved to UTM coordinates. They lie within 8 m of the origin of `frame`.
struct Scene {
  Pose frame;
  std::vector<OrientedBox> boxes;  ///< In the frame.

  Scene(Random& random, int number)
      : frame{number % 2 * 500'000.1, number % 2 * 5'000'000.1, number % 5 == 0 ? 0 : random.uniform(-pi, pi)} {
    const auto whole = [&](std::size_t count) { return static_cast<double>(random.index(count)); };
    for (std::size_t count = 3 + random.index(9); count > 0; --count) {
      const Point size{1 + whole(3), 1 + whole(3)};
      boxes.push_back(
          {{whole(7) - 4 + size.x() / 2, whole(7) - 4 + size.y() / 2, count % 5 == 0 ? random.uniform(0, pi) : 0},
           size});
    }
  }

  [[nodiscard]] Point to_world(const Point& local) const { return placed({local}, frame)[0]; }

  /// Each box is grown by `margin`. They are wound either way.
  [[nodiscard]] std::vector<Polygon> polygons(double margin = 0) const {
    std::vector<Polygon> all;
    for (const auto& [centre, size] : boxes) {
      all.push_back({placed(OrientedBox{centre, size.array() + 2 * margin}.corners(), frame)});
      if (all.size() % 2 == 0) std::ranges::reverse(all.back().outer);
    }
    return all;
  }
};

inline double total_area(const std::vector<Polygon>& polygons) {
  double sum = 0;
  for (const Polygon& polygon : polygons) sum += area(polygon);
  return sum;
}

}  // namespace support
