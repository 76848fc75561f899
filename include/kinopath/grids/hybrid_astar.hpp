#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/detail/access.hpp>
#include <kinopath/grids/detail/car_lattice.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/spaces/detail/query.hpp>

namespace kinopath {

/// For `hybrid_astar`.
struct HybridAstarOptions {
  Budget budget{};                    ///< An iteration expands a pose. The default is 1,000,000.
  DrivingPenalties penalties{};       ///< They matter only to a car that can reverse.
  std::optional<double> cell_size{};  ///< In metres, at first. The default is a quarter of the turning radius.
  double weight = 1.15;               ///< On the heuristic. More is faster, and gives longer paths.
};

namespace detail {

/// A checker that cannot tell gives a heuristic that knows no obstacles.
template <class Checker>
[[nodiscard]] ObstacleHeuristic::Test optimistic_test(const Checker& checker) {
  return [&]([[maybe_unused]] const Point& point, [[maybe_unused]] double slack) {
    if constexpr (requires { core_of(checker).rough_clearance(point); }) {
      return core_of(checker).rough_clearance(point) + core_of(checker).roughness() + slack > 0;
    } else {
      return true;
    }
  };
}

}  // namespace detail

/// Hybrid A* (Dolgov, Thrun, Montemerlo and Diebel, 2008): a search over short arcs and lines, guided by the way round
/// the obstacles and by the shortest curve, which it also tries as a last edge.
///
/// A cramped end is easier to leave than to enter, so it searches from each end in turn, for longer each time. Where a
/// search runs out of poses it halves its cells, up to five times. It never says `no_path`.
/// @throws InputError if an end is not finite, or an option is out of range.
template <CarSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> hybrid_astar(const Space& space, const Checker& checker,
                                                                const Pose& start, const Pose& goal,
                                                                const HybridAstarOptions& options = {}) {
  using Lattice = detail::CarLattice<Space, Checker>;
  constexpr std::int64_t default_iterations = 1'000'000;
  detail::BudgetMeter meter{options.budget, default_iterations};
  detail::require_non_negative(options.penalties.reverse, "penalties.reverse");
  detail::require_non_negative(options.penalties.cusp, "penalties.cusp");
  const double coarsest = detail::require_positive(options.cell_size.value_or(space.turn_radius() / 4), "cell_size");
  if (auto result = detail::settle_at_once(space, checker, start, goal, meter)) {
    const auto is_forward = [](const Piece& piece) { return piece.travel >= 0; };
    if (!*result || std::ranges::all_of((*result)->pieces(), is_forward)) return std::move(*result);
  }

  std::array<std::optional<detail::ObstacleHeuristic>, 2> heuristics;
  std::array cell_sizes{coarsest, coarsest};
  std::array<std::int64_t, 2> allowances{20'000, 20'000};
  std::size_t nodes = 0;
  for (std::size_t side = 0; meter.left() > 0 && !meter.is_spent() && cell_sizes[side] > coarsest / 33;) {
    const auto [source, target] = side == 0 ? std::pair{start, goal} : std::pair{goal, start};
    if (!heuristics[side])
      heuristics[side].emplace(space.bounds(), coarsest, detail::optimistic_test(checker), source.position(),
                               target.position());
    const Lattice lattice{
        space, checker, *heuristics[side], meter, {source, target, side == 1, cell_sizes[side], options.penalties}};
    const auto route = astar(
        lattice, lattice.source(), lattice.target(), [&](const auto& node) { return lattice.estimate(node); },
        {.budget = meter.rest(std::min(allowances[side], meter.left())), .weight = options.weight, .reopens = false});
    meter.charge(route.statistics.iterations);
    nodes += static_cast<std::size_t>(route.statistics.nodes);
    if (route) {
      std::vector<typename Space::Motion> motions;
      for (std::size_t i = 1; i < route->nodes.size(); ++i)
        motions.push_back(lattice.motion(route->nodes[i - 1], route->nodes[i]));
      if (side == 1) std::ranges::reverse(motions);
      return detail::solved<Checker>(std::move(motions), meter.statistics(nodes));
    }
    if (route.status == Status::no_path) {
      cell_sizes[side] /= 2;
    } else {
      allowances[side] *= 4;
      side = 1 - side;
    }
  }
  return {.status = meter.reason(), .statistics = meter.statistics(nodes)};
}

}  // namespace kinopath
