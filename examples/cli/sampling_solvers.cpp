#include <memory>
#include <type_traits>

#include <kinopath/sampling.hpp>
#include <kinopath/smoothing/shortcut.hpp>
#include <kinopath/spaces.hpp>

#include "console.hpp"
#include "solvers.hpp"

namespace cli {
namespace {

template <class Space>
Space::State state_of(const kp::Pose& pose) {
  if constexpr (std::is_same_v<typename Space::State, kp::Pose>) {
    return pose;
  } else {
    return pose.position();
  }
}

template <template <class> class Planner, class Space>
Solver solver_with(const Space& space, const World& world, bool is_smoothed, const CommonArguments& common) {
  return [=, &world, planner = std::make_shared<Planner<Space>>(space)](const kp::Query& query) -> Answer {
    const kp::Budget budget = budget_of(common);
    auto result = planner->plan(world.checker(), state_of<Space>(start_of(query)), state_of<Space>(goal_of(query)),
                                {.budget = budget, .seed = common.seed});
    if (result && is_smoothed) {
      result.value =
          shortcut(space, world.checker(), *result, {.budget = {.cancel = budget.cancel}, .seed = common.seed});
    }
    return {in_pieces(result), [planner](kp::Picture& picture) { picture.add_edges(planner->edges()); }};
  };
}

template <class Space>
Solver solver_in(const Space& space, const World& world, const PlanArguments& arguments,
                 const CommonArguments& common) {
  const bool is_smoothed = arguments.smoother != "none";
  if (arguments.planner == "rrt-star") return solver_with<kp::RrtStar>(space, world, is_smoothed, common);
  return solver_with<kp::RrtConnect>(space, world, is_smoothed, common);
}

}  // namespace

Solver sampling_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const kp::Box<2> bounds = world.grid().bounds();
  const auto [kind, turn_radius] = vehicle_of(arguments.vehicle);
  if (kind == Vehicle::Kind::holonomic) return solver_in(kp::EuclideanSpace{bounds}, world, arguments, common);
  const kp::CarOptions car{.turn_radius = turn_radius};
  if (kind == Vehicle::Kind::dubins) return solver_in(kp::DubinsSpace{bounds, car}, world, arguments, common);
  return solver_in(kp::ReedsSheppSpace{bounds, car}, world, arguments, common);
}

}  // namespace cli
