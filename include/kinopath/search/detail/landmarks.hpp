#pragma once

// The landmark heuristic of ALT (Goldberg and Harrelson, 2005): lower bounds on costs in an undirected graph, by the
// triangle inequality with the costs from a few far-flung nodes. Our goal is not a node, but a place that some nodes
// lead to.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/search/searcher.hpp>

namespace kinopath::detail {

class Landmarks {
 public:
  /// Each landmark is the candidate that is farthest from those before it, among those that `seed` is joined to.
  template <DenseGraph G>
  Landmarks(const G& graph, const std::vector<std::uint32_t>& candidates, std::uint32_t seed, const Budget& budget)
      : costs_(graph.size()) {
    const BudgetMeter meter{budget, unlimited_iterations};
    Searcher searcher{graph};
    std::vector<double> to_nearest(graph.size(), infinity);
    is_whole_ = searcher.explore(seed, {.budget = meter.rest()}) == Status::solved;
    const auto remoteness = [&](std::uint32_t node) {
      return std::min(to_nearest[node], searcher.cost_to(node).value_or(-1));
    };
    for (std::size_t k = 0; k < count && is_whole_; ++k) {
      const auto is_nearer = [&](std::uint32_t a, std::uint32_t b) { return remoteness(a) < remoteness(b); };
      const std::uint32_t landmark = *std::max_element(candidates.begin(), candidates.end(), is_nearer);
      is_whole_ = searcher.explore(landmark, {.budget = meter.rest()}) == Status::solved;
      for (std::uint32_t node = 0; node < graph.size(); ++node) {
        costs_[node][k] = searcher.cost_to(node).value_or(infinity);
        to_nearest[node] = std::min(to_nearest[node], costs_[node][k]);
      }
    }
  }

  /// False if the budget ended first, and it is of no use.
  [[nodiscard]] bool is_whole() const { return is_whole_; }

  void forget_goal() {
    nearest_.fill(infinity);
    farthest_.fill(-infinity);
  }

  void add_way_to_goal(std::uint32_t node, double cost) {
    for (std::size_t k = 0; k < count; ++k) {
      nearest_[k] = std::min(nearest_[k], costs_[node][k] + cost);
      farthest_[k] = std::max(farthest_[k], costs_[node][k] - cost);
    }
  }

  /// Where a landmark is joined to neither, the difference is NaN, which `max` drops.
  [[nodiscard]] double to_goal(std::uint32_t node) const {
    double bound = 0;
    for (std::size_t k = 0; k < count; ++k)
      bound = std::max(std::max(bound, nearest_[k] - costs_[node][k]), costs_[node][k] - farthest_[k]);
    return bound;
  }

 private:
  static constexpr std::size_t count = 12;  // Each costs one whole search, and a double for each node.
  using Costs = std::array<double, count>;

  std::vector<Costs> costs_;
  Costs nearest_{};
  Costs farthest_{};
  bool is_whole_ = false;
};

}  // namespace kinopath::detail
