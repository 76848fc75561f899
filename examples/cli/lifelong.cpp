// `fleet --goals`: a fleet whose agents get their next goals from a file, each as it reaches the last.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <kinopath/io/fleet_picture.hpp>
#include <kinopath/io/fleet_tables.hpp>
#include <kinopath/multiagent/lifelong.hpp>

#include "console.hpp"
#include "fleet_grid.hpp"
#include "stopwatch.hpp"
#include "values.hpp"

namespace cli {
namespace {

using GoalQueues = std::vector<std::vector<kp::Cell>>;

kp::LifelongFleet<kp::LaneGraph> fleet_on(const FleetGrid& grid, const FleetArguments& arguments, std::uint64_t seed) {
  std::vector<std::uint32_t> starts;
  starts.reserve(grid.tasks.size());
  for (const kp::Task<>& task : grid.tasks) starts.push_back(task.start);
  try {
    return {grid.graph, starts, {.horizon = arguments.horizon, .seed = seed, .priorities = grid.priorities}};
  } catch (const kp::InputError& error) {
    throw kp::InputError{arguments.scenario + ": " + error.what()};
  }
}

/// A fleet, its queues of goals, and what it has done.
class Shift {
 public:
  Shift(const FleetGrid& grid, const GoalQueues& queues, const FleetArguments& arguments, std::uint64_t seed)
      : graph_{&grid.graph}, queues_{&queues}, fleet_{fleet_on(grid, arguments, seed)}, reached_(queues.size()) {
    for (std::size_t agent = 0; agent < queues.size(); ++agent) {
      plan_.paths.push_back({grid.tasks[agent].start});
      give_next_goal(agent);
    }
  }

  void step(const kp::Budget& budget) {
    for (std::size_t agent = 0; const std::uint32_t node : fleet_.step(budget)) plan_.paths[agent++].push_back(node);
    ++plan_.makespan;
    slowest_step_ = std::max(slowest_step_, fleet_.statistics().seconds);
    for (const std::size_t agent : fleet_.arrivals()) {
      ++reached_[agent];
      ++goals_reached_;
      give_next_goal(agent);
    }
  }

  [[nodiscard]] bool has_work() const {
    for (std::size_t agent = 0; agent < fleet_.agents(); ++agent) {
      if (fleet_.state(agent) == kp::AgentState::travelling) return true;
    }
    return false;
  }

  [[nodiscard]] std::size_t goals_reached() const { return goals_reached_; }
  [[nodiscard]] const kp::FleetPlan<>& plan() const { return plan_; }

  /// Also warns of the agents that are stuck.
  void describe(Report& report) const {
    constexpr std::size_t most_warnings = 5;
    std::vector<std::size_t> stuck;
    for (std::size_t agent = 0; agent < fleet_.agents(); ++agent) {
      if (is_stuck(agent)) stuck.push_back(agent);
    }
    for (std::size_t i = 0; i < std::min(stuck.size(), most_warnings); ++i) warn(trouble_of(stuck[i]));
    if (stuck.size() > most_warnings) warn(std::to_string(stuck.size()) + " agents are stuck in all");
    report.add_number("goals_reached", static_cast<double>(goals_reached_));
    report.add_number("steps", static_cast<double>(plan_.makespan));
    report.add_number("slowest_step", slowest_step_);
    report.add_json("stuck", json_array(stuck, [](std::size_t agent) { return std::to_string(agent); }));
  }

 private:
  void give_next_goal(std::size_t agent) {
    const std::vector<kp::Cell>& queue = (*queues_)[agent];
    if (reached_[agent] < queue.size()) {
      fleet_.set_goal(agent, graph_->node_of(queue[reached_[agent]]));
    } else {
      fleet_.clear_goal(agent);
    }
  }

  [[nodiscard]] bool is_stuck(std::size_t agent) const {
    constexpr std::size_t long_stall = 100;  // In steps.
    return fleet_.state(agent) == kp::AgentState::stranded || fleet_.steps_stalled(agent) >= long_stall;
  }

  [[nodiscard]] std::string trouble_of(std::size_t agent) const {
    const auto text = [](kp::Cell cell) { return std::to_string(cell.x) + ',' + std::to_string(cell.y); };
    const std::string who =
        "agent " + std::to_string(agent) + " at " + text(graph_->cell_of(plan_.paths[agent].back()));
    const std::string goal = text((*queues_)[agent][reached_[agent]]);
    if (fleet_.state(agent) == kp::AgentState::stranded) return who + " has no way to its goal at " + goal;
    return who + " has come no nearer to its goal at " + goal + " for " + std::to_string(fleet_.steps_stalled(agent)) +
           " steps";
  }

  const kp::LaneGraph* graph_;
  const GoalQueues* queues_;
  kp::LifelongFleet<kp::LaneGraph> fleet_;
  std::vector<std::size_t> reached_;
  std::size_t goals_reached_ = 0;
  double slowest_step_ = 0;
  kp::FleetPlan<> plan_;
};

/// An even share of what is left. The first step gets more time, since every agent needs a route then.
kp::Budget budget_for_step(const kp::Budget& whole, double elapsed, std::int64_t step, std::int64_t steps) {
  constexpr double planned_share = 0.97;  // The rest is for steps that run over.
  constexpr double first_share = 0.1;
  kp::Budget budget{.cancel = whole.cancel};
  if (whole.iterations) budget.iterations = *whole.iterations / steps + (step < *whole.iterations % steps ? 1 : 0);
  if (!whole.seconds) return budget;
  const double left = std::max(planned_share * *whole.seconds - elapsed, 0.0);
  budget.seconds = left / static_cast<double>(steps - step);
  if (step == 0) budget.seconds = std::max(*budget.seconds, first_share * left);
  return budget;
}

kp::Status work(Shift& shift, std::int64_t steps, const kp::Budget& whole, const Stopwatch& stopwatch) {
  constexpr double grace = 0.25;  // In seconds. Steps with no budget are quick, so a few more may finish the shift.
  constexpr double report_period = 0.1;
  double last_report = 0;
  for (std::int64_t step = 0; step < steps && shift.has_work(); ++step) {
    const double elapsed = stopwatch.seconds();
    if (*whole.cancel) return kp::Status::cancelled;
    if (elapsed > whole.seconds.value_or(kp::infinity) + grace) return kp::Status::budget_exhausted;
    if (whole.progress && elapsed > last_report + report_period) {
      last_report = elapsed;
      whole.progress({step, elapsed, static_cast<double>(shift.goals_reached())});
    }
    shift.step(budget_for_step(whole, elapsed, step, steps));
  }
  return kp::Status::solved;
}

void draw_shift(const FleetGrid& grid, const GoalQueues& queues, const kp::FleetPlan<>& plan, const Report& report,
                const std::string& file) {
  std::vector<std::vector<kp::Cell>> paths;
  for (const auto& nodes : plan.paths) {
    auto& cells = paths.emplace_back();
    for (const std::uint32_t node : nodes) cells.push_back(grid.graph.cell_of(node));
  }
  kp::Picture picture = grid.picture(report);
  kp::add_lifelong_animation(picture, grid.map.layout(), paths, queues, animation_step(plan));
  picture.save(file);
}

}  // namespace

bool lifelong_fleet(const FleetArguments& arguments, const CommonArguments& common) {
  const FleetGrid grid{arguments};
  const GoalQueues queues =
      grid.for_agents(kp::read_goal_queues(arguments.goals, grid.map, grid.agents_in_scenario), arguments.goals);
  Shift shift{grid, queues, arguments, common.seed};
  const Stopwatch stopwatch;
  const kp::Status status = work(shift, arguments.steps, budget_of(common), stopwatch);

  Report report{status, stopwatch.seconds()};
  shift.describe(report);
  if (status != kp::Status::solved)
    report.add_reason({"it ended after " + std::to_string(shift.plan().makespan) + " of the " +
                       std::to_string(arguments.steps) + " steps"});
  grid.publish(report, shift.plan(), common);
  if (!common.svg.empty()) draw_shift(grid, queues, shift.plan(), report, common.svg);
  return status == kp::Status::solved;
}

}  // namespace cli
