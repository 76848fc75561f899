#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <kinopath/multiagent/disc_fleet.hpp>
#include <kinopath/multiagent/fleet.hpp>

#include "support/catch.hpp"

namespace {

/// Four by four, a unit apart, and moved at random by up to `jitter`.
PlaneRoadmap lattice_roadmap(double jitter, Random& random) {
  std::vector<Point> points;
  std::vector<PlaneRoadmap::Link> links;
  for (std::uint32_t i = 0; i < 16; ++i) {
    const double x = i % 4 + random.uniform(-jitter, jitter);
    points.emplace_back(x, (i >> 2U) + random.uniform(-jitter, jitter));
    if (i % 4 > 0) links.emplace_back(i - 1, i);
    if (i >= 4) links.emplace_back(i - 4, i);
  }
  return {EuclideanSpace<2>{Box<2>{{-1, -1}, {4, 4}}}, points, links};
}

std::vector<Task<>> crossing_tasks(Random& random) {
  const auto turn = static_cast<std::uint32_t>(random.index(4));
  return {{4, 7}, {1 + turn / 2, 14 - turn % 2}, {11, 4 * static_cast<std::uint32_t>(random.index(4))}};
}

double least_gap_in(const DiscFleetPlan& plan) {
  double least = infinity;
  for (int i = 0; i * 0.01 < plan.makespan + 1; ++i) {
    for (const Trajectory& a : plan.trajectories) {
      for (const Trajectory* b = plan.trajectories.data(); b != &a; ++b)
        least = std::min(least, (a.at(i * 0.01).pose.position() - b->at(i * 0.01).pose.position()).norm());
    }
  }
  return least;
}

}  // namespace

TEST_CASE("Discs on a roadmap never overlap, and the variants keep their bounds") {
  Random random{5};
  for (int trial = 0; trial < 8; ++trial) {
    const PlaneRoadmap roadmap = lattice_roadmap(0.15, random);
    const auto tasks = crossing_tasks(random);
    const auto best = plan_disc_fleet(roadmap, tasks, {.radius = 0.3});
    CHECK_THAT(best->lower_bound, near(best->sum_of_costs));
    CHECK_THAT(plan_disc_fleet(roadmap, tasks, {.radius = 0.3, .increment = 0.3})->sum_of_costs,
               near(best->sum_of_costs));
    for (const DiscFleetOptions& options :
         {DiscFleetOptions{.radius = 0.3}, {.radius = 0.3, .epsilon = 2}, {.radius = 0.3, .suboptimality = 1.5}}) {
      const auto plan = plan_disc_fleet(roadmap, tasks, options);
      CHECK(least_gap_in(*plan) >= 0.6 - 1e-9);
      CHECK(plan->lower_bound <= best->sum_of_costs + 1e-9);
      CHECK(plan->sum_of_costs <= options.suboptimality * plan->lower_bound + options.epsilon + 1e-9);
      for (std::size_t i = 0; i < tasks.size(); ++i) {
        const Trajectory& trajectory = plan->trajectories[i];
        CHECK(trajectory.at(0).pose.position() == roadmap.state(tasks[i].start));
        CHECK((trajectory.at(trajectory.duration() - 1e-9).pose.position() - roadmap.state(tasks[i].goal)).norm() <
              1e-6);
        CHECK(trajectory.at(0.3).twist.speed <= 1 + 1e-9);
      }
    }
  }
}

TEST_CASE("Small discs on a unit lattice have the optimum of the stepwise problem") {
  Random random{6};
  const PlaneRoadmap roadmap = lattice_roadmap(0, random);
  for (int trial = 0; trial < 12; ++trial) {
    const auto tasks = crossing_tasks(random);
    const auto stepwise = plan_fleet(FleetProblem{roadmap, tasks}, {.solver = FleetSolver::cbs});
    CHECK_THAT(plan_disc_fleet(roadmap, tasks, {.radius = 0.2, .wait = 1})->sum_of_costs,
               near(static_cast<double>(stepwise->sum_of_costs)));
  }
}

TEST_CASE("A fleet of discs ends when it has no plan, and refuses bad input") {
  const PlaneRoadmap line{EuclideanSpace<2>{Box<2>{{0, 0}, {9, 9}}}, {{0, 0}, {2, 0}, {5, 5}}, {{0, 1}}};
  CHECK(plan_disc_fleet(line, {{0, 2}}).status == Status::no_path);
  CHECK(plan_disc_fleet(line, {{0, 1}, {1, 0}}, {.budget = {.iterations = 2000}}).status == Status::budget_exhausted);
  CHECK_REFUSED("agents 0 and 1 overlap at their starts", plan_disc_fleet(line, {{0, 0}, {1, 2}}, {.radius = 1.1}));
  CHECK_REFUSED("tick", plan_disc_fleet(line, {{0, 1}}, {.tick = 0}));
  CHECK_REFUSED("out of range", plan_disc_fleet(line, {{0, 3}}));
}

TEST_CASE("A search for discs that is cut short returns no plan that is not the best") {
  Random random{5};
  const PlaneRoadmap roadmap = lattice_roadmap(0.15, random);
  const auto tasks = crossing_tasks(random);
  const auto best = plan_disc_fleet(roadmap, tasks, {.radius = 0.3});
  const auto status_after = [&](std::int64_t iterations) {
    return plan_disc_fleet(roadmap, tasks, {.budget = {.iterations = iterations}, .radius = 0.3}).status;
  };
  CHECK(status_after(best.statistics.iterations) == Status::solved);
  for (std::int64_t missing = 1; missing <= best.statistics.iterations; missing *= 2)
    CHECK(status_after(best.statistics.iterations - missing) == Status::budget_exhausted);
}

TEST_CASE("Touching discs get the same answer in doubles as in expansions, or none") {
  namespace mapf = detail::mapf;
  Random random{7};
  int answers = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const double unit = trial % 2 == 0 ? 1 : 0.1;
    const auto place = [&] {
      const auto x = static_cast<double>(random.index(3));
      return Point{unit * x, unit * static_cast<double>(random.index(3))};
    };
    const mapf::MovePart a{place(), place(), 20, 5, 15};
    const mapf::MovePart b{place(), place(), 10, 0, 10};
    const auto quick = mapf::discs_overlap_exactly<mapf::UnroundedDouble>(a, b, unit);
    if (!quick) continue;
    ++answers;
    CHECK(quick == mapf::discs_overlap_exactly<detail::Expansion>(a, b, unit));
  }
  CHECK((answers >= 300 && answers < 600));
}

TEST_CASE("Discs may touch, but not overlap by one rounding") {
  // Robot 0 passes robot 1 at a distance of exactly 5, along a line whose points a double cannot hold.
  for (const double shift : {0.0, 5e6}) {
    for (int lead = 1; lead < 30; ++lead) {
      const Point origin{shift, -shift};
      const std::vector<Point> points{origin - lead * Point{3, 4}, origin + Point{21, 28}, origin + Point{4, -3}};
      const PlaneRoadmap roadmap{EuclideanSpace<2>{Box<2>{{-1e7, -1e7}, {1e7, 1e7}}}, points, {{0, 1}}};
      const auto status_for = [&](double radius) {
        return plan_disc_fleet(roadmap, {{0, 1}, {2, 2}}, {.budget = {.iterations = 50}, .radius = radius}).status;
      };
      CHECK(status_for(2.5) == Status::solved);
      CHECK(status_for(std::nextafter(2.5, 3.0)) == Status::budget_exhausted);
    }
  }
}
