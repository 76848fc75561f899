#pragma once

#include <cstdint>
#include <functional>

#include <Eigen/Core>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>

namespace kinopath {

/// For `chomp`.
struct ChompOptions {
  Budget budget{};  ///< An iteration works out the cost and its gradient once. The default is 1,000.
  std::uint64_t seed = default_seed;
  int waypoints = 100;               ///< With both ends. At least 3.
  double preferred_clearance = 0.1;  ///< In metres: nearer to an obstacle than this, a place has a cost.
  int order = 1;                     ///< Of the derivative that smoothness is measured by: 1, 2 or 3.
  double obstacle_weight = 2;        ///< At first. A metre at no clearance costs about half as much as this in length.
  double weight_growth = 2;  ///< What that is multiplied by each time that it settles on a path that is not free.

  /// A set of goals, as the nearest of them to a state. The last waypoint then moves within the set.
  std::function<Eigen::VectorXd(const Eigen::VectorXd&)> nearest_goal{};

  /// Shows each trajectory that it takes, with a column for each waypoint.
  std::function<void(const Eigen::MatrixXd&)> on_iterate{};

  double preferred_self_clearance = 0.02;  ///< In metres: nearer than this to the robot itself, a place has a cost.
};

}  // namespace kinopath
