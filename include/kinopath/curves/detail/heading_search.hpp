#pragma once

// One round of iterative dynamic programming for the multipoint Markov-Dubins problem (Frego and others, 2020): one
// heading from each waypoint's list, such that the whole curve is shortest.
//
// Invariant: after relaxing a leg, `costs_` has the cost to go from each heading at its start. Ours also solves closed
// curves, once for each heading at the seam that may be the best, and rules legs out lazily: only those of the best
// curve are checked, and it is solved again without any that fail.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/curves/detail/heading_lists.hpp>
#include <kinopath/curves/detail/heading_sites.hpp>
#include <kinopath/curves/detail/leg_tables.hpp>

namespace kinopath::detail {

template <class Length = DubinsLength>
class HeadingSearch {
 public:
  /// Whether a leg between two poses may be driven. It is asked only about legs of curves that would be the shortest.
  using LegTest = std::function<bool(const Pose&, const Pose&)>;

  /// The waypoints must outlive it.
  HeadingSearch(std::span<const Waypoint> points, double turn_radius, CurveEnds ends, int threads,
                LegTest is_allowed = {})
      : points_{points},
        turn_radius_{turn_radius},
        legs_{leg_count(points.size(), ends)},
        threads_{threads},
        is_allowed_{std::move(is_allowed)} {}

  /// The length of the shortest curve, whose headings are then in `headings()`.
  /// Nothing if every curve has a leg that is not allowed, or if the budget ends first. With a `doubt` above 0, in
  /// turning radii, it also finds the `excess` of every heading that has no more than that.
  [[nodiscard]] std::optional<double> solve(const HeadingLists& lists, double doubt, BudgetMeter& meter) {
    if (meter.is_spent()) return std::nullopt;
    lists_ = &lists;
    doubt_ = doubt;
    lay_out();
    const bool keeps_tables = is_closed() || is_allowed_ || (doubt > 0 && legs_ <= block_legs());
    if (!keeps_tables) return solve_in_blocks(meter);

    whole_.cover(0, legs_, table_starts_);
    for (std::size_t first = 0; first < legs_; first += block_legs()) {
      if (meter.is_spent()) return std::nullopt;
      tabulate(whole_, first, std::min(first + block_legs(), legs_), [] {});
    }
    is_checked_.assign(is_allowed_ ? table_starts_.back() : 0, false);
    for (;;) {
      const double length = is_closed() ? solve_ring(meter) : solve_chain(std::nullopt);
      if (length == infinity || meter.is_spent()) return std::nullopt;
      if (is_allowed_ && remove_forbidden_legs() > 0) continue;
      if (doubt > 0) find_excess_in_whole(length, meter);
      return turn_radius_ * length;
    }
  }

  /// For each heading at a point, how much longer than the shortest curve the shortest through it is, in turning radii.
  [[nodiscard]] std::span<const double> excess(std::size_t point) const {
    return std::span{excess_}.subspan(choice_starts_[point], list(point).size());
  }

  [[nodiscard]] std::vector<double> headings() const {
    std::vector<double> all(points_.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = list(i)[picks_[i]];
    return all;
  }

 private:
  /// The tables of a run of legs.
  struct Block {
    std::size_t first = 0;
    std::size_t end = 0;
    std::size_t base = 0;  // Where they start among the tables of all legs.
    std::vector<double> tables;

    void cover(std::size_t first_leg, std::size_t end_leg, const std::vector<std::size_t>& table_starts) {
      first = first_leg;
      end = end_leg;
      base = table_starts[first];
      tables.resize(std::max(tables.size(), table_starts[end] - base));
    }
  };

  [[nodiscard]] bool is_closed() const { return legs_ == points_.size(); }
  [[nodiscard]] std::size_t wrapped(std::size_t point) const { return point == points_.size() ? 0 : point; }
  [[nodiscard]] std::span<const double> list(std::size_t point) const { return (*lists_)[wrapped(point)]; }

  /// How many legs' tables hold about so many lengths. At least one.
  [[nodiscard]] std::size_t legs_with(std::size_t lengths) const { return 1 + lengths * legs_ / table_starts_.back(); }

  /// Legs whose tables are made together: about two milliseconds of work for each thread.
  [[nodiscard]] std::size_t block_legs() const {
    constexpr std::size_t lengths_per_block = 300'000;
    return legs_with(lengths_per_block) * static_cast<std::size_t>(threads_);
  }

  void lay_out() {
    table_starts_.assign(1, 0);
    choice_starts_.assign(1, 0);
    for (std::size_t leg = 0; leg < legs_; ++leg) {
      table_starts_.push_back(table_starts_.back() + padded(list(leg).size()) * list(leg + 1).size());
      choice_starts_.push_back(choice_starts_.back() + list(leg).size());
    }
    choices_.resize(choice_starts_.back());
    if (doubt_ > 0) {
      to_go_.resize(choice_starts_.back() + list(legs_).size());
      excess_.assign(to_go_.size(), infinity);
    }
    picks_.resize(legs_ + 1);
  }

  /// Makes some of a block's tables. One of the threads first does `meanwhile`.
  template <class Task>
  void tabulate(Block& block, std::size_t first, std::size_t end, const Task& meanwhile) {
    constexpr std::size_t lengths_per_task = 4000;    // Some tens of microseconds.
    constexpr std::size_t min_tasks_for_threads = 6;  // Fewer are done before a thread has started.
    const std::size_t share = legs_with(lengths_per_task);
    const std::size_t tasks = (end - first + share - 1) / share;
    parallel_for(tasks + 1, tasks < min_tasks_for_threads ? 1 : threads_, [&](std::size_t task) {
      if (task == 0) return meanwhile();
      for (std::size_t leg = first + (task - 1) * share; leg < std::min(first + task * share, end); ++leg) {
        run_on_lanes(LegLengths<Length>{points_[leg].position, points_[wrapped(leg + 1)].position, list(leg),
                                        list(leg + 1), turn_radius_, &block.tables[table_starts_[leg] - block.base]});
      }
    });
  }

  /// Turns the costs to go from the end of a run of legs into those from its start.
  void relax(const Block& block) {
    for (std::size_t leg = block.end; leg-- > block.first;) {
      const std::size_t columns = list(leg).size();
      costs_.swap(later_costs_);
      costs_.resize(std::max(costs_.size(), padded(columns)));
      rows_.resize(std::max(rows_.size(), padded(columns)));
      run_on_lanes(LegRelaxation{&block.tables[table_starts_[leg] - block.base], columns,
                                 std::span{later_costs_}.first(list(leg + 1).size()), costs_.data(), rows_.data()});
      for (std::size_t i = 0; i < columns; ++i)
        choices_[choice_starts_[leg] + i] = static_cast<std::uint32_t>(rows_[i]);
      if (doubt_ > 0) std::copy_n(costs_.begin(), columns, &to_go_[choice_starts_[leg]]);
    }
  }

  /// The forward recursion: turns the costs to come to the start of a run of legs into those to its end. Each, with its
  /// cost to go, is the length of the shortest curve through that heading.
  void advance(const Block& block, double shortest) {
    const auto record = [&](std::size_t point) {
      for (std::size_t i = 0; i < to_come_.size(); ++i) {
        const double to_go = point < legs_ ? to_go_[choice_starts_[point] + i] : 0;
        double& excess = excess_[choice_starts_[point] + i];
        excess = std::min(excess, to_come_[i] + to_go - shortest);
      }
    };
    if (block.first == 0) record(0);
    for (std::size_t leg = block.first; leg < block.end; ++leg) {
      const double* table = &block.tables[table_starts_[leg] - block.base];
      later_costs_.clear();
      for (std::size_t row = 0; row < list(leg + 1).size(); ++row)
        later_costs_.push_back(least_sum(table + row * padded(to_come_.size()), to_come_));
      to_come_.swap(later_costs_);
      record(leg + 1);
    }
  }

  void find_excess_in_whole(double shortest, BudgetMeter& meter) {
    if (!is_closed()) {
      to_come_.assign(list(0).size(), 0);
      return advance(whole_, shortest);
    }
    const std::vector<std::size_t> best_picks = picks_;
    for (const auto& [length, seam] : seams_) {
      if (length > shortest + doubt_ || meter.is_spent()) continue;
      solve_chain(seam);
      to_come_.assign(list(0).size(), infinity);
      to_come_[seam] = 0;
      advance(whole_, shortest);
    }
    picks_ = best_picks;
  }

  /// The tables have been dropped, and are made again.
  void find_excess_in_blocks(double shortest, BudgetMeter& meter) {
    to_come_.assign(list(0).size(), 0);
    Block& block = blocks_[0];
    for (std::size_t first = 0; first < legs_ && !meter.is_spent(); first = block.end) {
      block.cover(first, std::min(first + block_legs(), legs_), table_starts_);
      tabulate(block, block.first, block.end, [] {});
      advance(block, shortest);
    }
  }

  /// Follows the choices from one heading at the start, or from the best. Returns its cost.
  double follow(std::optional<std::size_t> start) {
    const auto costs = std::span{costs_}.first(list(0).size());
    picks_[0] = start.value_or(static_cast<std::size_t>(std::min_element(costs.begin(), costs.end()) - costs.begin()));
    for (std::size_t leg = 0; leg < legs_; ++leg) picks_[leg + 1] = choices_[choice_starts_[leg] + picks_[leg]];
    return costs[picks_[0]];
  }

  /// Each table is used once and dropped, so the memory for them does not grow with the curve. The recursion, which
  /// cannot be shared out, goes through one block while the next is made.
  std::optional<double> solve_in_blocks(BudgetMeter& meter) {
    costs_.assign(list(legs_).size(), 0);
    Block& made = blocks_[0];
    Block& next = blocks_[1];
    for (made.cover(legs_, legs_, table_starts_); made.first > 0; std::swap(made, next)) {
      if (meter.is_spent()) return std::nullopt;
      next.cover(made.first - std::min(made.first, block_legs()), made.first, table_starts_);
      tabulate(next, next.first, next.end, [&] { relax(made); });
    }
    relax(made);
    const double length = follow(std::nullopt);
    if (doubt_ > 0) find_excess_in_blocks(length, meter);
    return turn_radius_ * length;
  }

  /// With a seam, the curve starts and ends with that heading.
  double solve_chain(std::optional<std::size_t> seam) {
    costs_.assign(list(legs_).size(), seam ? infinity : 0);
    if (seam) costs_[*seam] = 0;
    relax(whole_);
    return follow(seam);
  }

  /// The curve that need not close bounds each seam's length from below, which spares most of them.
  double solve_ring(BudgetMeter& meter) {
    solve_chain(std::nullopt);
    seams_.clear();
    for (std::size_t seam = 0; seam < list(0).size(); ++seam) seams_.emplace_back(costs_[seam], seam);
    std::sort(seams_.begin(), seams_.end());
    std::pair best{infinity, std::size_t{0}};
    for (auto& [length, seam] : seams_) {
      if (length > best.first + doubt_ || meter.is_spent()) break;
      length = solve_chain(seam);
      best = std::min(best, {length, seam});
    }
    return solve_chain(best.second);
  }

  /// Checks the legs of the best curve. Returns how many it ruled out.
  std::size_t remove_forbidden_legs() {
    const auto pose = [&](std::size_t i) {
      const Point& position = points_[wrapped(i)].position;
      return Pose{position.x(), position.y(), list(i)[picks_[i]]};
    };
    std::size_t removed = 0;
    for (std::size_t leg = 0; leg < legs_; ++leg) {
      const std::size_t entry = table_starts_[leg] + picks_[leg + 1] * padded(list(leg).size()) + picks_[leg];
      if (is_checked_[entry]) continue;
      is_checked_[entry] = true;
      if (is_allowed_(pose(leg), pose(leg + 1))) continue;
      whole_.tables[entry] = infinity;
      ++removed;
    }
    return removed;
  }

  std::span<const Waypoint> points_;
  double turn_radius_;
  std::size_t legs_;
  int threads_;
  LegTest is_allowed_;

  const HeadingLists* lists_ = nullptr;
  std::vector<std::size_t> table_starts_;
  std::vector<std::size_t> choice_starts_;
  Block whole_;
  std::array<Block, 2> blocks_;
  std::vector<bool> is_checked_;
  std::vector<std::uint32_t> choices_;  // For each leg and heading at its start, the best at its end.
  std::vector<std::size_t> picks_;
  std::vector<double> costs_;
  std::vector<double> later_costs_;
  std::vector<double> rows_;
  std::vector<std::pair<double, std::size_t>> seams_;  // A closed curve's length, or a bound, by its first heading.

  double doubt_ = 0;
  std::vector<double> to_go_;  // For each point and heading, as is the excess.
  std::vector<double> excess_;
  std::vector<double> to_come_;
};

}  // namespace kinopath::detail
