#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/spaces/path.hpp>
#include <kinopath/tours/costs.hpp>

namespace kinopath {

/// Where a tour begins and ends. By default it leaves target 0 and comes back to it.
struct TourEnds {
  bool is_closed = true;
  std::optional<std::size_t> first = 0;  ///< An open tour may leave it to the solver.
  std::optional<std::size_t> last{};     ///< Only for an open tour, which may also leave it to the solver.

  /// A tour that does not come back. An end that is not given is left to the solver.
  [[nodiscard]] static TourEnds open(std::optional<std::size_t> first = {}, std::optional<std::size_t> last = {}) {
    return {false, first, last};
  }

  /// Whether a target is a fixed end.
  [[nodiscard]] bool has(std::size_t target) const { return first == target || last == target; }

  /// The target at which the tour must end, if there is one: its last, or its first if it is closed.
  [[nodiscard]] std::optional<std::size_t> destination() const { return is_closed ? first : last; }

  /// How many targets are fixed ends.
  [[nodiscard]] std::size_t fixed_count() const { return (first ? 1U : 0U) + (last ? 1U : 0U); }
};

/// What every tour over `TourCosts` takes.
struct TourOptions {
  Budget budget{};  ///< Each solver states its iteration, and its default. A heuristic uses all that it is given.
  TourEnds ends{};
  std::uint64_t seed = default_seed;
};

/// The most targets, besides the fixed ends, that the exact searches take. Their table is then 170 MB.
inline constexpr std::size_t max_exact_targets = 20;

/// Another name for `max_exact_targets`.
inline constexpr std::size_t most_exact_targets = max_exact_targets;

/// Whether `exact_tour` and `exact_orienteering` take so many targets.
[[nodiscard]] inline bool fits_exact_search(const TourCosts& costs, const TourEnds& ends = {}) {
  return costs.size() <= max_exact_targets + ends.fixed_count();
}

/// An order in which to visit targets.
struct Tour {
  std::vector<std::size_t> order;  ///< Each target that is visited, once. A closed tour does not repeat its first.
  double length = 0;
  double reward = 0;        ///< Of the targets in the order, the ends among them. Only orienteering has one.
  bool is_optimal = false;  ///< True only where that is proved: of the reward if there is one, and else of the length.
};

/// A tour, and the path that drives it.
struct DrivenTour : Tour {
  PlanePath path;
};

namespace detail {

inline void require_target(std::size_t target, std::size_t size, std::string_view name) {
  if (target >= size) refuse(name, "below the number of targets, " + std::to_string(size), static_cast<double>(target));
}

inline void require_ends(const TourEnds& ends, std::size_t size) {
  if (ends.first) require_target(*ends.first, size, "ends.first");
  if (ends.last) require_target(*ends.last, size, "ends.last");
  if (ends.is_closed && (!ends.first || ends.last)) throw InputError{"a closed tour has a first target and no last"};
  if (ends.first && ends.first == ends.last) throw InputError{"a tour that ends at its first target is a closed one"};
}

inline void require_rewards(std::span<const double> rewards, std::size_t size, double max_length) {
  require_size(rewards.size(), size, "rewards");
  require_non_negative(max_length, "max_length");
  for (std::size_t i = 0; i < size; ++i) {
    if (std::isnan(rewards[i]) || rewards[i] < 0 || rewards[i] >= greatest_cost)
      refuse("the reward of target " + std::to_string(i), "from 0 to 1e100", rewards[i]);
  }
}

/// `rewards` may be empty.
[[nodiscard]] inline double reward_of(const std::vector<std::size_t>& order, std::span<const double> rewards) {
  if (rewards.empty()) return 0;
  double sum = 0;
  for (const std::size_t target : order) sum += rewards[target];
  return sum;
}

/// More reward, or as much in a shorter length. Rewards that differ only by the order of their sum are equal.
template <class Scored>
[[nodiscard]] bool is_better(const Scored& a, const Scored& b) {
  constexpr double rounding = 1e-12;
  if (std::abs(a.reward - b.reward) > rounding * b.reward) return a.reward > b.reward;
  return a.length < b.length;
}

/// Calls `visit(from, to)` for each leg.
template <class Visit>
void for_each_leg(const std::vector<std::size_t>& order, const TourEnds& ends, const Visit& visit) {
  for (std::size_t i = 1; i < order.size(); ++i) visit(order[i - 1], order[i]);
  if (ends.is_closed && order.size() > 1) visit(order.back(), order.front());
}

template <class = void>
[[nodiscard]] Tour tour_of(std::vector<std::size_t> order, const TourCosts& costs, const TourEnds& ends,
                           std::span<const double> rewards = {}) {
  Tour tour{.order = std::move(order)};
  for_each_leg(tour.order, ends, [&](std::size_t from, std::size_t to) { tour.length += costs(from, to); });
  tour.reward = reward_of(tour.order, rewards);
  return tour;
}

/// The answer if there is one, and else why the budget ended.
template <class Value>
[[nodiscard]] Result<Value> outcome(std::optional<Value> answer, const BudgetMeter& meter) {
  if (!answer) return {.status = meter.reason(), .statistics = meter.statistics(0)};
  return {Status::solved, std::move(answer), true, meter.statistics(0)};
}

template <class Value>
[[nodiscard]] Result<Value> no_tour(const BudgetMeter& meter, Status status = Status::no_path) {
  return {.status = status, .statistics = meter.statistics(0)};
}

/// A share of the time that is left, for one stage of the work.
[[nodiscard]] inline Budget share_of(const BudgetMeter& meter, double share, std::optional<std::int64_t> iterations) {
  Budget part = meter.rest(iterations);
  if (part.seconds) *part.seconds *= share;
  return part;
}

/// Whether each target can be reached from `source` by steps for which `has_leg(near, far)` holds. With no source, all.
template <class HasLeg>
[[nodiscard]] std::vector<bool> flood_targets(std::size_t size, std::optional<std::size_t> source,
                                              const HasLeg& has_leg) {
  std::vector<bool> is_reached(size, !source);
  if (!source) return is_reached;
  is_reached[*source] = true;
  std::vector<std::size_t> open{*source};
  while (!open.empty()) {
    const std::size_t near = open.back();
    open.pop_back();
    for (std::size_t far = 0; far < size; ++far) {
      if (is_reached[far] || !has_leg(near, far)) continue;
      is_reached[far] = true;
      open.push_back(far);
    }
  }
  return is_reached;
}

}  // namespace detail

/// The targets to which no legs of finite cost lead from the tour's first, or from which none lead to its end.
/// @throws InputError if an end is out of range.
template <class = void>
[[nodiscard]] std::vector<std::size_t> unreachable_targets(const TourCosts& costs, const TourEnds& ends = {}) {
  detail::require_ends(ends, costs.size());
  if (!costs.has_forbidden_legs()) return {};
  const auto leads_out = [&](std::size_t near, std::size_t far) { return costs(near, far) < infinity; };
  const auto leads_back = [&](std::size_t near, std::size_t far) { return costs(far, near) < infinity; };
  const std::vector<bool> out = detail::flood_targets(costs.size(), ends.first, leads_out);
  const std::vector<bool> back = detail::flood_targets(costs.size(), ends.destination(), leads_back);
  const bool is_last_cut_off = ends.last && !out[*ends.last];  // Then it is at fault, and not all the others.
  std::vector<std::size_t> targets;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    if (!out[i] || (!back[i] && !is_last_cut_off)) targets.push_back(i);
  }
  return targets;
}

}  // namespace kinopath
