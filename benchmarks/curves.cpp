#include <cmath>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>

#include <kinopath/curves.hpp>

#include "ompl_poses.hpp"

namespace {

/// A query is the lengths from one pose to all the others, which `measure(from, poses, lengths)` finds.
template <class OmplSpace, class Measure>
void compare_lengths(const std::string& task, const Measure& measure) {
  constexpr std::size_t queries = 15;
  constexpr int runs = 3;
  const auto space = std::make_shared<OmplSpace>(1.0);
  const bench::RandomPoses poses{space};
  const auto others = std::span{poses.ours}.subspan(queries);
  std::vector<double> our_lengths(others.size());
  std::vector<double> their_lengths(others.size());
  bench::QueryTimes ours;
  bench::QueryTimes peer;
  for (std::size_t query = 0; query < queries; ++query) {
    ours.add_runs(runs, [&] { measure(poses.ours[query], others, our_lengths); });
    peer.add_runs(runs, [&] {
      for (std::size_t i = 0; i < others.size(); ++i)
        their_lengths[i] = space->distance(poses.theirs[query].get(), poses.theirs[queries + i].get());
    });
    if (std::abs(bench::mean(our_lengths) - bench::mean(their_lengths)) > 1e-6)
      throw std::logic_error{task + ": the lengths differ"};
  }
  const auto count = static_cast<double>(others.size());
  bench::row({task, bench::time(ours.median() / count), bench::time(peer.median() / count), bench::ratio(peer, ours)});
}

}  // namespace

int main() {
  using Poses = std::span<const kp::Pose>;
  using Lengths = std::span<double>;
  using ompl::base::DubinsStateSpace;
  using ompl::base::ReedsSheppStateSpace;
  bench::section("Dubins and Reeds-Shepp curves",
                 "`scripts/bench curves`. The time for one length. Each of 15 queries measures from one pose to 20,000 "
                 "random ones in a\nsquare of twenty turning radii, three times. Both sides get the same poses, and "
                 "find the same lengths. OMPL has no batches.\nThose of kinopath have " +
                     std::to_string(kp::detail::widest_lanes()) + " SIMD lanes on this machine.");
  bench::table({"task", "kinopath", "OMPL", "ratio"});
  compare_lengths<DubinsStateSpace>("Dubins, one by one", [](const kp::Pose& from, Poses to, Lengths lengths) {
    for (std::size_t i = 0; i < to.size(); ++i) lengths[i] = kp::dubins_length(from, to[i], 1.0);
  });
  compare_lengths<DubinsStateSpace>("Dubins, in a batch", [](const kp::Pose& from, Poses to, Lengths lengths) {
    kp::dubins_lengths(from, to, 1.0, lengths);
  });
  compare_lengths<ReedsSheppStateSpace>("Reeds-Shepp, one by one", [](const kp::Pose& from, Poses to, Lengths lengths) {
    for (std::size_t i = 0; i < to.size(); ++i) lengths[i] = kp::reeds_shepp_length(from, to[i], 1.0);
  });
  compare_lengths<ReedsSheppStateSpace>("Reeds-Shepp, in a batch", [](const kp::Pose& from, Poses to, Lengths lengths) {
    kp::reeds_shepp_lengths(from, to, 1.0, lengths);
  });
}
