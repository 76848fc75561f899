#pragma once

// Ways out for a robot that starts a little inside an obstacle. Each is one simple motion of its drive, which is
// followed in small steps until the body is free. No step is longer than what is left of the tolerance, and an overlap
// grows no faster than the body moves. So the tolerance holds between the steps too, to within the shortest of them.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/curves/waypoint.hpp>
#include <kinopath/plan/detail/moves.hpp>
#include <kinopath/search/detail/queues.hpp>

namespace kinopath::detail {

/// How deep an escape may go.
enum class Depth : std::uint8_t {
  never_deeper,
  /// For a robot that has no other way: a forward car that heads into a margin, or a long body whose tail must swing.
  within_tolerance,
};

template <class = void>
class EscapeSearch {
 public:
  struct Escape {
    BodyMoves moves;
    Pose exit;    ///< Where they end, which is free.
    double cost;  ///< By which a search chooses among escapes. It is dearer than free driving.
  };

  /// The references must outlive it.
  EscapeSearch(const Workspace& workspace, double tolerance, Depth depth, BudgetMeter& meter)
      : workspace_{&workspace}, tolerance_{tolerance}, depth_{depth}, meter_{&meter} {}

  /// The cheapest few, in order.
  [[nodiscard]] std::vector<Escape> run(const Waypoint& start) {
    constexpr std::size_t most_escapes = 8;
    constexpr double widest_sector = pi / 8;
    const HeadingRange range = drive().has_heading() ? start.headings : HeadingRange::exactly(0);
    const double width = std::min(range.greatest - range.least, two_pi);
    const double sectors = std::ceil(width / widest_sector);
    for (int i = 0; i <= sectors && !meter_->is_spent(); ++i)
      leave({start.position.x(), start.position.y(), wrap_angle(range.least + (i == 0 ? 0 : width * i / sectors))});
    std::vector<Escape> cheapest;
    while (!order_.empty() && cheapest.size() < most_escapes) cheapest.push_back(escapes_[order_.pop()]);
    return cheapest;
  }

  /// After `run`: whether the robot overlaps by no more than the tolerance, at one of the headings that it tried.
  [[nodiscard]] bool was_within_tolerance() const { return was_within_tolerance_; }

 private:
  static constexpr int directions = 16;

  /// The overlaps along a way so far.
  struct Overlaps {
    double now;
    double least;
    double deepening = 0;  ///< The most by which it has exceeded the least before it.
    bool has_collided;
  };

  [[nodiscard]] const RobotModel& robot() const { return workspace_->robot(); }
  [[nodiscard]] const DriveModel& drive() const { return robot().drive; }

  /// A thin wall may cross a body with no vertex of either inside the other, so the clearance alone does not tell.
  [[nodiscard]] bool is_too_deep(const Pose& pose, double overlap) const {
    if (overlap > limit_) return true;
    return !robot().is_round && workspace_->is_blocked_around(pose, limit_ / reach_of(robot().footprint));
  }

  void leave(const Pose& start) {
    const double overlap = -workspace_->clearance(start);
    limit_ = tolerance_;
    if (is_too_deep(start, overlap)) return;
    was_within_tolerance_ = true;
    // However wide the tolerance, the robot's middle must not get through a wall.
    limit_ = std::min(tolerance_, std::max(overlap, robot().disc.radius / 2));
    const Overlaps at_start{.now = overlap, .least = overlap, .has_collided = !workspace_->is_free(start)};
    const double longest = 4 * robot().bend_size + 2 * std::max(overlap, 0.0);

    for (int i = 0; i < directions && drive().can_slide(); ++i)
      try_way({}, {start, longest, 0, wrap_angle(two_pi * i / directions)}, at_start);
    if (!drive().has_heading()) return;
    for (const double gear : {1.0, -1.0}) {
      if (gear < 0 && !drive().can_reverse) break;
      for (const double share : {0.0, 1.0, -1.0, 0.5, -0.5, 0.2, -0.2, 0.05, -0.05}) {
        const double curvature = share / drive().arc_radius;
        const double travel = gear * std::min(longest, pi / 2 / std::abs(curvature));
        try_way({}, {start, travel, curvature * travel}, at_start);
      }
    }
    if (drive().kinematics == Kinematics::differential) turn_and_leave(start, longest, at_start);
  }

  /// Turns on the spot to each side for as long as it may, and tries a straight line now and again.
  void turn_and_leave(const Pose& start, double longest, const Overlaps& at_start) {
    for (const double side : {1.0, -1.0}) {
      Overlaps overlaps = at_start;
      for (int i = 1; i <= directions / 2; ++i) {
        const BodyMove turn{start, 0, side * two_pi * i / directions};
        if (!robot().is_round && !follow(turn.between((i - 1.0) / i, 1), overlaps)) break;
        try_way({turn}, {turn.end(), longest}, overlaps);
        if (drive().can_reverse) try_way({turn}, {turn.end(), -longest}, overlaps);
      }
    }
  }

  void try_way(BodyMoves moves, const BodyMove& onward, Overlaps overlaps) {
    constexpr double cost_of_a_metre = 3;      // So that the robot leaves soon, and does not skim along the wall.
    constexpr double cost_of_deepening = 300;  // For each metre. A millimetre is worth a detour of a decimetre.
    const std::optional<double> share = follow(onward, overlaps);
    if (!share || *share == 1) return;
    moves.push_back(onward.between(0, *share));
    const Escape escape{moves, onward.after(*share),
                        cost_of_a_metre * cost_of(drive(), moves) + cost_of_deepening * overlaps.deepening};
    order_.push(escape.cost, static_cast<std::uint32_t>(escapes_.size()));
    escapes_.push_back(escape);
  }

  /// The share of a move after which the robot has travelled out of the obstacle, or 1 if it has not at the move's end.
  /// It is nothing if the robot goes too deep first.
  [[nodiscard]] std::optional<double> follow(const BodyMove& move, Overlaps& overlaps) const {
    constexpr double rounding = 1e-9;  // Of an overlap, in sizes of the robot.
    constexpr std::size_t most_steps = 4000;
    const double shortest_step = robot().size / 500;
    const double longest_step = robot().size / 32;
    const double sweep = std::abs(move.travel) + (robot().is_round ? 0 : robot().reach * std::abs(move.turn));
    double share = 0;
    for (std::size_t steps = 1; share < 1; ++steps) {
      if (steps > most_steps || meter_->is_spent_at(steps)) return std::nullopt;
      const double step = std::max(std::clamp(limit_ - overlaps.now, shortest_step, longest_step), -overlaps.now);
      share = std::min(share + step / sweep, 1.0);
      const Pose pose = move.after(share);
      overlaps.now = -workspace_->clearance(pose);
      overlaps.least = std::min(overlaps.least, overlaps.now);
      overlaps.deepening = std::max(overlaps.deepening, overlaps.now - std::max(overlaps.least, 0.0));
      if (depth_ == Depth::never_deeper && overlaps.deepening > rounding * robot().size) return std::nullopt;
      const bool is_free = overlaps.now < 0 && workspace_->is_free(pose);
      if (is_free && overlaps.has_collided && move.travel != 0) return share;
      if (!is_free && is_too_deep(pose, overlaps.now)) return std::nullopt;
      overlaps.has_collided |= !is_free;
    }
    return 1;
  }

  const Workspace* workspace_;
  double tolerance_;
  Depth depth_;
  BudgetMeter* meter_;
  double limit_ = 0;  // On the overlap, for the pose that is being left.
  std::vector<Escape> escapes_;
  MinHeap<double> order_;
  bool was_within_tolerance_ = false;
};

}  // namespace kinopath::detail
