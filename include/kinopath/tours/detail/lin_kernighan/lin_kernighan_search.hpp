#pragma once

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

/// Looks for a chain of exchanged legs that shortens a cycle (Lin and Kernighan, 1973).
///
/// The cycle is cut before rank 0. Each step joins that loose end to a neighbour, and cuts again so that a path is
/// left. A step is only a list of reversals, through which ranks are looked up: no node moves until a chain has paid.
/// Where costs are not symmetric, a step swaps two stretches, which keeps their direction (Kanellakis and
/// Papadimitriou, 1980).
class LinKernighanSearch {
 public:
  /// The references must outlive it.
  LinKernighanSearch(const Circuit& circuit, const NeighbourLists& neighbours, const ArrayTour& cycle)
      : cost_{&circuit}, neighbours_{&neighbours}, cycle_{&cycle}, is_symmetric_{circuit.costs().is_symmetric()} {}

  /// The gain of a chain from rank 0, or 0 if none was found.
  [[nodiscard]] double find() {
    reversals_.clear();
    fixed_end_ = cycle_->at(cycle_->size() - 1);
    best_gain_ = cost_->tolerance();
    best_count_ = 0;
    extend(cycle_->at(0), (*cost_)(fixed_end_, cycle_->at(0)), 0);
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

  static constexpr std::array<std::size_t, 2> breadths{5, 2};  // At the first depths. After those it is 1.
  static constexpr std::size_t deepest = 15;

  [[nodiscard]] std::size_t rank_of(std::size_t node) const {
    std::size_t rank = cycle_->rank_of(node);
    for (const Reversal& reversal : reversals_) rank = reversal(rank);
    return rank;
  }

  [[nodiscard]] std::size_t at(std::size_t rank) const {
    for (std::size_t i = reversals_.size(); i-- > 0;) rank = reversals_[i](rank);
    return cycle_->at(rank);
  }

  /// A chain cuts only old legs and adds only new ones, so it cannot go round in circles.
  [[nodiscard]] bool is_old(std::size_t from, std::size_t to) const {
    const std::size_t a = cycle_->rank_of(from);
    const std::size_t b = cycle_->rank_of(to);
    return a + 1 == b || (is_symmetric_ && b + 1 == a);
  }

  void offer(std::vector<Step>& steps, double gain, std::size_t joined, Step step, std::size_t loose_rank) const {
    step.loose_end = at(loose_rank);
    step.gain = gain + (*cost_)(joined, step.loose_end);
    if (is_old(joined, step.loose_end)) steps.push_back(step);
  }

  /// The loose end has been joined to the rank `join`. Cutting after that leaves a ring, which a second exchange opens.
  void add_swaps(std::vector<Step>& steps, double gain, std::size_t joined, std::size_t join) const {
    const std::size_t next = at(join + 1);
    if (!is_old(joined, next)) return;
    gain += (*cost_)(joined, next);
    for (const auto& [other, cost] : (*neighbours_)[next]) {
      if (gain - cost <= best_gain_) break;
      const std::size_t rank = rank_of(other);
      if (rank >= join || is_old(other, next)) continue;
      offer(steps, gain - cost, other, {.split = rank, .join = join}, rank + 1);
    }
  }

  void take(const Step& step) {
    reversals_.push_back({0, step.split});
    if (!is_symmetric_) reversals_.insert(reversals_.end(), {{step.split + 1, step.join}, {0, step.join}});
  }

  void extend(std::size_t loose_end, double gain, std::size_t depth) {
    std::vector<Step>& steps = steps_[depth];
    steps.clear();
    for (const auto& [other, cost] : (*neighbours_)[loose_end]) {
      if (gain - cost <= best_gain_) break;
      if (other == fixed_end_ || is_old(other, loose_end)) continue;
      const std::size_t rank = rank_of(other);
      is_symmetric_ ? offer(steps, gain - cost, other, {.split = rank - 1}, rank - 1)
                    : add_swaps(steps, gain - cost, other, rank);
    }
    const std::size_t taken = reversals_.size();
    for (std::size_t left = depth < breadths.size() ? breadths[depth] : 1; left > 0 && !steps.empty(); --left) {
      const auto best = std::ranges::max_element(steps, {}, &Step::gain);
      const Step step = std::exchange(*best, steps.back());
      steps.pop_back();
      take(step);
      if (const double closed = step.gain - (*cost_)(fixed_end_, step.loose_end); closed > best_gain_) {
        best_gain_ = closed;
        best_count_ = reversals_.size();
      }
      if (depth < deepest) extend(step.loose_end, step.gain, depth + 1);
      if (best_count_ > 0) return;
      reversals_.resize(taken);
    }
  }

  const Circuit* cost_;
  const NeighbourLists* neighbours_;
  const ArrayTour* cycle_;
  bool is_symmetric_;
  std::size_t fixed_end_ = 0;
  double best_gain_ = 0;
  std::size_t best_count_ = 0;
  std::vector<Reversal> reversals_;
  std::array<std::vector<Step>, deepest + 1> steps_;
};

}  // namespace kinopath::detail
