#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <kinopath/tours/detail/ruin_and_recreate/itinerary.hpp>

namespace kinopath::detail {

/// The legs of an `Itinerary` whose targets have one state each.
class CostLegs {
 public:
  static constexpr std::size_t neighbours_tried = 8;  ///< The best gap is nearly always beside one of so many.

  /// The costs must outlive it. Those above `ceiling`, such as infinite ones, count as that.
  CostLegs(const TourCosts& costs, double ceiling) : costs_{&costs}, ceiling_{ceiling} {}

  [[nodiscard]] std::size_t size() const { return costs_->size(); }
  [[nodiscard]] bool is_reversible() const { return costs_->is_symmetric(); }
  [[nodiscard]] static Stop reversed(Stop stop) { return stop; }

  [[nodiscard]] double length(Stop from, Stop to) const { return between(from.target, to.target); }

  [[nodiscard]] Detour detour(Stop from, std::size_t target, Stop to) const {
    // Symmetric costs are both read from the target's row, which stays in the processor's cache.
    const double in = is_reversible() ? between(target, from.target) : between(from.target, target);
    return {in + between(target, to.target), 0};
  }

  void choose_states(std::span<Visit> visits, FreeEnds /*free*/) const {
    for (std::size_t i = 1; i < visits.size(); ++i) visits[i - 1].leg = length(visits[i - 1].stop, visits[i].stop);
  }

 private:
  [[nodiscard]] double between(std::size_t from, std::size_t to) const {
    const bool is_at_free_end = std::max(from, to) == size();
    if (is_at_free_end) return 0;
    return std::min((*costs_)(from, to), ceiling_);
  }

  const TourCosts* costs_;
  double ceiling_;
};

}  // namespace kinopath::detail
