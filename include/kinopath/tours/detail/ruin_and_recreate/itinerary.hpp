#pragma once

// The solution that ruin and recreate edits: a sequence of targets, each in one of its states, as in the generalised
// travelling salesman problem. Edits keep the states and mark the visits beside them stale. Settling then chooses the
// best states for the order, which is known as cluster optimisation (Fischetti, Salazar and Toth, 1997), but only round
// the stale visits. Invariant: each visit's leg is the length to the next, in their present states.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

/// A target, and one of the ways to be there: for a car, a pose. The number after the last target stands for anywhere,
/// at no cost from every other, and is the end of a tour that has no fixed one.
struct Stop {
  std::uint32_t target;
  std::uint32_t state = 0;
};

template <class = void>
[[nodiscard]] std::vector<std::size_t> targets_of(const std::vector<Stop>& stops) {
  std::vector<std::size_t> order;
  order.reserve(stops.size());
  for (const Stop stop : stops) order.push_back(stop.target);
  return order;
}

struct Visit {
  Stop stop;
  double leg = 0;        ///< To the next visit.
  bool is_stale = true;  ///< A leg of its has changed since its state was chosen.
};

/// The cheapest way to pass a target between two stops.
struct Detour {
  double length;
  std::uint32_t state;
};

/// Which ends of a run of visits may change their states.
struct FreeEnds {
  bool first;
  bool last;
};

/// A tour that is being edited. Its first and last visits stay where they are, and in a closed tour they are the same.
///
/// `Legs` has the costs: `size()`, `length(from, to)`, `detour(from, target, to)`, `reversed(stop)`, `is_reversible()`,
/// and `choose_states(visits, free_ends)`, which also sets the legs between those visits. A target is
/// tried beside `Legs::neighbours_tried` of its neighbours.
template <class Legs>
class Itinerary {
 public:
  static constexpr std::uint32_t nowhere = std::numeric_limits<std::uint32_t>::max();

  double length = 0;  ///< Kept up by `insert` and `erase`, and made exact by `settle`.
  double reward = 0;  ///< As of the last `settle`.

  /// The legs must outlive it.
  Itinerary(Legs& legs, const std::vector<std::size_t>& order, const TourEnds& ends)
      : legs_{&legs}, places_(legs.size() + 1, nowhere), is_closed_{ends.is_closed} {
    const auto add = [&](std::size_t target) { visits_.push_back({{static_cast<std::uint32_t>(target)}}); };
    if (!ends.first) add(legs.size());
    for (const std::size_t target : order) add(target);
    if (!ends.last) add(is_closed_ ? order.front() : legs.size());
    renumber(0);
  }

  /// The number of legs. The visits that may move are those from 1 to below this.
  [[nodiscard]] std::size_t gaps() const { return visits_.size() - 1; }
  [[nodiscard]] const Visit& operator[](std::size_t place) const { return visits_[place]; }
  [[nodiscard]] bool has(std::size_t target) const { return places_[target] != nowhere; }
  [[nodiscard]] std::size_t place_of(std::size_t target) const { return places_[target]; }

  /// From the tour's first target, each once.
  [[nodiscard]] std::vector<Stop> stops(const TourEnds& ends) const {
    const std::size_t count = is_closed_ ? gaps() : visits_.size();
    const std::size_t first = is_closed_ ? place_of(*ends.first) : 0;
    std::vector<Stop> all;
    for (std::size_t i = 0; i < count; ++i) {
      const Stop stop = visits_[(first + i) % count].stop;
      if (stop.target < legs_->size()) all.push_back(stop);
    }
    return all;
  }

  void insert(std::size_t gap, Stop stop) {
    visits_.insert(at(gap + 1), Visit{stop});
    renumber(gap + 1);
    link(gap);
    link(gap + 1);
  }

  void erase(std::size_t first, std::size_t end) {
    for (const Visit& visit : std::span{at(first), at(end)}) {
      places_[visit.stop.target] = nowhere;
      length -= visit.leg;
    }
    visits_.erase(at(first), at(end));
    renumber(first);
    link(first - 1);
  }

  /// A car then passes those visits the other way, along legs of the same lengths unless some headings are fixed.
  void reverse(std::size_t first, std::size_t end) {
    std::reverse(at(first), at(end));
    for (std::size_t i = first; i < end; ++i) visits_[i].stop = legs_->reversed(visits_[i].stop);
    for (std::size_t i = first; i + 1 < end; ++i) {
      std::swap(visits_[i].leg, visits_[i + 1].leg);
      if (!legs_->is_reversible()) link(i);
    }
    renumber(first);
    link(first - 1);
    link(end - 1);
  }

  /// Exchanges the two stretches that meet at `middle`.
  void swap(std::size_t first, std::size_t middle, std::size_t end) {
    std::rotate(at(first), at(middle), at(end));
    renumber(first);
    for (const std::size_t after : {first, first + end - middle, end}) link(after - 1);
  }

  /// Makes another visit of a closed tour the one that stays.
  void start_at(std::size_t place) {
    visits_.pop_back();
    std::rotate(visits_.begin(), at(place), visits_.end());
    visits_.push_back({.stop = visits_.front().stop, .is_stale = false});
    renumber(0);
  }

  /// Chooses the best states round every change. False if the budget is spent first.
  bool settle(std::span<const double> rewards, BudgetMeter& meter) {
    constexpr std::size_t longest_run = 32;  // A state hardly depends on those farther off.
    for (std::size_t first = 0; first <= gaps(); ++first) {
      if (!visits_[first].is_stale) continue;
      std::size_t end = first;
      while (end <= gaps() && end < first + longest_run && visits_[end].is_stale) visits_[end++].is_stale = false;
      choose_states(first, end);
      if (end == first + longest_run && meter.is_spent()) return false;
    }
    add_up(rewards);
    return true;
  }

 private:
  [[nodiscard]] std::vector<Visit>::iterator at(std::size_t place) {
    return visits_.begin() + static_cast<std::ptrdiff_t>(place);
  }

  /// For a run of visits, between the two beside it, which keep their states.
  void choose_states(std::size_t first, std::size_t end) {
    const std::size_t before = std::max<std::size_t>(first, 1) - 1;
    const std::size_t after = std::min(end, gaps());
    const FreeEnds free{.first = !is_closed_ && first == 0, .last = !is_closed_ && end > gaps()};
    legs_->choose_states(std::span{at(before), at(after + 1)}, free);
  }

  void add_up(std::span<const double> rewards) {
    length = 0;
    for (std::size_t i = 0; i < gaps(); ++i) length += visits_[i].leg;
    reward = 0;
    if (rewards.empty()) return;
    const std::size_t first_counted = is_closed_ ? 1 : 0;  // A closed tour has its first visit twice.
    for (std::size_t i = first_counted; i <= gaps(); ++i) {
      const std::size_t target = visits_[i].stop.target;
      if (target < rewards.size()) reward += rewards[target];
    }
  }

  void renumber(std::size_t first) {
    for (std::size_t i = first; i < visits_.size(); ++i)
      places_[visits_[i].stop.target] = static_cast<std::uint32_t>(i);
  }

  void link(std::size_t gap) {
    const double leg = legs_->length(visits_[gap].stop, visits_[gap + 1].stop);
    length += leg - std::exchange(visits_[gap].leg, leg);
    visits_[gap].is_stale = visits_[gap + 1].is_stale = true;
  }

  Legs* legs_;
  std::vector<Visit> visits_;
  std::vector<std::uint32_t> places_;  // Of each target. That of a closed tour's first is the last.
  bool is_closed_;
};

}  // namespace kinopath::detail
