#pragma once

#include <limits>
#include <span>
#include <utility>

#include <kinopath/worlds/detail/disc_sweep.hpp>
#include <kinopath/worlds/detail/plane_checker.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath {

/// Proves a round robot free on an occupancy grid, at a point or along whole lines, arcs, curves and paths. Touching
/// counts as collision, so even a robot of radius 0 cannot slip between two cells that meet at a corner.
///
/// It is exact but for `margin()`, and has no resolution to tune. It keeps no reference to the grid.
/// Every question throws InputError unless its values are finite.
class DiscChecker : public detail::PlaneChecker<DiscChecker> {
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

  /// See `DistanceField::update`.
  void update(std::span<const CellChange> changes) { field_.update(changes); }

  /// The distance from the robot's rim to the nearest obstacle, negative where they overlap.
  [[nodiscard]] double clearance(const Point& point) const { return field_.at(point) - radius_; }
  [[nodiscard]] double clearance(const Pose& pose) const { return clearance(pose.position()); }

  [[nodiscard]] bool is_free(const Point& point) const {
    detail::require_finite(point, "point");
    return sweep().is_free(layout().to_grid(point));
  }

  [[nodiscard]] bool is_free(const Pose& pose) const { return is_free(pose.position()); }

  [[nodiscard]] bool is_free(const Segment<2>& segment) const {
    detail::require_finite(segment);
    return is_free(detail::Course::of(segment));
  }

  [[nodiscard]] bool is_free(const Piece& piece) const {
    detail::require_finite(piece);
    return is_free(detail::Course::of(piece));
  }

  using PlaneChecker::is_free;

  /// @name For the library's footprints and planners
  /// @{
  [[nodiscard]] bool is_free(const detail::Course& course) const {
    const detail::Station start{layout().to_grid(course.start.point), detail::rotated(course.start.tangent, unturn_)};
    return course.length < infinity &&
           sweep().is_free({start, course.curvature * layout().resolution(), course.length / layout().resolution()});
  }

  /// A quick estimate of the clearance, and the most that it errs by.
  [[nodiscard]] double rough_clearance(const Point& point) const {
    return layout().resolution() * field_.cell_distances().interpolated(layout().to_grid(point)) - radius_;
  }
  [[nodiscard]] double roughness() const { return 0.73 * layout().resolution() + margin_; }

  /// Whether `test(point)` holds for a corner of an obstacle. It tries at least the convex ones in the box.
  template <class Test>
  bool any_corner(const Box<2>& box, const Test& test) const {
    const detail::CellBits& blocked = field_.cell_distances().blocked();
    const auto is_open = [&](int x, int y) { return layout().contains({x, y}) && !blocked.get(x, y); };
    return blocked.any_run(true, layout().to_grid(box), [&](const Box<2>& run) {
      const int row = static_cast<int>(run.min.y());
      return std::ranges::any_of(detail::corners_of(run), [&](const Point& corner) {
        const int column = static_cast<int>(corner.x()) - (corner.x() == run.max.x() ? 1 : 0);
        return is_open(column, corner.y() == run.max.y() ? row + 1 : row - 1) && test(layout().to_world(corner));
      });
    });
  }
  /// @}

 private:
  [[nodiscard]] const GridLayout& layout() const { return field_.layout(); }
  [[nodiscard]] detail::DiscSweep sweep() const { return {field_.cell_distances(), radius_in_cells_}; }

  [[nodiscard]] static double margin_for(const GridLayout& layout) {
    const Box<2> bounds = layout.bounds();
    const double magnitude = bounds.min.cwiseAbs().cwiseMax(bounds.max.cwiseAbs()).sum();
    return 1e-6 * layout.resolution() + 32 * std::numeric_limits<double>::epsilon() * magnitude;
  }

  double radius_;
  DistanceField field_;
  double margin_ = margin_for(layout());
  double radius_in_cells_ = (radius_ + margin_) / layout().resolution();
  Point unturn_ = detail::unit_vector(-layout().origin().heading);
};

}  // namespace kinopath
