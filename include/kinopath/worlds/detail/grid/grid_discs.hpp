#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include <kinopath/worlds/detail/grid/disc_sweep.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath::detail {

/// A disc on a grid, in the world's coordinates. It is the core of a `RoundChecker`.
class GridDiscs {
 public:
  static constexpr bool has_quick_estimates = true;
  static constexpr double exact_step = 1;

  template <class = void>
  GridDiscs(DistanceField field, double radius)
      : radius_{require_non_negative(radius, "radius")}, field_{std::move(field)} {
    cover(0);
  }

  [[nodiscard]] GridDiscs for_footprint(double reach, BudgetMeter& /*meter*/) && {
    cover(reach);
    return std::move(*this);
  }

  [[nodiscard]] const DistanceField& field() const { return field_; }
  template <class = void>
  void update(std::span<const CellChange> changes) {
    field_.update(changes);
  }

  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] double margin() const { return margin_; }
  [[nodiscard]] double contact_distance() const { return radius_ + margin_; }
  [[nodiscard]] static double allowed_overlap() { return 0; }
  [[nodiscard]] double feature_size() const { return 2 * layout().resolution(); }

  /// The margin covers the whole grid, and a motion that leaves the grid is blocked.
  [[nodiscard]] static double rounding_within(const Point& /*point*/, double /*distance*/) { return 0; }

  template <class = void>
  [[nodiscard]] double clearance(const Point& point) const {
    return field_.at(point) - radius_;
  }

  [[nodiscard]] KINOPATH_INLINE double nearby_clearance(const Point& point) const {
    return layout().resolution() * cells_of(field_).interpolated(to_grid(point)) - radius_;
  }

  template <class = void>
  [[nodiscard]] double clearance_estimate(const Point& point) const {
    constexpr double over_a_diagonal = 1.5;  // Nearer to the range than this, a corner of the cell may be beyond it.
    const double distance = cells_of(field_).interpolated(to_grid(point));
    const bool is_beyond_range = std::abs(distance) + over_a_diagonal > cells_of(field_).range();
    return is_beyond_range ? clearance(point) : layout().resolution() * distance - radius_;
  }

  [[nodiscard]] double clearance_error() const {
    constexpr double in_cells = 0.73;  // Half a cell's diagonal, and the rounding of the field's floats.
    return in_cells * layout().resolution() + margin_;
  }

  [[nodiscard]] bool is_free(const Point& point) const { return sweep(0).is_free(to_grid(point)); }
  [[nodiscard]] bool is_free(const Course& course) const { return stays_free(course, 0); }

  [[nodiscard]] bool stays_free(const Course& course, double padding) const {
    const Station start{to_grid(course.start.point), rotated(course.start.tangent, unturn_)};
    const double length = course.length * cells_in_a_metre_;
    return length < infinity && sweep(padding).is_free({start, course.curvature * layout().resolution(), length});
  }

  template <class Test>
  bool any_corner(const Box<2>& box, const Test& test) const {
    Box<2> window = Box<2>::around(to_grid(box.min));
    for (const Point& corner : corners_of(box)) window = window.including(to_grid(corner));
    return cells_of(field_).blocked().any_convex_corner(window,
                                                        [&](int x, int y) { return test(layout().to_world({x, y})); });
  }

 private:
  [[nodiscard]] const GridLayout& layout() const { return field_.layout(); }

  void cover(double clearance) { cells_of(field_).cover((radius_ + clearance) * cells_in_a_metre_); }

  [[nodiscard]] KINOPATH_INLINE Point to_grid(const Point& point) const {
    const Point offset{(point.x() - layout().origin().x) * cells_in_a_metre_,
                       (point.y() - layout().origin().y) * cells_in_a_metre_};
    return rotated(offset, unturn_);
  }

  [[nodiscard]] DiscSweep sweep(double padding) const {
    return {cells_of(field_), (contact_distance() + padding) * cells_in_a_metre_};
  }

  /// A millionth of a cell outweighs the rounding in grid coordinates, and the rest that of the world's.
  template <class = void>
  [[nodiscard]] static double margin_for(const GridLayout& layout) {
    const auto [min, max] = layout.bounds();
    const double magnitude =
        std::max(std::abs(min.x()), std::abs(max.x())) + std::max(std::abs(min.y()), std::abs(max.y()));
    return 1e-6 * layout.resolution() + 32 * std::numeric_limits<double>::epsilon() * magnitude;
  }

  double radius_;
  DistanceField field_;
  double margin_ = margin_for(layout());
  double cells_in_a_metre_ = 1 / layout().resolution();
  Point unturn_ = unit_vector(-layout().origin().heading);
};

}  // namespace kinopath::detail
