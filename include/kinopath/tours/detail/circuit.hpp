#pragma once

// The reduction of any tour to a closed one with finite costs, which is all that Lin-Kernighan and the integer
// programmes need to know. An open tour is closed through a dummy node. Forbidden legs, and those at the dummy that the
// ends do not ask for, get a big-M penalty: more than any tour costs.

#include <algorithm>
#include <cstddef>
#include <vector>

#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

class Circuit {
 public:
  /// The costs must outlive it.
  Circuit(const TourCosts& costs, const TourEnds& ends)
      : costs_{&costs},
        ends_{ends},
        dummy_{costs.size()},
        penalty_{costs.greatest() > 0 ? static_cast<double>(costs.size() + 1) * costs.greatest() : 1} {}

  [[nodiscard]] const TourCosts& costs() const { return *costs_; }
  [[nodiscard]] const TourEnds& ends() const { return ends_; }
  [[nodiscard]] std::size_t size() const { return dummy_ + (ends_.is_closed ? 0 : 1); }
  [[nodiscard]] bool is_at_dummy(std::size_t from, std::size_t to) const { return std::max(from, to) == dummy_; }

  /// The node that is on every tour.
  [[nodiscard]] std::size_t root() const { return ends_.is_closed ? *ends_.first : dummy_; }

  /// A gain below this may be rounding.
  [[nodiscard]] double tolerance() const {
    constexpr double rounding = 1e-14;  // Of the greatest term in a sum.
    return rounding * penalty_;
  }

  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const {
    if (is_at_dummy(from, to)) [[unlikely]]
      return is_required(from, to) ? 0 : penalty_;
    return std::min((*costs_)(from, to), penalty_);
  }

  /// Whether a leg joins the dummy to a fixed end.
  [[nodiscard]] bool is_required(std::size_t from, std::size_t to) const {
    if (costs_->is_symmetric()) return is_at_dummy(from, to) && ends_.has(std::min(from, to));
    return (from == dummy_ && ends_.first == to) || (to == dummy_ && ends_.last == from);
  }

  /// The targets of a cycle of nodes, from the tour's first to its last.
  [[nodiscard]] std::vector<std::size_t> order_of(std::vector<std::size_t> cycle) const {
    std::rotate(cycle.begin(), std::find(cycle.begin(), cycle.end(), root()), cycle.end());
    std::erase(cycle, dummy_);
    const bool may_run_backwards = !ends_.is_closed && costs_->is_symmetric();
    if (may_run_backwards && (ends_.first == cycle.back() || ends_.last == cycle.front()))
      std::reverse(cycle.begin(), cycle.end());
    return cycle;
  }

  /// Whether a tour keeps to the ends, and takes no forbidden leg.
  [[nodiscard]] bool allows(const Tour& tour) const {
    return tour.length < infinity && ends_.first.value_or(tour.order.front()) == tour.order.front() &&
           ends_.last.value_or(tour.order.back()) == tour.order.back();
  }

 private:
  const TourCosts* costs_;
  TourEnds ends_;
  std::size_t dummy_;
  double penalty_;
};

}  // namespace kinopath::detail
