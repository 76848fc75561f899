#pragma once

// Replanning with hysteresis. Two ways round an obstacle may cost almost the same, and a robot that always takes the
// cheaper dithers between them as its pose and its map jitter. So it joins the path that it is on, a little ahead of
// where it is, and keeps the rest unless a new path is much cheaper.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/plan/detail/query.hpp>
#include <kinopath/plan/planner.hpp>

namespace kinopath::detail {

template <class Query>
class Replanning {
 public:
  /// The query is a `PlanQuery`. The references must outlive it.
  /// @throws InputError unless the robot can drive the path.
  Replanning(Workspace& workspace, Query& query, const PlanePath& current, BudgetMeter& meter)
      : workspace_{&workspace}, query_{&query}, meter_{&meter}, moves_{driven_moves(current)} {}

  /// @throws InputError unless the gain is from 0 to 1.
  [[nodiscard]] ReplanResult solve(double switch_gain) {
    if (!(switch_gain >= 0 && switch_gain <= 1)) refuse("switch_gain", "from 0 to 1", switch_gain);
    if (!query_->find_poses_at_stops()) return {query_->failure()};
    std::optional<Result<PlanePath>> kept = kept_path();
    if (!kept) return {query_->connect_stops()};

    const double cost_to_beat = (1 - switch_gain) * whole_cost_of(**kept);
    const double least_cost = distance_between((*kept)->start().position(), query_->goal_region().centre());
    if (cost_to_beat <= least_cost) return {*kept, true};
    const Result<PlanePath> fresh = query_->connect_stops();
    if (fresh && whole_cost_of(*fresh) < cost_to_beat) return {fresh};
    kept->statistics = fresh.statistics;
    return {*kept, true};
  }

 private:
  static constexpr double join_tolerance = 1e-6;  // In metres and radians.

  /// A way from one of the poses at the start to a place on the path.
  struct Join {
    Pose start;
    BodyMoves moves;
    Cut cut;
  };

  [[nodiscard]] const RobotModel& robot() const { return workspace_->robot(); }
  [[nodiscard]] const DriveModel& drive() const { return robot().drive; }

  [[nodiscard]] double whole_cost_of(const PlanePath& path) const {
    const BodyMoves moves = driven_moves(path);
    return cost_of(drive(), moves) + surcharge_of(*workspace_, moves) +
           query_->goal_region().cost_of_missing(path.goal());
  }

  /// A holonomic robot slides along the lines of a path, and does not turn with them.
  [[nodiscard]] BodyMoves driven_moves(const PlanePath& path) const {
    BodyMoves moves;
    for (BodyMove move : path.moves()) {
      if (!drive().has_heading() && (move.travel == 0 || move.turn == 0))
        move = BodyMove::sliding(as_held(move.start), as_held(move.end()));
      const char* fault = fault_of(move);
      if (!moves.empty() && gap_between(moves.back().end(), move.start) > 2 * join_tolerance) fault = "has a gap";
      if (fault != nullptr) {
        throw InputError{"the robot cannot drive the current path, which " + std::string{fault} + " at " +
                         in_words(move.start.position())};
      }
      append(moves, {move});
    }
    if (moves.empty()) moves.push_back({as_held(path.start())});
    return moves;
  }

  /// Null if the robot can make the move.
  [[nodiscard]] const char* fault_of(const BodyMove& move) const {
    if (!drive().has_heading()) return move.turn == 0 || robot().is_round ? nullptr : "turns";
    if (move.bearing) return drive().can_slide() ? nullptr : "slides";
    if (move.travel < 0 && !drive().can_reverse) return "reverses";
    return std::abs(move.turn) * drive().turn_radius() > std::abs(move.travel) + join_tolerance ? "turns too tightly"
                                                                                                : nullptr;
  }

  [[nodiscard]] Pose as_held(const Pose& pose) const {
    return {pose.x, pose.y, drive().has_heading() ? pose.heading : 0};
  }
  [[nodiscard]] Pose pose_at(const Cut& cut) const { return as_held(moves_[cut.move].after(cut.share)); }

  [[nodiscard]] double gap_between(const Pose& a, const Pose& b, double metres_in_a_radian = 1) const {
    const double turn = drive().has_heading() ? wrap_angle(a.heading - b.heading) : 0;
    return distance_between(a.position(), b.position()) + metres_in_a_radian * std::abs(turn);
  }

  [[nodiscard]] std::optional<Result<PlanePath>> kept_path() {
    if (!query_->goal_region().contains(moves_.back().end(), join_tolerance)) return std::nullopt;
    const std::optional<Cut> latest = cut_at_next_stop();
    if (!latest) return std::nullopt;
    const Cut here = cut_nearest(query_->poses()[0].front().pose, *latest);
    std::optional<Join> join = steered_join(here, *latest);
    if (!join) join = searched_join(here, ahead_of(here, 4 * robot().bend_size, *latest));
    if (!join) return std::nullopt;
    append(join->moves, moves_after(moves_, join->cut));
    return query_->answer(join->start, join->moves);
  }

  /// The last place at which the path can be joined: its first via point, or its end. Nothing if it misses one.
  [[nodiscard]] std::optional<Cut> cut_at_next_stop() const {
    const StopPoses<>& stops = query_->poses();
    std::size_t count = moves_.size();  // Of the moves that lead up to the stop.
    for (std::size_t i = stops.last() - 1; i > 0; --i) {
      const auto is_at_stop = [&](const Pose& pose) {
        return distance_between(pose.position(), stops.stop(i).position) <= join_tolerance;
      };
      while (count > 0 && !is_at_stop(moves_[count - 1].end())) --count;
      if (count == 0) return std::nullopt;
    }
    return Cut{count - 1, 1};
  }

  /// A turn on the spot has an extent too.
  [[nodiscard]] double extent_of(const BodyMove& move) const {
    return std::max(std::abs(move.travel), robot().bend_size * std::abs(move.turn) / 4);
  }

  /// Of two places that are as near, it takes the later.
  [[nodiscard]] Cut cut_nearest(const Pose& pose, const Cut& latest) const {
    constexpr double most_samples = 10'000;
    const double spacing = robot().bend_size / 16;
    Cut nearest{0, 0};
    double least = infinity;
    for (std::size_t i = 0; i <= latest.move; ++i) {
      const double extent = extent_of(moves_[i]);
      if (distance_between(pose.position(), moves_[i].start.position()) - extent > least) continue;
      const double count = std::clamp(std::ceil(extent / spacing), 1.0, most_samples);
      for (int sample = 0; sample <= count; ++sample) {
        const double gap = gap_between(pose, moves_[i].after(sample / count), robot().bend_size / 2);
        if (gap > least) continue;
        least = gap;
        nearest = {i, sample / count};
      }
    }
    return nearest;
  }

  [[nodiscard]] Cut ahead_of(const Cut& cut, double distance, const Cut& latest) const {
    distance += cut.share * extent_of(moves_[cut.move]);
    for (std::size_t i = cut.move; i <= latest.move; ++i) {
      if (distance < extent_of(moves_[i])) return {i, distance / extent_of(moves_[i])};
      distance -= extent_of(moves_[i]);
    }
    return latest;
  }

  [[nodiscard]] bool is_free_after(const Cut& cut) const {
    bool is_free = workspace_->is_free(pose_at(cut));
    for (const BodyMove& move : moves_after(moves_, cut)) is_free = is_free && workspace_->stays_free(move);
    return is_free;
  }

  /// What the drive charges for the path between two places on it.
  [[nodiscard]] double cost_between(const Cut& from, const Cut& to) const {
    return cost_of(drive(), moves_after(moves_, from)) - cost_of(drive(), moves_after(moves_, to));
  }

  /// A join that costs more than this, beyond the stretch that it replaces, is a manoeuvre and not a correction.
  [[nodiscard]] double greatest_excess(const Pose& start, const Cut& here) const {
    return robot().bend_size + 2 * distance_between(start.position(), pose_at(here).position());
  }

  /// The drive's own way to the place ahead at which that adds least. Of equally good places it takes the nearest.
  [[nodiscard]] std::optional<Join> steered_join(const Cut& here, const Cut& latest) const {
    constexpr double cost_of_lookahead = 0.01;  // For each metre.
    std::optional<Join> best;
    double least = infinity;
    for (const double bends : {0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0}) {
      const Cut cut = ahead_of(here, bends * robot().bend_size, latest);
      const Pose end = pose_at(cut);
      const double replaced = cost_between(here, cut);
      for (const auto& [start, start_cost] : query_->poses()[0]) {
        const double limit = replaced + greatest_excess(start, here);
        const RankedWords words = drive().steer(start, end);
        const RankedWords::Entry* free = workspace_->first_free(start, end, words, limit);
        if (free == nullptr) continue;
        const double score = start_cost + std::max(free->cost - replaced, 0.0) + cost_of_lookahead * replaced;
        if (score >= least || !is_free_after(cut)) continue;
        least = score;
        best = {start, moves_of({{start, end, free->word}}), cut};
      }
    }
    return best;
  }

  /// Where the path hugs an obstacle, the way back to it may have to bend round that.
  [[nodiscard]] std::optional<Join> searched_join(const Cut& here, const Cut& cut) const {
    constexpr std::int64_t effort = 1000;
    if (!is_free_after(cut)) return std::nullopt;
    StopPoses<> ends{*workspace_, {query_->poses()[0].front().pose, pose_at(cut)}};
    ends.find(*meter_);
    ends.replace(0, query_->poses()[0], 0);
    const auto legs = LegSearch<Query>{*workspace_, ends, effort, query_->seed(), *meter_}.solve();
    if (!legs) return std::nullopt;
    const Chain& chain = legs->front();
    const Pose& start = chain.front().from;
    if (cost_of(drive(), chain) > cost_between(here, cut) + greatest_excess(start, here)) return std::nullopt;
    return Join{start, moves_of(chain), cut};
  }

  Workspace* workspace_;
  Query* query_;
  BudgetMeter* meter_;
  BodyMoves moves_;  // Of the current path.
};

}  // namespace kinopath::detail
