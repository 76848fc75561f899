#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <kinopath/geometry/segment.hpp>
#include <kinopath/spaces/concepts.hpp>
#include <kinopath/worlds/detail/disc_sweep.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath {

/// Proves a round robot free on an occupancy grid, at a point or along whole lines and arcs. Touching counts as
/// collision, so even a robot of radius 0 cannot slip between two cells that meet at a corner.
///
/// It is exact but for `margin()`, and has no resolution to tune. It keeps no reference to the grid.
/// Every question throws InputError unless its values are finite.
class DiscChecker {
 public:
  /// @throws InputError if the radius, in metres, is negative or not finite.
  DiscChecker(const OccupancyGrid& grid, double radius, const GridOptions& options = {})
      : radius_{detail::require_non_negative(radius, "radius")}, field_{grid, options} {}

  DiscChecker(DistanceField field, double radius)
      : radius_{detail::require_non_negative(radius, "radius")}, field_{std::move(field)} {}

  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] const DistanceField& field() const { return field_; }

  /// What is added to the radius to outweigh rounding, in metres: a millionth of a cell, and more far from the origin.
  [[nodiscard]] double margin() const { return margin_; }

  /// The distance from the robot's rim to the nearest obstacle, negative where they overlap.
  [[nodiscard]] double clearance(const Point& point) const { return field_.at(point) - radius_; }
  [[nodiscard]] double clearance(const Pose& pose) const { return clearance(pose.position()); }

  [[nodiscard]] bool is_free(const Point& point) const {
    detail::require_finite(point, "point");
    return sweep().is_free(field_.layout().to_grid(point));
  }

  [[nodiscard]] bool is_free(const Pose& pose) const { return is_free(pose.position()); }

  [[nodiscard]] bool is_free(const Segment<2>& segment) const {
    detail::require_finite(segment.from, "a segment's start");
    detail::require_finite(segment.to, "a segment's end");
    const Point from = field_.layout().to_grid(segment.from);
    const Point along = field_.layout().to_grid(segment.to) - from;
    const double length = along.norm();
    if (length == 0) return sweep().is_free(from);
    return length < infinity && sweep().is_free({from, along / length}, 0, length);
  }

  [[nodiscard]] bool is_free(const Piece& piece) const {
    detail::require_finite(piece);
    const GridLayout& layout = field_.layout();
    const double forward = piece.travel < 0 ? -1 : 1;
    const auto heading = direction_of(detail::Lanes<1>{wrap_angle(piece.start.heading) - yaw_});
    return sweep().is_free({layout.to_grid(piece.start.position()), forward * Point{heading.x[0], heading.y[0]}},
                           forward * piece.curvature * layout.resolution(), piece.length() / layout.resolution());
  }

  /// A curve, or a whole path.
  template <PlaneMotion M>
  [[nodiscard]] bool is_free(const M& motion) const {
    const auto pieces = motion.pieces();
    return std::all_of(pieces.begin(), pieces.end(),
                       [&](const Piece& piece) { return piece.travel == 0 ? is_free(piece.start) : is_free(piece); });
  }

 private:
  [[nodiscard]] detail::DiscSweep sweep() const { return {field_.cell_distances(), radius_in_cells_}; }

  [[nodiscard]] static double margin_for(const GridLayout& layout) {
    const Box<2> bounds = layout.bounds();
    const double magnitude = bounds.min.cwiseAbs().cwiseMax(bounds.max.cwiseAbs()).sum();
    return 1e-6 * layout.resolution() + 32 * std::numeric_limits<double>::epsilon() * magnitude;
  }

  double radius_;
  DistanceField field_;
  double margin_ = margin_for(field_.layout());
  double radius_in_cells_ = (radius_ + margin_) / field_.layout().resolution();
  double yaw_ = wrap_angle(field_.layout().origin().heading);
};

}  // namespace kinopath
