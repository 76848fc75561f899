#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include <kinopath/core/angles.hpp>
#include <kinopath/geometry/box.hpp>

namespace kinopath::detail {

/// The states of every car and base: poses over a box.
class PoseStates {
 public:
  using State = Pose;

  [[nodiscard]] const Box<2>& bounds() const { return bounds_; }
  [[nodiscard]] static std::size_t dimension() { return 3; }

  [[nodiscard]] Pose from_unit_cube(std::span<const double> unit) const {
    require_size(unit.size(), dimension(), "a point of the unit cube");
    const Point size = bounds_.size();
    return {bounds_.min.x() + size.x() * unit[0], bounds_.min.y() + size.y() * unit[1], two_pi * unit[2] - pi};
  }

  [[nodiscard]] static Point embed(const Pose& pose) { return pose.position(); }
  static void validate(const Pose& pose, std::string_view name) { require_finite(pose, name); }

 protected:
  template <class = void>
  explicit PoseStates(const Box<2>& bounds) : bounds_{bounds} {
    require_box(bounds, "bounds");
  }

 private:
  Box<2> bounds_;
};

}  // namespace kinopath::detail
