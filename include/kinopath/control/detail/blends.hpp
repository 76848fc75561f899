#pragma once

// The way that a timed motion takes through joint space: a path's straight legs, with a parabolic blend at each corner
// that has room for one. A blend is the quadratic Bézier curve whose control points are the corner and a point on each
// leg. Invariants: it lies in their triangle, and so within the joints' limits; and it is proved free.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/spaces/lp_space.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

/// The curve `from + s tangent + s^2 bend / 2`, for `s` from 0 to `length`. Its derivative is a unit vector at both
/// ends.
struct JointCurve {
  Eigen::VectorXd from;
  Eigen::VectorXd tangent;
  Eigen::VectorXd bend;  ///< 0 along a leg.
  double length;
  bool ends_at_rest = false;  ///< At a corner that has no blend, and at the goal.

  template <class = void>
  [[nodiscard]] Eigen::VectorXd at(double s) const {
    return from + s * (tangent + s / 2 * bend);
  }
  template <class = void>
  [[nodiscard]] Eigen::VectorXd derivative_at(double s) const {
    return tangent + s * bend;
  }
};

/// A path as straight legs. An angle that wraps runs on without a jump.
template <class Curve = JointCurve>
class Legs {
 public:
  using State = decltype(Curve::from);

  /// Motions that go on in one direction make one leg.
  explicit Legs(const Path<JointSpace::Motion>& path) : corners_{path.start()} {
    constexpr double least_turn = 1e-9;  // In radians. Less is the rounding of a motion that was cut in two.
    for (const auto& motion : path.motions()) {
      require_size(static_cast<std::size_t>(motion.from.size()), joints(), "a state of the path");
      require_size(static_cast<std::size_t>(motion.to.size()), joints(), "a state of the path");
      const Eigen::VectorXd change = motion.to - motion.from;
      const double length = require_finite(change.norm(), "the length of a motion");
      Eigen::VectorXd end = corners_.back() + change;
      if ((end - corners_.back()).norm() == 0) continue;
      if (!legs_.empty() && (legs_.back().direction - change / length).norm() < least_turn) {
        legs_.pop_back();
        corners_.pop_back();
      }
      const Eigen::VectorXd whole = end - corners_.back();
      legs_.push_back({whole.normalized(), whole.norm()});
      corners_.push_back(std::move(end));
    }
  }

  [[nodiscard]] std::size_t size() const { return legs_.size(); }
  [[nodiscard]] std::size_t joints() const { return static_cast<std::size_t>(goal().size()); }
  [[nodiscard]] const Eigen::VectorXd& goal() const { return corners_.back(); }
  [[nodiscard]] double length(std::size_t leg) const { return legs_[leg].length; }

  /// How much the direction changes at a corner: from 0 to 2. Corner `i` is where leg `i` starts.
  [[nodiscard]] double turn_at(std::size_t corner) const {
    return (legs_[corner].direction - legs_[corner - 1].direction).norm();
  }

  /// The blend that leaves one leg `radius` before a corner, and joins the next as far after it.
  [[nodiscard]] Curve blend_at(std::size_t corner, double radius) const {
    const Eigen::VectorXd& in = legs_[corner - 1].direction;
    return {corners_[corner] - radius * in, in, (legs_[corner].direction - in) / (2 * radius), 2 * radius};
  }

  /// The whole way, given a radius for each corner. The start and the goal count as corners, with a radius of 0.
  [[nodiscard]] std::vector<Curve> curves(const std::vector<double>& radii) const {
    std::vector<Curve> all;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      const auto& [direction, whole] = legs_[i];
      if (radii[i] > 0) all.push_back(blend_at(i, radii[i]));
      const double straight = std::max(whole - radii[i] - radii[i + 1], 0.0);
      if (straight > 0) all.push_back({corners_[i] + radii[i] * direction, direction, 0 * direction, straight});
      if (radii[i + 1] == 0) all.back().ends_at_rest = true;
    }
    return all;
  }

 private:
  struct Leg {
    Eigen::VectorXd direction;
    double length;
  };

  std::vector<State> corners_;
  std::vector<Leg> legs_;
};

/// Proves a stretch of a blend free. Each joint strays from the stretch's chord by an eighth of its second derivative
/// times the square of the span, so it is enough that a tube round the chord is free. If it is not, each half is tried.
template <class Checker>
[[nodiscard]] bool is_stretch_free(const Checker& checker, const JointCurve& blend, double first, double last) {
  constexpr double thinnest_tube = 1e-4;  // In radians. A blend that needs a thinner one grazes, and is not worth more.
  constexpr double rounding = 1e-12;      // Of the states along a blend, as they are worked out.
  const double span = last - first;
  const Eigen::VectorXd deviation = (span * span / 8 * blend.bend.cwiseAbs()).array() + rounding;
  if (checker.is_free(JointSpace::Motion{blend.at(first), blend.at(last), span}, deviation)) return true;
  const double middle = (first + last) / 2;
  if (deviation.maxCoeff() < thinnest_tube || !checker.is_free(blend.at(middle))) return false;
  return is_stretch_free(checker, blend, first, middle) && is_stretch_free(checker, blend, middle, last);
}

/// About the greatest radius up to `room` whose blend is free, or 0.
template <class Checker>
[[nodiscard]] double free_radius(const Checker& checker, const Legs<>& legs, std::size_t corner, double room) {
  constexpr int max_halvings = 10;  // A blend that is smaller still saves next to no time.
  constexpr int refinements = 2;
  const auto is_free = [&](double radius) {
    return is_stretch_free(checker, legs.blend_at(corner, radius), 0, 2 * radius);
  };
  double radius = room;
  for (int halvings = 0; !is_free(radius); radius /= 2) {
    if (++halvings > max_halvings) return 0;
  }
  double step = radius / 2;
  for (int i = 0; i < refinements && radius < room; ++i, step /= 2) {
    if (is_free(radius + step)) radius += step;
  }
  return radius;
}

/// A radius for each corner, as great as the legs, the obstacles and `max_deviation` allow.
template <class Checker>
[[nodiscard]] std::vector<double> blend_radii(const Checker& checker, const Legs<>& legs, double max_deviation) {
  constexpr double turning_back = 1.999;  // The arm stops there in any case, so a blend would only cut off the tip.
  constexpr double least_room = 1e-9;     // In radians. Less is rounding.
  std::vector<double> radii(legs.size() + 1, 0.0);
  for (std::size_t corner = 1; corner < legs.size(); ++corner) {
    const double before = legs.length(corner - 1) - radii[corner - 1];
    double after = legs.length(corner);
    if (corner + 1 < legs.size()) after -= std::min(after / 2, legs.length(corner + 1));  // The next corner's share.
    const double turn = legs.turn_at(corner);
    const double room = std::min({before, after, 4 * max_deviation / turn});  // A blend passes radius * turn / 4 away.
    if (turn < turning_back && room > least_room) radii[corner] = free_radius(checker, legs, corner, room);
  }
  return radii;
}

}  // namespace kinopath::detail
