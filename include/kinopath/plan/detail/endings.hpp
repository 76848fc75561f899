#pragma once

// Spares a path its last manoeuvre, where it may end within a tolerance instead. From places near its end, other
// endings are tried: the drive's own ways to poses all over the region, and pairs of arcs that stop where they come
// nearest to the goal. A car that is almost there can reach only a sliver of the region, which those arcs find.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/plan/detail/goal_region.hpp>
#include <kinopath/plan/detail/moves.hpp>
#include <kinopath/search/detail/queues.hpp>

namespace kinopath::detail {

template <class = void>
class EndingSearch {
 public:
  /// `end` is the free pose in the region at which the path would else end. The references must outlive it.
  EndingSearch(const Workspace& workspace, const GoalRegion<>& region, const Pose& end, BudgetMeter& meter)
      : workspace_{&workspace}, region_{&region}, meter_{&meter}, end_{end} {}

  /// Free moves to that end, with the ending that gains most, or as they are.
  [[nodiscard]] BodyMoves improve(const BodyMoves& moves) {
    constexpr std::size_t most_branches = 32;
    const double bend = robot().bend_size;
    const double horizon = (two_pi + 4) * bend + 2 * region_->radius();  // The length of a loop and its approach.
    double way_back = 0;
    for (std::size_t i = moves.size(); i-- > 0 && way_back < horizon && branches_.size() < most_branches;) {
      const double length = std::abs(moves[i].travel);
      for (const double before_its_end : {bend, 3 * bend}) {
        if (length > before_its_end + bend) offer_endings(branch_at(moves, {i, 1 - before_its_end / length}));
      }
      offer_endings(branch_at(moves, {i, 0}));
      way_back += length;
    }
    return best_ending().value_or(moves);
  }

  /// For a robot that is almost there: a whole way that gains on every one that costs `least_cost`, with its miss.
  [[nodiscard]] std::optional<BodyMoves> arrive_from(const Pose& start, double least_cost) {
    if (distance_between(start.position(), region_->centre()) > reach_of_arcs()) return std::nullopt;
    offer_endings({{}, start, Gear::none, least_cost, infinity});
    return best_ending();
  }

 private:
  /// Where an ending may begin.
  struct Branch {
    BodyMoves before;
    Pose pose;
    Gear gear;
    double cost;       ///< Of the present ending from there, with its miss.
    double surcharge;  ///< For the places of that ending.
  };

  struct Ending {
    std::size_t branch;
    SteeredLink link;
    double gain;  ///< The costs of places aside.
  };

  [[nodiscard]] const RobotModel& robot() const { return workspace_->robot(); }
  [[nodiscard]] const DriveModel& drive() const { return robot().drive; }

  /// The least that counts as a manoeuvre.
  [[nodiscard]] double least_gain() const { return robot().bend_size / 4; }

  [[nodiscard]] double reach_of_arcs() const { return 4 * robot().bend_size + region_->radius(); }

  [[nodiscard]] Branch branch_at(const BodyMoves& moves, const Cut& cut) const {
    const BodyMoves head = moves_before(moves, cut);
    const BodyMoves tail = moves_after(moves, cut);
    Gear gear = Gear::none;
    for (const BodyMove& move : head) gear = Word{step_of(move)}.last_gear(gear);
    return {head, moves[cut.move].after(cut.share), gear, cost_of(drive(), tail, gear) + region_->cost_of_missing(end_),
            surcharge_of(*workspace_, tail)};
  }

  void offer_endings(Branch from) {
    if (meter_->is_spent()) return;
    const Branch& branch = branches_.emplace_back(std::move(from));
    offer(branch, branch.pose, {});
    for (const Terminal& end : region_->free_poses()) {
      const double least_cost = distance_between(branch.pose.position(), end.pose.position());
      if (gain_of(branch, end.pose, least_cost) <= 0) continue;
      if (gain_of(branch, end.pose, drive().least_cost(branch.pose, end.pose)) <= 0) continue;
      for (const auto& [word, cost] : drive().steer(branch.pose, end.pose, {.before = branch.gear}))
        offer(branch, end.pose, word);
    }
    if (drive().has_heading()) offer_pairs_of_arcs(branch);
  }

  void offer_pairs_of_arcs(const Branch& branch) {
    constexpr int lengths = 12;
    const double way = travel_to_nearest(branch.pose, 0);
    if (std::abs(way) > reach_of_arcs()) return;
    const double tightest = 1 / drive().arc_radius;
    for (const double first_curvature : {0.0, tightest, -tightest}) {
      for (int i = 0; i < lengths; ++i) {
        const double travel = way * i / lengths;
        const Pose middle = advance(branch.pose, travel, first_curvature * travel);
        for (const double curvature : {0.0, tightest, -tightest}) {
          const double onward = travel_to_nearest(middle, curvature);
          offer(branch, advance(middle, onward, curvature * onward),
                {{travel, first_curvature * travel}, {onward, curvature * onward}});
        }
      }
    }
  }

  /// How far the robot drives on a line or a circle to where that is nearest to the goal, in a gear that it has.
  [[nodiscard]] double travel_to_nearest(const Pose& from, double curvature) const {
    const Point goal = Body::at(from).to_local(region_->centre());
    double travel = goal.x();
    if (curvature != 0) travel = std::atan2(curvature * goal.x(), 1 - curvature * goal.y()) / curvature;
    return drive().can_reverse ? travel : std::max(travel, 0.0);
  }

  /// To end farther off must spare a manoeuvre, and to end on the goal is worth anything less than one.
  [[nodiscard]] double gain_of(const Branch& branch, const Pose& end, double cost) const {
    constexpr double rounding = 1e-7;
    const double miss = region_->cost_of_missing(end);
    const double gain = branch.cost - cost - miss;
    if (miss > region_->cost_of_missing(end_) - rounding) return gain - least_gain();
    return miss < rounding ? gain + least_gain() : gain;
  }

  void offer(const Branch& branch, const Pose& end, const Word& word) {
    if (!region_->contains(end)) return;
    const double gain = gain_of(branch, end, drive().cost_of(word, {.before = branch.gear}));
    if (gain <= 0) return;
    queue_.push(-gain, static_cast<std::uint32_t>(endings_.size()));
    endings_.push_back({branches_.size() - 1, {branch.pose, end, word}, gain});
  }

  /// It must be free, have no wall between it and the present end, and not lose its gain to the costs of places.
  [[nodiscard]] bool is_sound(const Ending& ending) const {
    const SteeredLink& link = ending.link;
    if (!workspace_->is_link_free(link)) return false;
    if (!workspace_->is_disc_free({robot().disc_at(link.to), robot().disc_at(end_)})) return false;
    return surcharge_of(*workspace_, moves_of({link})) < branches_[ending.branch].surcharge + ending.gain;
  }

  [[nodiscard]] std::optional<BodyMoves> best_ending() {
    for (std::size_t tries = 0; !queue_.empty() && !meter_->is_spent_at(tries); ++tries) {
      const Ending& ending = endings_[queue_.pop()];
      if (!is_sound(ending)) continue;
      BodyMoves moves = branches_[ending.branch].before;
      append(moves, moves_of({ending.link}));
      return moves;
    }
    return std::nullopt;
  }

  const Workspace* workspace_;
  const GoalRegion<>* region_;
  BudgetMeter* meter_;
  Pose end_;
  std::vector<Branch> branches_;
  std::vector<Ending> endings_;
  MinHeap<double> queue_;
};

}  // namespace kinopath::detail
