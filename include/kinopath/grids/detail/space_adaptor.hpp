#pragma once

// Hybrid A* is written over drives and moves. These turn a space and a user's checker into those, and back.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <vector>

#include <kinopath/spaces/detail/link.hpp>
#include <kinopath/spaces/differential_space.hpp>
#include <kinopath/spaces/dubins_space.hpp>
#include <kinopath/spaces/omnidirectional_space.hpp>
#include <kinopath/spaces/reeds_shepp_space.hpp>

namespace kinopath::detail {

[[nodiscard]] inline DriveModel drive_of(const DubinsSpace& car) { return {Kinematics::car, false, car.turn_radius()}; }

[[nodiscard]] inline DriveModel drive_of(const ReedsSheppSpace& car) {
  return {Kinematics::car, true, car.turn_radius()};
}

[[nodiscard]] inline DriveModel drive_of(const DifferentialSpace& base) {
  return {Kinematics::differential, base.can_reverse(), base.turn_weight(), {.spin = base.turn_weight()}};
}

[[nodiscard]] inline DriveModel drive_of(const OmnidirectionalSpace& base) {
  return {Kinematics::omnidirectional, true, base.turn_weight(), {.spin = base.turn_weight()}};
}

/// Appends the space's own motions that make up a move, which ends at `end`.
template <class Space>
void append_motions(const Space& space, const BodyMove& move, const Pose& end,
                    std::vector<typename Space::Motion>& motions) {
  if constexpr (CarSpace<Space>) {
    constexpr double widest_arc = 1.5;  // Under a quarter turn, an arc is the shortest way between its ends.
    const double parts = std::max(std::ceil(std::abs(move.turn) / widest_arc), 1.0);
    for (int part = 1; part <= parts; ++part)
      motions.push_back(space.connect(move.after((part - 1) / parts), part == parts ? end : move.after(part / parts)));
  } else {
    motions.emplace_back(move.start, space.turn_weight()).append(move, end);
  }
}

/// The references must outlive it.
template <class Space, class Checker>
class SpaceAdaptor final : public BodyChecker {
 public:
  SpaceAdaptor(const Space& space, const Checker& checker) : space_{&space}, checker_{&checker} {}

  [[nodiscard]] bool is_free(const Pose& pose) const override { return checker_->is_free(pose); }

  /// A checker need know only the space's own motions, and these are the ones that the path will have.
  [[nodiscard]] bool stays_free(const BodyMove& move) const override {
    if constexpr (MoveChecker<Checker>) {
      if (!CarSpace<Space> || is_on_tightest_circle_or_line(move)) return checker_->is_free(move);
    }
    motions_.clear();
    append_motions(*space_, move, move.end(), motions_);
    for (const auto& motion : motions_) {
      if (!checker_->is_free(motion)) return false;
    }
    return true;
  }

  /// A car's curve from the end to the start need not be the curve from the start to the end.
  [[nodiscard]] bool stays_free_in_retrospect(const BodyMove& move) const override {
    if (move.bearing) return stays_free(move);
    return stays_free({move.end(), -move.travel, -move.turn});
  }

  /// A checker that cannot tell gives a heuristic that knows no obstacles.
  [[nodiscard]] double disc_clearance([[maybe_unused]] const Point& centre) const override {
    if constexpr (ClearanceEstimator<Checker>) {
      return checker_->clearance_estimate(centre);
    } else if constexpr (requires(const Pose& pose) { checker_->clearance(pose); }) {
      double most = -infinity;
      for (const double heading : {0.0, pi / 4, pi / 2, 3 * pi / 4})
        most = std::max<double>(most, checker_->clearance(Pose{centre.x(), centre.y(), heading}));
      return most;
    } else if constexpr (requires { checker_->clearance(centre); }) {
      return checker_->clearance(centre);
    } else {
      return 0;
    }
  }

  [[nodiscard]] double disc_clearance_error() const override {
    if constexpr (ClearanceEstimator<Checker>) return checker_->clearance_error();
    return 0;
  }

 private:
  [[nodiscard]] bool is_on_tightest_circle_or_line(const BodyMove& move) const {
    constexpr double rounding = 1e-12;
    const double radius = drive_of(*space_).turn_radius();
    return move.turn == 0 || std::abs(move.travel) <= std::abs(move.turn) * radius * (1 + rounding);
  }

  const Space* space_;
  const Checker* checker_;
  mutable std::vector<typename Space::Motion> motions_;
};

}  // namespace kinopath::detail
