#pragma once

#include <functional>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/curves/waypoint.hpp>

namespace kinopath {

/// What `smooth_curvature` must keep of a path, beside its ends.
struct CurvatureOptions {
  /// The room, in metres, to keep round the body. Where the given path has less, it keeps what that has.
  double clearance = 0;

  /// What a metre costs at a pose, from 1 up, as `Planner::cost_per_metre` gives it. The answer pays at most 2% of the
  /// given path's cost more for dear ground than that does.
  std::function<double(const Pose&)> cost_per_metre{};

  /// Where the given path is nearest to each of these, the answer passes too. With headings, it has the same heading.
  std::vector<Waypoint> via{};

  /// An iteration is one step of the optimiser. When the budget ends, what is not yet smoothed stays as it is.
  Budget budget{};
};

}  // namespace kinopath
