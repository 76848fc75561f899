#pragma once

// Tours over a roadmap: its shortest routes are the costs, for any solver, and then the path.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/search/searcher.hpp>
#include <kinopath/spaces/roadmap.hpp>
#include <kinopath/tours/tour.hpp>

namespace kinopath {

/// The lengths of the shortest routes between the nodes that are the targets. Infinite where there is none.
/// An iteration is the search from one target, and the default is all.
/// @throws InputError if there are no targets, or one is not a node.
template <ConfigurationSpace Space>
[[nodiscard]] Result<TourCosts> roadmap_costs(const Roadmap<Space>& roadmap, const std::vector<std::uint32_t>& targets,
                                              const Budget& budget = {}) {
  detail::BudgetMeter meter{budget, detail::unlimited_iterations};
  for (const std::uint32_t node : targets) static_cast<void>(roadmap.state(node));
  Searcher searcher{roadmap};
  bool is_whole = true;
  const auto fill = [&](std::size_t from, std::span<double> row) {
    is_whole &= searcher.explore(targets[from], {.budget = meter.rest()}) == Status::solved;
    for (std::size_t to = 0; to < row.size(); ++to) row[to] = searcher.cost_to(targets[to]).value_or(infinity);
  };
  auto costs = detail::CostRows::gather(targets.size(), fill, meter.rest(budget.iterations));
  return is_whole ? costs : detail::no_tour<TourCosts>(meter, meter.reason());
}

/// The path along the roadmap of a tour over those costs. It is as free as the roadmap's edges are.
/// @throws InputError if the order is empty or out of range, or if a leg has no route.
template <ConfigurationSpace Space>
[[nodiscard]] Path<typename Space::Motion> path_of_tour(const Roadmap<Space>& roadmap,
                                                        const std::vector<std::uint32_t>& targets, const Tour& tour,
                                                        const TourEnds& ends = {}) {
  for (const std::size_t target : tour.order) detail::require_target(target, targets.size(), "a target of the order");
  std::vector<std::uint32_t> nodes;
  if (!tour.order.empty()) nodes.push_back(targets[tour.order.front()]);
  Searcher searcher{roadmap};
  detail::for_each_leg(tour.order, ends, [&](std::size_t from, std::size_t to) {
    const auto route = searcher.dijkstra(targets[from], targets[to]);
    if (!route) throw InputError{"there is no route from target " + std::to_string(from) + " to " + std::to_string(to)};
    nodes.insert(nodes.end(), route->nodes.begin() + 1, route->nodes.end());
  });
  return roadmap.path_along(nodes);
}

}  // namespace kinopath
