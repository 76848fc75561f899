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
