#pragma once

#include <cstddef>
#include <set>
#include <vector>

#include <Eigen/Core>

#include <kinopath/core/budget.hpp>

namespace kinopath::detail {

/// Among some nodes apart from the root, a tour has no more legs than visits to all but one of them.
struct SubtourCut {
  std::vector<bool> has;
  std::size_t spared;  ///< The node whose visit is not counted.

  friend bool operator<(const SubtourCut& a, const SubtourCut& b) { return a.has < b.has; }
};

/// Cuts that a solution breaks. `legs` is symmetric, and says how much of the legs between two nodes it takes.
/// A set is grown from each node, by always adding the one that is most tied to it. That finds every whole subtour.
[[nodiscard]] inline std::set<SubtourCut> broken_cuts(const Eigen::ArrayXXd& legs, const Eigen::ArrayXd& visits,
                                                      Eigen::Index root, BudgetMeter& meter) {
  std::set<SubtourCut> cuts;
  for (Eigen::Index seed = 0; seed < visits.size() && !meter.is_spent(); ++seed) {
    if (seed == root) continue;
    SubtourCut cut{std::vector<bool>(static_cast<std::size_t>(visits.size())), static_cast<std::size_t>(seed)};
    SubtourCut worst{{}, 0};
    Eigen::ArrayXd ties = Eigen::ArrayXd::Zero(visits.size());
    ties[root] = -infinity;
    double excess = visits[seed];
    double greatest = 0.01;
    Eigen::Index next = seed;
    do {
      cut.has[static_cast<std::size_t>(next)] = true;
      excess += ties[next] - visits[next];
      ties += legs.col(next);
      ties[next] = -infinity;
      if (excess <= greatest) continue;
      greatest = excess + 1e-6;
      worst = cut;
    } while (ties.maxCoeff(&next) > 1e-6);
    if (!worst.has.empty()) cuts.insert(worst);
  }
  return cuts;
}

}  // namespace kinopath::detail
