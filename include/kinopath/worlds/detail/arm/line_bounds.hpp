#pragma once

// The bounds that hold along one line in joint space: on the rounding of the kernel, and for each collision pair, on
// its speed and its acceleration. The line is the unit of time.
//
// A joint gives a point the velocity u, which is at most its change times its motion bound. The joints before it turn
// u, at a rate of at most their changes' sum W. And u moves the point against their axes, which adds as much again. So
// the point's acceleration is at most the sum over the joints of (2 W + the joint's own turn) |u|.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <kinopath/worlds/detail/arm/joint_line.hpp>
#include <kinopath/worlds/detail/arm/prepared_scene.hpp>

namespace kinopath::detail {

/// It keeps its memory from one line to the next.
template <class Real>
class LineBounds {
 public:
  /// Finds the travels and the error, which are all that a sure collision needs.
  KINOPATH_INLINE void take_up(const PreparedScene<>& scene, const JointLine& line) {
    const KinematicTree& tree = scene.arm().tree;
    travels_.resize(tree.bodies.size());
    for (std::size_t i = 0; const KinematicTree::Body& body : tree.bodies) {
      travels_[i++] = {body.multiplier * line.from[body.variable] + body.offset,
                       body.multiplier * (line.to[body.variable] - line.from[body.variable])};
    }
    error_ = scene.rounding_error<Number>(travels_);
  }

  /// Finds the rest.
  KINOPATH_INLINE void bound_motions(const PreparedScene<>& scene, const JointLine& line) {
    const KinematicTree& tree = scene.arm().tree;
    const ArmTables<Number>& tables = scene.tables<Number>();
    weights_.resize(tree.variables.size());
    for (std::size_t i = 0; i < weights_.size(); ++i) weights_[i] = std::abs(line.to[i] - line.from[i]);
    weigh_motion_bounds(tables, weights_.data(), speeds_);

    turns_.resize(tree.bodies.size());
    std::fill(weights_.begin(), weights_.end(), 0.0);
    double total_change = 0;
    for (std::size_t i = 1; i < turns_.size(); ++i) {
      const KinematicTree::Body& body = tree.bodies[i];
      const double change = std::abs(line.to[body.variable] - line.from[body.variable]);
      turns_[i] = turns_[body.parent] + (body.is_prismatic ? 0 : std::abs(travels_[i].change));
      weights_[body.variable] = std::max(weights_[body.variable], (turns_[body.parent] + turns_[i]) * change);
      total_change += std::abs(travels_[i].change);
    }
    weigh_motion_bounds(tables, weights_.data(), accelerations_);
    velocity_error_ = places_in_a_velocity * error_ * total_change + least_bound;

    has_paddings_ = line.deviation != nullptr;
    if (has_paddings_) weigh_motion_bounds(tables, line.deviation, paddings_);
  }

  [[nodiscard]] const std::vector<JointTravel>& travels() const { return travels_; }

  /// Of a clearance, in metres.
  [[nodiscard]] double error() const { return error_; }

  /// How much nearer the pair of a row may come within the line's deviation.
  [[nodiscard]] double padding(std::size_t row) const { return has_paddings_ ? paddings_[row] : 0; }

  /// With less, a state is undecided.
  [[nodiscard]] double least_clearance(std::size_t row) const { return padding(row) + (error_ + arm_margin); }

  [[nodiscard]] double speed(std::size_t row) const { return speeds_[row]; }

  [[nodiscard]] double acceleration(std::size_t row) const { return accelerations_[row]; }

  /// Of a velocity that the kernel finds.
  [[nodiscard]] double velocity_error() const { return velocity_error_; }

 private:
  using Number = Real::Number;

  static constexpr double least_bound = 1e-20;  // So that it can be divided by. It outweighs a term that underflows.

  // Each joint's part of a velocity errs by its axis, by its origin, by the point, and by its own arithmetic.
  static constexpr double places_in_a_velocity = 4;

  /// For each row of the motion bounds, its weighted sum. Each is too great by an epsilon for each term, and by 8 for
  /// the shares that are worked out from it.
  KINOPATH_INLINE void weigh_motion_bounds(const ArmTables<Number>& tables, const double* weights,
                                           std::vector<Number>& sums) const {
    const std::size_t variables = weights_.size();
    const double round_up = 1 + static_cast<double>(variables + 8) * std::numeric_limits<Number>::epsilon();
    sums.resize(tables.bound_rows);
    for (std::size_t row = 0; row < sums.size(); row += Real::width) {
      Real sum = least_bound;
      for (std::size_t i = 0; i < variables; ++i) {
        const double weight = std::min<double>(weights[i], std::numeric_limits<Number>::max());  // 0 times it is 0.
        sum = sum + Real::load(&tables.motion_bounds[i * tables.bound_rows + row]) * weight;
      }
      (sum * round_up).store(&sums[row]);
    }
  }

  std::vector<JointTravel> travels_;
  double error_ = 0;
  double velocity_error_ = 0;
  std::vector<double> weights_;  // For each variable.
  std::vector<double> turns_;    // For each body, the radians that it and its ancestors turn. The root's stays 0.
  std::vector<Number> speeds_;   // These three are for each row of the motion bounds.
  std::vector<Number> accelerations_;
  std::vector<Number> paddings_;
  bool has_paddings_ = false;
};

}  // namespace kinopath::detail
