#pragma once

// One query of the default planner:
//
//     poses at the stops -> the legs between them -> a better ending, within the goal's tolerance
//
// A tolerance is used only where it is needed. An end that is blocked is replaced by free poses near it. One that is
// free is widened only if the search fails there.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/plan/detail/endings.hpp>
#include <kinopath/plan/detail/escapes.hpp>
#include <kinopath/plan/detail/leg_search.hpp>
#include <kinopath/plan/options.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

template <class Void = void>
class PlanQuery {
 public:
  /// The references must outlive it.
  /// @throws InputError if a tolerance is negative or not finite.
  PlanQuery(Workspace& workspace, const std::vector<Waypoint>& stops, const PlanOptions& options, BudgetMeter& meter)
      : workspace_{&workspace},
        stops_{&stops},
        options_{&options},
        meter_{&meter},
        region_{workspace, stops.back(), options.goal_tolerance},
        poses_{workspace, stops} {
    require_non_negative(options.start_tolerance, "start_tolerance");
  }

  [[nodiscard]] Result<PlanePath> solve() { return find_poses_at_stops() ? connect_stops() : failure(); }

  // The steps of `solve`, and what replanning needs between them.

  /// @throws InputError for a via point at which the robot surely has no room.
  bool find_poses_at_stops() {
    poses_.find(*meter_);
    for (std::size_t i = 1; i < poses_.last(); ++i) {
      if (poses_.is_proved_blocked(i))
        throw InputError{poses_.name_of(i) + " at " + to_text(stop(i).position) + " has no room for the robot"};
    }
    if (poses_[0].empty() && !lead_out(Depth::never_deeper)) lead_out(Depth::within_tolerance);
    if (is_blocked(0)) return fail(Status::start_blocked, reason_for_blocked_start());
    if (poses_[poses_.last()].empty()) widen_goal();
    if (is_blocked(poses_.last())) return fail(Status::goal_blocked, reason_for_blocked_goal());
    for (std::size_t i = 0; i <= poses_.last(); ++i) {
      if (!poses_[i].empty()) continue;
      return fail(meter_->reason(),
                  reason_at(stop(i).position, "no heading was found that fits at " + poses_.name_of(i) + ","));
    }
    return true;
  }

  [[nodiscard]] Result<PlanePath> connect_stops() {
    constexpr std::int64_t share_for_exact_goal = 8;  // A goal that takes more of the effort is not an easy one.
    const double any_cost = 1e6 * (robot().bend_size + region_.radius());
    if (auto arrival = arrive_without_search(least_cost_to_goal())) return *arrival;
    for (;;) {
      const bool may_widen_goal = region_.is_wider_than_goal() && !has_widened_goal_;
      LegSearch<Void> search{*workspace_, poses_, effort() / (may_widen_goal ? share_for_exact_goal : 1),
                             options_->seed, *meter_};
      const auto legs = search.solve();
      nodes_ += static_cast<std::size_t>(legs.statistics.nodes);
      if (legs) return answer(legs->front().front().from, moves_along(*legs));
      fail(legs.status, legs.reason);
      if (auto arrival = arrive_without_search(any_cost)) return *arrival;
      if (meter_->is_spent()) break;
      if (search.was_start_stuck() && lead_out(Depth::within_tolerance)) continue;
      if (!may_widen_goal) return failure();
      widen_goal();
    }
    if (status_ == Status::no_path && region_.is_wider_than_goal() && !has_widened_goal_) status_ = meter_->reason();
    return failure();
  }

  [[nodiscard]] Result<PlanePath> failure() const {
    return {.status = status_, .statistics = meter_->statistics(nodes_), .reason = reason_};
  }

  /// For free moves from one of the poses at the start. The escape to that pose goes before them, if it has one.
  [[nodiscard]] Result<PlanePath> answer(const Pose& first, const BodyMoves& moves) const {
    BodyMoves whole;
    for (const Escape& escape : escapes_) {
      if (escape.exit == first && whole.empty()) append(whole, escape.moves);
    }
    double escape_length = 0;
    for (const BodyMove& move : whole) escape_length += std::abs(move.travel);
    append(whole, moves);
    if (whole.empty()) whole.push_back({first});
    return {Status::solved, path_of(whole), true, meter_->statistics(nodes_), {}, escape_length};
  }

  [[nodiscard]] const StopPoses<>& poses() const { return poses_; }
  [[nodiscard]] const GoalRegion<>& goal_region() const { return region_; }
  [[nodiscard]] std::uint64_t seed() const { return options_->seed; }

 private:
  using Escape = EscapeSearch<Void>::Escape;

  [[nodiscard]] const RobotModel& robot() const { return workspace_->robot(); }
  [[nodiscard]] const Waypoint& stop(std::size_t i) const { return (*stops_)[i]; }
  [[nodiscard]] bool is_blocked(std::size_t i) const { return poses_[i].empty() && poses_.is_proved_blocked(i); }

  /// The moves that hybrid A* checks for one leg before it gives up, unless the budget has its own iterations. A robot
  /// that can back away also drives until contact, which takes several checks a move.
  [[nodiscard]] std::int64_t effort() const {
    const bool can_back_away = robot().drive.can_reverse || robot().drive.can_slide();
    return options_->budget.iterations.value_or(can_back_away ? 120'000 : 180'000);
  }

  bool fail(Status status, Reason reason) {
    status_ = status;
    reason_ = std::move(reason);
    return false;
  }

  /// Replaces the start by the exits of its escapes. False if there are none, or these have been tried.
  bool lead_out(Depth depth) {
    if (options_->start_tolerance == 0 || has_gone_deeper_) return false;
    has_gone_deeper_ = depth == Depth::within_tolerance;
    EscapeSearch<Void> search{*workspace_, options_->start_tolerance, depth, *meter_};
    std::vector<Escape> escapes = search.run(stop(0));
    is_start_within_tolerance_ = search.was_within_tolerance();
    if (escapes.empty()) return false;
    escapes_ = std::move(escapes);
    std::vector<Terminal> exits;
    double spread = 0;
    for (const Escape& escape : escapes_) {
      exits.push_back({escape.exit, escape.cost});
      spread = std::max(spread, distance_between(robot().disc_at(escape.exit), robot().disc_at(exits[0].pose)));
    }
    poses_.replace(0, std::move(exits), spread);
    return true;
  }

  /// Replaces the goal by the free poses within its tolerance, if there are any.
  void widen_goal() {
    if (!region_.is_wider_than_goal()) return;
    has_widened_goal_ = true;
    std::vector<Terminal> ends = poses_[poses_.last()];
    for (const Terminal& end : region_.free_poses()) ends.push_back(end);
    if (!ends.empty()) poses_.replace(poses_.last(), std::move(ends), region_.spread());
  }

  /// With nothing in the way, and with the cost of a miss.
  [[nodiscard]] double least_cost_to_goal() const {
    double least = infinity;
    for (const Terminal& end : poses_[poses_.last()])
      least = std::min(least, robot().drive.least_cost(poses_[0].front().pose, end.pose) + end.cost);
    return least;
  }

  /// A robot that is almost at its goal may stop within the tolerance, where there is no room for a manoeuvre at all.
  [[nodiscard]] std::optional<Result<PlanePath>> arrive_without_search(double cost_to_beat) const {
    const bool has_one_start = poses_[0].size() == 1 || poses_.is_replaced(0);
    if (!region_.is_wider_than_goal() || poses_.last() > 1 || !has_one_start) return std::nullopt;
    const Pose& start = poses_[0].front().pose;
    const auto moves =
        EndingSearch<Void>{*workspace_, region_, poses_[1].front().pose, *meter_}.arrive_from(start, cost_to_beat);
    if (!moves) return std::nullopt;
    return answer(start, *moves);
  }

  [[nodiscard]] Reason reason_for_blocked_start() const {
    Reason reason = reason_for_blocked(*workspace_, stop(0), poses_.name_of(0));
    if (options_->start_tolerance == 0) return reason;
    reason.text += is_start_within_tolerance_ ? ", and no way out was found within the start tolerance"
                                              : ", which is deeper than the start tolerance";
    return reason;
  }

  [[nodiscard]] Reason reason_for_blocked_goal() const {
    Reason reason = reason_for_blocked(*workspace_, stops_->back(), poses_.name_of(poses_.last()));
    if (has_widened_goal_) reason.text += ", and no free pose was found within the goal tolerance";
    return reason;
  }

  [[nodiscard]] BodyMoves moves_along(const std::vector<Chain>& legs) const {
    BodyMoves moves;
    for (std::size_t leg = 0; leg + 1 < legs.size(); ++leg) append(moves, moves_of(legs[leg]));
    const BodyMoves last = moves_of(legs.back());
    append(moves, region_.is_wider_than_goal()
                      ? EndingSearch<Void>{*workspace_, region_, legs.back().back().to, *meter_}.improve(last)
                      : last);
    return moves;
  }

  /// A round holonomic robot may face any way, so its path faces along its lines, as a base would drive it.
  [[nodiscard]] PlanePath path_of(const BodyMoves& moves) const {
    if (robot().drive.has_heading() || !robot().is_round) return PlanePath{moves};
    std::vector<Piece> lines;
    for (const BodyMove& move : moves) lines.push_back(move.track());
    return PlanePath{std::move(lines)};
  }

  Workspace* workspace_;
  const std::vector<Waypoint>* stops_;
  const PlanOptions* options_;
  BudgetMeter* meter_;
  GoalRegion<> region_;
  StopPoses<> poses_;
  std::vector<Escape> escapes_;  // To the poses at the start, if that has been replaced.
  bool is_start_within_tolerance_ = false;
  bool has_gone_deeper_ = false;
  bool has_widened_goal_ = false;
  std::size_t nodes_ = 0;
  Status status_ = Status::budget_exhausted;
  Reason reason_;
};

}  // namespace kinopath::detail
