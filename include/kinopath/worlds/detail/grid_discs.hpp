#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <utility>

#include <kinopath/worlds/detail/disc_sweep.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath::detail {

/// A disc on a grid, in the world's coordinates. It is the core of a `RoundChecker`.
class GridDiscs {
 public:
  GridDiscs(DistanceField field, double radius)
      : radius_{require_non_negative(radius, "radius")}, field_{std::move(field)} {}

  [[nodiscard]] const DistanceField& field() const { return field_; }
  void update(std::span<const CellChange> changes) { field_.update(changes); }

  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] double margin() const { return margin_; }
  [[nodiscard]] double clearance(const Point& point) const { return field_.at(point) - radius_; }

  [[nodiscard]] bool is_free(const Point& point) const { return sweep().is_free(layout().to_grid(point)); }

  [[nodiscard]] bool is_free(const Course& course) const {
    const Station start{layout().to_grid(course.start.point), rotated(course.start.tangent, unturn_)};
    return course.length < infinity &&
           sweep().is_free({start, course.curvature * layout().resolution(), course.length / layout().resolution()});
  }

  [[nodiscard]] double rough_clearance(const Point& point) const {
    return layout().resolution() * core_of(field_).interpolated(layout().to_grid(point)) - radius_;
  }

  [[nodiscard]] double roughness() const { return 0.73 * layout().resolution() + margin_; }

  template <class Test>
  bool any_corner(const Box<2>& box, const Test& test) const {
    const CellBits& blocked = core_of(field_).blocked();
    const auto is_open = [&](int x, int y) { return layout().contains({x, y}) && !blocked.get(x, y); };
    return blocked.any_run(true, layout().to_grid(box), [&](const Box<2>& run) {
      const int row = static_cast<int>(run.min.y());
      return std::ranges::any_of(corners_of(run), [&](const Point& corner) {
        const int column = static_cast<int>(corner.x()) - (corner.x() == run.max.x() ? 1 : 0);
        return is_open(column, corner.y() == run.max.y() ? row + 1 : row - 1) && test(layout().to_world(corner));
      });
    });
  }

 private:
  [[nodiscard]] const GridLayout& layout() const { return field_.layout(); }
  [[nodiscard]] DiscSweep sweep() const { return {core_of(field_), radius_in_cells_}; }

  [[nodiscard]] static double margin_for(const GridLayout& layout) {
    const Box<2> bounds = layout.bounds();
    const double magnitude = bounds.min.cwiseAbs().cwiseMax(bounds.max.cwiseAbs()).sum();
    return 1e-6 * layout.resolution() + 32 * std::numeric_limits<double>::epsilon() * magnitude;
  }

  double radius_;
  DistanceField field_;
  double margin_ = margin_for(layout());
  double radius_in_cells_ = (radius_ + margin_) / layout().resolution();
  Point unturn_ = unit_vector(-layout().origin().heading);
};

}  // namespace kinopath::detail
