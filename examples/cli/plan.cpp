#include <optional>
#include <vector>

#include <kinopath/core/budget.hpp>

#include "driver.hpp"
#include "report.hpp"
#include "solvers.hpp"

namespace cli {
namespace {

/// What the picture shows.
struct Outcome {
  std::string summary;
  std::vector<kp::PlanePath> paths;
  std::function<void(kp::Picture&)> draw_search;
  std::optional<kp::Run> run;
};

void draw(const World& world, const std::vector<kp::Query>& queries, const Outcome& outcome, const std::string& file) {
  const bool is_single = queries.size() == 1;
  kp::Picture picture = world.picture(is_single ? outcome.summary
                                                : std::to_string(outcome.paths.size()) + " of " +
                                                      std::to_string(queries.size()) + " queries solved");
  if (is_single && outcome.draw_search) outcome.draw_search(picture);
  for (const auto& path : outcome.paths) picture.add_path(path);
  if (outcome.run) picture.add_run(*outcome.run);
  for (const kp::Query& query : queries) {
    world.draw_robot(picture, start_of(query), kp::styles::start());
    world.draw_robot(picture, goal_of(query), kp::styles::goal());
  }
  picture.save(file);
}

}  // namespace

bool plan(const PlanArguments& arguments, const CommonArguments& common) {
  const Driver driver{arguments.drive};
  const auto queries = queries_of(arguments.ends);
  if (queries.size() > 1 && !arguments.drive.track.empty()) throw kp::InputError{"--track takes a single query"};
  if (vehicle_of(arguments.vehicle).kind != Vehicle::Kind::holonomic) require_headings(queries, arguments.ends);
  const World world{arguments.world, common.threads};
  const Solver solve = sampling_solver(world, arguments, common);

  Outcome outcome;
  bool is_all_solved = true;
  for (const kp::Query& query : queries) {
    const kp::detail::Stopwatch stopwatch;
    const auto [result, draw_search] = solve(query);
    Report report{result.status, stopwatch.seconds()};
    if (result) report.add_path(*result);
    outcome.summary = report.summary();
    outcome.draw_search = draw_search;
    if (result) outcome.run = driver.drive(*result, world, report);
    if (result && !common.svg.empty()) outcome.paths.push_back(*result);
    report.print(common);
    is_all_solved &= result.status == kp::Status::solved;
  }
  if (!common.svg.empty()) draw(world, queries, outcome, common.svg);
  return is_all_solved;
}

}  // namespace cli
