#pragma once

// The safe intervals of SIPP. Where conflicts are only counted, the time at a vertex is also cut wherever another agent
// comes or goes, as in SIPPS (Li, Chen, Harabor, Stuckey and Koenig, 2022).

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/low_level/constraint.hpp>
#include <kinopath/multiagent/detail/low_level/reservation_table.hpp>

namespace kinopath::detail::mapf {

/// A stretch of time for which an agent may be at a vertex, and during which nobody comes or goes.
struct Interval {
  Time begin;
  Time end;
  Vertex swap;          ///< Whoever left as it began went here.
  std::uint32_t crowd;  ///< How many others are there.
  std::uint32_t label;  ///< For the search: the latest of its labels here.
};

/// How a search treats the paths of other agents.
enum class Obstacles : std::uint8_t {
  hard,  ///< There is no interval where another agent is.
  soft,  ///< There is, and it counts the conflicts.
};

/// The steps at which a search may be at a vertex. Its intervals need be right only for these.
struct TimeWindow {
  Time first = 0;
  Time last = forever;
};

/// The intervals of each vertex in one search, made when the search first comes there.
template <class = void>
class SafeIntervalTable {
 public:
  struct Row {
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    std::uint32_t stamp = 0;
    bool has_constraints = false;
  };

  explicit SafeIntervalTable(std::size_t vertices) : rows_(vertices) {}

  using Visits = std::span<const ReservationTable<>::Visit>;

  /// Either may be null.
  void set_others(const ReservationTable<>* others, const TableOverlay* overlay) {
    others_ = others;
    overlay_ = overlay;
  }

  /// Those of the other agents that touch a window, in the order of their beginnings. They last until the next call.
  [[nodiscard]] Visits visits_at(Vertex vertex, TimeWindow window = {}) {
    if (others_ == nullptr) return {};
    if (overlay_ == nullptr) return others_->at(vertex);
    merged_.clear();
    for (const auto& visit : others_->at(vertex)) {
      if (visit.begin > window.last) break;
      if (visit.end >= window.first && overlay_->is_lifted[visit.agent] == 0) merged_.push_back(visit);
    }
    for (const auto& visit : overlay_->added->at(vertex)) {
      const auto is_not_later = [&](const auto& other) { return other.begin <= visit.begin; };
      merged_.insert(std::partition_point(merged_.begin(), merged_.end(), is_not_later), visit);
    }
    return merged_;
  }

  /// With soft obstacles, an interval of `goal` begins at `cut`.
  void restart(std::span<const Constraint> constraints, Obstacles obstacles, Vertex goal, Time cut) {
    constraints_ = constraints;
    obstacles_ = obstacles;
    goal_ = goal;
    cut_ = cut;
    intervals_.clear();
    if (++stamp_ != 0) return;
    std::fill(rows_.begin(), rows_.end(), Row{});
    stamp_ = 1;
  }

  /// Only the first call for a vertex in a search heeds the window.
  [[nodiscard]] Row row(Vertex vertex, TimeWindow window = {}) {
    Row& found = rows_[vertex];
    if (found.stamp == stamp_) return found;
    const std::uint32_t first = count_of(intervals_);
    const auto constraints = constraints_at(constraints_, vertex);
    const Visits visits = visits_at(vertex, window);
    const Time cut = vertex == goal_ ? cut_ : 0;
    if (obstacles_ == Obstacles::hard || (visits.empty() && constraints.empty() && cut == 0)) {
      add_gaps(visits);
    } else {
      add_pieces(visits, constraints, cut);
    }
    found = {first, count_of(intervals_), stamp_, !constraints.empty()};
    return found;
  }

  [[nodiscard]] Interval& operator[](std::uint32_t index) { return intervals_[index]; }

 private:
  /// By how much the numbers of agents and of constraints at a vertex change at one step.
  struct Change {
    Time time;
    int crowd;
    int constraints;
    Vertex swap;
  };

  void add_gaps(Visits visits) {
    Interval gap{0, forever, no_id, 0, no_id};
    for (const auto& visit : visits) {
      gap.end = visit.begin;
      if (gap.begin < gap.end) intervals_.push_back(gap);
      if (visit.end >= gap.begin) gap = {visit.end, forever, visit.next, 0, no_id};  // The others may be in conflict.
    }
    gap.end = forever;
    if (gap.begin < forever) intervals_.push_back(gap);
  }

  void add_pieces(Visits visits, std::span<const Constraint> constraints, Time cut) {
    changes_.clear();
    for (const auto& visit : visits) {
      note({visit.begin, 1, 0, no_id});
      note({visit.end, -1, 0, visit.next});
    }
    for (const Constraint& constraint : constraints) {
      if (constraint.kind != Constraint::Kind::vertex) continue;
      note({constraint.first, 0, 1, no_id});
      note({std::min(constraint.last + 1, forever), 0, -1, no_id});
    }
    if (cut > 0) note({cut, 0, 0, no_id});
    note({forever, 0, 0, no_id});

    Change now{0, 0, 0, no_id};
    for (const Change& change : changes_) {
      if (change.time > now.time) {
        if (now.constraints == 0)
          intervals_.push_back({now.time, change.time, now.swap, static_cast<std::uint32_t>(now.crowd), no_id});
        now.swap = no_id;
      }
      now = {change.time, now.crowd + change.crowd, now.constraints + change.constraints,
             std::min(now.swap, change.swap)};
    }
  }

  /// They come almost in order.
  void note(const Change& change) {
    std::size_t slot = changes_.size();
    for (changes_.push_back(change); slot > 0 && changes_[slot - 1].time > change.time; --slot)
      changes_[slot] = changes_[slot - 1];
    changes_[slot] = change;
  }

  const ReservationTable<>* others_ = nullptr;
  const TableOverlay* overlay_ = nullptr;
  std::vector<ReservationTable<>::Visit> merged_;
  std::span<const Constraint> constraints_;
  Obstacles obstacles_ = Obstacles::soft;
  Vertex goal_ = no_id;
  Time cut_ = 0;
  std::uint32_t stamp_ = 0;
  std::vector<Row> rows_;
  std::vector<Interval> intervals_;
  std::vector<Change> changes_;
};

}  // namespace kinopath::detail::mapf
