#pragma once

// One query of the default planner. Every robot takes the same steps:
//
//     poses at the stops -> guides for its disc -> a first path -> other candidates -> the best, optimised
//
// The first path is fitted along the guide, or found by hybrid A* where it does not fit. A guide knows no headings, so
// it may take the wrong side of an obstacle. Where a path costs much more than its guide, hybrid A* looks for another.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/plan/detail/guide_fit.hpp>
#include <kinopath/plan/detail/reasons.hpp>
#include <kinopath/plan/detail/stop_poses.hpp>
#include <kinopath/plan/options.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

template <class = void>
class PlanQuery {
 public:
  /// The references must outlive it.
  PlanQuery(Workspace& workspace, const std::vector<Waypoint>& stops, const PlanOptions& options, BudgetMeter& meter)
      : workspace_{&workspace},
        robot_{&workspace.robot()},
        stops_{&stops},
        meter_{&meter},
        effort_{options.budget.iterations.value_or(default_effort())},
        optimiser_{robot_->drive, workspace, workspace.place_costs(), robot_->bend_size, options.seed, meter} {}

  [[nodiscard]] Result<PlanePath> solve() {
    if (!find_poses_at_stops() || !find_guides()) return failure();
    poses_.add_natural_headings(guides_);
    if (!connect_stops()) return failure();
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
      optimise(leg, legs_[leg]);
      try_another_candidate(leg);
    }
    turn_at_via_points();
    return {Status::solved, path(), true, meter_->statistics(nodes_)};
  }

 private:
  // On hybrid A*'s heuristic. The optimiser takes out what a greedy search adds.
  static constexpr double weight_for_first_path = 1.25;
  static constexpr double weight_for_better_path = 1.1;

  /// The moves that hybrid A* checks for one leg before it gives up, unless the budget has its own iterations. A robot
  /// that can back away also drives until contact, which takes several checks a move.
  [[nodiscard]] std::int64_t default_effort() const {
    return drive().can_reverse || drive().can_slide() ? 120'000 : 180'000;
  }

  [[nodiscard]] const DriveModel& drive() const { return robot_->drive; }
  [[nodiscard]] const Waypoint& stop(std::size_t i) const { return (*stops_)[i]; }
  [[nodiscard]] std::size_t last_stop() const { return stops_->size() - 1; }
  [[nodiscard]] std::string name_of(std::size_t i) const { return name_of_stop(i, stops_->size()); }

  bool fail(Status status, Reason reason) {
    status_ = status;
    reason_ = std::move(reason);
    return false;
  }

  [[nodiscard]] Result<PlanePath> failure() {
    return {.status = status_, .statistics = meter_->statistics(nodes_), .reason = std::move(reason_)};
  }

  /// @throws InputError for a via point at which the robot surely has no room.
  bool find_poses_at_stops() {
    poses_.find(*meter_);
    for (std::size_t i = 1; i < last_stop(); ++i) {
      if (poses_.is_proved_blocked(i))
        throw InputError{name_of(i) + " at " + to_text(stop(i).position) + " has no room for the robot"};
    }
    if (poses_.is_proved_blocked(0))
      return fail(Status::start_blocked, reason_for_blocked(*workspace_, stop(0), name_of(0)));
    if (poses_.is_proved_blocked(last_stop()))
      return fail(Status::goal_blocked, reason_for_blocked(*workspace_, stop(last_stop()), name_of(last_stop())));
    for (std::size_t i = 0; i <= last_stop(); ++i) {
      if (!poses_[i].empty()) continue;
      return fail(meter_->reason(),
                  reason_at(stop(i).position, "no heading was found that fits at " + name_of(i) + ","));
    }
    return true;
  }

  /// Where a heading is free and the disc is off centre, the disc may be anywhere on a circle.
  [[nodiscard]] DiscPlace disc_at_stop(std::size_t i) const {
    const bool is_known = !drive().has_heading() || stop(i).headings.is_fixed();
    return {robot_->disc_at(poses_[i].front().pose), is_known ? 0 : 2 * robot_->disc.centre.norm()};
  }

  bool find_guides() {
    for (std::size_t i = 0; i < last_stop(); ++i) {
      const DiscPlace from = disc_at_stop(i);
      const DiscPlace to = disc_at_stop(i + 1);
      Result<std::vector<Point>> guide = workspace_->guide(from, to, *meter_);
      if (guide.status == Status::no_path)
        return fail(Status::no_path, reason_for_no_way(*workspace_, from.centre, to.centre, name_of_leg(i), *meter_));
      if (!guide && meter_->is_spent())
        return fail(meter_->reason(), reason_at(stop(i).position, "the search ended before it had found a way from"));
      guides_.push_back(std::move(guide.value).value_or(std::vector<Point>{}));
    }
    return true;
  }

  [[nodiscard]] std::string name_of_leg(std::size_t leg) const {
    return "from " + name_of(leg) + " to " + name_of(leg + 1);
  }

  /// Dynamic programming over the poses at the stops. Where those that were reached at a via point lead nowhere, it
  /// gives them up, and goes back for the others.
  bool connect_stops() {
    std::vector<std::vector<LegArrival>> arrivals(1);
    for (const Terminal& start : poses_[0]) arrivals[0].push_back({start, {}});
    for (int retreats = 0; arrivals.size() <= last_stop();) {
      const std::size_t leg = arrivals.size() - 1;
      std::vector<LegArrival> onward = find_leg(leg, arrivals.back());
      if (!onward.empty()) {
        arrivals.push_back(std::move(onward));
        continue;
      }
      for (const LegArrival& dead_end : arrivals.back()) poses_.remove(leg, dead_end.end.pose);
      constexpr int most_retreats = 8;
      if (leg == 0 || poses_[leg].empty() || ++retreats > most_retreats || meter_->is_spent()) return false;
      arrivals.pop_back();
    }
    legs_.resize(last_stop());
    Pose pose = arrivals.back().front().end.pose;
    for (std::size_t leg = last_stop(); leg-- > 0; pose = legs_[leg].front().from) {
      for (const LegArrival& arrival : arrivals[leg + 1]) {
        if (arrival.end.pose == pose) legs_[leg] = arrival.leg;
      }
    }
    return true;
  }

  /// By the quickest means that works.
  [[nodiscard]] std::vector<LegArrival> find_leg(std::size_t leg, const std::vector<LegArrival>& departures) {
    std::vector<Terminal> starts;
    for (const LegArrival& departure : departures) starts.push_back(departure.end);
    const std::vector<Terminal>& goals = poses_[leg + 1];
    if (auto direct = direct_leg(starts, goals)) return {std::move(*direct)};

    // At a via point, a dearer arrival may make up for it on the next leg.
    const double slack = leg + 1 < last_stop() && goals.size() > 1 ? pi * robot_->bend_size : 0;
    for (const auto spread : {GuideFit<>::Spread::narrow, GuideFit<>::Spread::wide}) {
      if (guides_[leg].empty()) break;
      auto arrivals = GuideFit{*robot_, *workspace_, starts, guides_[leg], goals, spread}.solve(slack, *meter_);
      if (!arrivals.empty()) return arrivals;
    }

    HybridOutcome outcome = search(starts, goals, infinity, effort_);
    if (outcome.chain.empty()) {
      fail(meter_->reason(), reason_for_search(outcome, name_of(leg), name_of(leg + 1)));
      return {};
    }
    const Terminal end{outcome.chain.back().to, cost_of(drive(), outcome.chain)};
    return {{end, std::move(outcome.chain)}};
  }

  /// Between two fixed poses, the drive's cheapest way is the best of all, if it is free.
  [[nodiscard]] std::optional<LegArrival> direct_leg(const std::vector<Terminal>& starts,
                                                     const std::vector<Terminal>& goals) const {
    if (starts.size() > 1 || goals.size() > 1 || workspace_->place_costs()) return std::nullopt;
    const RankedWords::Entry cheapest = drive().steer(starts[0].pose, goals[0].pose)[0];
    const SteeredLink link{starts[0].pose, goals[0].pose, cheapest.word};
    if (!workspace_->is_link_free(link)) return std::nullopt;
    return LegArrival{{link.to, starts[0].cost + cheapest.cost}, {link}};
  }

  /// About a third of the body's width, or a fifth of a wide turning radius. The search refines it where it must.
  [[nodiscard]] double cell_size_within(const Box<2>& bounds) const {
    constexpr double most_cells_across = 2000;
    const double by_body = std::max(0.6 * robot_->disc.radius, robot_->size / 5);
    const double by_turns = std::min(drive().turn_radius() / 5, 2 * robot_->size);
    return std::max({by_body, by_turns, bounds.size().norm() / most_cells_across});
  }

  [[nodiscard]] HybridOutcome search(const std::vector<Terminal>& starts, const std::vector<Terminal>& goals,
                                     double cost_to_beat, std::int64_t effort) {
    const Box<2> ends = Box<2>::around(starts[0].pose.position()).including(goals[0].pose.position());
    const Box<2> bounds = workspace_->bounds().including(ends).grown(2 * (robot_->reach + drive().turn_radius()));
    const HybridSetting setting{.bounds = bounds,
                                .cell_size = cell_size_within(bounds),
                                .disc_centre = robot_->disc.centre,
                                .overhang = robot_->reach - robot_->disc.radius,
                                .weight = cost_to_beat < infinity ? weight_for_better_path : weight_for_first_path,
                                .cost_to_beat = cost_to_beat};
    HybridOutcome outcome = HybridSearch{drive(), *workspace_, setting, starts, goals, *meter_}.run(effort);
    nodes_ += outcome.nodes;
    return outcome;
  }

  /// A via point keeps its heading here, since two legs share it.
  void optimise(std::size_t leg, Chain& chain) {
    constexpr double rounding = 1e-9;
    const bool is_as_short_as_guide = cost_of(drive(), chain) <= length_through(guides_[leg]) * (1 + rounding);
    if (workspace_->is_guide_shortest() && is_as_short_as_guide) return;
    const auto range_at = [&](std::size_t i) {
      return i == 0 || i == last_stop() ? stop(i).headings : HeadingRange::exactly(0);
    };
    chain = optimiser_.optimise(std::move(chain), range_at(leg), range_at(leg + 1));
  }

  void try_another_candidate(std::size_t leg) {
    constexpr double suspect_excess = 1.12;  // Over the least cost. Most paths stay below it, and need no search.
    constexpr double lattice_excess = 1.02;  // That the optimiser will take out of the other candidate.
    constexpr std::int64_t effort = 6000;
    const Chain& chain = legs_[leg];
    if (workspace_->place_costs() || guides_[leg].empty() || meter_->is_spent()) return;
    const double cost = cost_of(drive(), chain);
    const double open_cost = drive().steer(chain.front().from, chain.back().to)[0].cost;
    const double least_cost = std::max(length_through(guides_[leg]), open_cost);
    if (cost <= suspect_excess * least_cost) return;
    Chain other = search({{chain.front().from}}, {{chain.back().to}}, lattice_excess * cost, effort).chain;
    if (other.empty()) return;
    optimise(leg, other);
    if (cost_of(drive(), other) < cost) legs_[leg] = std::move(other);
  }

  void turn_at_via_points() {
    constexpr int most_rounds = 4;
    bool has_gained = drive().has_heading();
    for (int round = 0; round < most_rounds && has_gained; ++round) {
      has_gained = false;
      for (std::size_t i = 1; i < last_stop() && !meter_->is_spent(); ++i) {
        if (!stop(i).headings.is_fixed())
          has_gained |= optimiser_.turn_between(legs_[i - 1], legs_[i], stop(i).headings);
      }
    }
  }

  /// A round holonomic robot may face any way, so its path faces along its lines, as a base would drive it.
  [[nodiscard]] PlanePath path() const {
    Chain whole;
    for (const Chain& leg : legs_) whole.insert(whole.end(), leg.begin(), leg.end());
    const std::vector<BodyMove> moves = moves_of(whole);
    if (drive().has_heading() || !robot_->is_round) return PlanePath{moves};
    std::vector<Piece> lines;
    for (const BodyMove& move : moves) lines.push_back(move.track());
    return PlanePath{std::move(lines)};
  }

  Workspace* workspace_;
  const RobotModel* robot_;
  const std::vector<Waypoint>* stops_;
  BudgetMeter* meter_;
  std::int64_t effort_;
  PathOptimiser<> optimiser_;
  StopPoses<> poses_{*workspace_, *stops_};
  std::vector<std::vector<Point>> guides_;  // From each stop to the next. Empty where none was found.
  std::vector<Chain> legs_;
  std::size_t nodes_ = 0;
  Status status_ = Status::budget_exhausted;
  Reason reason_;
};

}  // namespace kinopath::detail
