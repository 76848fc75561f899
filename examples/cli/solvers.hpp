#pragma once

#include <functional>
#include <vector>

#include <kinopath/core/result.hpp>
#include <kinopath/spaces/path.hpp>

#include "world.hpp"

namespace cli {

struct Answer {
  kp::Result<kp::PlanePath> result;
  std::function<void(kp::Picture&)> draw_search{};  ///< Good until the next query.
};

/// A planner and its smoother, prepared for one world, which must outlive it.
using Solver = std::function<Answer(const kp::Query&)>;

[[nodiscard]] Solver default_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);
[[nodiscard]] Solver grid_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);

[[nodiscard]] Solver polygon_solver(const World& world, const std::string& name, bool has_many_queries,
                                    const CommonArguments& common);

/// The sampling planners and hybrid A*, which work in a vehicle's space.
[[nodiscard]] Solver space_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);

/// Smooths the answers of a solver for a holonomic robot, as `--smooth` asks.
[[nodiscard]] Solver smoothed(Solver solver, const World& world, const std::string& smoother,
                              const CommonArguments& common);

/// The same result, with its path as lines and arcs.
template <kp::PlaneMotion M>
[[nodiscard]] kp::Result<kp::PlanePath> in_pieces(const kp::Result<M>& result) {
  kp::Result<kp::PlanePath> plane{result.status, {}, result.certified, result.statistics};
  if (result) plane.value.emplace(result->pieces());
  return plane;
}

}  // namespace cli
