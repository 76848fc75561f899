#pragma once

// Dubins' interval problem (Manyam, Rathinam, Casbeer and Garcia, 2017): the shortest curve between two points, with
// each heading free within an interval. It is one of three kinds. With both headings at ends of their intervals, it is
// a Dubins curve. With one, it is an arc and a line, or two arcs. With neither, it is a line, an arc, or two equal
// arcs.
//
// Here it is solved for every pair of intervals of two partitions at once, so that neighbouring pairs share their
// corners, and each of the other curves is worked out once and given to the pair in which it falls.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <kinopath/curves/detail/free_end_curves.hpp>
#include <kinopath/curves/detail/leg_tables.hpp>

namespace kinopath::detail {

/// A point, and the ends of the intervals of its headings, which rise through no more than a whole turn.
struct HeadingPartition {
  Point position;
  std::vector<double> ends;

  [[nodiscard]] std::size_t size() const { return ends.size() - 1; }
};

template <class = void>
class IntervalProblem {
 public:
  /// The references must outlive it.
  IntervalProblem(const HeadingPartition& from, const HeadingPartition& to, double turn_radius)
      : from_{&from}, to_{&to}, turn_radius_{turn_radius}, leg_{from.position, to.position, turn_radius} {}

  /// In turning radii, with a row for each interval at the leg's end, and a column for each at its start.
  [[nodiscard]] std::vector<double> lengths() && {
    fill_from_corners();
    for (std::size_t end = 0; end < from_->ends.size(); ++end) {
      for_each_with_one_end(from_->ends[end], [&](const FreeEndCurve& curve) {
        offer(beside(*from_, end), holding(*to_, curve.heading), curve.length());
      });
    }
    for (std::size_t end = 0; end < to_->ends.size(); ++end) {
      for_each_with_one_end(to_->ends[end], [&](const FreeEndCurve& curve) {
        offer(holding(*from_, curve.heading), beside(*to_, end), curve.length());
      });
    }
    offer_those_with_no_end();
    return std::move(lengths_);
  }

 private:
  /// The intervals from `first` to before `end`.
  struct Intervals {
    std::size_t first = 0;
    std::size_t end = 0;
  };

  [[nodiscard]] static Intervals beside(const HeadingPartition& partition, std::size_t end) {
    return {end > 0 ? end - 1 : 0, std::min(end + 1, partition.size())};
  }

  /// None if the heading is out of range. One that is within rounding of an end is a corner anyway.
  [[nodiscard]] static Intervals holding(const HeadingPartition& partition, double heading) {
    const std::vector<double>& ends = partition.ends;
    const double within_turn = ends.front() + pi + wrap_angle(heading - ends.front() - pi);
    if (within_turn > ends.back()) return {};
    const auto after =
        static_cast<std::size_t>(std::lower_bound(ends.begin() + 1, ends.end(), within_turn) - ends.begin());
    return {after - 1, after};
  }

  void offer(Intervals columns, Intervals rows, double length) {
    for (std::size_t row = rows.first; row < rows.end; ++row) {
      for (std::size_t column = columns.first; column < columns.end; ++column) {
        double& least = lengths_[row * from_->size() + column];
        least = std::min(least, length);
      }
    }
  }

  void fill_from_corners() {
    const std::size_t stride = padded(from_->ends.size());
    std::vector<double> corners(stride * to_->ends.size());
    run_on_lanes(LegLengths<>{from_->position, to_->position, from_->ends, to_->ends, turn_radius_, corners.data(), 1});
    lengths_.resize(from_->size() * to_->size());
    for (std::size_t row = 0; row < to_->size(); ++row) {
      const double* lower = &corners[row * stride];
      const double* upper = lower + stride;
      for (std::size_t i = 0; i < from_->size(); ++i)
        lengths_[row * from_->size() + i] =
            std::min(std::min(lower[i], lower[i + 1]), std::min(upper[i], upper[i + 1]));
    }
  }

  template <class Visit>
  void for_each_with_one_end(double heading, const Visit& visit) const {
    if (leg_.is_repeat()) visit(FreeEndCurve{heading, 0, 0});
    leg_.for_each_arc_and_line(heading, visit);
    if (leg_.may_jump()) leg_.for_each_two_arcs(heading, visit);
  }

  void offer_those_with_no_end() {
    const Point chord = (to_->position - from_->position) / turn_radius_;
    const double bearing = std::atan2(chord.y(), chord.x());
    const double distance = chord.norm();
    const auto offer_between = [&](double first, double last, double length) {
      offer(holding(*from_, bearing + first), holding(*to_, bearing + last), length);
    };
    offer_between(0, 0, distance);
    for (const double hand : both_hands) {
      if (distance <= 2) {
        const double half_arc = pi - std::asin(distance / 2);
        offer_between(-hand * half_arc, hand * half_arc, 2 * half_arc);
      }
      if (distance <= 4) {
        const double half_arc = pi - std::asin(distance / 4);
        offer_between(hand * half_arc, hand * half_arc, 4 * half_arc);
      }
    }
  }

  const HeadingPartition* from_;
  const HeadingPartition* to_;
  double turn_radius_;
  FreeEndLeg leg_;
  std::vector<double> lengths_;
};

}  // namespace kinopath::detail
