#include "default_planner.hpp"

#include <memory>
#include <optional>

#include <kinopath/plan.hpp>

#include "console.hpp"
#include "grid_bounds.hpp"
#include "kept_path.hpp"
#include "solvers.hpp"

namespace cli {

namespace {

/// Calls `use(planner)` with a shared planner on whichever kind of map the world has.
template <class Use>
auto with_planner(const World& world, const kp::Robot& robot, const kp::PlannerOptions& options, const Use& use) {
  if (world.has_polygons()) return use(std::make_shared<kp::Planner<kp::PolygonMap>>(world.polygons(), robot, options));
  const auto planner = std::make_shared<kp::Planner<kp::OccupancyGrid>>(world.grid(), robot, options);
  // So that no query's time and budget pay for preparing. A larger map is prepared only where the queries go.
  constexpr std::size_t most_cells_prepared_whole = 16'000'000;
  if (world.grid().layout().size() <= most_cells_prepared_whole) planner->prepare();
  return use(planner);
}

kp::LegPlanner planner_for(const World& world, const kp::Robot& robot, double clearance, std::uint64_t seed) {
  const kp::PlannerOptions options{.preferred_clearance = clearance, .grid = world.grid_options()};
  return with_planner(world, robot, options, [&](const auto& planner) -> kp::LegPlanner {
    return [=](const kp::Waypoint& start, const kp::Waypoint& goal, const std::vector<kp::Waypoint>& via,
               const kp::Budget& budget) {
      return planner->plan(start, goal, {.budget = budget, .seed = seed, .via = via});
    };
  });
}

std::vector<kp::Waypoint> via_points(const World& world, const std::string& file) {
  if (file.empty()) return {};
  std::vector<kp::Waypoint> via = kp::read_waypoints(file, warn);
  if (const Geography* geography = world.geography()) {
    for (kp::Waypoint& point : via) point = geography->to_plane(point);
  }
  return via;
}

double cost_weight_of(const World& world, const LiveArguments& live) {
  constexpr double greatest_weight = 1e6;
  const double weight = require_non_negative(live.cost_weight.value_or(0), "--cost-weight");
  if (weight > greatest_weight) throw kp::InputError{"--cost-weight must be at most a million"};
  if (live.cost_weight && world.has_polygons())
    throw kp::InputError{"--cost-weight is for a grid, since polygons have no costs"};
  if (weight == 0 || world.grid_options().occupied_from > 1) return weight;
  warn("--cost-weight has no effect, since every cell with a cost is blocked. Raise --occupied-from");
  return 0;
}

kp::GoalTolerance goal_tolerance_of(const World& world, const std::string& text) {
  if (text.empty()) return {};
  const std::vector<double> numbers = numbers_of(text, "--goal-tolerance", "D[,ANGLE]");
  for (const double number : numbers) require_non_negative(number, "--goal-tolerance");
  if (numbers.size() == 1) return {numbers[0]};
  if (!world.robot().has_heading())
    warn("the angle of --goal-tolerance has no effect, since the robot ignores headings");
  return {numbers[0], numbers[1]};
}

double switch_gain_of(const LiveArguments& live) {
  const double gain = live.switch_gain.value_or(kp::ReplanOptions{}.switch_gain);
  if (!(gain >= 0 && gain <= 1)) throw kp::InputError{"--switch-gain must be from 0 to 1, but is " + text_of(gain)};
  return gain;
}

}  // namespace

kp::LegPlanner default_planner(const World& world, const kp::Robot& robot, double clearance, std::uint64_t seed) {
  kp::LegPlanner planner = planner_for(world, robot, clearance, seed);
  const auto& cut = world.cut_bounds();
  if (!cut) return planner;
  return [planner, &world, open_planner = planner_for(*cut->open_world, robot, clearance, seed)](
             const kp::Waypoint& start, const kp::Waypoint& goal, const std::vector<kp::Waypoint>& via,
             const kp::Budget& budget) {
    return true_within_bounds(world, start.position, goal.position, planner(start, goal, via, budget),
                              [&] { return open_planner(start, goal, via, budget); });
  };
}

Solver default_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const LiveArguments& live = arguments.live;
  const kp::PlannerOptions preparation{.preferred_clearance = require_non_negative(arguments.clearance, "--clearance"),
                                       .grid = world.grid_options(),
                                       .cost_weight = cost_weight_of(world, live)};
  const kp::PlanOptions options{
      .budget = budget_of(common),
      .seed = common.seed,
      .via = via_points(world, arguments.via),
      .goal_tolerance = goal_tolerance_of(world, live.goal_tolerance),
      .start_tolerance = require_non_negative(live.start_tolerance.value_or(0), "--start-tolerance")};
  const double switch_gain = switch_gain_of(live);
  std::optional<kp::PlanePath> current;
  if (!live.keep_path.empty()) current = read_kept_path(live.keep_path, world.robot());

  const auto draw_via = [via = options.via](kp::Picture& picture) {
    for (const kp::Waypoint& point : via) picture.add_disc(point.position, 0);
  };
  return with_planner(world, world.robot(), preparation, [&](const auto& planner) -> Solver {
    return [=](const kp::Query& query) {
      const kp::Waypoint start = waypoint_of(query.start, query.start_heading);
      const kp::Waypoint goal = waypoint_of(query.goal, query.goal_heading);
      const kp::ReplanResult found = current ? planner->replan(*current, start, goal, {options, switch_gain})
                                             : kp::ReplanResult{planner->plan(start, goal, options)};
      Answer answer{found, draw_via};
      answer.add_figures = [live, escape = found.escape, is_kept = found.is_kept](Report& report) {
        if (live.start_tolerance) report.add_number("escape", escape);
        if (!live.keep_path.empty()) report.add_flag("kept", is_kept);
      };
      if (preparation.preferred_clearance > 0 || preparation.cost_weight > 0)
        answer.cost_per_metre = [planner](const kp::Pose& pose) { return planner->cost_per_metre(pose); };
      return answer;
    };
  });
}

}  // namespace cli
