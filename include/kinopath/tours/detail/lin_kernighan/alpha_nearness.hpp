#pragma once

// Alpha-nearness (Helsgaun, 2000): how much longer the shortest spanning tree gets if it must take a leg. That tells
// far better than a leg's own cost whether the best tour has it, once each node has a penalty that makes the tree look
// as much like a tour as can be. The penalties come from the subgradient ascent of Held and Karp (1971).
//
// Helsgaun's trees are 1-trees over all legs. These are plain spanning trees, over the legs of longer neighbour lists.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/neighbour_lists.hpp>

namespace kinopath::detail {

/// For symmetric costs.
template <class = void>
class AlphaNearness {
 public:
  explicit AlphaNearness(const NeighbourLists& neighbours) : penalties_(neighbours.size()) {
    for (std::uint32_t node = 0; node < neighbours.size(); ++node) {
      for (const auto& [other, cost] : neighbours[node]) {
        const auto is_back = [&](const CandidateNeighbour& back) { return back.target == node; };
        if (node < other || std::none_of(neighbours[other].begin(), neighbours[other].end(), is_back))
          legs_.push_back({node, static_cast<std::uint32_t>(other), cost});
      }
    }
  }

  /// For each node, so many of least alpha, the cheapest first. Nothing if the budget is spent.
  [[nodiscard]] std::optional<NeighbourLists> candidates(std::size_t count, BudgetMeter& meter) {
    ascend(meter);
    if (meter.is_spent()) return std::nullopt;
    span();
    std::vector<Shortlist> nearest(penalties_.size(), Shortlist{count});
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      if (meter.is_spent_at(i)) return std::nullopt;
      const Leg& leg = legs_[i];
      const double alpha = leg.weight - heaviest_between(leg.from, leg.to);
      nearest[leg.from].offer(i, alpha);
      nearest[leg.to].offer(i, alpha);
    }
    NeighbourLists lists;
    for (std::uint32_t node = 0; node < nearest.size(); ++node) {
      Shortlist cheapest{count};
      for (const CandidateNeighbour& kept : nearest[node].kept()) {
        const Leg& leg = legs_[kept.target];
        cheapest.offer(leg.from == node ? leg.to : leg.from, leg.cost);
      }
      lists.push_back(cheapest.kept());
    }
    return lists;
  }

 private:
  struct Leg {
    std::uint32_t from;
    std::uint32_t to;
    double cost;
    double weight = 0;  // With the penalties of its ends.
  };

  /// Kruskal's forest, by size and with no path compression, so that each link keeps the weight of the leg that made
  /// it.
  struct Link {
    std::uint32_t parent;
    std::uint32_t size = 1;
    double weight = infinity;
  };

  [[nodiscard]] std::uint32_t root_of(std::uint32_t node) const {
    while (links_[node].parent != node) node = links_[node].parent;
    return node;
  }

  /// On the tree's path between two nodes. Links get heavier towards the root.
  [[nodiscard]] double heaviest_between(std::uint32_t a, std::uint32_t b) const {
    double heaviest = 0;
    while (a != b) {
      if (links_[b].weight < links_[a].weight || links_[a].parent == a) std::swap(a, b);
      heaviest = links_[a].weight;
      a = links_[a].parent;
    }
    return heaviest;
  }

  /// Kruskal's method. Returns the cost of the tree.
  double span() {
    for (Leg& leg : legs_) leg.weight = leg.cost + penalties_[leg.from] + penalties_[leg.to];
    std::stable_sort(legs_.begin(), legs_.end(), [](const Leg& a, const Leg& b) { return a.weight < b.weight; });
    links_.clear();
    for (std::uint32_t node = 0; node < penalties_.size(); ++node) links_.push_back({node});
    degrees_.assign(penalties_.size(), 0);
    double cost = 0;
    for (const Leg& leg : legs_) {
      std::uint32_t small = root_of(leg.from);
      std::uint32_t large = root_of(leg.to);
      if (small == large) continue;
      if (links_[large].size < links_[small].size) std::swap(small, large);
      links_[small].parent = large;
      links_[small].weight = leg.weight;
      links_[large].size += links_[small].size;
      ++degrees_[leg.from];
      ++degrees_[leg.to];
      cost += leg.cost;
    }
    return cost;
  }

  void ascend(BudgetMeter& meter) {
    constexpr int steps = 60;
    constexpr double first_step = 0.1;  // In mean legs.
    constexpr double last_step = 0.005;
    constexpr double momentum = 0.3;  // Volgenant and Jonker's (1982).
    std::vector<double> last_excess(penalties_.size());
    for (int step = 0; step < steps && !meter.is_spent(); ++step) {
      const double mean_leg = span() / static_cast<double>(penalties_.size());
      const double size = first_step * mean_leg * std::pow(last_step / first_step, static_cast<double>(step) / steps);
      for (std::size_t node = 0; node < penalties_.size(); ++node) {
        const double excess = degrees_[node] - 2;
        penalties_[node] += size * ((1 - momentum) * excess + momentum * std::exchange(last_excess[node], excess));
      }
    }
  }

  std::vector<Leg> legs_;
  std::vector<double> penalties_;
  std::vector<Link> links_;
  std::vector<int> degrees_;
};

}  // namespace kinopath::detail
