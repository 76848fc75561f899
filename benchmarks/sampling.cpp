#include <string>
#include <vector>

#include <ompl/geometric/planners/prm/PRMstar.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/worlds.hpp>

#include "map_queries.hpp"
#include "ompl_peer.hpp"
#include "ompl_unit.hpp"

namespace {

void compare_roadmaps() {
  constexpr std::size_t nodes = 20'000;
  const auto warehouse = bench::map_queries("warehouse")[0];
  const kp::DiscChecker checker{warehouse.read(), bench::robot_radius};
  const kp::EuclideanSpace plane{checker.field().layout().bounds()};
  const auto ours = bench::isolated([&] {
    const double before = bench::bytes_in_use();
    kp::Prm prm{plane, checker};
    const double seconds = bench::seconds_of([&] { prm.grow(26'500); });  // Nearly a quarter of them are blocked.
    const double bytes = bench::bytes_in_use() - before;
    return std::array{seconds, static_cast<double>(prm.roadmap().size()),
                      bytes / static_cast<double>(prm.roadmap().links().size())};
  });
  const auto peer = bench::isolated([&] {
    bench::OmplProblem problem{plane, checker, warehouse.queries[0].start.position(),
                               warehouse.queries[0].goal.position(), 0.1};
    auto& prm = problem.use<bench::og::PRMstar>();
    return bench::seconds_of([&] {
      prm.growRoadmap(ompl::base::PlannerTerminationCondition{[&] { return prm.milestoneCount() >= nodes; }});
    });
  });
  bench::table({"PRM* on the warehouse map", "kinopath", "OMPL", "ratio", "bytes for an edge, nodes included",
                "peak memory, kinopath / OMPL"});
  bench::row({bench::figure(ours.value[1]) + " nodes, against 20000", bench::time(ours.value[0]),
              bench::time(peer.value), bench::ratio(peer.value, ours.value[0]), bench::figure(ours.value[2]),
              bench::memory(ours.megabytes) + " / " + bench::memory(peer.megabytes)});
}

void compare_on_panda(const kp::Arm& arm, const std::vector<kp::ArmProblem>& problems) {
  const auto over_all = [&](const auto& plan) {
    return bench::isolated([&] {
      ompl::RNG::setSeed(1);
      bench::Tally tally;
      for (const auto& [start, goal, scene] : problems) {
        const kp::ArmChecker checker{arm, scene};
        const auto [seconds, path] = plan(checker, start, goal);
        tally.add(seconds, path, checker);
      }
      return tally.summary();
    });
  };
  std::vector<double> medians;
  bench::planner_table();
  for (const bool is_smoothed : {false, true}) {
    const auto ours = over_all([&](const kp::ArmChecker& checker, const auto& start, const auto& goal) {
      const kp::detail::Stopwatch stopwatch;
      auto path = kp::rrt_connect(arm.space(), checker, start, goal).value;
      if (is_smoothed) path = kp::shortcut(arm.space(), checker, *path, kp::ShortcutOptions::for_arms());
      return std::pair{stopwatch.seconds(), path};
    });
    const auto peer = over_all([&](const kp::ArmChecker& checker, const auto& start, const auto& goal) {
      bench::OmplProblem problem{arm.space(), checker, start, goal, 1.0 / 32};
      problem.template use<bench::og::RRTConnect>();
      const kp::detail::Stopwatch stopwatch;
      problem.setup().solve(ompl::base::timedPlannerTerminationCondition(1));
      if (is_smoothed && problem.setup().haveExactSolutionPath()) problem.setup().simplifySolution();
      const double seconds = stopwatch.seconds();
      return std::pair{seconds, problem.path()};
    });
    bench::planner_row(is_smoothed ? "Panda, with shortcuts" : "Panda, RRT-Connect", ours, peer);
    medians.push_back(ours.value.median_seconds);
  }

  const double unit = bench::ompl_unit();
  const auto against_vamp = [&](const char* task, double seconds, double quoted) {
    bench::row({task, bench::figure(seconds / unit), bench::figure(quoted), bench::ratio(quoted, seconds / unit)});
  };
  bench::table({"task", "units", "VAMP", "ratio"});
  against_vamp("Panda, RRT-Connect", medians[0], 145);
  against_vamp("Panda, with shortcuts", medians[1], 445);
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
      "Roadmaps, arms and CHOMP",
      "`scripts/bench sampling`. OMPL tests states with kinopath's checkers, 0.1 m or 1/32 rad apart, and "
      "is stopped at 1 s.\n"
      "The Panda has 140 MotionBenchMaker problems, and times are medians. VAMP is not run here. Its figures "
      "are quoted,\nand its mean length with shortcuts is 5.195.");
  compare_roadmaps();
  const kp::Arm arm{
      kp::read_urdf(bench::data("arms/panda/panda_spherized.urdf"), bench::data("arms/panda/panda.srdf"))};
  const auto problems = kp::read_arm_problems(bench::data("arms/panda/problems.json")).problems;
  compare_on_panda(arm, problems);
  report_chomp(arm, problems);
}
