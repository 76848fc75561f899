#pragma once

// Chained Lin-Kernighan (Martin, Otto and Felten, 1991; Applegate, Cook and Rohe, 2003): kick the tour with a double
// bridge, which no sequential exchange undoes, optimise it again near the kick, and keep it or go back.
//
// Invariant: between kicks the tour is a local optimum, and is longer than the best by `excess_`. Applegate's
// random-walk kicks are mixed here with kicks between long legs, which reorder clusters. And a worse tour may be kept,
// at a temperature that rises while no better one is found.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/lin_kernighan/lin_kernighan_search.hpp>

namespace kinopath::detail {

template <class = void>
class ChainedLinKernighan {
 public:
  /// Five nearest neighbours are Lin and Kernighan's own choice. Those in the quadrants link clusters.
  static constexpr NeighbourCounts neighbours_needed{.nearest = 5, .in_each_quadrant = 2};

  /// The references must outlive it.
  ChainedLinKernighan(const Circuit& circuit, const NeighbourLists& neighbours, const std::vector<std::size_t>& start,
                      std::uint64_t seed)
      : circuit_{&circuit},
        neighbours_{&neighbours},
        tour_{start},
        search_{circuit, neighbours, tour_},
        random_{seed},
        is_active_(start.size()) {
    for (const std::size_t node : start) activate(node);
  }
  ChainedLinKernighan(const ChainedLinKernighan&) = delete;
  ChainedLinKernighan& operator=(const ChainedLinKernighan&) = delete;

  /// The best cycle found. An iteration is a kick. With none, it is the first local optimum.
  [[nodiscard]] std::vector<std::size_t> run(BudgetMeter& meter, std::int64_t max_kicks = unlimited_iterations) {
    optimise(meter);
    best_ = tour_.order();
    best_length_ = tour_of(circuit_->order_of(best_), circuit_->costs(), circuit_->ends()).length;
    const double mean_leg = std::min(best_length_ / static_cast<double>(tour_.size()), circuit_->costs().greatest());

    for (std::int64_t kick = 0; kick < max_kicks && meter.next(best_length_); ++kick) {
      tour_.commit();
      const double loss = double_bridge_kick();
      const double gain = optimise(meter);
      ++kicks_since_best_;
      if (accepts(loss - gain, mean_leg)) {
        record(loss - gain);
      } else {
        tour_.roll_back();
      }
    }
    return excess_ == 0 ? tour_.order() : best_;
  }

 private:
  using Cuts = std::array<std::size_t, 4>;  // Each lies after that rank.

  [[nodiscard]] double cost(std::size_t from, std::size_t to) const { return (*circuit_)(from, to); }
  [[nodiscard]] std::size_t after(std::size_t rank) const { return tour_.at((rank + 1) % tour_.size()); }

  /// The Metropolis criterion. The longer that nothing better is found, the worse a tour may be and still be kept.
  [[nodiscard]] bool accepts(double change, double mean_leg) {
    constexpr double heat_per_sweep = 0.05;  // In mean legs, for each fruitless kick per node.
    constexpr double max_sweeps = 10;        // Any hotter, and the search would forget its tour.
    const double sweeps = static_cast<double>(kicks_since_best_) / static_cast<double>(tour_.size());
    const double heat = heat_per_sweep * std::min(sweeps, max_sweeps);
    return change <= circuit_->tolerance() - heat * mean_leg * std::log(1 - random_.uniform());
  }

  /// The best tour is copied only when the search is about to leave it.
  void record(double change) {
    const double tolerance = circuit_->tolerance();
    if (excess_ == 0 && change > tolerance) {
      ArrayTour<> before = tour_;
      before.roll_back();
      best_ = before.order();
    }
    excess_ += change;
    if (excess_ > tolerance) return;
    if (excess_ < -tolerance) kicks_since_best_ = 0;
    best_length_ += excess_;
    excess_ = 0;
  }

  /// Clears a node's don't-look bit (Bentley, 1992).
  void activate(std::size_t node) {
    if (!is_active_[node]) active_.push_back(node);
    is_active_[node] = true;
  }

  void apply(const Reversal& reversal) {
    activate(tour_.at(reversal.first));
    activate(tour_.at(reversal.last));
    activate(after(reversal.last));
    tour_.apply(reversal);
  }

  /// Makes an improving move that cuts one of a node's legs, if there is one. Returns the gain.
  double improve_at(std::size_t node) {
    tour_.count_from(node);
    double gain = search_.find();
    if (gain == 0 && circuit_->costs().is_symmetric()) {
      tour_.turn_round();
      gain = search_.find();
    }
    if (gain > 0) activate(tour_.at(tour_.size() - 1));
    for (const Reversal& reversal : search_.reversals()) apply(reversal);
    return gain;
  }

  /// Improves at the active nodes until there is none. Returns the gain.
  double optimise(BudgetMeter& meter) {
    constexpr std::size_t nodes_between_polls = 8;
    double gain = 0;
    for (std::size_t count = 1; !active_.empty(); ++count) {
      if (count % nodes_between_polls == 0 && meter.is_spent()) break;
      const std::size_t node = active_.front();
      active_.pop_front();
      is_active_[node] = false;
      gain += improve_at(node);
    }
    return gain;
  }

  /// Of the longest among a random leg and its rivals. Legs between clusters are few, and the hardest to get right.
  [[nodiscard]] std::size_t start_of_long_leg(std::size_t rivals) {
    std::pair<double, std::size_t> longest{-1, 0};
    for (std::size_t i = 0; i <= rivals; ++i) {
      const std::size_t rank = random_.index(tour_.size());
      longest = std::max(longest, {cost(tour_.at(rank), after(rank)), tour_.at(rank)});
    }
    return longest.second;
  }

  [[nodiscard]] std::size_t random_walk_from(std::size_t node) {
    constexpr int steps = 40;  // Far enough that the kick is not undone, and near enough that mending it is quick.
    for (int step = 0; step < steps && !(*neighbours_)[node].empty(); ++step)
      node = (*neighbours_)[node][random_.index((*neighbours_)[node].size())].target;
    return node;
  }

  /// Four different cuts in rising order, of which the first is after rank 0.
  [[nodiscard]] Cuts draw_cuts(std::size_t rivals) {
    constexpr double share_at_long_legs = 0.9;  // Of the cuts of a kick that has rivals.
    Cuts cuts{};
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      const bool is_at_long_leg = rivals > 0 && random_.uniform() < share_at_long_legs;
      const std::size_t node =
          is_at_long_leg ? start_of_long_leg(rivals) : random_walk_from(tour_.at(random_.index(2)));
      std::size_t rank = tour_.rank_of(node);
      while (std::find(cuts.begin(), cuts.end(), rank) != cuts.end()) rank = (rank + 1) % tour_.size();
      cuts[i] = rank;
    }
    std::sort(cuts.begin(), cuts.end());
    return cuts;
  }

  /// Turns the stretches A B C D into A D C B. Returns the loss.
  double double_bridge_kick() {
    constexpr std::size_t kicks_per_long_kick = 8;  // Those are dear to mend, and of use only with clusters.
    constexpr std::size_t legs_per_rival = 4;       // With more rivals, the same few legs would always win.
    constexpr std::size_t max_rivals = 200;
    std::size_t rivals = 0;
    if (random_.index(kicks_per_long_kick) == 0) rivals = std::min(tour_.size() / legs_per_rival, max_rivals);
    const std::size_t centre = start_of_long_leg(rivals);
    tour_.count_from(centre);
    const Cuts cuts = draw_cuts(rivals);

    double loss = 0;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      const std::size_t node = tour_.at(cuts[i]);
      const std::size_t opposite_cut = cuts[(i + 2) % cuts.size()];
      loss += cost(node, after(opposite_cut)) - cost(node, after(cuts[i]));
    }
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i) apply({cuts[i] + 1, cuts[i + 1]});
    apply({1, cuts.back()});
    activate(centre);
    return loss;
  }

  const Circuit* circuit_;
  const NeighbourLists* neighbours_;
  ArrayTour<> tour_;
  LinKernighanSearch<> search_;
  Random random_;
  std::deque<std::size_t> active_;
  std::vector<bool> is_active_;
  std::vector<std::size_t> best_;  // While `excess_` is 0, the tour itself is the best, and this may be behind.
  double best_length_ = 0;
  double excess_ = 0;
  std::size_t kicks_since_best_ = 0;
};

}  // namespace kinopath::detail
