#include <span>
#include <string>
#include <vector>

#include <ompl/base/spaces/ReedsSheppStateSpace.h>

#include <kinopath/curves.hpp>

#include "ompl_unit.hpp"

namespace {

template <class Length>
void compare_lengths(const std::string& name, double peer) {
  const std::vector<kp::Pose> poses = bench::random_poses(2048);
  std::vector<double> lengths(poses.size());
  const auto report = [&](const std::string& task, const auto& work) {
    const auto [seconds, megabytes] = bench::isolated([&] { return bench::seconds_of(work, 500); });
    const double each = seconds / static_cast<double>(poses.size());
    bench::row(
        {name + ", " + task, bench::time(each), bench::time(peer), bench::ratio(peer, each), bench::memory(megabytes)});
  };
  report("one length", [&] {
    for (std::size_t i = 0; i < poses.size(); ++i)
      bench::keep(Length::of(poses[i], poses[(i + 1) % poses.size()], 1.0));
  });
  for (std::size_t width = kp::detail::widest_lanes(); width >= 2; width /= 2) {
    std::size_t next = 0;
    report(
        width == 8   ? "batch, AVX-512"
        : width == 4 ? "batch, AVX2"
                     : "batch, two lanes",
        [&] {
          kp::detail::LengthBatch<Length>{poses[next++], poses, kp::detail::Fan::one_to_many, 1, lengths}.solve(width);
          bench::keep(lengths);
        });
  }
}

}  // namespace

int main() {
  bench::section("Curves between two poses",
                 "`scripts/bench curves`. The time for one length, between random poses in a square of twenty turning\n"
                 "radii. Each figure is from the fastest of many passes.");
  bench::table({"task", "kinopath", "OMPL", "ratio", "peak memory"});
  compare_lengths<kp::detail::DubinsLength>("Dubins", bench::ompl_unit());
  compare_lengths<kp::detail::ReedsSheppLength>("Reeds-Shepp", bench::ompl_unit<ompl::base::ReedsSheppStateSpace>());
}
