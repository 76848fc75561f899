#include "../tests/support/stock_arms.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/arm_problems.hpp>
#include <kinopath/plan/arm.hpp>

#include "../tests/support/fcl_arm.hpp"
#include "ompl_peer.hpp"
#include "ompl_unit.hpp"

namespace stock_arms {
namespace {

using JointPath = kp::Path<kp::JointSpace::Motion>;

constexpr double room_at_ends = 0.005;     // In metres.
constexpr double judging_step = 0.004;     // In radians.
constexpr double moveit_fraction = 0.005;  // Its longest_valid_segment_fraction: of the extent of the joint space.
constexpr double max_seconds = 1;
constexpr int runs = 3;

struct Runs {
  std::vector<double> seconds;
  bench::QueryTimes times;
  std::vector<double> lengths;
  int colliding = 0;

  void add(double taken, const std::optional<JointPath>& path, const support::FclArm& judge) {
    seconds.push_back(taken);
    if (seconds.size() % runs == 0) times.add(bench::median({seconds.end() - runs, seconds.end()}));
    if (!path) return;
    lengths.push_back(path->length());
    colliding += static_cast<int>(std::ranges::any_of(path->motions(), [&](const kp::JointSpace::Motion& motion) {
      return !judge.is_free_between(motion.from, motion.to, judging_step);
    }));
  }

  [[nodiscard]] std::string failures() const {
    return std::to_string(colliding) + " of " + std::to_string(lengths.size());
  }
};

/// MoveIt measures a motion by the sum of its joints' changes. Over all directions, that is on average sqrt(2 n / pi)
/// times the Euclidean length, by which OMPL measures it here.
double moveit_step(const kp::Arm& arm) {
  const auto joints = static_cast<double>(arm.joints().size());
  return moveit_fraction * arm.space().bounds().size().sum() / std::sqrt(2 * joints / kp::pi);
}

bool has_roomy_ends(const kp::ArmProblem& problem, support::FclArm& fcl) {
  fcl.set_scene(problem.scene);
  return fcl.has_room(problem.start, room_at_ends) && fcl.has_room(problem.goal, room_at_ends);
}

/// Among eight boxes. A straight line solves none, and each has a solution that kinopath finds in 10,000 samples.
std::vector<kp::ArmProblem> random_problems(const support::StockArm& robot, const kp::Arm& arm, support::FclArm& fcl) {
  kp::Random random;
  const auto state = [&] {
    Eigen::VectorXd values{std::ssize(arm.joints())};
    for (Eigen::Index i = 0; const kp::Joint& joint : arm.joints())
      values[i++] = random.uniform(std::max(joint.lower, -kp::pi), std::min(joint.upper, kp::pi));
    return values;
  };
  std::vector<kp::ArmProblem> problems;
  while (problems.size() < 20) {
    const kp::ArmProblem problem{state(), state(), robot.random_boxes(random)};
    const kp::ArmChecker checker{arm, problem.scene};
    if (checker.is_free(arm.space().connect(problem.start, problem.goal)) || !has_roomy_ends(problem, fcl)) continue;
    if (kp::plan_arm(checker, problem.start, problem.goal, {.budget = {.iterations = 10'000}}))
      problems.push_back(problem);
  }
  return problems;
}

/// Every fourth that leaves the meshes room.
std::vector<kp::ArmProblem> published_problems(support::FclArm& fcl) {
  std::vector<kp::ArmProblem> problems;
  const kp::ArmProblems all = kp::read_arm_problems(bench::data("arms/panda/problems.json"));
  for (int count = 0; const kp::ArmProblem& problem : all.problems) {
    if (has_roomy_ends(problem, fcl) && count++ % 4 == 0) problems.push_back(problem);
  }
  return problems;
}

void compare(const std::string& task, const kp::Arm& arm, support::FclArm& fcl,
             const std::vector<kp::ArmProblem>& problems) {
  Runs ours;
  Runs peer;
  for (const auto& [start, goal, scene] : problems) {
    fcl.set_scene(scene);
    const kp::ArmChecker checker{arm, scene};
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
      const auto result = kp::plan_arm(checker, start, goal, {.budget = {.seconds = max_seconds}, .seed = seed});
      ours.add(result.statistics.seconds, result.value, fcl);
      bench::OmplProblem problem{arm.space(), fcl, start, goal, moveit_step(arm)};
      const double seconds = problem.connect(max_seconds, bench::Simplify::yes);
      peer.add(seconds, problem.path(), fcl);
    }
  }
  bench::row({task + ", " + std::to_string(problems.size()) + " problems", bench::time(ours.times.median()),
              bench::time(peer.times.median()), bench::ratio(peer.times, ours.times),
              bench::time(bench::mean(ours.seconds)) + " / " + bench::time(bench::mean(peer.seconds)),
              bench::figure(bench::mean(ours.lengths)) + " / " + bench::figure(bench::mean(peer.lengths)),
              ours.failures() + " / " + peer.failures()});
}

void report_loading() {
  const double unit = bench::ompl_unit();
  bench::table({"arm", "triangles", "reading its files and building the `Arm`", "in units"});
  for (const support::StockArm& robot : support::stock_arms) {
    std::optional<kp::Arm> arm;
    const double seconds = bench::seconds_of([&] { arm.emplace(robot.read(bench::data("stock-arms"))); }, 3);
    std::size_t triangles = 0;
    for (const kp::Obstacle& solid : arm->solids(arm->space().bounds().min))
      triangles += solid.surface().triangles.size();
    bench::row({robot.name, std::to_string(triangles), bench::time(seconds), bench::figure(seconds / unit)});
  }
}

}  // namespace
}  // namespace stock_arms

int main() {
  bench::section(
      "Stock arms with meshes",
      "`scripts/bench stock_arms`. kinopath runs `plan_arm`. The peer is what MoveIt runs: OMPL's RRT-Connect\n"
      "and its path simplifier, with FCL at states that are 0.005 of the joint space's extent apart. That is\n"
      "0.08 rad on the Panda. Each problem has three runs of at most 1 s. FCL judges the paths of\n"
      "both, at states 0.004 rad apart. A straight line solves none of the problems among boxes.");
  ompl::RNG::setSeed(1);
  bench::table({"task", "kinopath", "OMPL with FCL", "ratio", "mean time, kinopath / OMPL",
                "mean length, kinopath / OMPL", "paths that collide, kinopath / OMPL"});
  for (const support::StockArm& robot : support::stock_arms) {
    const kp::ArmDescription description = robot.read(bench::data("stock-arms"));
    const kp::Arm arm{description};
    support::FclArm fcl{description};
    const std::string name = robot.name;
    if (name == "Panda") stock_arms::compare("Panda, MotionBenchMaker", arm, fcl, stock_arms::published_problems(fcl));
    stock_arms::compare(name + " among boxes", arm, fcl, stock_arms::random_problems(robot, arm, fcl));
  }
  stock_arms::report_loading();
}
