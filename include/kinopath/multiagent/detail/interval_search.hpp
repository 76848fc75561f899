#pragma once

// The search for one agent among others that all solvers share: safe intervals (Phillips and Likhachev, 2011), with
// conflicts that are counted where they are not forbidden (Li, Chen, Harabor, Stuckey and Koenig, 2022).

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/job.hpp>
#include <kinopath/multiagent/detail/timelines.hpp>
#include <kinopath/search/detail/bounded_queues.hpp>

namespace kinopath::detail::mapf {

enum class Aim : std::uint8_t {
  no_conflicts,      ///< The shortest walk that has none. It takes no bans.
  shortest,          ///< And among those, few conflicts.
  bounded,           ///< Few conflicts, at a cost of at most `factor * max(bound, floor) + slack`, or else `allowed`.
  fewest_conflicts,  ///< And among those, the shortest.
};

struct Errand {
  Agent agent;
  Aim aim;
  const Reservations* others = nullptr;  ///< Without the agent's own walk.
  std::span<const Ban> bans{};
  Time latest = forever - 1;  ///< The most that the walk may cost.
  double factor = 1;
  Time floor = 0;
  double slack = 0;
  double allowed = 0;
  Vertex passing = no_id;  ///< If given, the walk ends as soon as it comes here, and not at the goal.
};

class IntervalSearch {
 public:
  explicit IntervalSearch(Job& job) : job_{&job}, timelines_{job.fleet.network.size()} {}

  /// Empty if there is none.
  [[nodiscard]] Walk find(const Errand& errand) {
    begin(errand);
    for (std::uint32_t id = 0; (id = take()) != no_id; job_->tick()) {
      if (labels_[id].is_final) return walk_to(id);
      if (!labels_[id].is_beaten) expand(id);
    }
    return {};
  }

  /// After a search for a shortest or a bounded walk: no walk costs less.
  [[nodiscard]] Time bound() const { return bound_; }

 private:
  struct Label {
    Vertex vertex;
    std::uint32_t interval;
    Time time;
    std::uint32_t conflicts;
    std::uint32_t parent;
    std::uint32_t leg;            ///< How many stops it has made on the way.
    std::uint32_t rival = no_id;  ///< The next label in the same interval.
    bool is_final = false;
    bool is_beaten = false;
  };

  struct Leg {
    Vertex stop;
    const std::uint16_t* distances;
    Time rest;  ///< From the stop on.
  };

  void begin(const Errand& errand) {
    const FlatFleet& fleet = job_->fleet;
    errand_ = errand;
    goal_ = errand.passing != no_id ? errand.passing : fleet.goals[errand.agent];
    legs_.clear();
    for (const Vertex via : fleet.vias[errand.agent]) legs_.push_back({via, job_->distances(via).data(), 0});
    legs_.push_back({goal_, job_->distances(goal_).data(), 0});
    for (std::size_t i = legs_.size() - 1; i > 0; --i)
      legs_[i - 1].rest = legs_[i].rest + legs_[i].distances[legs_[i - 1].stop];

    earliest_ = 0;
    if (errand.passing == no_id) narrow_finish();
    timelines_.restart(errand.others, errand.bans, errand.aim == Aim::no_conflicts, goal_, earliest_);
    labels_.clear();
    heap_.clear();
    focal_.clear();
    salt_ = job_->random.bits() | 1U;
    const Vertex start = fleet.starts[errand.agent];
    const auto row = timelines_.row(start);
    if (row.first < row.end && timelines_[row.first].begin == 0) arrive({start, row.first, 0, 0, no_id, 0});
  }

  void narrow_finish() {
    for (const Ban& ban : errand_.bans) {
      if (ban.kind == Ban::Kind::finishing && ban.last == forever) {
        errand_.latest = std::min(errand_.latest, ban.first - 1);
      } else if (ban.kind == Ban::Kind::finishing || (ban.kind == Ban::Kind::being && ban.vertex == goal_)) {
        earliest_ = std::max(earliest_, ban.last + 1);
      }
    }
    if (errand_.aim == Aim::no_conflicts && !errand_.others->at(goal_).empty())
      earliest_ = errand_.others->at(goal_).back().end;
  }

  std::uint32_t take() {
    if (errand_.aim != Aim::bounded) return heap_.empty() ? no_id : heap_.pop();
    if (focal_.empty()) return no_id;
    bound_ = std::max(static_cast<Time>(focal_.least_bound()), errand_.floor);
    const std::uint32_t id = focal_.best_within(std::max(errand_.factor * bound_ + errand_.slack, errand_.allowed));
    focal_.erase(id);
    return id;
  }

  void expand(std::uint32_t id) {
    const Label label = labels_[id];
    const Time must_leave = timelines_[label.interval].end;
    const Leg& leg = legs_[label.leg];
    for (const Vertex next : job_->fleet.network.neighbours(label.vertex)) {
      if (leg.distances[next] == unreachable || label.time + leg.distances[next] + leg.rest >= errand_.latest) continue;
      const auto row = timelines_.row(next);
      for (std::uint32_t index = row.first; index < row.end && timelines_[index].begin <= must_leave; ++index) {
        const Interval& there = timelines_[index];
        if (there.end <= label.time + 1) continue;
        Time time = std::max(label.time + 1, there.begin);
        if (row.has_bans) time = first_allowed(label.vertex, next, time);
        const bool swaps = time == there.begin && there.swap == label.vertex;
        if (time >= there.end || time > must_leave || (swaps && errand_.aim == Aim::no_conflicts)) continue;
        arrive({next, index, time, label.conflicts + there.crowd + (swaps ? 1U : 0U), id, label.leg});
      }
    }
    const std::uint32_t later = label.interval + 1;
    if (later < timelines_.row(label.vertex).end && timelines_[later].begin == must_leave)
      add({label.vertex, later, must_leave, label.conflicts + timelines_[later].crowd, id, label.leg});
  }

  [[nodiscard]] Time first_allowed(Vertex from, Vertex to, Time time) const {
    for (const Ban& ban : bans_at(errand_.bans, to)) {
      if (ban.from == from && ban.covers(time)) time = ban.last + 1;
    }
    return time;
  }

  void arrive(Label label) {
    while (label.leg + 1 < legs_.size() && legs_[label.leg].stop == label.vertex) ++label.leg;
    if (label.vertex == goal_ && label.leg + 1 == legs_.size() && label.time >= earliest_) {
      Label last = label;
      last.is_final = true;
      for (std::uint32_t later = timelines_.row(goal_).end - 1; later > label.interval; --later)
        last.conflicts += timelines_[later].crowd;
      add(last);
    }
    add(label);
  }

  void add(Label label) {
    const Leg& leg = legs_[label.leg];
    const Time rest = leg.distances[label.vertex] + leg.rest;
    const Time total = std::max(label.time + rest, earliest_);
    if (total > errand_.latest || (!label.is_final && !enter_rivalry(label))) return;
    const std::uint32_t id = count_of(labels_);
    labels_.push_back(label);

    const std::uint64_t conflicts = std::min(label.conflicts, 0xfffU);
    const std::uint64_t cost = std::min(total, 0xfffffffU);
    const std::uint64_t tie =
        label.is_final ? 0 : std::min(rest + 1, 0xffffU) << 8U | (salt_ * (label.vertex + 1)) >> 56U;
    const bool is_by_cost = errand_.aim <= Aim::shortest;
    const std::uint64_t rank = (is_by_cost ? cost << 12U | conflicts : conflicts << 28U | cost) << 24U | tie;
    errand_.aim == Aim::bounded ? focal_.push(id, total, total, rank) : heap_.push(rank, id);
  }

  /// False if another label is in the same interval as early, and with as few conflicts.
  bool enter_rivalry(Label& label) {
    std::uint32_t& latest = timelines_[label.interval].label;
    for (std::uint32_t* link = &latest; *link != no_id;) {
      Label& rival = labels_[*link];
      if (rival.leg >= label.leg && rival.time <= label.time && rival.conflicts <= label.conflicts) return false;
      rival.is_beaten = label.leg >= rival.leg && label.time <= rival.time && label.conflicts <= rival.conflicts;
      rival.is_beaten ? void(*link = rival.rival) : void(link = &rival.rival);
    }
    label.rival = std::exchange(latest, count_of(labels_));
    return true;
  }

  Walk walk_to(std::uint32_t id) {
    if (errand_.aim != Aim::bounded) bound_ = labels_[id].time;
    Walk walk(labels_[id].time + 1);
    for (auto end = walk.end(); id != no_id; id = labels_[id].parent) {
      const auto first = walk.begin() + labels_[id].time;
      std::fill(first, std::exchange(end, first), labels_[id].vertex);
    }
    return walk;
  }

  Job* job_;
  Errand errand_{};
  Vertex goal_ = no_id;
  Time earliest_ = 0;  ///< At which the walk may end.
  Time bound_ = 0;
  std::uint64_t salt_ = 1;  ///< Breaks ties another way in each search.
  std::vector<Leg> legs_;
  Timelines timelines_;
  std::vector<Label> labels_;
  MinHeap<std::uint64_t> heap_;
  FocalQueue<std::uint64_t> focal_;
};

}  // namespace kinopath::detail::mapf
