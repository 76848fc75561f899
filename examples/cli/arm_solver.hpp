#pragma once

// The parts of the arm subcommand. They compile apart, and only arm_solver.cpp compiles the collision checker.

#include <optional>
#include <string>

#include <kinopath/control/joint_timing.hpp>
#include <kinopath/io/arm_problems.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "arm_arguments.hpp"
#include "values.hpp"

namespace cli {

using JointPath = kp::Path<kp::JointSpace::Motion>;

struct ArmAnswer {
  kp::Result<JointPath> path;
  std::optional<kp::JointTrajectory> trajectory{};
  double seconds = 0;
  std::string contact{};  ///< What touches at an end in joint space that is blocked.
};

/// Plans a motion, and times it if that is asked for.
[[nodiscard]] ArmAnswer solve_task(const kp::Arm& robot, const kp::ArmTask& task, const ArmArguments& arguments,
                                   const CommonArguments& common);

/// A checker whose members are not inline.
struct CompiledChecker {
  const kp::ArmChecker* checker;
  [[nodiscard]] bool is_free(const Eigen::VectorXd& state) const;
  [[nodiscard]] bool is_free(const kp::JointSpace::Motion& motion) const;
};

/// By rrt, rrt-star or prm.
[[nodiscard]] kp::Result<JointPath> sample_path(const std::string& planner, const CompiledChecker& checker,
                                                const Eigen::VectorXd& start, const Eigen::VectorXd& goal,
                                                const CommonArguments& common);

/// Writes the file of --svg.
void draw_answer(const kp::Arm& robot, const kp::ArmTask& task, const ArmAnswer& answer, const std::string& title,
                 const ArmArguments& arguments, const CommonArguments& common);

}  // namespace cli
