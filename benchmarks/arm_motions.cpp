#include <algorithm>
#include <string>
#include <vector>

#include <kinopath/control/joint_timing.hpp>
#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/plan/arm.hpp>
#include <kinopath/worlds/inverse_kinematics.hpp>

#include "ompl_unit.hpp"

namespace {

/// An arm of spheres, with its problems from MotionBenchMaker.
struct ArmWithProblems {
  std::string name;
  std::string tool;
  kp::Arm arm;
  std::vector<kp::ArmProblem> problems;
};

ArmWithProblems read_arm_with_problems(const std::string& name, const std::string& folder, const std::string& tool) {
  const std::string stem = "arms/" + folder + "/" + folder;
  const kp::ArmProblems file = kp::read_arm_problems(bench::data("arms/" + folder + "/problems.json"));
  kp::ArmDescription description =
      kp::read_urdf(bench::data(stem + "_spherized.urdf"), bench::data(stem + ".srdf"), {});
  description.moving_joints = file.joints;
  if (folder == "ur5") description.allowed_contacts.emplace_back("wrist_2_link", "fts_robotside");
  ArmWithProblems robot{name, tool, kp::Arm{description}, file.problems};
  std::erase_if(robot.problems, [&](const kp::ArmProblem& problem) {
    return !kp::ArmChecker{robot.arm, problem.scene}.is_free(problem.goal);
  });
  return robot;
}

double ninety_ninth_percentile(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() * 99 / 100];
}

void report_inverse_kinematics(const ArmWithProblems& robot, double unit) {
  constexpr int poses = 10'000;
  kp::Random random;
  const auto random_state = [&] {
    Eigen::VectorXd state{std::ssize(robot.arm.joints())};
    for (Eigen::Index i = 0; const kp::Joint& joint : robot.arm.joints())
      state[i++] = random.uniform(joint.lower, joint.upper);
    return state;
  };
  std::vector<double> units;
  std::vector<double> guesses;
  int solved = 0;
  for (int i = 0; i < poses; ++i) {
    const kp::PoseGoal goal{robot.tool, robot.arm.pose_of(robot.tool, random_state())};
    const Eigen::VectorXd guess = random_state();
    kp::InverseKinematicsResult result;
    units.push_back(bench::seconds_of([&] { result = kp::inverse_kinematics(robot.arm, goal, guess); }) / unit);
    guesses.push_back(static_cast<double>(result.statistics.iterations));
    if (result) ++solved;
  }
  bench::row({robot.name, bench::figure(100.0 * solved / poses, 5) + "%", bench::time(bench::mean(units) * unit),
              bench::figure(bench::mean(units)), bench::figure(ninety_ninth_percentile(units)),
              bench::figure(bench::mean(guesses))});
}

/// `solve(checker, problem, seed)` plans one.
template <class Solve>
void report_arm_planning(const ArmWithProblems& robot, const std::string& method, double unit, const Solve& solve) {
  constexpr std::uint64_t seeds = 10;
  std::vector<double> units;
  std::vector<double> lengths;
  for (const kp::ArmProblem& problem : robot.problems) {
    const kp::ArmChecker checker{robot.arm, problem.scene};
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      kp::Result<kp::Path<kp::JointSpace::Motion>> path;
      units.push_back(bench::seconds_of([&] { path = solve(checker, problem, seed); }) / unit);
      if (path) lengths.push_back(path->length());
    }
  }
  bench::row({robot.name, method, std::to_string(lengths.size()) + " of " + std::to_string(units.size()),
              bench::figure(bench::median(units)), bench::figure(bench::mean(units)),
              bench::figure(ninety_ninth_percentile(units)), bench::figure(bench::mean(lengths))});
}

void report_arm_planners(const ArmWithProblems& robot, double unit) {
  using Checker = const kp::ArmChecker&;
  using Problem = const kp::ArmProblem&;
  report_arm_planning(robot, "`rrt_connect`", unit, [](Checker checker, Problem problem, std::uint64_t seed) {
    return kp::rrt_connect(checker.arm().space(), checker, problem.start, problem.goal, {.seed = seed});
  });
  report_arm_planning(
      robot, "`plan_arm`, no shortcuts", unit, [](Checker checker, Problem problem, std::uint64_t seed) {
        return kp::plan_arm(checker, problem.start, problem.goal, {.seed = seed, .smoothing = kp::ArmSmoothing::none});
      });
  report_arm_planning(robot, "`plan_arm`", unit, [](Checker checker, Problem problem, std::uint64_t seed) {
    return kp::plan_arm(checker, problem.start, problem.goal, {.seed = seed});
  });
  report_arm_planning(robot, "`plan_arm_to_pose`", unit, [&](Checker checker, Problem problem, std::uint64_t seed) {
    return kp::plan_arm_to_pose(checker, problem.start, {robot.tool, robot.arm.pose_of(robot.tool, problem.goal)},
                                {.seed = seed});
  });
}

void report_blends(const ArmWithProblems& robot, double unit) {
  const auto limits = kp::JointTimingOptions::for_joints(robot.arm.joints(), 5);
  std::vector<double> units;
  std::vector<double> durations;
  std::vector<double> shares;
  for (const kp::ArmProblem& problem : robot.problems) {
    const kp::ArmChecker checker{robot.arm, problem.scene};
    const auto path = kp::plan_arm(checker, problem.start, problem.goal);
    if (path->motions().size() == 1) continue;
    units.push_back(bench::seconds_of([&] { durations.push_back(kp::time_path(*path, checker, limits).duration()); }) /
                    unit);
    shares.push_back(durations.back() / kp::time_path(*path, limits).duration());
  }
  bench::row({robot.name, std::to_string(shares.size()), bench::figure(bench::mean(durations)) + " s",
              bench::figure(bench::mean(shares)), bench::figure(std::ranges::max(shares)),
              bench::figure(bench::median(units))});
}

}  // namespace

int main() {
  bench::section("Inverse kinematics, pose goals and timing",
                 "`scripts/bench arm_motions`. Times are in units. Inverse kinematics gets the poses of 10,000 random "
                 "states, each with a\n"
                 "random guess, and must meet them within 0.1 mm and 1 mrad.");
  const std::vector robots{read_arm_with_problems("Panda", "panda", "panda_hand"),
                           read_arm_with_problems("UR5", "ur5", "tool0")};
  const double unit = bench::ompl_unit();
  bench::table({"arm", "solved", "mean time", "mean", "99th percentile", "mean guesses"});
  for (const ArmWithProblems& robot : robots) report_inverse_kinematics(robot, unit);

  bench::note(
      "The MotionBenchMaker problems, for arms of spheres, with ten seeds each. A pose is that of the problem's goal.\n"
      "VAMP is not run here. Its quoted figures for the Panda are a median of 180 units and a mean of 480, and with\n"
      "shortcuts 630 and 970. It samples its motions, and does not prove them.");
  bench::table({"arm", "planner", "solved", "median", "mean", "99th percentile", "mean length, rad"});
  for (const ArmWithProblems& robot : robots) report_arm_planners(robot, unit);

  bench::note("The paths that have corners, timed with blends within the URDF's speeds and 5 rad/s².");
  bench::table({"arm", "paths", "mean duration", "over that with stops: mean", "worst", "median time to compute"});
  for (const ArmWithProblems& robot : robots) report_blends(robot, unit);
}
