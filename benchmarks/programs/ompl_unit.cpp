// Prints the benchmarks' unit of time, in seconds.

#include <iostream>
#include <memory>

#include <ompl/base/spaces/DubinsStateSpace.h>

#include "../ompl_poses.hpp"

int main() {
  const auto space = std::make_shared<ompl::base::DubinsStateSpace>(1.0);
  const auto states = bench::RandomPoses{space}.theirs;
  const auto work = [&] {
    for (std::size_t i = 1; i < states.size(); ++i) bench::keep(space->distance(states[i - 1].get(), states[i].get()));
  };
  std::cout << bench::seconds_of(work, 15) / static_cast<double>(states.size() - 1) << '\n';
}
