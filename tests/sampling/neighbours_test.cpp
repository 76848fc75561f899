#include <algorithm>
#include <atomic>
#include <vector>

#include <kinopath/sampling/detail/nearest_neighbours.hpp>
#include <kinopath/spaces.hpp>

#include "support/catch.hpp"

namespace {

template <class Space>
void check_against_brute_force(const Space& space) {
  detail::UniformSampler sample{3};
  detail::NearestNeighbours<Space> index{space};
  std::atomic is_cancelled = false;
  const Budget budget{.cancel = &is_cancelled};
  detail::BudgetMeter meter{budget, 0};
  for (std::size_t size = 1; size <= 1500; ++size) {
    is_cancelled = size > 700 && size < 900;  // Merges are put off.
    index.add(sample(space), meter);
    if (size % 37 != 1) continue;
    const auto query = sample(space);
    for (const auto direction : {detail::Direction::outward, detail::Direction::inward}) {
      std::vector<double> all;
      for (detail::NodeId node = 0; node < size; ++node) {
        all.push_back(direction == detail::Direction::outward ? space.connect(query, index[node]).length()
                                                              : space.connect(index[node], query).length());
      }
      std::ranges::sort(all);
      const std::size_t count = 1 + size % 23;
      const auto found = index.nearest(query, direction, count);
      REQUIRE(found.size() == std::min(count, size));
      REQUIRE_THAT(std::max_element(found.begin(), found.end())->distance, near(all[found.size() - 1]));
    }
  }
}

}  // namespace

TEST_CASE("Nearest neighbours are exact in both directions") {
  check_against_brute_force(EuclideanSpace<2>{{{0, 0}, {10, 5}}});
  check_against_brute_force(DubinsSpace{{{0, 0}, {10, 5}}});
  check_against_brute_force(EuclideanSpace<Eigen::Dynamic>{{Eigen::VectorXd::Zero(5), Eigen::VectorXd::Ones(5)}});
}

TEST_CASE("The filter for a forward car keeps every pose within reach, and few others") {
  Random random;
  std::size_t within = 0;
  std::size_t kept = 0;
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const double turn_radius = trial % 2 == 0 ? 0.5 : 20;
    const double radius = turn_radius * random.uniform(0.2, trial % 3 == 0 ? 9 : 3);
    const double far = trial % 4 == 0 ? 5e6 : 0;
    const Pose query{far, -far, random.uniform(-9, 9)};
    const auto direction = trial % 5 < 2 ? detail::Direction::inward : detail::Direction::outward;
    const double sense = direction == detail::Direction::outward ? 1 : -1;
    std::vector<Pose> poses{query};
    while (poses.size() < 600) {  // Half are the ends of one or two arcs, where the bound is tight.
      const auto arc = [&](const Pose& from) {
        return Piece{from, (random.index(2) == 0 ? 1 : -1) / turn_radius, sense * random.uniform(0, radius)}.end();
      };
      poses.insert(poses.end(), {arc(query), arc(arc(query))});
      for (int i = 0; i < 2; ++i)
        poses.push_back(
            {far + random.uniform(-radius, radius), random.uniform(-radius, radius) - far, random.uniform(-9, 9)});
    }
    detail::ReachFilter<> filter;
    const auto found = filter.near(poses, query, direction, radius, turn_radius);
    kept += found.size();
    for (detail::NodeId node = 0; node < poses.size(); ++node) {
      if ((sense > 0 ? dubins_length(query, poses[node], turn_radius)
                     : dubins_length(poses[node], query, turn_radius)) > radius)
        continue;
      ++within;
      REQUIRE(std::ranges::count(found, node) == 1);
    }
  }
  CHECK(kept < 2 * within);
}
