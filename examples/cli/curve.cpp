#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/curves.hpp>
#include <kinopath/io/picture.hpp>

#include "report.hpp"
#include "values.hpp"

namespace cli {
namespace {

void draw(const std::vector<kp::PlanePath>& paths, const std::string& title, const std::string& file) {
  kp::Box<2> view = kp::bounds_of(paths.front());
  for (const auto& path : paths) view = view.including(kp::bounds_of(path));
  kp::Picture picture{view, {.title = title}};
  for (const auto& path : paths) {
    picture.add_path(path);
    picture.add_robot(path.start(), 0, kp::styles::start());
    picture.add_robot(path.goal(), 0, kp::styles::goal());
  }
  picture.save(file);
}

}  // namespace

bool curve(const CurveArguments& arguments, const CommonArguments& common) {
  const auto [kind, turn_radius] = vehicle_of(arguments.vehicle);
  if (kind == Vehicle::Kind::holonomic) throw kp::InputError{"a curve is for a car: give a --turn-radius"};
  const auto queries = queries_of(arguments.ends);
  require_headings(queries, arguments.ends);

  std::vector<kp::PlanePath> paths;
  std::string title = std::to_string(queries.size()) + " curves";
  for (const kp::Query& query : queries) {
    const kp::detail::Stopwatch stopwatch;
    const auto shortest = kp::shortest_dubins(start_of(query), goal_of(query), turn_radius);
    Report report{kp::Status::solved, stopwatch.seconds()};
    paths.emplace_back(kp::Path{std::vector{shortest}}.pieces());
    report.add_path(paths.back());
    if (shortest.length() > 0) report.add_word("word", shortest.word());
    report.print(common);
    if (queries.size() == 1) title = report.summary();
  }
  if (!common.svg.empty()) draw(paths, title, common.svg);
  return true;
}

}  // namespace cli
