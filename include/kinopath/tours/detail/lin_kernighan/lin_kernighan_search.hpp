#pragma once

// Lin-Kernighan's variable-depth search for a sequential exchange of legs that shortens a tour (Lin and Kernighan,
// 1973).
//
// The tour is cut before rank 0. Each step joins that loose end to a neighbour, and cuts again so that a Hamiltonian
// path is left. Invariant, the gain criterion: the legs cut so far outweigh those added by more than the best gain.
//
// Unlike theirs, a step is only a list of reversals, through which ranks are looked up: no node moves until a chain has
// paid. Where costs are not symmetric, a step swaps two stretches, which keeps their direction (Kanellakis and
// Papadimitriou, 1980).

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/circuit.hpp>
#include <kinopath/tours/detail/lin_kernighan/array_tour.hpp>
#include <kinopath/tours/detail/neighbour_lists.hpp>

namespace kinopath::detail {

template <class = void>
class LinKernighanSearch {
 public:
  /// The references must outlive it.
  LinKernighanSearch(const Circuit& circuit, const NeighbourLists& neighbours, const ArrayTour<>& tour)
      : circuit_{&circuit}, neighbours_{&neighbours}, tour_{&tour}, is_symmetric_{circuit.costs().is_symmetric()} {}

  /// The gain of a chain from rank 0, or 0 if none was found.
  [[nodiscard]] double find() {
    reversals_.clear();
    fixed_end_ = tour_->at(tour_->size() - 1);
    best_gain_ = circuit_->tolerance();
    best_count_ = 0;
    extend(tour_->at(0), cost(fixed_end_, tour_->at(0)), 0);
    return best_count_ > 0 ? best_gain_ : 0;
  }

  /// Of the chain that was found.
  [[nodiscard]] std::span<const Reversal> reversals() const { return {reversals_.data(), best_count_}; }

 private:
  /// Reverses the path up to the rank `split`, or swaps that stretch with the one that follows, up to `join`.
  struct Step {
    std::size_t split = 0;
    std::size_t join = 0;
    std::size_t loose_end = 0;
    double gain = 0;  ///< Of the whole chain, before it is closed.
  };

  static constexpr std::size_t max_depth = 30;  // Each look-up goes through the whole chain, and kicks do the rest.

  /// Backtracking pays only at the first two levels.
  [[nodiscard]] static std::size_t breadth_at(std::size_t depth) {
    constexpr std::array<std::size_t, 2> first_breadths{5, 2};
    return depth < first_breadths.size() ? first_breadths[depth] : 1;
  }

  [[nodiscard]] double cost(std::size_t from, std::size_t to) const { return (*circuit_)(from, to); }

  [[nodiscard]] std::size_t rank_of(std::size_t node) const {
    std::size_t rank = tour_->rank_of(node);
    for (const Reversal& reversal : reversals_) rank = reversal(rank);
    return rank;
  }

  [[nodiscard]] std::size_t at(std::size_t rank) const { return tour_->at(rank_before(reversals_, rank)); }

  /// A chain cuts only old legs and adds only new ones, so it cannot go round in circles.
  [[nodiscard]] bool is_old(std::size_t from, std::size_t to) const {
    const std::size_t a = tour_->rank_of(from);
    const std::size_t b = tour_->rank_of(to);
    return a + 1 == b || (is_symmetric_ && b + 1 == a);
  }

  void offer(std::vector<Step>& steps, double gain, std::size_t joined, Step step, std::size_t loose_rank) const {
    step.loose_end = at(loose_rank);
    step.gain = gain + cost(joined, step.loose_end);
    if (is_old(joined, step.loose_end)) steps.push_back(step);
  }

  /// The loose end has been joined to the rank `join`. Cutting after that leaves a ring, which a second exchange opens.
  void add_swaps(std::vector<Step>& steps, double gain, std::size_t joined, std::size_t join) const {
    const std::size_t next = at(join + 1);
    if (!is_old(joined, next)) return;
    gain += cost(joined, next);
    for (const auto& [other, added] : (*neighbours_)[next]) {
      if (gain - added <= best_gain_) break;
      const std::size_t rank = rank_of(other);
      if (rank >= join || is_old(other, next)) continue;
      offer(steps, gain - added, other, {.split = rank, .join = join}, rank + 1);
    }
  }

  void take(const Step& step) {
    reversals_.push_back({0, step.split});
    if (!is_symmetric_) reversals_.insert(reversals_.end(), {{step.split + 1, step.join}, {0, step.join}});
  }

  /// Lists the steps from a loose end that meet the gain criterion.
  void list_steps(std::vector<Step>& steps, std::size_t loose_end, double gain) const {
    steps.clear();
    for (const auto& [other, added] : (*neighbours_)[loose_end]) {
      if (gain - added <= best_gain_) break;
      if (other == fixed_end_ || is_old(other, loose_end)) continue;
      const std::size_t rank = rank_of(other);
      if (is_symmetric_) {
        offer(steps, gain - added, other, {.split = rank - 1}, rank - 1);
      } else {
        add_swaps(steps, gain - added, other, rank);
      }
    }
  }

  [[nodiscard]] static Step pop_best(std::vector<Step>& steps) {
    const auto gains_less = [](const Step& a, const Step& b) { return a.gain < b.gain; };
    const Step best = std::exchange(*std::max_element(steps.begin(), steps.end(), gains_less), steps.back());
    steps.pop_back();
    return best;
  }

  /// Keeps the chain so far if closing it gives the best tour yet.
  void try_closing_up(const Step& step) {
    const double gain = step.gain - cost(fixed_end_, step.loose_end);
    if (gain <= best_gain_) return;
    best_gain_ = gain;
    best_count_ = reversals_.size();
  }

  /// Depth first. Once any chain has paid, it is followed to its end, and no other is tried.
  void extend(std::size_t loose_end, double gain, std::size_t depth) {
    std::vector<Step>& steps = steps_[depth];
    list_steps(steps, loose_end, gain);
    const std::size_t taken = reversals_.size();
    for (std::size_t tried = 0; tried < breadth_at(depth) && !steps.empty(); ++tried) {
      const Step step = pop_best(steps);
      take(step);
      try_closing_up(step);
      if (depth < max_depth) extend(step.loose_end, step.gain, depth + 1);
      if (best_count_ > 0) return;
      reversals_.resize(taken);
    }
  }

  const Circuit* circuit_;
  const NeighbourLists* neighbours_;
  const ArrayTour<>* tour_;
  bool is_symmetric_;
  std::size_t fixed_end_ = 0;
  double best_gain_ = 0;
  std::size_t best_count_ = 0;
  std::vector<Reversal> reversals_;
  std::array<std::vector<Step>, max_depth + 1> steps_;
};

}  // namespace kinopath::detail
