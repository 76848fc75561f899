#include <kinopath/spaces/dubins_space.hpp>
#include <kinopath/spaces/reeds_shepp_space.hpp>

#include "space_setup.hpp"

namespace cli {

Solver car_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const kp::CarOptions car{.turn_radius = world.robot().turn_radius};
  if (world.robot().can_reverse) return pose_solver(kp::ReedsSheppSpace{world.bounds(), car}, world, arguments, common);
  return pose_solver(kp::DubinsSpace{world.bounds(), car}, world, arguments, common);
}

}  // namespace cli
