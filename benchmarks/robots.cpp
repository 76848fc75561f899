// Robots of real shapes and drives, beside OMPL's RRT-Connect with its simplifier.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/io/wkt.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/worlds/polygon_map.hpp>

#include "ompl_peer.hpp"
#include "robot_queries.hpp"

namespace {

constexpr double seconds_for_a_robot_query = 0.25;
constexpr double peer_checking_step = 0.05;
constexpr std::uint64_t runs_of_a_robot_query = 3;

struct RobotTally {
  bench::Tally runs;
  int cusps = 0;

  void add(double seconds, const std::optional<kp::PlanePath>& path, const kp::AnyPlaneChecker& checker, double known) {
    runs.add(seconds, path, checker, known);
    if (!path) return;
    double last_travel = 0;
    for (const kp::Piece& piece : path->motions()) {
      if (piece.travel * last_travel < 0) ++cusps;
      if (piece.travel != 0) last_travel = piece.travel;
    }
  }
};

template <class Space>
void run_peer(const Space& space, const kp::AnyPlaneChecker& checker, const bench::MapQuery& query, RobotTally& tally) {
  bench::OmplProblem problem{space, checker, query.start, query.goal, peer_checking_step};
  const double seconds = problem.connect(seconds_for_a_robot_query, bench::Simplify::yes);
  std::optional<kp::PlanePath> path;
  if (const auto found = problem.path()) path.emplace(found->moves());
  tally.add(seconds, path, checker, query.known_length);
}

struct RobotContest {
  bench::QueryTimes first_queries;
  RobotTally ours;
  RobotTally peer;

  template <class Map>
  void run(const Map& map, const kp::Robot& robot, const std::vector<bench::MapQuery>& queries) {
    kp::Planner planner{map, robot};
    planner.prepare();
    for (const bench::MapQuery& query : queries) {
      first_queries.add_runs(1, [&] { bench::keep(kp::plan(map, robot, query.start, query.goal)); });
      const kp::Box<2> bounds = map.bounds().including(query.start.position()).including(query.goal.position());
      for (std::uint64_t seed = 1; seed <= runs_of_a_robot_query; ++seed) {
        const auto path = planner.plan(query.start, query.goal, {.seed = seed});
        ours.add(path.statistics.seconds, path.value, planner.checker(), query.known_length);
        if (robot.drive == kp::Drive::differential) {
          run_peer(kp::DifferentialSpace{bounds}, planner.checker(), query, peer);
        } else if (robot.can_reverse) {
          run_peer(kp::ReedsSheppSpace{bounds, {robot.turn_radius}}, planner.checker(), query, peer);
        } else {
          run_peer(kp::DubinsSpace{bounds, {robot.turn_radius}}, planner.checker(), query, peer);
        }
      }
      ours.runs.end_query();
      peer.runs.end_query();
    }
  }
};

void compare_robot(const bench::NamedRobot& named) {
  RobotContest contest;
  for (const bench::MapQueries& map : bench::queries_of_robot(named.name)) {
    const auto file = bench::data(map.file);
    if (file.extension() == ".wkt") {
      contest.run(kp::PolygonMap{kp::read_wkt(file, {})}, named.robot, map.queries);
    } else {
      contest.run(kp::read_ros_map(file, {}), named.robot, map.queries);
    }
  }
  const auto ours = contest.ours.runs.summary();
  const auto peer = contest.peer.runs.summary();
  const auto both = [](const std::string& first, const std::string& second) { return first + " / " + second; };
  const auto cusps = [](int count, int paths) { return bench::figure(1.0 * count / paths, 2); };
  bench::row({named.name + ", " + std::to_string(ours.times.all().size()) + " queries",
              both(std::to_string(ours.solved), std::to_string(peer.solved)),
              bench::time(contest.first_queries.median()), bench::time(ours.times.median()),
              bench::time(peer.times.median()), bench::ratio(peer.times, ours.times),
              both(bench::figure(ours.mean_length, 4), bench::figure(peer.mean_length, 4)),
              both(cusps(contest.ours.cusps, ours.solved), cusps(contest.peer.cusps, peer.solved)),
              both(std::to_string(ours.colliding), std::to_string(peer.colliding))});
}

}  // namespace

int main() {
  bench::section("Real robots",
                 "`scripts/bench robots`. `plan` for eight rectangular robots, beside OMPL's RRT-Connect with its "
                 "simplifier, three times for\neach query. The queries are those with a known path on five ROS maps "
                 "(amr, forklift, tugger, f1tenth), BARN (jackal,\ncart, husky) and TPCAP (sedan). OMPL steers by "
                 "kinopath's curves, checks poses 5 cm apart with kinopath's checker, and\ngives up after 0.25 s. Only "
                 "the first query includes preparing the map. Lengths are means over the best known ones,\namong the "
                 "paths that each side found. Where a cell has two figures, kinopath's is first.");
  ompl::RNG::setSeed(1);
  const std::vector<bench::NamedRobot> robots = bench::published_robots();
  bench::table({"robot", "runs solved", "first query", "kinopath", "OMPL", "ratio", "length", "cusps in a path",
                "paths that collide"});
  for (const bench::NamedRobot& robot : robots) compare_robot(robot);
}
