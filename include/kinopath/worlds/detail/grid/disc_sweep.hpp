#pragma once

// Continuous collision checking of a disc that follows a line or an arc over a grid. In the open it is conservative
// advancement, by the clearance that the distance field guarantees. Near walls it measures short stretches exactly
// against the cells. Everything is in grid coordinates.
//
// The radius includes a margin of at least 1e-6 cells, and coordinates up to 65,536 round by under 1e-10. Every test
// compares a distance with that radius, and none with 0, so rounding can only make a motion seem blocked.

#include <algorithm>
#include <array>
#include <cmath>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/worlds/detail/grid/cell_distances.hpp>

namespace kinopath::detail {

/// A stretch along which x and y each only rise or only fall, so that its ends span its box.
class MonotoneStretch : Stretch {
 public:
  using Stretch::Stretch;

  [[nodiscard]] const Box<2>& box() const { return box_; }

  /// Whether it comes within `radius` of a box. Since it is parallel to a side of the box only at its ends, it is
  /// nearest at one of those, or at a corner of the box, or where it crosses the box.
  [[nodiscard]] bool comes_within(double radius, const Box<2>& other) const {
    const double gap = squared_gap(box_, other);
    if (gap > radius * radius) return false;
    for (const Point& end : {first(), last()}) {
      if (squared_gap(Box<2>::around(end), other) <= radius * radius) return true;
    }
    for (const Point& corner : corners_of(other)) {
      if (is_abreast(corner) && std::abs(offset_of(corner)) <= radius) return true;
    }
    if (gap != 0) return false;
    const Point low{std::max(box_.min.x(), other.min.x()), std::max(box_.min.y(), other.min.y())};
    const Point high{std::min(box_.max.x(), other.max.x()), std::min(box_.max.y(), other.max.y())};
    return passes_through({low, high}, radius);
  }

 private:
  /// Whether it passes through a box that lies within its own, or within `radius` of a corner of that. Along an axis
  /// the box has no width, and all four offsets are mere rounding.
  [[nodiscard]] bool passes_through(const Box<2>& inner, double radius) const {
    double least = infinity;
    double greatest = -infinity;
    for (const Point& corner : corners_of(inner)) {
      least = std::min(least, offset_of(corner));
      greatest = std::max(greatest, offset_of(corner));
    }
    return least <= radius && greatest >= -radius;
  }

  Box<2> box_ = Box<2>::around(first()).including(last());
};

class DiscSweep {
 public:
  DiscSweep(const CellDistances& cells, double radius) : cells_{&cells}, radius_{radius} {}

  [[nodiscard]] bool is_free(const Point& point) const {
    const auto [low, high] = slack_at(point);
    const Station here{point, {1, 0}};
    return low > 0 || (high > 0 && is_free(MonotoneStretch{here, here, 0}));
  }

  [[nodiscard]] bool is_free(const Course& course) const {
    const auto& [start, curvature, length] = course;
    if (curvature == 0 && is_hit_by_probes(start, length)) return false;
    Station here = start;
    auto slack = slack_at(here.point);
    for (double distance = 0; slack.high > 0;) {
      if (slack.low > length - distance) return true;
      const bool is_open = slack.low >= least_advance;
      const double step = is_open ? slack.low : std::min(stretch_length(), monotone_length(here.tangent, curvature));
      distance = std::min(distance + step, length);
      const Station next = start.advanced(curvature, distance);
      slack = slack_at(next.point);
      if (!is_open && (slack.high <= 0 || !is_free(MonotoneStretch{here, next, curvature}))) return false;
      if (!is_open && distance == length) return true;
      here = next;
    }
    return false;
  }

  /// Bounds on how far the disc is from touching.
  [[nodiscard]] KINOPATH_INLINE CellDistances::Bounds slack_at(const Point& point) const {
    if (!cells_->is_inside(point)) return {-infinity, -radius_};
    const auto [low, high] = cells_->bounds_at(point);
    return {low - radius_, high - radius_};
  }

 private:
  /// Below this many cells of sure clearance, an exact stretch gets further for the same time.
  static constexpr double least_advance = 0.25;

  /// Most lines that a planner tries are blocked. Conservative advancement closes in on a wall slowly and each step
  /// waits for the last, but probes a disc apart land in it at once, and their loads overlap.
  [[nodiscard]] bool is_hit_by_probes(const Station& start, double length) const {
    constexpr double most_probes = 32;
    constexpr double to_nearest_corner = 0.75;  // Over half a cell's diagonal.
    const double spacing = std::max(2 * radius_, length / most_probes);
    const double too_near = std::min<double>(radius_ - to_nearest_corner, cells_->range());
    for (double distance = length; distance > 0 && spacing > 0; distance -= spacing) {
      const Point point = ahead_of(start.point, start.tangent, distance);
      if (!cells_->is_inside(point) || cells_->at_corner_nearest(point) < too_near) return true;
    }
    return false;
  }

  /// Exact tests scan a window as wide as the disc, whatever their length, so a wider disc takes longer stretches.
  [[nodiscard]] double stretch_length() const { return 2 + radius_ / 2; }

  /// How far an arc runs before it is next parallel to an axis. It goes an epsilon beyond, so as not to stall there.
  [[nodiscard]] static double monotone_length(const Point& tangent, double curvature) {
    constexpr double epsilon = 1e-12;  // Radians.
    if (curvature == 0) return infinity;
    const double angle = angle_of<Lanes<1>>({tangent.x(), curvature > 0 ? tangent.y() : -tangent.y()})[0];
    return (pi / 2 * (std::floor(angle / (pi / 2)) + 1) - angle + epsilon) / std::abs(curvature);
  }

  [[nodiscard]] bool is_free(const MonotoneStretch& stretch) const {
    const Box<2> window = stretch.box().grown(radius_);
    return cells_->is_inside(window.min) && cells_->is_inside(window.max) &&
           !cells_->blocked().any_run(true, window,
                                      [&](const Box<2>& run) { return stretch.comes_within(radius_, run); });
  }

  const CellDistances* cells_;
  double radius_;
};

}  // namespace kinopath::detail
