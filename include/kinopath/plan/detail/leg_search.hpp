#pragma once

// The legs between the stops of a query. Every robot takes the same steps:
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
#include <kinopath/smoothing/detail/path_optimiser.hpp>

namespace kinopath::detail {

template <class = void>
class LegSearch {
 public:
  /// Every stop must have a pose. Hybrid A* checks at most `effort` moves for a leg. The references must outlive it.
  LegSearch(Workspace& workspace, StopPoses<> poses, std::int64_t effort, std::uint64_t seed, BudgetMeter& meter)
      : workspace_{&workspace},
        meter_{&meter},
        effort_{effort},
        optimiser_{robot_->drive, workspace, places_, robot_->bend_size, seed, meter},
        poses_{std::move(poses)} {}

  /// A chain from each stop to the next.
  [[nodiscard]] Result<std::vector<Chain>> solve() {
    if (!find_guides()) return failure();
    poses_.add_natural_headings(guides_);
    if (!connect_stops()) return failure();
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
      optimise(leg, legs_[leg]);
      try_another_candidate(leg);
    }
    turn_at_via_points();
    return {Status::solved, std::move(legs_), true, meter_->statistics(nodes_)};
  }

  /// Whether it failed because no motion was found that leaves the start.
  [[nodiscard]] bool was_start_stuck() const { return was_start_stuck_; }

 private:
  [[nodiscard]] const DriveModel& drive() const { return robot_->drive; }
  [[nodiscard]] const Waypoint& stop(std::size_t i) const { return poses_.stop(i); }
  [[nodiscard]] std::size_t last_stop() const { return poses_.last(); }
  [[nodiscard]] std::string name_of(std::size_t i) const { return poses_.name_of(i); }

  [[nodiscard]] double whole_cost_of(const Chain& chain) const {
    double cost = cost_of(drive(), chain);
    for (const SteeredLink& link : chain) cost += places_ == nullptr ? 0 : places_->along(link);
    return cost;
  }

  bool fail(Status status, Reason reason) {
    status_ = status;
    reason_ = std::move(reason);
    return false;
  }

  [[nodiscard]] Result<std::vector<Chain>> failure() {
    return {.status = status_, .statistics = meter_->statistics(nodes_), .reason = std::move(reason_)};
  }

  bool find_guides() {
    for (std::size_t i = 0; i < last_stop(); ++i) {
      const DiscPlace from = poses_.disc_at(i);
      const DiscPlace to = poses_.disc_at(i + 1);
      Result<std::vector<Point>> guide = workspace_->guide(from, to, *meter_);
      if (guide.status == Status::no_path)
        return fail(Status::no_path, reason_for_no_way(*workspace_, from.centre, to.centre, name_of_leg(i), *meter_));
      if (!guide && meter_->is_spent())
        return fail(meter_->reason(), reason_at(stop(i).position, "the search ended before it had found a way from"));
      guides_.push_back(guide ? *std::move(guide) : guide_between_other_poses(i));
    }
    return true;
  }

  /// A tolerance may reach to both sides of a wall. Empty if there is no guide on either.
  [[nodiscard]] std::vector<Point> guide_between_other_poses(std::size_t leg) {
    const std::vector<Point> starts = discs_out_of_sight(leg);
    const std::vector<Point> goals = discs_out_of_sight(leg + 1);
    for (std::size_t pair = 1; pair < starts.size() * goals.size() && !meter_->is_spent(); ++pair) {
      auto guide = workspace_->guide({starts[pair / goals.size()]}, {goals[pair % goals.size()]}, *meter_);
      if (guide) return *std::move(guide);
    }
    return {};
  }

  /// The disc at a stop's first pose, and at each of its others that sees none of those before.
  [[nodiscard]] std::vector<Point> discs_out_of_sight(std::size_t i) const {
    std::vector<Point> centres{poses_.disc_at(i).centre};
    if (!poses_.is_replaced(i)) return centres;
    for (const Terminal& terminal : poses_[i]) {
      const Point centre = robot_->disc_at(terminal.pose);
      bool is_seen = false;
      for (const Point& other : centres) is_seen = is_seen || workspace_->is_disc_free({other, centre});
      if (!is_seen) centres.push_back(centre);
    }
    return centres;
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
    if (auto guided = costed_guide_as_leg(starts[0], guides_[leg], goals[0])) return {std::move(*guided)};

    // At a via point, a dearer arrival may make up for it on the next leg.
    const double slack = leg + 1 < last_stop() && goals.size() > 1 ? pi * robot_->bend_size : 0;
    for (const auto spread : {GuideFit<>::Spread::narrow, GuideFit<>::Spread::wide}) {
      if (guides_[leg].empty()) break;
      auto arrivals = GuideFit{*workspace_, starts, guides_[leg], goals, spread}.solve(slack, *meter_);
      if (!arrivals.empty()) return arrivals;
    }

    // The costs of places slow the search, so it heeds them only at first. Any path is better than none.
    constexpr std::int64_t effort_for_each_costed_move = 8;
    HybridOutcome outcome{.ending = HybridOutcome::Ending::out_of_effort};
    if (places_ != nullptr) outcome = search(starts, goals, places_, infinity, effort_ / effort_for_each_costed_move);
    if (outcome.ending == HybridOutcome::Ending::out_of_effort)
      outcome = search(starts, goals, nullptr, infinity, effort_);
    if (outcome.chain.empty()) {
      was_start_stuck_ = leg == 0 && outcome.ending == HybridOutcome::Ending::start_is_stuck;
      fail(meter_->reason(), reason_for_search(outcome, name_of(leg), name_of(leg + 1)));
      return {};
    }
    const Terminal end{outcome.chain.back().to, cost_of(drive(), outcome.chain)};
    return {{end, std::move(outcome.chain)}};
  }

  /// Between two fixed poses, the drive's cheapest way is the best of all, if it is free and no place adds to it.
  [[nodiscard]] std::optional<LegArrival> direct_leg(const std::vector<Terminal>& starts,
                                                     const std::vector<Terminal>& goals) const {
    if (starts.size() > 1 || goals.size() > 1) return std::nullopt;
    const RankedWords::Entry cheapest = drive().steer(starts[0].pose, goals[0].pose)[0];
    const SteeredLink link{starts[0].pose, goals[0].pose, cheapest.word};
    if (!workspace_->is_link_free(link) || (places_ != nullptr && places_->along(link, 0) > 0)) return std::nullopt;
    return LegArrival{{link.to, starts[0].cost + cheapest.cost}, {link}};
  }

  /// A round holonomic robot can follow its guide as it is. A fit is greedy, and might cut across dear places.
  [[nodiscard]] std::optional<LegArrival> costed_guide_as_leg(const Terminal& start, const std::vector<Point>& guide,
                                                              const Terminal& goal) const {
    if (places_ == nullptr || !robot_->is_round || drive().has_heading() || guide.empty()) return std::nullopt;
    if (guide.front() != start.pose.position() || guide.back() != goal.pose.position()) return std::nullopt;
    Chain chain;
    for (std::size_t i = 1; i < guide.size(); ++i) {
      const Pose from = robot_->pose_with_disc_at(guide[i - 1], 0);
      const Pose to = robot_->pose_with_disc_at(guide[i], 0);
      chain.push_back({from, to, drive().steer(from, to)[0].word});
      if (!workspace_->is_link_free(chain.back())) return std::nullopt;
    }
    return LegArrival{{goal.pose, start.cost + whole_cost_of(chain)}, chain};
  }

  /// About a third of the body's width, or a fifth of a wide turning radius. The search refines it where it must.
  [[nodiscard]] double cell_size_within(const Box<2>& bounds) const {
    constexpr double most_cells_across = 2000;
    const double by_body = std::max(0.6 * robot_->disc.radius, robot_->size / 5);
    const double by_turns = std::min(drive().turn_radius() / 5, 2 * robot_->size);
    return std::max({by_body, by_turns, bounds.size().norm() / most_cells_across});
  }

  /// The optimiser takes out what a greedy search adds. The heuristic is weakest for a forward car, which may have to
  /// drive far to turn round.
  [[nodiscard]] double heuristic_weight(double cost_to_beat) const {
    if (cost_to_beat < infinity) return 1.1;
    const bool is_forward_car = drive().turn_radius() > 0 && !drive().can_reverse;
    return is_forward_car ? 2 : 1.25;
  }

  [[nodiscard]] HybridOutcome search(const std::vector<Terminal>& starts, const std::vector<Terminal>& goals,
                                     const PlaceCosts* places, double cost_to_beat, std::int64_t effort) {
    const Box<2> ends = Box<2>::around(starts[0].pose.position()).including(goals[0].pose.position());
    const Box<2> bounds = workspace_->bounds().including(ends).grown(2 * (robot_->reach + drive().turn_radius()));
    const HybridSetting setting{.bounds = bounds,
                                .cell_size = cell_size_within(bounds),
                                .disc_centre = robot_->disc.centre,
                                .overhang = robot_->reach - robot_->disc.radius,
                                .weight = heuristic_weight(cost_to_beat),
                                .cost_to_beat = cost_to_beat,
                                .places = places};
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
    const Patience patience = patience_for(chain);
    chain = optimiser_.optimise(std::move(chain), range_at(leg), range_at(leg + 1), patience);
  }

  /// A try is cheap for a holonomic robot. It is dearest for a base, which has little left to gain once it stalls.
  [[nodiscard]] Patience patience_without_costs() const {
    if (!drive().has_heading()) return {.rounds = 10, .stalls = 2, .stall_fraction = 1.5e-3};
    if (drive().can_spin()) return {.rounds = 12, .stalls = 1, .stall_fraction = 1.5e-3, .tries = 5};
    return {.rounds = 12, .stalls = 2, .stall_fraction = 1.5e-3, .tries = 6};
  }

  /// A guide has weighed the costs of places for a disc already. For another body they bend the path all along it, and
  /// where they make up much of its cost, it gains only now and again.
  [[nodiscard]] Patience patience_for(const Chain& chain) const {
    constexpr double cramped_excess = 1.5;  // Of the whole cost over that of the drive.
    if (places_ == nullptr) return patience_without_costs();
    if (robot_->is_round) return {.rounds = 10, .stalls = 1, .stall_fraction = 1e-2, .tries = 5};
    if (whole_cost_of(chain) < cramped_excess * cost_of(drive(), chain))
      return {.rounds = 20, .stalls = 1, .stall_fraction = 2e-3};
    return {.rounds = 30, .stalls = 3, .stall_fraction = 1e-3};
  }

  [[nodiscard]] static bool has_loop(const Chain& chain) {
    constexpr double most_of_a_circle = 1.25 * pi;
    for (const BodyMove& move : moves_of(chain)) {
      if (move.travel != 0 && std::abs(move.turn) > most_of_a_circle) return true;
    }
    return false;
  }

  void try_another_candidate(std::size_t leg) {
    constexpr double suspect_excess = 1.12;  // Over the least cost. Most paths stay below it, and need no search.
    constexpr double lattice_excess = 1.02;  // That the optimiser will take out of the other candidate.
    constexpr std::int64_t effort = 6000;
    const Chain& chain = legs_[leg];
    if (guides_[leg].empty() || meter_->is_spent()) return;
    const double open_cost = drive().steer(chain.front().from, chain.back().to)[0].cost;
    const double least_cost = std::max(length_through(guides_[leg]), open_cost);
    const double excess = cost_of(drive(), chain) - least_cost;
    const bool may_spare_loop = has_loop(chain) && excess > pi * drive().turn_radius();
    if (excess <= (suspect_excess - 1) * least_cost && !may_spare_loop) return;
    const double cost = whole_cost_of(chain);
    Chain other = search({{chain.front().from}}, {{chain.back().to}}, places_, lattice_excess * cost, effort).chain;
    if (other.empty()) return;
    optimise(leg, other);
    if (whole_cost_of(other) < cost) legs_[leg] = std::move(other);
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

  Workspace* workspace_;
  const RobotModel* robot_ = &workspace_->robot();
  const PlaceCosts* places_ = workspace_->place_costs();
  BudgetMeter* meter_;
  std::int64_t effort_;
  PathOptimiser<> optimiser_;
  StopPoses<> poses_;
  std::vector<std::vector<Point>> guides_;  // From each stop to the next. Empty where none was found.
  std::vector<Chain> legs_;
  std::size_t nodes_ = 0;
  Status status_ = Status::budget_exhausted;
  Reason reason_;
  bool was_start_stuck_ = false;
};

}  // namespace kinopath::detail
