#pragma once

// What `DubinsSpace` and `ReedsSheppSpace` have in common.

#include <concepts>

#include <kinopath/spaces/detail/pose_states.hpp>

namespace kinopath {

class DubinsSpace;
class ReedsSheppSpace;

/// `DubinsSpace` or `ReedsSheppSpace`.
template <class S>
concept CarSpace = std::same_as<S, DubinsSpace> || std::same_as<S, ReedsSheppSpace>;

/// For `DubinsSpace` and `ReedsSheppSpace`.
struct CarOptions {
  double turn_radius = 1;  ///< Of the tightest circle that the car can drive, in metres.
};

namespace detail {

class CarStates : public PoseStates {
 public:
  /// Positions are drawn from `bounds`. A curve between two of them may swing outside: only a checker forbids that.
  /// @throws InputError unless the bounds are finite and in order, and the radius is positive.
  template <class = void>
  explicit CarStates(const Box<2>& bounds, const CarOptions& options = {})
      : PoseStates{bounds}, turn_radius_{require_positive(options.turn_radius, "turn_radius")} {}

  [[nodiscard]] double turn_radius() const { return turn_radius_; }

 private:
  double turn_radius_;
};

}  // namespace detail
}  // namespace kinopath
