#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

/// The targets that are not fixed ends.
[[nodiscard]] inline std::size_t count_inner(const TourCosts& costs, const TourEnds& ends) {
  return costs.size() - (ends.first ? 1 : 0) - (ends.last ? 1 : 0);
}

/// The shortest way from a tour's start through each set of inner targets to each of them (Bellman; Held and Karp,
/// 1962). A set is a mask of bits.
class HeldKarpTable {
 public:
  /// The costs must outlive it.
  HeldKarpTable(const TourCosts& costs, const TourEnds& ends) : costs_{&costs}, ends_{ends} {
    if (count_inner(costs, ends) > most_exact_targets) {
      throw InputError{
          "an exact search takes " + std::to_string(most_exact_targets) + " targets besides the ends, not " +
          std::to_string(count_inner(costs, ends)) +
          ". For more, include <kinopath/tours/milp.hpp> and link kinopath::milp, which needs COIN-OR CBC"};
    }
    for (std::size_t target = 0; target < costs.size(); ++target) {
      if (!ends.has(target)) inner_.push_back(target);
    }
  }

  [[nodiscard]] std::size_t everything() const { return (std::size_t{1} << inner_.size()) - 1; }

  /// Calls `visit(set, length)` with the shortest tour through each set. False if the budget ends first.
  /// An iteration is a set.
  template <class Visit>
  [[nodiscard]] bool fill(BudgetMeter& meter, const Visit& visit) {
    lengths_.reserve((everything() + 1) * inner_.size());
    for (std::size_t set = 0; set <= everything(); ++set) {
      if (!meter.next_quickly()) return false;
      for (std::size_t i = 0; i < inner_.size(); ++i)
        lengths_.push_back((set & bit(i)) == 0 ? infinity : arrival(set ^ bit(i), inner_[i]).length);
      visit(set, arrival(set, end()).length);
    }
    return true;
  }

  /// The sum of the rewards of a set's targets.
  [[nodiscard]] double reward_of(std::size_t set, std::span<const double> rewards) const {
    double sum = 0;
    for (; set != 0; set &= set - 1) sum += rewards[inner_[lowest(set)]];
    return sum;
  }

  /// The shortest tour through a set, which must have a finite length.
  [[nodiscard]] Tour tour_through(std::size_t set, std::span<const double> rewards = {}) const {
    std::vector<std::size_t> order;
    if (ends_.last) order.push_back(*ends_.last);
    for (std::optional<std::size_t> next = end(); set != 0; next = order.back()) {
      const std::size_t before = arrival(set, next).from;
      order.push_back(inner_[before]);
      set ^= bit(before);
    }
    if (ends_.first) order.push_back(*ends_.first);
    std::ranges::reverse(order);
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
  [[nodiscard]] std::optional<std::size_t> end() const { return ends_.is_closed ? ends_.first : ends_.last; }

  /// The shortest way through a set and on to a target, or to nowhere.
  [[nodiscard]] Arrival arrival(std::size_t set, std::optional<std::size_t> target) const {
    if (set == 0) return {ends_.first && target ? (*costs_)(*ends_.first, *target) : 0, 0};
    Arrival best{infinity, 0};
    for (std::size_t rest = set; rest != 0; rest &= rest - 1) {
      const std::size_t i = lowest(rest);
      const double length = lengths_[set * inner_.size() + i] + (target ? (*costs_)(inner_[i], *target) : 0);
      if (length < best.length) best = {length, i};
    }
    return best;
  }

  const TourCosts* costs_;
  TourEnds ends_;
  std::vector<std::size_t> inner_;
  std::vector<double> lengths_;
};

/// Up to this many inner targets, the exact search takes about a millisecond, and the heuristics hand over to it.
inline constexpr std::size_t few_targets = 12;

}  // namespace kinopath::detail
