#pragma once

// Random scenes of disjoint convex polygons, for studies of planners, as Della Rocca generates them.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/geometry/box_tree.hpp>
#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/hull.hpp>

namespace kinopath {

/// For `random_convex_scene`. Lengths are in any one unit.
struct ConvexSceneOptions {
  Box<2> bounds{{0, 0}, {1600, 900}};  ///< Of the polygons' centres.
  double spacing = 63;                 ///< The least distance between centres. It must be over twice `min_radius`.
  double min_radius = 21;              ///< Of the circle on which a polygon's vertices lie.
  int max_vertices = 12;               ///< A polygon has from 3 to so many.
  std::uint64_t seed = default_seed;
};

/// Obstacles, and a query between vertices of two of them.
struct ConvexScene {
  std::vector<Polygon> polygons;  ///< Counter-clockwise.
  Point start;
  Point goal;
};

namespace detail {

/// The points so far, on a grid whose cells are so small that each holds one at most.
template <class = void>
class PoissonDiscGrid {
 public:
  PoissonDiscGrid(const Box<2>& bounds, double spacing) : bounds_{bounds}, spacing_{spacing} {
    constexpr double max_cells = 1e8;
    const double columns = std::floor(bounds.size().x() / side()) + 1;
    const double rows = std::floor(bounds.size().y() / side()) + 1;
    if (columns * rows > max_cells)
      refuse("spacing", "large enough for the bounds to hold under 40 million points", spacing);
    columns_ = static_cast<int>(columns);
    rows_ = static_cast<int>(rows);
    cells_.resize(static_cast<std::size_t>(columns * rows));
  }

  /// Whether it was within the bounds, and far enough from all the others.
  bool try_to_add(const Point& point) {
    constexpr int reach = 2;  // The spacing, in cells, rounded up.
    if (!bounds_.contains(point)) return false;
    const auto column = static_cast<int>((point.x() - bounds_.min.x()) / side());
    const auto row = static_cast<int>((point.y() - bounds_.min.y()) / side());
    for (int y = std::max(row - reach, 0); y <= std::min(row + reach, rows_ - 1); ++y) {
      for (int x = std::max(column - reach, 0); x <= std::min(column + reach, columns_ - 1); ++x) {
        if (cell(x, y) != 0 && (points[cell(x, y) - 1] - point).norm() < spacing_) return false;
      }
    }
    points.push_back(point);
    cell(column, row) = static_cast<std::uint32_t>(points.size());
    return true;
  }

  std::vector<Point> points;

 private:
  [[nodiscard]] double side() const { return spacing_ / std::numbers::sqrt2; }
  [[nodiscard]] std::uint32_t& cell(int x, int y) { return cells_[static_cast<std::size_t>(y * columns_ + x)]; }

  Box<2> bounds_;
  double spacing_;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<std::uint32_t> cells_;  // A point's number from 1, or 0.
};

/// Between two radii, and mostly near the greater. Its shortfall from that is exponential, at the rate that would put
/// three quarters within half of the span, and is cut off at the whole span. It is drawn by inversion.
[[nodiscard]] inline double draw_radius(double least, double greatest, Random& random) {
  const double rate = 2 * std::log(4.0);  // For a span of 1.
  const double shortfall = -std::log(1 - (1 - random.uniform()) * (1 - std::exp(-rate))) / rate;
  return std::lerp(greatest, least, shortfall);
}

}  // namespace detail

/// A Poisson-disc sample: points in a box, no two nearer than `spacing`, with all but no room for another. The method
/// is Bridson's (2007), which tries some places round each point in turn.
/// @throws InputError unless the box is finite and the spacing positive.
template <class = void>
[[nodiscard]] std::vector<Point> poisson_disc_points(const Box<2>& bounds, double spacing, Random& random) {
  constexpr int tries = 30;  // Bridson's choice.
  detail::require_box(bounds, "bounds");
  detail::PoissonDiscGrid<> grid{bounds, detail::require_positive(spacing, "spacing")};
  const double first_x = random.uniform(bounds.min.x(), bounds.max.x());
  grid.try_to_add({first_x, random.uniform(bounds.min.y(), bounds.max.y())});
  for (std::vector<Point> active = grid.points; !active.empty();) {
    std::swap(active[random.index(active.size())], active.back());
    bool has_added = false;
    for (int i = 0; i < tries && !has_added; ++i) {
      const double distance = spacing * random.uniform(1, 2);
      has_added = grid.try_to_add(active.back() + distance * detail::unit_vector(random.uniform(0, two_pi)));
    }
    if (has_added) {
      active.push_back(grid.points.back());
    } else {
      active.pop_back();
    }
  }
  return std::move(grid.points);
}

/// So many disjoint convex polygons. Their centres are drawn from a Poisson-disc sample. Their vertices lie at random
/// on circles that tend to be as large as the nearest other centre allows.
/// @throws InputError for fewer than two, more than the bounds hold, or an option out of range.
template <class = void>
[[nodiscard]] ConvexScene random_convex_scene(std::size_t count, const ConvexSceneOptions& options = {}) {
  detail::require_positive(options.min_radius, "min_radius");
  if (!(options.spacing > 2 * options.min_radius)) detail::refuse("spacing", "over twice min_radius", options.spacing);
  if (options.max_vertices < 3) detail::refuse("max_vertices", "at least 3", options.max_vertices);
  Random random{options.seed};
  std::vector<Point> centres = poisson_disc_points(options.bounds, options.spacing, random);
  if (count < 2 || count > centres.size()) {
    detail::refuse("the number of polygons",
                   "from 2 to the " + std::to_string(centres.size()) + " that the bounds hold",
                   static_cast<double>(count));
  }
  std::vector<Box<2>> boxes;
  for (std::size_t i = 0; i < count; ++i) {
    std::swap(centres[i], centres[i + random.index(centres.size() - i)]);
    boxes.push_back(Box<2>::around(centres[i]));
  }
  const BoxTree<2> tree{boxes};

  ConvexScene scene;
  for (std::size_t i = 0; i < count; ++i) {
    const double to_nearest = tree.least_distance(
        centres[i], [&](std::size_t other) { return other == i ? infinity : (centres[other] - centres[i]).norm(); });
    const double radius = detail::draw_radius(options.min_radius, to_nearest / 2, random);
    Ring ring(3 + random.index(static_cast<std::size_t>(options.max_vertices - 2)));
    for (Point& vertex : ring) vertex = centres[i] + radius * detail::unit_vector(random.uniform(0, two_pi));
    scene.polygons.push_back({convex_hull(ring)});
  }
  const auto vertex_of = [&](const Polygon& polygon) { return polygon.outer[random.index(polygon.outer.size())]; };
  scene.start = vertex_of(scene.polygons[0]);  // They are in a random order.
  scene.goal = vertex_of(scene.polygons[1]);
  return scene;
}

}  // namespace kinopath
