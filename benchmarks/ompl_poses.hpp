#pragma once

#include <vector>

#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/SE2StateSpace.h>

#include <kinopath/geometry/pose.hpp>

#include "harness.hpp"

namespace bench {

/// The same random poses for both libraries, in a square of twenty turning radii. They are too many for a processor to
/// learn the branches that they take.
struct RandomPoses {
  explicit RandomPoses(const ompl::base::StateSpacePtr& space) {
    kp::Random random;
    for (kp::Pose& pose : ours) {
      pose = {random.uniform(-10, 10), random.uniform(-10, 10), random.uniform(-kp::pi, kp::pi)};
      theirs.emplace_back(space)->setXY(pose.x, pose.y);
      theirs.back()->setYaw(pose.heading);
    }
  }

  std::vector<kp::Pose> ours = std::vector<kp::Pose>(20'000);
  std::vector<ompl::base::ScopedState<ompl::base::SE2StateSpace>> theirs;
};

}  // namespace bench
