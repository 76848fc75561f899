#pragma once

// The rest of the calls that take a Budget: those for trajectories, arms and fleets in service.

#include <cstdint>
#include <string>
#include <vector>

#include <kinopath/multiagent/floor_fleet.hpp>
#include <kinopath/multiagent/lifelong.hpp>
#include <kinopath/plan/arm.hpp>
#include <kinopath/plan/trajectory.hpp>

#include "budgeted_calls.hpp"

namespace support::budgeted {

inline void visit_drives(int side, const Visitor& visit) {
  using B = const Budget&;
  const OccupancyGrid map = rubble(side);
  const Point start{10, 10};
  const Point far{side - 10, side - 10};
  const Robot car{.radius = 0.1, .turn_radius = 0.3};
  const TimingOptions limits{.wheelbase = 0.2, .max_steering_rate = 1};
  Planner planner{map, car};
  const PlanePath path = *planner.plan(start, far);
  visit(
      "Planner::replan", [&](B b) { return planner.replan(path, Point{10, 10.1}, far, {.plan = {b}}).status; },
      Answers::on_the_way);
  visit(
      "plan_trajectory", [&](B b) { return plan_trajectory(planner, start, far, limits, {.plan = {b}}).status; },
      Answers::on_the_way);
  const auto smooth = [&](B b) {
    return smooth_curvature(path, planner.checker(), limits, {.budget = b}).empty() ? Status::no_path : Status::solved;
  };
  visit("smooth_curvature", smooth, Answers::at_once);

  Planner walker{map, {.radius = 0.1}};
  const std::vector<Point> targets{start, far, {15, 5}, {side - 5, side - 15}};
  visit(
      "fastest_tour", [&](B b) { return fastest_tour(legs_by(walker), targets, {}, {b}).status; }, Answers::on_the_way);
}

/// Four links of a metre in a plane. A post stands in the way of the first.
inline void visit_arms(const Visitor& visit) {
  using B = const Budget&;
  ArmDescription chain{.links = {{"0"}}};
  for (int i = 1; i <= 4; ++i) {
    const std::string name = std::to_string(i);
    chain.links.push_back({name, {{{0.5, 0, 0}, 0.1}}});
    chain.joints.push_back({.name = name,
                            .parent = std::to_string(i - 1),
                            .child = name,
                            .origin = {{i > 1 ? 1.0 : 0.0, 0, 0}},
                            .lower = -2,
                            .upper = 2});
  }
  const ArmChecker checker{Arm{chain}, {Obstacle::cylinder("post", {{0.5, 0, 0}}, 0.1, 1)}};
  const Eigen::VectorXd left{{1, 0, 0, 0}};
  const PoseGoal behind_the_post{"4", checker.arm().pose_of("4", -left)};
  const PoseGoal off_the_plane{"4", {{1, 1, 0.5}}};
  visit("plan_arm", [&](B b) { return plan_arm(checker, left, -left, {b}).status; });
  visit("plan_arm_to_pose", [&](B b) { return plan_arm_to_pose(checker, left, behind_the_post, {b}).status; });
  visit("inverse_kinematics", [&](B b) { return inverse_kinematics(checker, off_the_plane, left, {b}).status; });
}

inline void visit_service(int side, const Visitor& visit) {
  using B = const Budget&;
  const OccupancyGrid hall{GridLayout{side, side, 0.1}};
  std::vector<FloorTask> tasks;
  for (int i = 1; i < side / 10; ++i) tasks.push_back({{i, 1}, {side / 10 - i, side / 10 - 1}});
  visit(
      "plan_floor_fleet", [&](B b) { return plan_floor_fleet(hall, tasks, {.budget = b, .radius = 0.3}).status; },
      Answers::on_the_way);

  const PlaneRoadmap town = streets(40);
  const std::vector<Task<>> errands = crossings(40, 400);
  std::vector<std::uint32_t> starts;
  for (const Task<>& errand : errands) starts.push_back(errand.start);
  LifelongFleet fleet{town, starts};
  for (std::size_t agent = 0; agent < errands.size(); ++agent) fleet.set_goal(agent, errands[agent].goal);
  visit(
      "LifelongFleet::step", [&](B b) { return fleet.step(b).empty() ? Status::no_path : Status::solved; },
      Answers::at_once);
}

inline void visit_all(int side, const Visitor& visit) {
  for (const auto visit_some : {visit_searches, visit_grid_planners, visit_polygon_planners, visit_tours, visit_fleets,
                                visit_drives, visit_service})
    visit_some(side, visit);
  visit_arms(visit);
}

}  // namespace support::budgeted
