#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include <kinopath/spaces/lp_space.hpp>

namespace kinopath {

/// A robot that slides and turns at once, in any direction: SE(2).
class Se2Space {
 public:
  using State = Pose;
  static constexpr bool is_symmetric = true;

  /// Slides and turns at once, each at a steady rate.
  struct Motion {
    Glide<3> glide;

    [[nodiscard]] double length() const { return glide.length(); }
    template <class = void>
    [[nodiscard]] Pose at(double distance) const {
      return pose_of(glide.at(distance));
    }
    template <class = void>
    [[nodiscard]] Motion part(double from, double to) const {
      return {glide.part(from, to)};
    }
  };

  /// A turn of one radian is as long as a slide of `reach` metres. With the robot's own reach, no point of it moves
  /// faster than 1.42 times the length: that is the `rate` of a `ClearanceChecker`.
  /// @throws InputError unless the bounds are finite and in order, and the reach is positive.
  template <class = void>
  explicit Se2Space(const Box<2>& bounds, double reach = 1)
      : coordinates_{{{bounds.min.x(), bounds.min.y(), 0}, {bounds.max.x(), bounds.max.y(), 0}},
                     {.weights = {1, 1, detail::require_positive(reach, "reach")}, .angles = {2}}} {}

  [[nodiscard]] static std::size_t dimension() { return 3; }
  template <class = void>
  [[nodiscard]] Pose from_unit_cube(std::span<const double> unit) const {
    return pose_of(coordinates_.from_unit_cube(unit));
  }
  template <class = void>
  [[nodiscard]] Motion connect(const Pose& from, const Pose& to) const {
    return {coordinates_.connect(vector_of(from), vector_of(to))};
  }
  template <class = void>
  [[nodiscard]] Vector<4> embed(const Pose& pose) const {
    return coordinates_.embed(vector_of(pose));
  }
  static void validate(const Pose& pose, std::string_view name) { detail::require_finite(pose, name); }

 private:
  [[nodiscard]] static Vector<3> vector_of(const Pose& pose) { return {pose.x, pose.y, pose.heading}; }
  [[nodiscard]] static Pose pose_of(const Vector<3>& vector) { return {vector[0], vector[1], wrap_angle(vector[2])}; }

  LpSpace<3> coordinates_;
};

}  // namespace kinopath
