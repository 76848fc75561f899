#include <cstdint>
#include <string>
#include <vector>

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
  constexpr int runs = 5;
  bench::QueryTimes first_queries;
  bench::Tally our_runs;
  bench::Tally peer_runs;
  for (const auto& map : maps) {
    const kp::OccupancyGrid grid = map.read();
    const kp::DiscChecker checker{grid, robot.radius};
    const auto space = bench::space_for<Space>(robot, grid.bounds());
    kp::Planner planner{grid, robot};
    planner.prepare();
    for (const bench::MapQuery& query : map.queries) {
      first_queries.add_runs(runs, [&] { bench::keep(kp::plan(grid, robot, query.start, query.goal)); });
      for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        const auto path = planner.plan(query.start, query.goal, {.seed = seed});
        our_runs.add(path.statistics.seconds, path.value, checker, query.known_length);
        bench::OmplProblem problem{space, checker, bench::state_in<Space>(query.start),
                                   bench::state_in<Space>(query.goal), 0.1};
        const double seconds = problem.connect(0.5, bench::Simplify::yes);
        peer_runs.add(seconds, problem.path(), checker, query.known_length);
      }
      our_runs.end_query();
      peer_runs.end_query();
    }
  }
  const auto ours = our_runs.summary();
  const auto peer = peer_runs.summary();
  bench::row({vehicle,
              bench::time(first_queries.median()) + ", at worst " + bench::time(std::ranges::max(first_queries.all())),
              bench::time(ours.times.median()), bench::time(peer.times.median()), bench::ratio(peer.times, ours.times),
              bench::figure(ours.mean_length, 4) + " / " + bench::figure(peer.mean_length, 4),
              ours.failures() + " / " + peer.failures()});
}

}  // namespace

int main() {
  bench::section("The default planner",
                 "`scripts/bench default_planner`. `plan` on 27 queries on nine ROS maps, five times each, for a disc "
                 "of 0.2 m and for cars\nthat turn at 0.5 m. OMPL runs RRT-Connect for at most 0.5 s and then its "
                 "simplifier, as set up for the\n[tree planners](#tree-planners). Both have a prepared map. The first "
                 "query is `plan` with nothing prepared. Lengths are\nover the best known one of a forward car.");
  ompl::RNG::setSeed(1);
  const auto maps = bench::map_queries();
  bench::table({"vehicle", "first query", "kinopath", "OMPL", "ratio", "mean length, kinopath / OMPL",
                "paths that collide, kinopath / OMPL"});
  const kp::Robot car{.radius = bench::robot_radius, .turn_radius = bench::turn_radius};
  compare_default<kp::EuclideanSpace<2>>("disc", {.radius = car.radius}, maps);
  compare_default<kp::DubinsSpace>("Dubins car", car, maps);
  compare_default<kp::ReedsSheppSpace>(
      "Reeds-Shepp car", {.radius = car.radius, .turn_radius = car.turn_radius, .can_reverse = true}, maps);
}
