#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/geometric/planners/rrt/InformedRRTstar.h>

#include <kinopath/plan.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/worlds.hpp>

#include "map_queries.hpp"
#include "ompl_peer.hpp"

namespace {

constexpr double ompl_step = 0.1;
constexpr double seconds_for_a_tree = 1;

template <class Space>
class TreeContest {
 public:
  explicit TreeContest(const kp::Robot& robot) : robot_{robot} {}

  void first_path(const std::string& task) const {
    constexpr std::uint64_t seeds = 15;
    const auto ours = run(seeds, [](const Query& query, std::uint64_t seed, bench::Tally& tally) {
      const auto path = kp::rrt_connect(query.space, *query.checker, query.start, query.goal,
                                        {.budget = {.seconds = seconds_for_a_tree}, .seed = seed});
      tally.add(path.statistics.seconds, path.value, *query.checker, query.good_length);
    });
    const auto peer = run(seeds, [](const Query& query, std::uint64_t /*seed*/, bench::Tally& tally) {
      bench::OmplProblem problem{query.space, *query.checker, query.start, query.goal, ompl_step};
      const double seconds = problem.connect(seconds_for_a_tree, bench::Simplify::no);
      tally.add(seconds, problem.path(), *query.checker, query.good_length);
    });
    bench::planner_row(task, ours, peer);
  }

  /// The two planners' iterations are not alike, so both run to the same length. Ours takes no such target: it starts
  /// again with more and more iterations, and its last run counts.
  void short_path(const std::string& task) const {
    constexpr std::uint64_t seeds = 3;
    constexpr double excess = 1.05;
    const auto ours = run(seeds, [](const Query& query, std::uint64_t seed, bench::Tally& tally) {
      for (std::int64_t iterations = 20;; iterations += iterations / 3) {
        const auto path =
            kp::rrt_star(query.space, *query.checker, query.start, query.goal,
                         {.budget = {.seconds = seconds_for_a_tree, .iterations = iterations}, .seed = seed});
        const bool is_short = path && path->length() <= excess * query.good_length;
        if (is_short || path.statistics.iterations < iterations)
          return tally.add(path.statistics.seconds, path.value, *query.checker, query.good_length);
      }
    });
    const auto peer = run(seeds, [](const Query& query, std::uint64_t /*seed*/, bench::Tally& tally) {
      bench::OmplProblem problem{query.space, *query.checker, query.start, query.goal, ompl_step};
      const auto length =
          std::make_shared<bench::ob::PathLengthOptimizationObjective>(problem.setup().getSpaceInformation());
      length->setCostThreshold(bench::ob::Cost{excess * query.good_length});
      problem.setup().setOptimizationObjective(length);
      problem.template use<bench::og::InformedRRTstar>();
      const double seconds = bench::seconds_of(
          [&] { problem.setup().solve(bench::ob::timedPlannerTerminationCondition(seconds_for_a_tree)); });
      tally.add(seconds, problem.path(), *query.checker, query.good_length);
    });
    bench::planner_row(task, ours, peer);
  }

  void growth(const std::string& task) const {
    const auto warehouse = bench::map_queries("warehouse")[0];
    const kp::DiscChecker checker{warehouse.read(), robot_.radius};
    const auto grow = [&](std::int64_t iterations) {
      const double before = bench::bytes_in_use();
      kp::RrtStar planner{bench::space_for<Space>(robot_, checker.field().layout().bounds())};
      const auto result =
          planner.plan(checker, bench::state_in<Space>(warehouse.queries[1].start),
                       bench::state_in<Space>(warehouse.queries[1].goal), {.budget = {.iterations = iterations}});
      return std::array{result.statistics.seconds,
                        (bench::bytes_in_use() - before) / static_cast<double>(result.statistics.nodes)};
    };
    const auto [few, few_bytes] = grow(20'000);
    const auto [many, many_bytes] = grow(200'000);
    bench::row({task, bench::time(few), bench::time(many), bench::figure(many / few),
                bench::figure(std::max(few_bytes, many_bytes))});
  }

 private:
  struct Query {
    Space space;
    const kp::DiscChecker* checker;
    Space::State start;
    Space::State goal;
    double good_length;  ///< Of the default planner's path.
  };

  /// `plan(query, seed, tally)` for each query and seed.
  template <class Plan>
  [[nodiscard]] auto run(std::uint64_t seeds, const Plan& plan) const {
    return bench::isolated([&] {
      ompl::RNG::setSeed(1);
      bench::Tally tally;
      for (const char* name : {"aws_warehouse", "depot", "warehouse"}) {
        const bench::MapQueries map = bench::map_queries(name)[0];
        const kp::OccupancyGrid grid = map.read();
        const kp::DiscChecker checker{grid, robot_.radius};
        for (const auto& [start, goal, known_length] : map.queries) {
          const Query query{bench::space_for<Space>(robot_, grid.bounds()), &checker, bench::state_in<Space>(start),
                            bench::state_in<Space>(goal), kp::plan(grid, robot_, start, goal)->length()};
          for (std::uint64_t seed = 1; seed <= seeds; ++seed) plan(query, seed, tally);
          tally.end_query();
        }
      }
      return tally.summary();
    });
  }

  kp::Robot robot_;
};

}  // namespace

int main() {
  bench::section(
      "Tree planners",
      "`scripts/bench trees`. Nine queries on three ROS maps, for a disc of 0.2 m, and for a car that turns "
      "at 0.5 m. RRT-Connect\nhas 15 seeds. RRT* has three, and runs until its path is within 5% of that of "
      "`plan`, over which the lengths are given.\nIts peer is Informed RRT*. A run is stopped at 1 s, and then "
      "counts as 1 s. OMPL has its default settings, and tests\nstates 0.1 m apart with kinopath's checker. "
      "Its car runs on kinopath's curves, which are faster than its own. Every\npath is then given to the "
      "exact check.");
  const TreeContest<kp::EuclideanSpace<2>> disc{{.radius = bench::robot_radius}};
  const TreeContest<kp::DubinsSpace> car{{.radius = bench::robot_radius, .turn_radius = bench::turn_radius}};
  bench::map_queries();  // It ends the program here if the maps are absent.

  bench::planner_table();
  disc.first_path("RRT-Connect, disc");
  car.first_path("RRT-Connect, car");
  disc.short_path("RRT*, disc");
  car.short_path("RRT*, car");

  bench::table(
      {"RRT*, one query", "20,000 iterations", "200,000 iterations", "growth", "bytes allocated for a node, at most"});
  disc.growth("disc");
  car.growth("car");
}
