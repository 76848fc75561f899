#pragma once

#include <concepts>
#include <functional>
#include <vector>

#include <kinopath/core/result.hpp>
#include <kinopath/spaces/base_motion.hpp>
#include <kinopath/spaces/path.hpp>

#include "report.hpp"
#include "world.hpp"

namespace cli {

struct Answer {
  kp::Result<kp::PlanePath> result;
  std::function<void(kp::Picture&)> draw_search{};          ///< Good until the next query.
  std::function<void(Report&)> add_figures{};               ///< What else the planner has to say of its path.
  std::function<double(const kp::Pose&)> cost_per_metre{};  ///< Empty where every metre costs the same.
};

/// A planner and its smoother, prepared for one world, which must outlive it.
using Solver = std::function<Answer(const kp::Query&)>;

/// The solver that the arguments ask for. What it claims is also true where --bounds cut through cells.
[[nodiscard]] Solver solver_within_bounds(const World& world, const std::vector<kp::Query>& queries,
                                          const PlanArguments& arguments, const CommonArguments& common);

[[nodiscard]] Solver default_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);
[[nodiscard]] Solver grid_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);

[[nodiscard]] Solver polygon_solver(const World& world, const std::string& name, bool has_many_queries,
                                    const CommonArguments& common);

// The sampling planners, in the space of a holonomic robot, of a car, and of a base.
[[nodiscard]] Solver plane_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);
[[nodiscard]] Solver car_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);
[[nodiscard]] Solver base_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);

[[nodiscard]] Solver hybrid_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common);

/// Smooths the answers of a solver for a holonomic robot, as `--smooth` asks.
[[nodiscard]] Solver smoothed(Solver solver, const World& world, const std::string& smoother,
                              const CommonArguments& common);

/// The same result, with its path as lines and arcs.
template <kp::PlaneMotion M>
[[nodiscard]] kp::Result<kp::PlanePath> in_pieces(const kp::Result<M>& result) {
  kp::Result<kp::PlanePath> plane{result.status, {}, result.certified, result.statistics};
  if (!result) return plane;
  if constexpr (std::same_as<M, kp::Path<kp::BaseMotion>>) {
    plane.value.emplace(result->moves());
  } else {
    plane.value.emplace(result->pieces());
  }
  return plane;
}

}  // namespace cli
