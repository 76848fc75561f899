#pragma once

#include <cmath>

#include <kinopath/spaces/base_motion.hpp>
#include <kinopath/spaces/detail/pose_states.hpp>

namespace kinopath {

/// For `OmnidirectionalSpace`.
struct OmnidirectionalOptions {
  double turn_weight = 0.25;  ///< The metres that a radian of turning counts as.
};

/// A base that slides straight in any direction while it turns: `OmnidirectionalSpace{bounds}`. It moves as
/// `Se2Space` does, and its motions can also be proved on a map, timed and drawn.
class OmnidirectionalSpace : public detail::PoseStates {
 public:
  using Motion = BaseMotion;
  static constexpr bool is_symmetric = true;

  /// Positions are drawn from `bounds`.
  /// @throws InputError unless the bounds are finite and in order, and the weight is positive.
  template <class = void>
  explicit OmnidirectionalSpace(const Box<2>& bounds, const OmnidirectionalOptions& options = {})
      : PoseStates{bounds}, turn_weight_{detail::require_positive(options.turn_weight, "turn_weight")} {}

  [[nodiscard]] double turn_weight() const { return turn_weight_; }

  [[nodiscard]] Motion connect(const Pose& from, const Pose& to) const {
    BaseMotion motion{from, turn_weight_};
    motion.append(BodyMove::sliding(from, to), to);
    return motion;
  }

  [[nodiscard]] double distance(const Pose& from, const Pose& to) const {
    return std::hypot(to.x - from.x, to.y - from.y, turn_weight_ * wrap_angle(to.heading - from.heading));
  }

 private:
  double turn_weight_;
};

}  // namespace kinopath
