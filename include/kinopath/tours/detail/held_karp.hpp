#pragma once

// Dynamic programming over subsets (Bellman, 1962; Held and Karp, 1962). The shortest way from the start through a set
// of targets to one of them is the best of those through the set without that one, plus a leg.
//
// Invariant: sets are masks of bits and are filled in rising order, so every subset of a set is done before it. Unlike
// the textbook, either end may be free, the tour through every set is reported, which solves orienteering too, and no
// predecessors are stored: they are worked out again for the one tour that is wanted.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

/// Whether Held-Karp takes about a millisecond or less, so that the heuristics should hand over to it.
[[nodiscard]] inline bool is_quick_for_held_karp(const TourCosts& costs, const TourEnds& ends) {
  constexpr std::size_t max_inner_targets = 12;
  return costs.size() <= max_inner_targets + ends.fixed_count();
}

/// The lengths for each set of inner targets, which are those that are not fixed ends.
template <class = void>
class HeldKarpTable {
 public:
  /// The costs must outlive it.
  HeldKarpTable(const TourCosts& costs, const TourEnds& ends) : costs_{&costs}, ends_{ends} {
    if (!fits_exact_search(costs, ends)) {
      throw InputError{
          "an exact search takes " + std::to_string(max_exact_targets) + " targets besides the ends, not " +
          std::to_string(costs.size() - ends.fixed_count()) +
          ". For more, include <kinopath/tours/milp.hpp> and link kinopath::milp, which needs COIN-OR CBC"};
    }
    for (std::size_t target = 0; target < costs.size(); ++target) {
      if (!ends.has(target)) inner_.push_back(target);
    }
  }

  [[nodiscard]] std::size_t full_set() const { return bit(inner_.size()) - 1; }

  /// Calls `visit(set, length)` with the shortest tour through each set. False if the budget ends first.
  /// An iteration is a set.
  template <class Visit>
  [[nodiscard]] bool fill(BudgetMeter& meter, const Visit& visit) {
    lengths_.reserve((full_set() + 1) * inner_.size());
    for (std::size_t set = 0; set <= full_set(); ++set) {
      if (!meter.next_quickly()) return false;
      for (std::size_t last = 0; last < inner_.size(); ++last) {
        const bool is_in_set = (set & bit(last)) != 0;
        lengths_.push_back(is_in_set ? best_arrival(set ^ bit(last), inner_[last]).length : infinity);
      }
      visit(set, best_arrival(set, ends_.destination()).length);
    }
    return true;
  }

  /// The sum of the rewards of a set's targets.
  [[nodiscard]] double reward_of(std::size_t set, std::span<const double> rewards) const {
    double sum = 0;
    for (; set != 0; set = without_lowest(set)) sum += rewards[inner_[lowest(set)]];
    return sum;
  }

  /// The shortest tour through a set, which must have a finite length.
  [[nodiscard]] Tour tour_through(std::size_t set, std::span<const double> rewards = {}) const {
    std::vector<std::size_t> order;  // Backwards.
    if (ends_.last) order.push_back(*ends_.last);
    for (std::optional<std::size_t> next = ends_.destination(); set != 0; next = order.back()) {
      const std::size_t before = best_arrival(set, next).from;
      order.push_back(inner_[before]);
      set ^= bit(before);
    }
    if (ends_.first) order.push_back(*ends_.first);
    std::reverse(order.begin(), order.end());
    Tour tour = tour_of(std::move(order), *costs_, ends_, rewards);
    tour.is_optimal = true;
    return tour;
  }

 private:
  struct Arrival {
    double length;
    std::size_t from;  ///< A place in `inner_`.
  };

  [[nodiscard]] static std::size_t bit(std::size_t i) { return std::size_t{1} << i; }
  [[nodiscard]] static std::size_t lowest(std::size_t set) { return static_cast<std::size_t>(std::countr_zero(set)); }
  [[nodiscard]] static std::size_t without_lowest(std::size_t set) { return set & (set - 1); }

  /// A leg to or from a free end costs nothing.
  [[nodiscard]] double leg(std::optional<std::size_t> from, std::optional<std::size_t> to) const {
    return from && to ? (*costs_)(*from, *to) : 0;
  }

  /// The recurrence: the shortest way through a set and on to a target, or to nowhere.
  [[nodiscard]] Arrival best_arrival(std::size_t set, std::optional<std::size_t> target) const {
    if (set == 0) return {leg(ends_.first, target), 0};
    Arrival best{infinity, 0};
    for (std::size_t rest = set; rest != 0; rest = without_lowest(rest)) {
      const std::size_t last = lowest(rest);
      const double length = lengths_[set * inner_.size() + last] + leg(inner_[last], target);
      if (length < best.length) best = {length, last};
    }
    return best;
  }

  const TourCosts* costs_;
  TourEnds ends_;
  std::vector<std::size_t> inner_;
  std::vector<double> lengths_;  // For each set, and each of its targets as the last.
};

}  // namespace kinopath::detail
