#pragma once

#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// One sphere of a robot at some state, in a workspace of `Dimension` dimensions. A checker with the member
/// `std::vector<SphereReading<Dimension>> spheres(state)`, always in the same order, can guide CHOMP.
template <int Dimension>
struct SphereReading {
  Vector<Dimension> centre;
  Eigen::Matrix<double, Dimension, Eigen::Dynamic> jacobian;  ///< Of the centre, by the coordinates of the state.
  double clearance = infinity;                                ///< From its surface, and negative in an obstacle.
  Vector<Dimension> gradient = Vector<Dimension>::Zero();     ///< Of the clearance, by the centre.
};

}  // namespace kinopath
