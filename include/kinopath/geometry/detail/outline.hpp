#pragma once

// Measures of a robot's outline: a simple polygon that runs counter-clockwise.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/polygon.hpp>

namespace kinopath::detail {

/// The distance to the outline, negative inside.
[[nodiscard]] inline double signed_distance(const Point& point, const Ring& ring) {
  double least = infinity;
  for (std::size_t i = 0; i < ring.size(); ++i) least = std::min(least, distance_between(point, edge_of(ring, i)));
  return locate(point, ring) == Place::inside ? -least : least;
}

/// The greatest distance of a vertex from the origin.
[[nodiscard]] inline double reach_of(const Ring& ring) {
  double reach = 0;
  for (const Point& vertex : ring) reach = std::max(reach, vertex.norm());
  return reach;
}

/// The outline with every edge moved inwards by `depth`, and mitred to its neighbours. It crosses itself where the
/// polygon is thinner than twice the depth.
template <class = void>
[[nodiscard]] Ring inset(const Ring& ring, double depth) {
  Ring inner;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point& before = ring[(i + ring.size() - 1) % ring.size()];
    const Point in = left_of(direction_between(before, ring[i]));
    const Point out = left_of(direction_between(ring[i], edge_of(ring, i).to));
    const Point bisector = in + out;
    inner.push_back(ahead_of(ring[i], bisector, 2 * depth / bisector.squaredNorm()));
  }
  return inner;
}

/// Whether all of a segment lies at least `depth` inside the outline.
template <class = void>
[[nodiscard]] bool is_deep_inside(const Segment<2>& segment, const Ring& ring, double depth) {
  if (!segment.from.allFinite() || !segment.to.allFinite()) return false;
  if (locate(segment.from, ring) != Place::inside) return false;
  const Course course = Course::of(segment);
  const Stretch line{course.start, {segment.to, course.start.tangent}, 0};
  for (std::size_t i = 0; i < ring.size(); ++i) {
    if (line.distance_to(edge_of(ring, i)) < depth) return false;
  }
  return true;
}

struct InscribedDisc {
  Point centre;
  double radius;
};

/// The largest disc inside the outline, to within a thousandth of the outline's size, by branch and bound over squares
/// (Garcia-Castellanos and Lombardo, 2007). Of equally large discs it takes one near the origin.
template <class = void>
[[nodiscard]] InscribedDisc largest_inscribed_disc(const Ring& ring) {
  constexpr int levels = 10;
  constexpr std::size_t most_squares = 256;  // A ridge of equal depth would double them at every level.
  const Box<2> box = bounds_of(ring);
  const double size = std::max(box.size().x(), box.size().y());
  const auto disc_at = [&](const Point& centre) { return InscribedDisc{centre, -signed_distance(centre, ring)}; };

  InscribedDisc best = disc_at(midpoint(box.min, box.max));
  std::vector<InscribedDisc> squares{best};
  double half_side = size / 2;
  for (int level = 0; level < levels; ++level) {
    half_side /= 2;
    std::vector<InscribedDisc> quarters;
    for (const InscribedDisc& square : squares) {
      for (const Point& corner : corners_of({{-1, -1}, {1, 1}})) {
        const InscribedDisc quarter = disc_at(ahead_of(square.centre, corner, half_side));
        if (quarter.radius > best.radius) best = quarter;
        const bool may_hold_better = quarter.radius + std::sqrt(2.0) * half_side > best.radius;
        if (may_hold_better && quarters.size() < most_squares) quarters.push_back(quarter);
      }
    }
    squares = std::move(quarters);
  }

  // Slide it along the robot's axis towards the origin, for as long as it stays as large.
  constexpr int halvings = 30;
  constexpr double rounding = 1e-12;  // As a share of the size.
  const double least_radius = best.radius - rounding * size;
  Point too_near{0, best.centre.y()};
  if (disc_at(too_near).radius >= least_radius) return disc_at(too_near);
  for (int i = 0; i < halvings; ++i) {
    const InscribedDisc middle = disc_at(midpoint(best.centre, too_near));
    if (middle.radius >= least_radius) {
      best = middle;
    } else {
      too_near = middle.centre;
    }
  }
  return best;
}

}  // namespace kinopath::detail
