#include <cstdint>
#include <string>

#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>

#include <kinopath/sampling.hpp>
#include <kinopath/worlds.hpp>

#include "map_queries.hpp"
#include "ompl_peer.hpp"

namespace {

constexpr double ompl_step = 0.1;

template <class Space>
struct TreeContest {
  Space space;
  const kp::DiscChecker& checker;
  const std::vector<bench::MapQuery>& queries;

  /// `plan(start, goal, seed, tally)` for each query and seed.
  template <class Plan>
  [[nodiscard]] auto run(std::uint64_t seeds, const Plan& plan) const {
    return bench::isolated([&] {
      ompl::RNG::setSeed(1);
      bench::Tally tally;
      for (const auto& query : queries) {
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
          plan(bench::state_in<Space>(query.start), bench::state_in<Space>(query.goal), seed, tally);
        }
      }
      return tally.summary();
    });
  }

  void first_path(const std::string& task) const {
    const auto ours = run(30, [&](const auto& start, const auto& goal, std::uint64_t seed, bench::Tally& tally) {
      const auto result = kp::rrt_connect(space, checker, start, goal, {.seed = seed});
      tally.add(result.statistics.seconds, result.value, checker);
    });
    const auto peer = run(30, [&](const auto& start, const auto& goal, std::uint64_t, bench::Tally& tally) {
      bench::OmplProblem problem{space, checker, start, goal, ompl_step};
      problem.template use<bench::og::RRTConnect>();
      const double seconds =
          bench::seconds_of([&] { problem.setup().solve(ompl::base::timedPlannerTerminationCondition(10)); });
      tally.add(seconds, problem.path(), checker);
    });
    bench::planner_row(task, ours, peer);
  }

  void shortening(const std::string& task) const {
    constexpr unsigned iterations = 20'000;
    const auto ours = run(1, [&](const auto& start, const auto& goal, std::uint64_t seed, bench::Tally& tally) {
      const auto result =
          kp::rrt_star(space, checker, start, goal, {.budget = {.iterations = iterations}, .seed = seed});
      tally.add(result.statistics.seconds, result.value, checker);
    });
    const auto peer = run(1, [&](const auto& start, const auto& goal, std::uint64_t, bench::Tally& tally) {
      bench::OmplProblem problem{space, checker, start, goal, ompl_step};
      const auto& planner = problem.template use<bench::og::RRTstar>();
      const ompl::base::PlannerTerminationCondition is_done{[&] { return planner.numIterations() >= iterations; }};
      const double seconds = bench::seconds_of([&] { problem.setup().solve(is_done); });
      tally.add(seconds, problem.path(), checker);
    });
    bench::planner_row(task, ours, peer);
  }

  void growth(const std::string& task) const {
    const auto grow = [&](std::int64_t iterations) {
      return bench::isolated([&] {
               const double before = bench::bytes_in_use();
               kp::RrtStar planner{space};
               const auto result =
                   planner.plan(checker, bench::state_in<Space>(queries[1].start),
                                bench::state_in<Space>(queries[1].goal), {.budget = {.iterations = iterations}});
               return std::array{result.statistics.seconds,
                                 (bench::bytes_in_use() - before) / static_cast<double>(result.statistics.nodes)};
             })
          .value;
    };
    const auto [few, few_bytes] = grow(20'000);
    const auto [many, many_bytes] = grow(200'000);
    bench::row({task, bench::time(few), bench::time(many), bench::figure(many / few),
                bench::figure(std::max(few_bytes, many_bytes))});
  }
};

}  // namespace

int main() {
  bench::section("Tree planners",
                 "`scripts/bench trees`. Three queries across Nav2's warehouse map, for a disc of 0.2 m, and for a car "
                 "that turns at\n"
                 "0.5 m. Times are medians, over 30 seeds for RRT-Connect and one for RRT*. OMPL has its default "
                 "settings, and tests\n"
                 "states 0.1 m apart with kinopath's checker. Its car runs on kinopath's curves, since Debian's own "
                 "space aborts on\n"
                 "an assertion. Both favour OMPL. Every path is then given to the exact check.");
  const auto prepared = bench::isolated([] {
    return bench::seconds_of([] { bench::keep(kp::DiscChecker{bench::map_queries("carpark")[0].read(), 0.2}); });
  });
  const auto warehouse = bench::map_queries("warehouse")[0];
  const kp::DiscChecker checker{warehouse.read(), bench::robot_radius};
  const kp::Box<2> bounds = checker.field().layout().bounds();
  const TreeContest<kp::EuclideanSpace<2>> plane{kp::EuclideanSpace{bounds}, checker, warehouse.queries};
  const TreeContest<kp::DubinsSpace> car{kp::DubinsSpace{bounds, {.turn_radius = bench::turn_radius}}, checker,
                                         warehouse.queries};

  bench::planner_table();
  plane.first_path("RRT-Connect, plane");
  car.first_path("RRT-Connect, car");
  plane.shortening("20,000 RRT* iterations, plane");
  const std::vector first_query{warehouse.queries[0]};  // OMPL takes over a minute for each.
  TreeContest<kp::DubinsSpace>{car.space, checker, first_query}.shortening("20,000 RRT* iterations, car, one query");

  bench::table({"RRT*", "20,000 iterations", "200,000 iterations", "growth", "bytes allocated for a node, at most"});
  plane.growth("plane");
  car.growth("car");
  bench::note("Reading the carpark map (8.1 million cells) and preparing its checker takes " +
              bench::time(prepared.value) + " and " + bench::memory(prepared.megabytes) + ".");
}
