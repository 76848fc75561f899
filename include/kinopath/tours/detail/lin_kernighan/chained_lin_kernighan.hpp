#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <deque>
#include <numeric>
#include <optional>
#include <vector>

#include <kinopath/tours/detail/lin_kernighan/lin_kernighan_search.hpp>

namespace kinopath::detail {

/// A cycle that keeps to the ends, built backwards by always taking the cheapest node left. Nothing if the budget is
/// spent.
[[nodiscard]] inline std::optional<std::vector<std::size_t>> nearest_neighbour_cycle(const Circuit& circuit,
                                                                                     const NeighbourLists& neighbours,
                                                                                     BudgetMeter& meter) {
  const TourEnds& ends = circuit.ends();
  std::vector<std::size_t> left(circuit.size());
  std::iota(left.begin(), left.end(), 0U);
  std::vector<bool> is_taken(circuit.size());
  std::vector<std::size_t> cycle;
  const auto take = [&](std::size_t node) {
    cycle.push_back(node);
    is_taken[node] = true;
  };
  if (!ends.is_closed && ends.first) take(*ends.first);
  take(circuit.root());
  if (ends.last) take(*ends.last);
  while (cycle.size() < circuit.size()) {
    const auto& near = neighbours[cycle.back()];
    if (const auto next =
            std::ranges::find_if(near, [&](const CandidateNeighbour& one) { return !is_taken[one.target]; });
        next != near.end()) {
      take(next->target);
      continue;
    }
    if (meter.is_spent()) return std::nullopt;
    std::erase_if(left, [&](std::size_t node) { return is_taken[node]; });
    Shortlist nearest{1};
    for (const std::size_t node : left) nearest.offer(node, circuit(node, cycle.back()));
    take(nearest.kept().front().target);
  }
  std::ranges::reverse(cycle);
  return cycle;
}

/// Chained Lin-Kernighan (Martin, Otto and Felten, 1991): kick the cycle, mend it near the kick, and keep what is good.
class ChainedLinKernighan {
 public:
  /// The references must outlive it.
  ChainedLinKernighan(const Circuit& circuit, const NeighbourLists& neighbours, const std::vector<std::size_t>& start,
                      std::uint64_t seed)
      : cost_{&circuit},
        neighbours_{&neighbours},
        cycle_{start},
        search_{circuit, neighbours, cycle_},
        random_{seed},
        is_waiting_(start.size()) {
    for (const std::size_t node : start) wake(node);
  }
  ChainedLinKernighan(const ChainedLinKernighan&) = delete;
  ChainedLinKernighan& operator=(const ChainedLinKernighan&) = delete;

  /// The best cycle found. An iteration is a kick.
  [[nodiscard]] std::vector<std::size_t> run(BudgetMeter& meter) {
    descend(meter);
    std::vector<std::size_t> best = cycle_.order();
    double length = tour_of(cost_->order_of(best), cost_->costs(), cost_->ends()).length;
    const double mean_leg = std::min(length / static_cast<double>(best.size()), cost_->costs().greatest());
    double excess = 0;  // Of the cycle over the best. While it is 0, `best` may be behind.
    std::size_t stalled = 0;
    while (meter.next(length)) {
      cycle_.keep();
      const double loss = kick();
      const double change = loss - descend(meter);
      // The longer that nothing better is found, the worse a cycle may be and still be kept.
      const double heat = 0.05 * std::min(static_cast<double>(++stalled) / static_cast<double>(best.size()), 10.0);
      if (change > cost_->tolerance() - heat * mean_leg * std::log(1 - random_.uniform())) {
        cycle_.restore();
        continue;
      }
      if (excess == 0 && change > cost_->tolerance()) {
        ArrayTour before = cycle_;
        before.restore();
        best = before.order();
      }
      excess += change;
      if (excess > cost_->tolerance()) continue;
      if (excess < -cost_->tolerance()) stalled = 0;
      length += std::exchange(excess, 0);
    }
    return excess == 0 ? cycle_.order() : best;
  }

 private:
  static constexpr int walk_steps = 40;

  void wake(std::size_t node) {
    if (!is_waiting_[node]) waiting_.push_back(node);
    is_waiting_[node] = true;
  }

  void apply(const Reversal& reversal) {
    for (const std::size_t rank : {reversal.first, reversal.last, (reversal.last + 1) % cycle_.size()})
      wake(cycle_.at(rank));
    cycle_.apply(reversal);
  }

  /// Returns the gain.
  double improve_at(std::size_t node) {
    cycle_.count_from(node);
    double gain = search_.find();
    if (gain == 0 && cost_->costs().is_symmetric()) {
      cycle_.turn_round();
      gain = search_.find();
    }
    if (gain > 0) wake(cycle_.at(cycle_.size() - 1));
    for (const Reversal& reversal : search_.reversals()) apply(reversal);
    return gain;
  }

  /// Improves at the nodes that wait, until none does. Returns the gain.
  double descend(BudgetMeter& meter) {
    double gain = 0;
    for (std::size_t count = 1; !waiting_.empty() && (count % 8 != 0 || !meter.is_spent()); ++count) {
      const std::size_t node = waiting_.front();
      waiting_.pop_front();
      is_waiting_[node] = false;
      gain += improve_at(node);
    }
    return gain;
  }

  /// Of the longest of a few random legs. Those between clusters are few, and the hardest to get right.
  [[nodiscard]] std::size_t start_of_long_leg(std::size_t rivals) {
    std::pair<double, std::size_t> longest{-1, 0};
    for (std::size_t i = 0; i <= rivals; ++i) {
      const std::size_t rank = random_.index(cycle_.size());
      longest = std::max(longest, {(*cost_)(cycle_.at(rank), cycle_.at((rank + 1) % cycle_.size())), cycle_.at(rank)});
    }
    return longest.second;
  }

  /// A double bridge between nodes that short random walks reach from the ends of one leg, or now and then between
  /// long legs anywhere. Returns the loss.
  double kick() {
    const std::size_t rivals = random_.index(8) == 0 ? std::min<std::size_t>(cycle_.size() / 4, 200) : 0;
    const std::size_t centre = start_of_long_leg(rivals);
    cycle_.count_from(centre);
    std::array<std::size_t, 4> cuts{};  // Each lies after that rank.
    for (std::size_t& cut : std::span{cuts}.subspan(1)) {
      const bool is_far = rivals > 0 && random_.uniform() < 0.9;
      std::size_t node = is_far ? start_of_long_leg(rivals) : cycle_.at(random_.index(2));
      for (int step = 0; step < (is_far ? 0 : walk_steps) && !(*neighbours_)[node].empty(); ++step)
        node = (*neighbours_)[node][random_.index((*neighbours_)[node].size())].target;
      std::size_t rank = cycle_.rank_of(node);
      while (std::ranges::count(cuts, rank) > 0) rank = (rank + 1) % cycle_.size();
      cut = rank;
    }
    std::ranges::sort(cuts);
    const auto leg = [&](std::size_t from, std::size_t to) {
      return (*cost_)(cycle_.at(cuts[from]), cycle_.at((cuts[to] + 1) % cycle_.size()));
    };
    double loss = 0;
    for (std::size_t i = 0; i < 4; ++i) loss += leg(i, (i + 2) % 4) - leg(i, i);
    for (std::size_t i = 0; i < 3; ++i) apply({cuts[i] + 1, cuts[i + 1]});
    apply({1, cuts[3]});
    wake(centre);
    return loss;
  }

  const Circuit* cost_;
  const NeighbourLists* neighbours_;
  ArrayTour cycle_;
  LinKernighanSearch search_;
  Random random_;
  std::deque<std::size_t> waiting_;
  std::vector<bool> is_waiting_;
};

}  // namespace kinopath::detail
