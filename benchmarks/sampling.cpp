#include <cstdint>
#include <string>
#include <vector>

#include <ompl/geometric/planners/prm/PRMstar.h>

#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/worlds.hpp>

#include "map_queries.hpp"
#include "ompl_peer.hpp"

namespace {

constexpr std::size_t roadmap_nodes = 10'000;

/// `build(plane, checker, query)` gives the seconds that one roadmap takes.
template <class Build>
bench::Isolated<bench::QueryTimes> time_roadmaps(const Build& build) {
  return bench::isolated([&] {
    bench::QueryTimes times;
    for (const char* name : {"aws_warehouse", "columbia", "depot", "tb3_sandbox", "warehouse"}) {
      const bench::MapQueries map = bench::map_queries(name)[0];
      const kp::DiscChecker checker{map.read(), bench::robot_radius};
      const kp::EuclideanSpace plane{checker.field().layout().bounds()};
      const auto run = [&] { return build(plane, checker, map.queries[0]); };
      times.add(bench::median({run(), run(), run()}));
    }
    return times;
  });
}

void compare_roadmaps() {
  using Plane = const kp::EuclideanSpace<2>&;
  const auto ours = time_roadmaps([](Plane plane, const kp::DiscChecker& checker, const bench::MapQuery& /*query*/) {
    kp::Prm trial{plane, checker};  // It shows how many samples are free.
    trial.grow(2 * roadmap_nodes);
    const std::size_t samples = 2 * roadmap_nodes * roadmap_nodes / trial.roadmap().size();
    kp::Prm prm{plane, checker};
    return bench::seconds_of([&] {
      prm.grow(samples);
      bench::keep(prm.roadmap());
    });
  });
  const auto peer = time_roadmaps([](Plane plane, const kp::DiscChecker& checker, const bench::MapQuery& query) {
    bench::OmplProblem problem{plane, checker, query.start.position(), query.goal.position(), 0.1};
    auto& prm = problem.use<bench::og::PRMstar>();
    return bench::seconds_of([&] {
      prm.growRoadmap(ompl::base::PlannerTerminationCondition{[&] { return prm.milestoneCount() >= roadmap_nodes; }});
    });
  });
  bench::table({"task", "kinopath", "OMPL", "ratio", "peak memory, kinopath / OMPL"});
  bench::row({"PRM*, 10,000 nodes on each of five maps", bench::time(ours.value.median()),
              bench::time(peer.value.median()), bench::ratio(peer.value, ours.value),
              bench::memory(ours.megabytes) + " / " + bench::memory(peer.megabytes)});
}

void compare_on_panda(const kp::Arm& arm, const std::vector<kp::ArmProblem>& problems) {
  const auto over_all = [&](const auto& plan) {
    return bench::isolated([&] {
      ompl::RNG::setSeed(1);
      bench::Tally tally;
      for (const auto& [start, goal, scene] : problems) {
        const kp::ArmChecker checker{arm, scene};
        for (std::uint64_t seed = 1; seed <= 3; ++seed) {
          const auto [seconds, path] = plan(checker, start, goal, seed);
          tally.add(seconds, path, checker);
        }
        tally.end_query();
      }
      return tally.summary();
    });
  };
  using Checker = const kp::ArmChecker&;
  using State = const Eigen::VectorXd&;
  bench::planner_table();
  for (const bench::Simplify simplify : {bench::Simplify::no, bench::Simplify::yes}) {
    const bool is_smoothed = simplify == bench::Simplify::yes;
    const auto ours = over_all([&](Checker checker, State start, State goal, std::uint64_t seed) {
      const kp::detail::Stopwatch stopwatch;
      auto path = kp::rrt_connect(arm.space(), checker, start, goal, {.seed = seed}).value;
      if (is_smoothed) path = kp::shortcut(arm.space(), checker, *path, kp::ShortcutOptions::for_arms());
      return std::pair{stopwatch.seconds(), path};
    });
    const auto peer = over_all([&](Checker checker, State start, State goal, std::uint64_t /*seed*/) {
      bench::OmplProblem problem{arm.space(), checker, start, goal, 1.0 / 32};
      const double seconds = problem.connect(1, simplify);
      return std::pair{seconds, problem.path()};
    });
    bench::planner_row(is_smoothed ? "Panda, with shortcuts" : "Panda, RRT-Connect", ours, peer);
  }
}

void report_chomp(const kp::Arm& arm, const std::vector<kp::ArmProblem>& problems) {
  int solved = 0;
  for (const auto& [start, goal, scene] : problems) {
    solved += kp::chomp(arm.space(), kp::ArmChecker{arm, scene}, start, goal,
                        {.budget = {.iterations = 300}, .waypoints = 40, .preferred_clearance = 0.05})
                  ? 1
                  : 0;
  }
  bench::note("From a straight line, with 40 waypoints and 300 iterations, CHOMP solves " + std::to_string(solved) +
              " of the " + std::to_string(problems.size()) + " Panda problems.");
  bench::table({"waypoints", "a CHOMP iteration on the Panda", "for each waypoint"});
  for (const int waypoints : {100, 1000, 10'000}) {
    const auto work = kp::chomp(arm.space(), kp::ArmChecker{arm, problems[0].scene}, problems[0].start,
                                problems[0].goal, {.budget = {.iterations = 8}, .waypoints = waypoints})
                          .statistics;
    const double each = work.seconds / static_cast<double>(work.iterations + 1);
    bench::row({std::to_string(waypoints), bench::time(each), bench::time(each / waypoints)});
  }
}

}  // namespace

int main() {
  bench::section(
      "Roadmaps, arms of spheres and CHOMP",
      "`scripts/bench sampling`. OMPL tests states with kinopath's checkers, 0.1 m or 1/32 rad apart, and "
      "is stopped at 1 s.\nThe Panda has 140 MotionBenchMaker problems. Each roadmap and each problem has three runs.");
  bench::map_queries();  // It ends the program here if the maps are absent.
  compare_roadmaps();
  const kp::Arm arm{
      kp::read_urdf(bench::data("arms/panda/panda_spherized.urdf"), bench::data("arms/panda/panda.srdf"))};
  const auto problems = kp::read_arm_problems(bench::data("arms/panda/problems.json")).problems;
  compare_on_panda(arm, problems);
  report_chomp(arm, problems);
}
