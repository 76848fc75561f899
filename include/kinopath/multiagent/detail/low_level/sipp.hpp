#pragma once

// The low level that all solvers share: safe interval path planning, SIPP (Phillips and Likhachev, 2011). It is A* over
// pairs of a vertex and an interval in which nothing changes there, so waiting adds no states. As in SIPPS (Li, Chen,
// Harabor, Stuckey and Koenig, 2022), conflicts may be counted where they are not forbidden.
//
// Invariant: no label in an interval dominates another, by being as early, as far through its stops, and in as few
// conflicts. Unlike the papers' searches it also has a focal order, for ECBS, and visits stops on the way.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/low_level/safe_intervals.hpp>
#include <kinopath/multiagent/detail/solver_context.hpp>
#include <kinopath/search/detail/focal_queue.hpp>

namespace kinopath::detail::mapf {

enum class Aim : std::uint8_t {
  no_conflicts,      ///< The shortest path that has none. It takes no constraints.
  shortest,          ///< And among those, few conflicts.
  bounded,           ///< Few conflicts, at a cost of at most `factor * max(bound, floor) + slack`, or else `allowed`.
  fewest_conflicts,  ///< And among those, the shortest.
};

struct LowLevelQuery {
  Agent agent;
  Aim aim;
  const ReservationTable<>* others = nullptr;  ///< Without the agent's own path.
  std::span<const Constraint> constraints{};
  Time latest = forever - 1;  ///< The most that the path may cost.
  double factor = 1;
  Time floor = 0;
  double slack = 0;
  double allowed = 0;
  Vertex passing = no_id;                 ///< If given, the path ends as soon as it comes here, and not at the goal.
  const TableOverlay* overlay = nullptr;  ///< Changes to `others`.
};

template <class = void>
class BasicSipp {
 public:
  explicit BasicSipp(SolverContext& context) : context_{&context}, intervals_{context.fleet.network.size()} {}

  /// Empty if there is none, or if the budget cuts the search short.
  [[nodiscard]] Path find(const LowLevelQuery& query) {
    if (context_->was_cut_short()) return {};
    begin(query);
    for (std::uint32_t id = pop(); id != no_id; id = pop()) {
      if (labels_[id].is_final) return path_to(id);
      if (!labels_[id].is_dominated) expand(id);
      if (!context_->next_work()) break;
    }
    return {};
  }

  /// After a search for a shortest or a bounded path: no path costs less.
  [[nodiscard]] Time bound() const { return bound_; }

 private:
  struct Label {
    Vertex vertex;
    std::uint32_t interval;
    Time time;
    std::uint32_t conflicts;
    std::uint32_t parent;
    std::uint32_t leg;              ///< How many stops it has made on the way.
    std::uint32_t sibling = no_id;  ///< The next label in the same interval.
    bool is_final = false;
    bool is_dominated = false;
  };

  struct Leg {
    Vertex stop;
    const std::uint16_t* distances;
    Time rest;  ///< From the stop on.
  };

  void begin(const LowLevelQuery& query) {
    const Instance& fleet = context_->fleet;
    query_ = query;
    goal_ = query.passing;
    if (goal_ == no_id) goal_ = fleet.goals[query.agent];
    legs_.clear();
    for (const Vertex via : fleet.vias[query.agent]) legs_.push_back({via, context_->distances(via).data(), 0});
    legs_.push_back({goal_, context_->distances(goal_).data(), 0});
    for (std::size_t i = legs_.size() - 1; i > 0; --i)
      legs_[i - 1].rest = legs_[i].rest + legs_[i].distances[legs_[i - 1].stop];

    intervals_.set_others(query.others, query.overlay);
    earliest_ = 0;
    if (query.passing == no_id) narrow_finish();
    const Obstacles obstacles = query.aim == Aim::no_conflicts ? Obstacles::hard : Obstacles::soft;
    intervals_.restart(query.constraints, obstacles, goal_, earliest_);
    labels_.clear();
    heap_.clear();
    focal_.clear();
    salt_ = context_->random.bits() | 1U;
    const Vertex start = fleet.starts[query.agent];
    from_start_ = legs_[0].distances[start];
    const auto row = intervals_.row(start);
    if (row.first < row.end && intervals_[row.first].begin == 0) arrive({start, row.first, 0, 0, no_id, 0});
  }

  /// Finds the steps between which the path may end at the goal.
  void narrow_finish() {
    for (const Constraint& constraint : query_.constraints) {
      if (constraint.kind == Constraint::Kind::length && constraint.last == forever) {
        query_.latest = std::min(query_.latest, constraint.first - 1);
      } else if (constraint.kind == Constraint::Kind::length ||
                 (constraint.kind == Constraint::Kind::vertex && constraint.vertex == goal_)) {
        earliest_ = std::max(earliest_, constraint.last + 1);
      }
    }
    if (query_.aim != Aim::no_conflicts) return;
    for (const auto& visit : intervals_.visits_at(goal_)) earliest_ = std::max(earliest_, visit.end);
  }

  std::uint32_t pop() {
    if (query_.aim != Aim::bounded) return heap_.empty() ? no_id : heap_.pop();
    if (focal_.empty()) return no_id;
    bound_ = std::max(static_cast<Time>(focal_.least_bound()), query_.floor);
    const std::uint32_t id = focal_.best_within(std::max(query_.factor * bound_ + query_.slack, query_.allowed));
    focal_.erase(id);
    return id;
  }

  void expand(std::uint32_t id) {
    const Label label = labels_[id];
    const Time must_leave = intervals_[label.interval].end;
    const Leg& leg = legs_[label.leg];
    for (const Vertex next : context_->fleet.network.neighbours(label.vertex)) {
      if (leg.distances[next] == unreachable || label.time + leg.distances[next] + leg.rest >= query_.latest) continue;
      const auto row = intervals_.row(next, window_at(next));
      for (std::uint32_t index = row.first; index < row.end && intervals_[index].begin <= must_leave; ++index) {
        const Interval& there = intervals_[index];
        if (there.end <= label.time + 1) continue;
        Time time = std::max(label.time + 1, there.begin);
        if (row.has_constraints) time = first_allowed(label.vertex, next, time);
        const bool swaps = time == there.begin && there.swap == label.vertex;
        if (time >= there.end || time > must_leave || (swaps && query_.aim == Aim::no_conflicts)) continue;
        arrive({next, index, time, label.conflicts + there.crowd + static_cast<std::uint32_t>(swaps), id, label.leg});
      }
    }
    const std::uint32_t later = label.interval + 1;  // Waiting on into the next interval.
    if (later < intervals_.row(label.vertex).end && intervals_[later].begin == must_leave)
      add({label.vertex, later, must_leave, label.conflicts + intervals_[later].crowd, id, label.leg});
  }

  /// In a crowd most visits to a vertex are too early or too late to matter, and the intervals are most of the work.
  [[nodiscard]] TimeWindow window_at(Vertex vertex) const {
    if (legs_.size() > 1 || vertex == goal_) return {};
    const Time rest = legs_[0].distances[vertex];
    return {from_start_ - std::min(from_start_, rest), query_.latest - rest};
  }

  [[nodiscard]] Time first_allowed(Vertex from, Vertex to, Time time) const {
    for (const Constraint& constraint : constraints_at(query_.constraints, to)) {
      if (constraint.from == from && constraint.covers(time)) time = constraint.last + 1;
    }
    return time;
  }

  void arrive(Label label) {
    while (label.leg + 1 < legs_.size() && legs_[label.leg].stop == label.vertex) ++label.leg;
    if (label.vertex == goal_ && label.leg + 1 == legs_.size() && label.time >= earliest_) {
      Label last = label;
      last.is_final = true;
      for (std::uint32_t later = intervals_.row(goal_).end - 1; later > label.interval; --later)
        last.conflicts += intervals_[later].crowd;
      add(last);
    }
    add(label);
  }

  void add(Label label) {
    const Leg& leg = legs_[label.leg];
    const Time rest = leg.distances[label.vertex] + leg.rest;
    const Time total = std::max(label.time + rest, earliest_);
    if (total > query_.latest || (!label.is_final && !insert_undominated(label))) return;
    const std::uint32_t id = count_of(labels_);
    labels_.push_back(label);

    const std::uint64_t rank = rank_of(label, total, rest);
    if (query_.aim == Aim::bounded) {
      focal_.push(id, total, total, rank);
    } else {
      heap_.push(rank, id);
    }
  }

  /// One word that orders labels by cost and conflicts, as the aim says, then by the steps left, then at random.
  [[nodiscard]] std::uint64_t rank_of(const Label& label, Time total, Time rest) const {
    constexpr unsigned cost_bits = 28;
    constexpr unsigned conflict_bits = 12;
    constexpr unsigned rest_bits = 16;
    constexpr unsigned random_bits = 8;
    const auto capped = [](std::uint32_t value, unsigned bits) -> std::uint64_t {
      return std::min(value, (1U << bits) - 1);
    };
    const std::uint64_t cost = capped(total, cost_bits);
    const std::uint64_t conflicts = capped(label.conflicts, conflict_bits);
    const bool is_by_cost = query_.aim == Aim::no_conflicts || query_.aim == Aim::shortest;
    const std::uint64_t merit = is_by_cost ? cost << conflict_bits | conflicts : conflicts << cost_bits | cost;
    std::uint64_t tie = 0;
    if (!label.is_final)
      tie = capped(rest + 1, rest_bits) << random_bits | (salt_ * (label.vertex + 1)) >> (64 - random_bits);
    return merit << (rest_bits + random_bits) | tie;
  }

  [[nodiscard]] static bool dominates(const Label& a, const Label& b) {
    return a.leg >= b.leg && a.time <= b.time && a.conflicts <= b.conflicts;
  }

  /// Puts a label in its interval's list, and takes out those that it dominates. False if it is dominated itself.
  bool insert_undominated(Label& label) {
    std::uint32_t& latest = intervals_[label.interval].label;
    for (std::uint32_t* link = &latest; *link != no_id;) {
      Label& other = labels_[*link];
      if (dominates(other, label)) return false;
      if (dominates(label, other)) {
        other.is_dominated = true;
        *link = other.sibling;
      } else {
        link = &other.sibling;
      }
    }
    label.sibling = std::exchange(latest, count_of(labels_));
    return true;
  }

  Path path_to(std::uint32_t id) {
    if (query_.aim != Aim::bounded) bound_ = labels_[id].time;
    Path path(labels_[id].time + 1);
    for (auto end = path.end(); id != no_id; id = labels_[id].parent) {
      const auto first = path.begin() + labels_[id].time;
      std::fill(first, std::exchange(end, first), labels_[id].vertex);
    }
    return path;
  }

  SolverContext* context_;
  LowLevelQuery query_{};
  Vertex goal_ = no_id;
  Time earliest_ = 0;    ///< At which the path may end.
  Time from_start_ = 0;  ///< The distance to the first stop.
  Time bound_ = 0;
  std::uint64_t salt_ = 1;  ///< Breaks ties another way in each search.
  std::vector<Leg> legs_;
  SafeIntervalTable<> intervals_;
  std::vector<Label> labels_;
  MinHeap<std::uint64_t> heap_;
  FocalQueue<std::uint64_t> focal_;
};

using Sipp = BasicSipp<>;

}  // namespace kinopath::detail::mapf
