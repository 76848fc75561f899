#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include <kinopath/core/angles.hpp>
#include <kinopath/geometry/box.hpp>

namespace kinopath {

/// For `DubinsSpace` and `ReedsSheppSpace`.
struct CarOptions {
  double turn_radius = 1;  ///< Of the tightest circle that the car can drive, in metres.
};

namespace detail {

/// The states of every car: poses over a box.
class CarStates {
 public:
  using State = Pose;

  /// Positions are drawn from `bounds`. A curve between two of them may swing outside: only a checker forbids that.
  /// @throws InputError unless the bounds are finite and in order, and the radius is positive.
  explicit CarStates(const Box<2>& bounds, const CarOptions& options = {})
      : bounds_{bounds}, turn_radius_{require_positive(options.turn_radius, "turn_radius")} {
    require_box(bounds, "bounds");
  }

  [[nodiscard]] const Box<2>& bounds() const { return bounds_; }
  [[nodiscard]] double turn_radius() const { return turn_radius_; }
  [[nodiscard]] static std::size_t dimension() { return 3; }

  [[nodiscard]] Pose from_unit_cube(std::span<const double> unit) const {
    require_size(unit.size(), dimension(), "a point of the unit cube");
    const Point position = bounds_.min + bounds_.size().cwiseProduct(Point{unit[0], unit[1]});
    return {position.x(), position.y(), two_pi * unit[2] - pi};
  }

  [[nodiscard]] static Point embed(const Pose& pose) { return pose.position(); }
  static void validate(const Pose& pose, std::string_view name) { require_finite(pose, name); }

 private:
  Box<2> bounds_;
  double turn_radius_;
};

}  // namespace detail
}  // namespace kinopath
