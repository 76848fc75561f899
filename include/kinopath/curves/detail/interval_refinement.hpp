#pragma once

// A lower bound on every curve through some points, by iteratively refined informed sampling (Faigl, Vana, Saska, Baca
// and Spurny, 2017). Each point's headings are cut into intervals, and the car may change its heading within one as it
// passes. The shortest such relaxed curve is found by dynamic programming, and is no longer than any true one. Then the
// intervals through which the shortest relaxed curves go are halved.

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/curves/detail/heading_sites.hpp>
#include <kinopath/curves/detail/interval_problem.hpp>

namespace kinopath::detail {

template <class = void>
class IntervalRefinement {
 public:
  static constexpr std::size_t first_intervals = 16;
  static constexpr std::size_t splits_per_round = 8;  ///< At each point.

  /// It is unfinished if the meter is spent.
  IntervalRefinement(std::span<const Waypoint> points, double turn_radius, CurveEnds ends, BudgetMeter& meter)
      : turn_radius_{turn_radius}, ends_{ends}, tables_(leg_count(points.size(), ends)) {
    for (std::size_t i = 0; i < points.size() && !meter.is_spent_at(i); ++i)
      partitions_.push_back(first_partition(points[i]));
    to_come_.resize(tables_.size() + 1);
    to_go_.resize(tables_.size() + 1);
  }

  /// The bound that the present intervals give, after which it refines them. Nothing if the meter is spent.
  [[nodiscard]] std::optional<double> run_round(BudgetMeter& meter) {
    for (std::size_t leg = 0; leg < tables_.size(); ++leg) {
      if (meter.is_spent()) return std::nullopt;
      tables_[leg] = IntervalProblem{partitions_[leg], partition_after(leg), turn_radius_}.lengths();
    }
    to_come_.front().assign(partitions_.front().size(), 0);
    to_go_.back().assign(partition_after(tables_.size() - 1).size(), 0);
    if (ends_ == CurveEnds::closed) {
      // A ring is cut at its first point. Any price for an interval may be added at one side of the cut and taken off
      // at the other, since a closed curve has the same on both. The costs after a lap are all but the best such
      // prices.
      sweep(meter);
      to_come_.front() = to_come_.back();
      to_go_.back() = to_go_.front();
    }
    sweep(meter);
    if (meter.was_spent()) return std::nullopt;

    double least = infinity;
    for (std::size_t i = 0; i < to_come_.back().size(); ++i) {
      const double price = ends_ == CurveEnds::closed ? to_come_.front()[i] : 0;
      least = std::min(least, to_come_.back()[i] - price);
    }
    for (std::size_t point = 0; point < partitions_.size() && !meter.is_spent_at(point); ++point) refine(point);
    return turn_radius_ * least;
  }

 private:
  [[nodiscard]] static HeadingPartition first_partition(const Waypoint& point) {
    const HeadingRange& range = point.headings;
    const std::size_t count = range.is_fixed() ? 1 : first_intervals;
    const double width = std::min(range.greatest - range.least, two_pi);
    HeadingPartition partition{point.position, {}};
    for (std::size_t i = 0; i <= count; ++i)
      partition.ends.push_back(wrap_angle(range.least) + width * static_cast<double>(i) / static_cast<double>(count));
    return partition;
  }

  [[nodiscard]] const HeadingPartition& partition_after(std::size_t leg) const {
    return partitions_[(leg + 1) % partitions_.size()];
  }

  /// Bellman's recursion, forward from the first costs to come and backward from the last costs to go.
  void sweep(BudgetMeter& meter) {
    for (std::size_t leg = 0; leg < tables_.size() && !meter.is_spent_at(leg); ++leg) {
      const std::size_t columns = partitions_[leg].size();
      to_come_[leg + 1].assign(partition_after(leg).size(), infinity);
      for (std::size_t row = 0; row < to_come_[leg + 1].size(); ++row)
        to_come_[leg + 1][row] = least_sum(&tables_[leg][row * columns], to_come_[leg]);
    }
    for (std::size_t leg = tables_.size(); leg-- > 0 && !meter.is_spent_at(leg);) {
      std::vector<double>& costs = to_go_[leg];
      costs.assign(partitions_[leg].size(), infinity);
      for (std::size_t row = 0; row < to_go_[leg + 1].size(); ++row) {
        for (std::size_t column = 0; column < costs.size(); ++column)
          costs[column] = std::min(costs[column], tables_[leg][row * costs.size() + column] + to_go_[leg + 1][row]);
      }
    }
  }

  void refine(std::size_t point) {
    std::vector<double>& ends = partitions_[point].ends;
    if (ends.front() == ends.back()) return;
    std::vector<std::pair<double, double>> ranked;  // The bound through each interval, and its middle.
    for (std::size_t i = 0; i + 1 < ends.size(); ++i)
      ranked.emplace_back(to_come_[point][i] + to_go_[point][i], std::midpoint(ends[i], ends[i + 1]));
    std::sort(ranked.begin(), ranked.end());
    for (std::size_t i = 0; i < splits_per_round; ++i) ends.push_back(ranked[i].second);
    std::sort(ends.begin(), ends.end());
  }

  double turn_radius_;
  CurveEnds ends_;
  std::vector<HeadingPartition> partitions_;
  std::vector<std::vector<double>> tables_;
  std::vector<std::vector<double>> to_come_;  // For each point and interval. A ring has its first point twice.
  std::vector<std::vector<double>> to_go_;
};

}  // namespace kinopath::detail
