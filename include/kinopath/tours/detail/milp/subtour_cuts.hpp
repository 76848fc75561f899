#pragma once

// Separation of generalised subtour elimination constraints (Fischetti, Salazar and Toth, 1998): among some nodes apart
// from the root, a tour has no more legs than visits to all but one of them.
//
// Exact separation takes minimum cuts. This is the max-back heuristic instead: a set is grown from each node, by always
// adding the one that is most tied to it. That finds every subtour of a whole solution, which is all that a proof
// needs.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include <kinopath/core/budget.hpp>

namespace kinopath::detail {

struct SubtourCut {
  std::vector<bool> has;
  std::size_t spared;  ///< The node whose visit is not counted.

  friend bool operator<(const SubtourCut& a, const SubtourCut& b) { return a.has < b.has; }
};

/// A solution of the programme or of its relaxation.
struct SupportGraph {
  std::vector<std::vector<double>> legs;  ///< How much it takes of the legs between two nodes, in either direction.
  std::span<const double> visits;
  std::size_t root;
};

/// The most violated cut among the sets that grow from one node.
[[nodiscard]] inline std::optional<SubtourCut> max_back_cut(const SupportGraph& graph, std::size_t seed) {
  constexpr double min_violation = 0.01;  // A weaker cut costs the solver more than it gains.
  constexpr double solver_tolerance = 1e-6;
  const std::size_t size = graph.visits.size();
  SubtourCut cut{std::vector<bool>(size), seed};
  std::optional<SubtourCut> most_violated;
  std::vector<double> ties(size);  // Of each node to the set. Minus infinity for those that may not join it.
  ties[graph.root] = -infinity;
  double violation = graph.visits[seed];
  double violation_to_beat = min_violation;
  std::size_t next = seed;
  do {
    cut.has[next] = true;
    violation += ties[next] - graph.visits[next];
    for (std::size_t node = 0; node < size; ++node) ties[node] += graph.legs[next][node];
    ties[next] = -infinity;
    if (violation > violation_to_beat) {
      violation_to_beat = violation + solver_tolerance;
      most_violated = cut;
    }
    next = static_cast<std::size_t>(std::max_element(ties.begin(), ties.end()) - ties.begin());
  } while (ties[next] > solver_tolerance);
  return most_violated;
}

/// Some may be missing if the budget is spent.
[[nodiscard]] inline std::set<SubtourCut> violated_cuts(const SupportGraph& graph, BudgetMeter& meter) {
  std::set<SubtourCut> cuts;
  for (std::size_t seed = 0; seed < graph.visits.size() && !meter.is_spent(); ++seed) {
    if (seed == graph.root) continue;
    if (const auto cut = max_back_cut(graph, seed)) cuts.insert(*cut);
  }
  return cuts;
}

}  // namespace kinopath::detail
