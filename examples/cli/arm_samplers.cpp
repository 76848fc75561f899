#include <kinopath/sampling/prm.hpp>
#include <kinopath/sampling/rrt.hpp>
#include <kinopath/sampling/rrt_star.hpp>

#include "arm_solver.hpp"
#include "console.hpp"

namespace cli {

kp::Result<JointPath> sample_path(const std::string& planner, const CompiledChecker& checker,
                                  const Eigen::VectorXd& start, const Eigen::VectorXd& goal,
                                  const CommonArguments& common) {
  constexpr double step = 1.3;  // In radians. An arm's checks are so quick that long steps pay.
  const kp::JointSpace& space = checker.checker->arm().space();
  const kp::Budget budget = budget_of(common);
  if (planner == "rrt") return kp::rrt(space, checker, start, goal, {budget, common.seed, step});
  if (planner == "rrt-star") return kp::rrt_star(space, checker, start, goal, {budget, common.seed, step});
  return kp::Prm{space, checker, {.is_lazy = true, .seed = common.seed}}.plan(start, goal, budget);
}

}  // namespace cli
