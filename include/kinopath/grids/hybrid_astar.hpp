#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/hybrid_search.hpp>
#include <kinopath/grids/detail/space_adaptor.hpp>
#include <kinopath/spaces/detail/query.hpp>

namespace kinopath {

/// The space of a car or of a base: what `hybrid_astar` takes.
template <class S>
concept VehicleSpace = CarSpace<S> || std::same_as<S, DifferentialSpace> || std::same_as<S, OmnidirectionalSpace>;

/// What a vehicle would rather not do, as extra cost.
struct DrivingPenalties {
  double reverse = 0.5;  ///< For each metre in reverse, in metres.
  double cusp = 1;       ///< For each change between forward and reverse, in turning radii, or a base's turn weights.
};

/// For `hybrid_astar`.
struct HybridAstarOptions {
  Budget budget{};               ///< An iteration checks one short move. The default is 1,000,000.
  DrivingPenalties penalties{};  ///< They matter only to a car or a differential base that can reverse.

  /// In metres, of the coarsest cells. The default is a quarter of a car's turning radius, or a base's turn weight, but
  /// no less than a 300th of the space's diagonal.
  std::optional<double> cell_size{};
  double weight = 1.15;  ///< On the heuristic. More is faster, and gives longer paths.
};

namespace detail {

[[nodiscard]] inline HybridSetting hybrid_setting(const DriveModel& drive, const Box<2>& bounds,
                                                  const HybridAstarOptions& options) {
  constexpr double most_cells_across = 300;
  const double by_drive = drive.kinematics == Kinematics::car ? drive.arc_radius / 4 : drive.arc_radius;
  const double by_map = bounds.size().norm() / most_cells_across;
  const double cell_size = require_positive(options.cell_size.value_or(std::max(by_drive, by_map)), "cell_size");
  // The shape of the body is not known, so it is taken to be of the size of its turning circle.
  return {.bounds = bounds.grown(2 * drive.arc_radius),
          .cell_size = cell_size,
          .overhang = 2 * drive.arc_radius,
          .weight = require_non_negative(options.weight, "weight")};
}

template <class Space>
[[nodiscard]] std::vector<typename Space::Motion> motions_along(const Space& space, const Chain& chain) {
  std::vector<typename Space::Motion> motions;
  const std::vector<BodyMove> moves = moves_of(chain);
  for (std::size_t i = 0; i < moves.size(); ++i)
    append_motions(space, moves[i], i + 1 < moves.size() ? moves[i + 1].start : chain.back().to, motions);
  return motions;
}

}  // namespace detail

/// Hybrid A* (Dolgov, Thrun, Montemerlo and Diebel, 2008): a search over short moves, guided by the way round the
/// obstacles and by the shortest curve, which it also tries as a last edge. It knows the way round the obstacles if the
/// checker is a `ClearanceEstimator`, or has `clearance(pose)` or `clearance(point)`.
///
/// It searches from both ends, and refines its cells where it is stuck. It never says `no_path`.
/// @throws InputError if an end is not finite, or an option is out of range.
template <VehicleSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> hybrid_astar(const Space& space, const Checker& checker,
                                                                const Pose& start, const Pose& goal,
                                                                const HybridAstarOptions& options = {}) {
  constexpr std::int64_t default_iterations = 1'000'000;
  detail::BudgetMeter meter{options.budget, default_iterations};
  detail::DriveModel drive = detail::drive_of(space);
  const double reverse = detail::require_non_negative(options.penalties.reverse, "penalties.reverse");
  const double cusp = detail::require_non_negative(options.penalties.cusp, "penalties.cusp");
  if (!drive.can_slide()) drive.costs = {reverse, cusp * drive.arc_radius, drive.costs.spin};
  if (auto result = detail::blocked_end(space, checker, start, goal, meter)) return std::move(*result);
  const Box<2> bounds = space.bounds().including(start.position()).including(goal.position());
  const detail::HybridSetting setting = detail::hybrid_setting(drive, bounds, options);

  const detail::SpaceAdaptor adaptor{space, checker};
  const std::vector<detail::Terminal> starts{{start}};
  const std::vector<detail::Terminal> goals{{goal}};
  detail::HybridOutcome outcome{detail::HybridOutcome::Ending::found,
                                {{start, goal, drive.steer(start, goal)[0].word}}};
  if (outcome.chain[0].word.uses(detail::Gear::reverse) || !adaptor.is_link_free(outcome.chain[0]))
    outcome = detail::HybridSearch{drive, adaptor, setting, starts, goals, meter}.run(detail::unlimited_iterations);

  // The motions are made anew from the moves, so they are proved again as they will be returned.
  auto motions = detail::motions_along(space, outcome.chain);
  const auto is_free = [&](const auto& motion) -> bool { return checker.is_free(motion); };
  if (motions.empty() || !std::all_of(motions.begin(), motions.end(), is_free))
    return {.status = meter.reason(), .statistics = meter.statistics(outcome.nodes)};
  return detail::solved<Checker>(std::move(motions), meter.statistics(outcome.nodes));
}

}  // namespace kinopath
