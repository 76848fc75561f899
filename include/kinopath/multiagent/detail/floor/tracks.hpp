#pragma once

// Routes off the roadmap: polylines of short steps, on the routes' clock. The rule is that of the reservations: while a
// robot is on a step, it keeps the others off the whole of it.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/floor.hpp>

namespace kinopath::detail::floors {

struct Knot {
  Point point;
  double arrival;
  double departure;
  double fillet = 0;  ///< How far before and after it the arc that rounds it meets the steps.
  double cut = 0;     ///< How far from it that arc passes. No point of the arc is further from the steps.
};

using Track = std::vector<Knot>;

/// A wait at a knot, or a step to the next.
struct Stay {
  Segment<2> segment;
  double padding;
  double begin;
  double end;

  [[nodiscard]] bool overlaps(const Stay& other, double separation) const {
    return are_within(segment, other.segment, separation + padding + other.padding);
  }
};

template <class = void>
[[nodiscard]] Stay step_of(const Track& track, std::size_t knot) {
  const Knot& from = track[knot];
  const Knot& to = track[knot + 1];
  return {{from.point, to.point}, std::max(from.cut, to.cut), from.departure, to.arrival};
}

/// The same motion, with no step longer than `longest`, and none that goes nowhere.
template <class = void>
[[nodiscard]] Track subdivided(const Track& track, double longest) {
  Track fine{track.front()};
  for (std::size_t i = 1; i < track.size(); ++i) {
    const Knot from = fine.back();
    const Knot& to = track[i];
    if (to.point == from.point) {
      fine.back().departure = to.departure;
      continue;
    }
    const double parts = std::ceil(distance_between(from.point, to.point) / longest);
    for (double part = 1; part < parts; ++part) {
      const double time = from.departure + (to.arrival - from.departure) * part / parts;
      fine.push_back({ahead_of(from.point, offset_between(from.point, to.point), part / parts), time, time});
    }
    fine.push_back(to);
  }
  return fine;
}

/// The tracks of a fleet, whose knots may move but keep their times. It has a box round each robot for each slice of
/// time, so that a changed stretch is compared only with the robots that are near it then.
template <class = void>
class TrackTable {
 public:
  TrackTable(std::vector<Track>& tracks, double separation, double step) : tracks_{&tracks}, separation_{separation} {
    constexpr double steps_in_a_slice = 16;
    constexpr double most_slices = 500;
    double makespan = 0;
    for (const Track& track : tracks) makespan = std::max(makespan, track.back().arrival);
    slice_time_ = std::max(steps_in_a_slice * step, makespan / most_slices);
    slices_.resize(1 + static_cast<std::size_t>(makespan / slice_time_));
    for (const Track& track : tracks) add(track);
  }

  /// Whether a robot overlaps no other from one of its knots to another, as they now are.
  [[nodiscard]] bool is_clear(RobotId robot, std::size_t first, std::size_t last) const {
    const Track& track = (*tracks_)[robot];
    for (std::size_t slice = slice_at(track[first].arrival); slice <= slice_at(track[last].departure); ++slice) {
      const std::vector<Span>& spans = slices_[slice];
      const Span own = span_of(track, std::max(first, spans[robot].first), std::min(last, spans[robot].last));
      const Box<2> reach = own.box.grown(separation_);
      for (RobotId other = 0; other < spans.size(); ++other) {
        if (other != robot && reach.touches(spans[other].box) && meet(track, own, (*tracks_)[other], spans[other]))
          return false;
      }
    }
    return true;
  }

  /// After those knots have changed.
  void update(RobotId robot, std::size_t first, std::size_t last) {
    const Track& track = (*tracks_)[robot];
    for (std::size_t slice = slice_at(track[first].arrival); slice <= slice_at(track[last].departure); ++slice) {
      Span& span = slices_[slice][robot];
      span = span_of(track, span.first, span.last);
    }
  }

 private:
  /// Some knots in a row, and the box round them and their arcs.
  struct Span {
    Box<2> box;
    std::size_t first;
    std::size_t last;
  };

  [[nodiscard]] std::size_t slice_at(double time) const {
    return static_cast<std::size_t>(std::min(time / slice_time_, static_cast<double>(slices_.size() - 1)));
  }

  void add(const Track& track) {
    std::size_t first = 0;
    std::size_t last = 0;
    for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
      while (first + 1 < track.size() && slice_at(track[first + 1].arrival) < slice) ++first;
      while (last + 1 < track.size() && slice_at(track[last].departure) <= slice) ++last;
      slices_[slice].push_back(span_of(track, first, last));
    }
  }

  [[nodiscard]] static Span span_of(const Track& track, std::size_t first, std::size_t last) {
    Box<2> box = Box<2>::around(track[first].point);
    double cut = 0;
    for (std::size_t i = first; i <= last; ++i) {
      box = box.including(track[i].point);
      cut = std::max(cut, track[i].cut);
    }
    return {box.grown(cut), first, last};
  }

  /// The waits have the even numbers, and the steps between them the odd ones.
  [[nodiscard]] static Stay stay_of(const Track& track, std::size_t number) {
    if (number % 2 == 1) return step_of(track, number / 2);
    const Knot& knot = track[number / 2];
    return {{knot.point, knot.point}, knot.cut, knot.arrival, knot.departure};
  }

  [[nodiscard]] bool meet(const Track& one, const Span& span, const Track& other, const Span& other_span) const {
    for (std::size_t i = 2 * span.first, j = 2 * other_span.first; i <= 2 * span.last && j <= 2 * other_span.last;) {
      const Stay a = stay_of(one, i);
      const Stay b = stay_of(other, j);
      if (std::max(a.begin, b.begin) < std::min(a.end, b.end) && a.overlaps(b, separation_)) return true;
      if (a.end <= b.end) {
        ++i;
      } else {
        ++j;
      }
    }
    return false;
  }

  std::vector<Track>* tracks_;
  double separation_;
  double slice_time_;
  std::vector<std::vector<Span>> slices_;  ///< In each, a span for each robot.
};

}  // namespace kinopath::detail::floors
