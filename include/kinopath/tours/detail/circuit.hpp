#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

/// Any tour as a closed one with finite costs. An open tour is closed through one more node, the joint. Forbidden legs,
/// and those at the joint that the ends do not ask for, cost more than any tour.
class Circuit {
 public:
  /// The costs must outlive it.
  Circuit(const TourCosts& costs, const TourEnds& ends)
      : costs_{&costs},
        ends_{ends},
        joint_{costs.size()},
        penalty_{costs.greatest() > 0 ? static_cast<double>(costs.size() + 1) * costs.greatest() : 1} {}

  [[nodiscard]] const TourCosts& costs() const { return *costs_; }
  [[nodiscard]] const TourEnds& ends() const { return ends_; }
  [[nodiscard]] std::size_t size() const { return joint_ + (ends_.is_closed ? 0 : 1); }
  [[nodiscard]] bool is_at_joint(std::size_t from, std::size_t to) const { return std::max(from, to) == joint_; }

  /// The node that is on every tour.
  [[nodiscard]] std::size_t root() const { return ends_.is_closed ? *ends_.first : joint_; }

  /// A gain below this may be rounding.
  [[nodiscard]] double tolerance() const { return 1e-14 * penalty_; }

  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const {
    if (is_at_joint(from, to)) [[unlikely]]
      return is_required(from, to) ? 0 : penalty_;
    return std::min((*costs_)(from, to), penalty_);
  }

  [[nodiscard]] bool is_required(std::size_t from, std::size_t to) const {
    if (costs_->is_symmetric()) return is_at_joint(from, to) && ends_.has(std::min(from, to));
    return (from == joint_ && ends_.first == to) || (to == joint_ && ends_.last == from);
  }

  /// The targets of a cycle of nodes, from the tour's first to its last.
  [[nodiscard]] std::vector<std::size_t> order_of(std::vector<std::size_t> cycle) const {
    std::ranges::rotate(cycle, std::ranges::find(cycle, root()));
    std::erase(cycle, joint_);
    if (!ends_.is_closed && costs_->is_symmetric() && (ends_.first == cycle.back() || ends_.last == cycle.front()))
      std::ranges::reverse(cycle);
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
  std::size_t joint_;
  double penalty_;
};

}  // namespace kinopath::detail
