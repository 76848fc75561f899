#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/ban.hpp>
#include <kinopath/multiagent/detail/reservations.hpp>

namespace kinopath::detail::mapf {

/// A stretch of time for which an agent may be at a vertex, and during which nobody comes or goes.
struct Interval {
  Time begin;
  Time end;
  Vertex swap;          ///< Whoever left as it began went here.
  std::uint32_t crowd;  ///< How many others are there.
  std::uint32_t label;  ///< For the search: the latest of its labels here.
};

/// The intervals of each vertex in one search, made when the search first comes there.
class Timelines {
 public:
  struct Row {
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    std::uint32_t stamp = 0;
    bool has_bans = false;
  };

  explicit Timelines(std::size_t vertices) : rows_(vertices) {}

  /// With `is_strict`, there is no interval where another agent is. Otherwise one of `goal` begins at `cut`.
  void restart(const Reservations* others, std::span<const Ban> bans, bool is_strict, Vertex goal, Time cut) {
    others_ = others;
    bans_ = bans;
    is_strict_ = is_strict;
    goal_ = goal;
    cut_ = cut;
    intervals_.clear();
    if (++stamp_ != 0) return;
    std::ranges::fill(rows_, Row{});
    stamp_ = 1;
  }

  [[nodiscard]] Row row(Vertex vertex) {
    Row& found = rows_[vertex];
    if (found.stamp == stamp_) return found;
    const std::uint32_t first = count_of(intervals_);
    const auto bans = bans_at(bans_, vertex);
    const auto visits = others_ != nullptr ? Visits{others_->at(vertex)} : Visits{};
    const Time cut = vertex == goal_ ? cut_ : 0;
    if (is_strict_ || (visits.empty() && bans.empty() && cut == 0)) {
      add_gaps(visits);
    } else {
      add_pieces(visits, bans, cut);
    }
    return found = {first, count_of(intervals_), stamp_, !bans.empty()};
  }

  [[nodiscard]] Interval& operator[](std::uint32_t index) { return intervals_[index]; }

 private:
  using Visits = std::span<const Reservations::Visit>;

  struct Change {
    Time time;
    int crowd;
    int bans;
    Vertex swap;
  };

  void add_gaps(Visits visits) {
    Interval gap{0, forever, no_id, 0, no_id};
    for (const auto& visit : visits) {
      gap.end = visit.begin;
      if (gap.begin < gap.end) intervals_.push_back(gap);
      gap = {visit.end, forever, visit.next, 0, no_id};
    }
    if (gap.begin < forever) intervals_.push_back(gap);
  }

  void add_pieces(Visits visits, std::span<const Ban> bans, Time cut) {
    changes_.clear();
    for (const auto& visit : visits) {
      note({visit.begin, 1, 0, no_id});
      note({visit.end, -1, 0, visit.next});
    }
    for (const Ban& ban : bans) {
      if (ban.kind != Ban::Kind::being) continue;
      note({ban.first, 0, 1, no_id});
      note({std::min(ban.last + 1, forever), 0, -1, no_id});
    }
    if (cut > 0) note({cut, 0, 0, no_id});
    note({forever, 0, 0, no_id});

    Change now{0, 0, 0, no_id};
    for (const Change& change : changes_) {
      if (change.time > now.time) {
        if (now.bans == 0)
          intervals_.push_back({now.time, change.time, now.swap, static_cast<std::uint32_t>(now.crowd), no_id});
        now.swap = no_id;
      }
      now = {change.time, now.crowd + change.crowd, now.bans + change.bans, std::min(now.swap, change.swap)};
    }
  }

  /// They come almost in order.
  void note(const Change& change) {
    std::size_t slot = changes_.size();
    for (changes_.push_back(change); slot > 0 && changes_[slot - 1].time > change.time; --slot)
      changes_[slot] = changes_[slot - 1];
    changes_[slot] = change;
  }

  const Reservations* others_ = nullptr;
  std::span<const Ban> bans_;
  bool is_strict_ = false;
  Vertex goal_ = no_id;
  Time cut_ = 0;
  std::uint32_t stamp_ = 0;
  std::vector<Row> rows_;
  std::vector<Interval> intervals_;
  std::vector<Change> changes_;
};

}  // namespace kinopath::detail::mapf
