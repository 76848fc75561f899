#include <kinopath/grids/hybrid_astar.hpp>

#include "base_spaces.hpp"
#include "space_setup.hpp"

namespace cli {
namespace {

/// `cusp_unit` is what the space's penalty for a cusp is counted in.
template <class Space>
Solver hybrid_solver_in(const Space& space, double cusp_unit, const World& world, const PlanArguments& arguments,
                        const CommonArguments& common) {
  const kp::Robot& robot = world.robot();
  kp::HybridAstarOptions options{.budget = budget_of(common)};
  if (robot.reverse_cost) options.penalties.reverse = *robot.reverse_cost;
  if (robot.cusp_cost) options.penalties.cusp = *robot.cusp_cost / cusp_unit;
  const bool has_gears = robot.can_reverse || robot.drive == kp::Drive::differential;
  // Shortcuts would undo the penalties on reversing.
  const std::string smoother = arguments.smoother.empty() && has_gears ? "none" : arguments.smoother;
  return [=, checker = world.checker()](const kp::Query& query) -> Answer {
    auto found = hybrid_astar(space, checker, start_of(query), goal_of(query), options);
    return {in_pieces(shortened(space, checker, std::move(found), smoother, common))};
  };
}

}  // namespace

Solver hybrid_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const kp::Robot& robot = world.robot();
  const auto in = [&](const auto& space, double cusp_unit) {
    return hybrid_solver_in(space, cusp_unit, world, arguments, common);
  };
  if (!robot.has_heading())
    throw kp::InputError{"hybrid-astar is for a car or a base: give a --turn-radius or a --vehicle"};
  if (robot.drive == kp::Drive::omnidirectional) return in(omnidirectional_space(world), turn_weight_of(robot));
  if (robot.turn_radius == 0) return in(differential_space(world), turn_weight_of(robot));
  const kp::CarOptions car{.turn_radius = robot.turn_radius};
  if (robot.can_reverse) return in(kp::ReedsSheppSpace{world.bounds(), car}, car.turn_radius);
  return in(kp::DubinsSpace{world.bounds(), car}, car.turn_radius);
}

}  // namespace cli
