#include <array>
#include <string>
#include <vector>

#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>

#include <kinopath/plan.hpp>
#include <kinopath/spaces/dubins_space.hpp>
#include <kinopath/spaces/euclidean_space.hpp>
#include <kinopath/spaces/reeds_shepp_space.hpp>
#include <kinopath/worlds/disc_checker.hpp>

#include "map_queries.hpp"
#include "ompl_peer.hpp"

namespace {

template <class Space>
void compare_default(const std::string& vehicle, const kp::Robot& robot, const std::vector<bench::MapQueries>& maps) {
  const auto summaries =
      bench::isolated([&] {
        ompl::RNG::setSeed(1);
        std::array<bench::Tally, 3> tallies;
        for (const auto& map : maps) {
          const kp::OccupancyGrid grid = map.read();
          const kp::DiscChecker checker{grid, robot.radius};
          kp::Planner planner{grid, robot};
          planner.prepare();
          const Space space = [&] {
            if constexpr (std::same_as<typename Space::State, kp::Pose>) {
              return Space{grid.bounds(), {.turn_radius = robot.turn_radius}};
            } else {
              return Space{grid.bounds()};
            }
          }();
          for (const auto& [start, goal, known] : map.queries) {
            const auto ours = planner.plan(start, goal);
            tallies[0].add(ours.statistics.seconds, ours.value, checker, known);

            bench::OmplProblem connect{space, checker, bench::state_in<Space>(start), bench::state_in<Space>(goal),
                                       0.1};
            connect.template use<bench::og::RRTConnect>();
            const double seconds = bench::seconds_of([&] {
              if (connect.setup().solve(ompl::base::timedPlannerTerminationCondition(2)) ==
                  ompl::base::PlannerStatus::EXACT_SOLUTION)
                connect.setup().simplifySolution();
            });
            tallies[1].add(seconds, connect.path(), checker, known);

            bench::OmplProblem star{space, checker, bench::state_in<Space>(start), bench::state_in<Space>(goal), 0.1};
            star.template use<bench::og::RRTstar>();
            const double spent = bench::seconds_of(
                [&] { star.setup().solve(ompl::base::timedPlannerTerminationCondition(ours.statistics.seconds)); });
            tallies[2].add(spent, star.path(), checker, known);
          }
        }
        return std::array{tallies[0].summary(), tallies[1].summary(), tallies[2].summary()};
      }).value;
  const std::array names{"kinopath", "OMPL RRT-Connect, simplified", "OMPL RRT*, same time"};
  for (std::size_t i = 0; i < 3; ++i) {
    const auto& summary = summaries[i];
    bench::row({vehicle, names[i], bench::time(summary.median_seconds),
                i == 1 ? bench::ratio(summary.median_seconds, summaries[0].median_seconds) : "",
                summary.solved > 0 ? bench::figure(summary.mean_length, 4) : "", summary.failures()});
  }
}

}  // namespace

int main() {
  bench::section(
      "The default planner",
      "`scripts/bench default_planner`. 27 queries on nine ROS maps, for a disc of 0.2 m, and for cars that turn at "
      "0.5 m.\n"
      "Lengths are over the best known one of a forward car. OMPL is set up as for the tree planners below, and its\n"
      "RRT-Connect is stopped at 2 s. Neither side's time includes preparing the map.");
  const auto maps = bench::map_queries();
  bench::table({"vehicle", "planner", "median time", "ratio", "mean length", "paths that collide"});
  const kp::Robot car{.radius = bench::robot_radius, .turn_radius = bench::turn_radius};
  compare_default<kp::EuclideanSpace<2>>("holonomic", {.radius = car.radius}, maps);
  compare_default<kp::DubinsSpace>("Dubins", car, maps);
  compare_default<kp::ReedsSheppSpace>(
      "Reeds-Shepp", {.radius = car.radius, .turn_radius = car.turn_radius, .can_reverse = true}, maps);
}
