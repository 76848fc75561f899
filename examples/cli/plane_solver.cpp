#include <algorithm>

#include <kinopath/smoothing/chomp.hpp>
#include <kinopath/spaces/euclidean_space.hpp>

#include "space_setup.hpp"

namespace cli {
namespace {

using Plane = kp::EuclideanSpace<2>;

/// Smooths a holonomic robot's lines, as `--smooth` asks.
struct PlaneFinish {
  Plane plane;
  Checker checker;
  bool has_footprint;
  std::string smoother;
  CommonArguments common;

  kp::Result<kp::PlanePath> operator()(SpaceResult<Plane> result) const {
    result = shortened(plane, checker, std::move(result), smoother, common);
    if (smoother == "chomp" && result && result->length() > 0) result = by_chomp(*result);
    kp::Result<kp::PlanePath> finished = in_pieces(result);
    if (result && has_footprint) finished.value = kp::sliding_path(*result);  // It was proved at heading 0.
    return finished;
  }

  [[nodiscard]] SpaceResult<Plane> by_chomp(const kp::Path<kp::Segment<2>>& path) const {
    constexpr int waypoints = 400;
    constexpr double least_clearance = 0.3;
    const double two_steps = path.length() / (waypoints / 2.0);
    return chomp(plane, checker, path,
                 {.budget = {.cancel = budget_of(common).cancel},
                  .seed = common.seed,
                  .waypoints = waypoints,
                  .preferred_clearance = std::max(two_steps, least_clearance)});
  }
};

PlaneFinish finish_for(const World& world, const std::string& smoother, const CommonArguments& common) {
  return {Plane{world.bounds()}, world.checker(), !world.robot().footprint.empty(), smoother, common};
}

}  // namespace

Solver plane_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const PlaneFinish finish = finish_for(world, arguments.smoother, common);
  return SpaceSetup<Plane>{finish.plane, finish.checker, common, finish}.named(arguments.planner);
}

Solver smoothed(Solver solver, const World& world, const std::string& smoother, const CommonArguments& common) {
  if (smoother == "none") return solver;
  return [solver = std::move(solver), finish = finish_for(world, smoother, common)](const kp::Query& query) {
    Answer answer = solver(query);
    if (!answer.result) return answer;
    std::vector<kp::Point> corners;
    for (const kp::Piece& piece : answer.result->motions()) corners.push_back(piece.start.position());
    corners.push_back(query.goal);
    answer.result = finish({kp::Status::solved, path_through(finish.plane, corners), true, answer.result.statistics});
    return answer;
  };
}

}  // namespace cli
