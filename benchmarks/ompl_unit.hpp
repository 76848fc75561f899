#pragma once

#include <memory>
#include <vector>

#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>

#include <kinopath/geometry/pose.hpp>

#include "harness.hpp"

namespace bench {

/// Poses in a square of twenty turning radii.
inline std::vector<kp::Pose> random_poses(std::size_t count) {
  kp::Random random;
  std::vector<kp::Pose> poses(count);
  for (auto& pose : poses) pose = {random.uniform(-10, 10), random.uniform(-10, 10), random.uniform(-kp::pi, kp::pi)};
  return poses;
}

/// The seconds that one distance between random poses takes in one of OMPL's car spaces.
template <class OmplSpace = ompl::base::DubinsStateSpace>
double ompl_unit() {
  const auto space = std::make_shared<OmplSpace>(1.0);
  std::vector<ompl::base::ScopedState<ompl::base::SE2StateSpace>> states;
  for (const kp::Pose& pose : random_poses(20'000)) {
    states.emplace_back(space)->setXY(pose.x, pose.y);
    states.back()->setYaw(pose.heading);
  }
  const auto work = [&] {
    for (std::size_t i = 1; i < states.size(); ++i) keep(space->distance(states[i - 1].get(), states[i].get()));
  };
  return seconds_of(work, 15) / static_cast<double>(states.size() - 1);
}

}  // namespace bench
