#pragma once

#include <concepts>

#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// One sphere of a robot at some state, in a workspace of `Dimension` dimensions. See `SphereChecker`.
template <int Dimension>
struct SphereReading {
  Vector<Dimension> centre;
  Eigen::Matrix<double, Dimension, Eigen::Dynamic> jacobian;  ///< Of the centre, by the coordinates of the state.
  double clearance = infinity;                                ///< From its surface, and negative in an obstacle.
  Vector<Dimension> gradient = Vector<Dimension>::Zero();     ///< Of the clearance, by the centre.

  double self_clearance = infinity;  ///< From the nearest other part of the robot that it could hit.
  Eigen::VectorXd self_gradient{};   ///< Of that, by the coordinates of the state. It is needed if that is finite.
};

/// An optional part of a collision checker, which lets it guide `chomp`: `spheres(state)` gives a
/// `std::vector<SphereReading<Dimension>>`. `ArmChecker` has it, and so may a user's checker.
///
/// Law: the same spheres come in the same order at every state. No proof rests on their clearances.
template <class C, class State>
concept SphereChecker = requires(const C& checker, const State& state) {
  { checker.spheres(state)[0].clearance } -> std::convertible_to<double>;
};

}  // namespace kinopath
