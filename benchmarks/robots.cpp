// Robots of real shapes and drives, beside OMPL's RRT-Connect with its simplifier.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <kinopath/io/wkt.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/worlds/polygon_map.hpp>

#include "map_queries.hpp"
#include "ompl_peer.hpp"

namespace {

constexpr double seconds_for_a_robot_query = 0.25;
constexpr double peer_checking_step = 0.05;

struct NamedRobot {
  std::string name;
  kp::Robot robot;
};

std::vector<NamedRobot> published_robots() {
  const kp::detail::TextFile file{bench::data("robots/robots.csv")};
  std::vector<NamedRobot> robots;
  for (kp::detail::Table row{file, {"name"}}; row.next();) {
    const double half_width = row.number("width") / 2;
    kp::Robot robot{.turn_radius = row.number("turn_radius"),
                    .can_reverse = row.text("vehicle") == "reeds-shepp",
                    .footprint = kp::ring_of({{-row.number("back"), -half_width}, {row.number("front"), half_width}})};
    if (row.text("vehicle") == "differential") {
      robot.drive = kp::Drive::differential;
      robot.reverse_cost = 0;  // As for the known lengths, and for the peer.
    }
    robots.push_back({std::string{row.text("name")}, robot});
  }
  return robots;
}

/// Those for which a path is known.
std::vector<bench::MapQueries> queries_of_robot(const std::string& name) {
  const kp::detail::TextFile file{bench::data("robots/queries.csv")};
  std::vector<bench::MapQueries> maps;
  for (kp::detail::Table row{file, {"robot"}}; row.next();) {
    if (row.text("robot") != name || row.text("verdict") != "path") continue;
    if (maps.empty() || maps.back().file != row.text("map")) maps.push_back({std::string{row.text("map")}, {}});
    maps.back().queries.push_back({{row.number("x0"), row.number("y0"), row.number("theta0")},
                                   {row.number("x1"), row.number("y1"), row.number("theta1")},
                                   row.number("known_length")});
  }
  return maps;
}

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
  problem.template use<bench::og::RRTConnect>();
  const double seconds = bench::seconds_of([&] {
    const auto status = problem.setup().solve(ompl::base::timedPlannerTerminationCondition(seconds_for_a_robot_query));
    if (status == ompl::base::PlannerStatus::EXACT_SOLUTION) problem.setup().simplifySolution();
  });
  std::optional<kp::PlanePath> path;
  if (const auto found = problem.path()) path.emplace(found->moves());
  tally.add(seconds, path, checker, query.known_length);
}

template <class Map>
void run_both(const Map& map, const kp::Robot& robot, const std::vector<bench::MapQuery>& queries,
              std::array<RobotTally, 2>& tallies) {
  kp::Planner planner{map, robot};
  planner.prepare();
  for (const bench::MapQuery& query : queries) {
    const auto ours = planner.plan(query.start, query.goal);
    tallies[0].add(ours.statistics.seconds, ours.value, planner.checker(), query.known_length);
    const kp::Box<2> bounds = map.bounds().including(query.start.position()).including(query.goal.position());
    if (robot.drive == kp::Drive::differential) {
      run_peer(kp::DifferentialSpace{bounds}, planner.checker(), query, tallies[1]);
    } else if (robot.can_reverse) {
      run_peer(kp::ReedsSheppSpace{bounds, {robot.turn_radius}}, planner.checker(), query, tallies[1]);
    } else {
      run_peer(kp::DubinsSpace{bounds, {robot.turn_radius}}, planner.checker(), query, tallies[1]);
    }
  }
}

void compare_robot(const NamedRobot& named) {
  std::array<RobotTally, 2> tallies;
  for (const bench::MapQueries& map : queries_of_robot(named.name)) {
    const auto file = bench::data(map.file);
    if (file.extension() == ".wkt") {
      run_both(kp::PolygonMap{kp::read_wkt(file, {})}, named.robot, map.queries, tallies);
    } else {
      run_both(kp::read_ros_map(file, {}), named.robot, map.queries, tallies);
    }
  }
  const auto ours = tallies[0].runs.summary();
  const auto peer = tallies[1].runs.summary();
  const auto both = [](const std::string& first, const std::string& second) { return first + " / " + second; };
  const auto cusps = [](int count, int paths) { return bench::figure(1.0 * count / paths, 2); };
  bench::row({named.name + ", " + std::to_string(ours.runs) + " queries",
              both(std::to_string(ours.solved), std::to_string(peer.solved)), bench::time(ours.median_seconds),
              bench::time(peer.median_seconds), bench::ratio(peer.median_seconds, ours.median_seconds),
              both(bench::figure(ours.mean_length, 4), bench::figure(peer.mean_length, 4)),
              both(cusps(tallies[0].cusps, ours.solved), cusps(tallies[1].cusps, peer.solved)),
              both(std::to_string(ours.colliding), std::to_string(peer.colliding))});
}

}  // namespace

int main() {
  bench::section("Real robots",
                 "`scripts/bench robots`. `plan` for eight rectangular robots, beside OMPL's RRT-Connect with its "
                 "simplifier. The\n"
                 "queries are those with a known path on five ROS maps (amr, forklift, tugger, f1tenth), BARN (jackal, "
                 "cart, husky)\n"
                 "and TPCAP (sedan). OMPL steers by kinopath's curves, checks poses 5 cm apart with kinopath's "
                 "checker, and gives up\n"
                 "after 0.25 s. Times are medians, without preparing the map. Lengths are means over the best known "
                 "ones, among the\n"
                 "paths that each side found. Where a cell has two figures, kinopath's is first.");
  ompl::RNG::setSeed(1);
  const std::vector<NamedRobot> robots = published_robots();
  bench::table({"robot", "solved", "kinopath", "OMPL", "ratio", "length", "cusps in a path", "paths that collide"});
  for (const NamedRobot& robot : robots) compare_robot(robot);
}
