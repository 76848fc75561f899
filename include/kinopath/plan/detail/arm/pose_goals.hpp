#pragma once

// The states that a search for a pose may end at: free solutions of inverse kinematics, or with an approach, the states
// from which a straight move leads to one.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/kinematics/restarts.hpp>
#include <kinopath/worlds/straight_move.hpp>

namespace kinopath::detail {

/// What it is given must outlive it.
template <class Space = JointSpace>
class PoseGoals {
 public:
  using State = Space::State;
  using Motion = Space::Motion;

  /// Which of a joint's values to take, where it may turn more than once.
  enum class Turns : std::uint8_t { nearest_to_start, any };

  PoseGoals(const ArmChecker& checker, const State& start, const PoseGoal& goal, const Vector<3>& approach,
            std::uint64_t seed)
      : checker_{&checker},
        start_{&start},
        goal_{&goal},
        approach_{approach},
        restarts_{checker.arm(), goal, start, seed},
        filter_{checker, goal} {
    require_finite(approach, "approach");
  }

  [[nodiscard]] bool empty() const { return ends_.empty(); }
  [[nodiscard]] bool is_hopeless() const { return restarts_.has_given_up() || filter_.is_goal_blocked(); }

  /// Tries one more guess.
  void guess(Turns turns, const BudgetMeter& meter) {
    std::optional<State> solution = restarts_.next();
    if (!solution) return;
    if (turns == Turns::nearest_to_start) restarts_.chain().unwind(*solution, *start_);
    if (is_known(*solution) || !filter_.admits(*solution)) return;
    solutions_.push_back(*solution);
    if (std::optional<End> end = end_for(*solution, meter)) {
      const auto is_nearer = [](const End& a, const End& b) { return a.distance < b.distance; };
      const auto place = std::upper_bound(ends_.begin(), ends_.end(), *end, is_nearer);
      ends_.insert(place, std::move(*end));
    }
  }

  /// Those that are at most so many times as far from the start as the nearest, which comes first.
  [[nodiscard]] std::vector<State> states(double ratio) const {
    std::vector<State> near;
    for (const End& end : ends_) {
      if (end.distance / ratio <= ends_.front().distance) near.push_back(end.state);
    }
    return near;
  }

  /// A path to one of the states, and on from there to the pose.
  [[nodiscard]] Path<Motion> with_approach(const Path<Motion>& path) const {
    const State last = path.goal();
    const auto is_nearer = [&](const End& a, const End& b) {
      return space().distance(a.state, last) < space().distance(b.state, last);
    };
    const std::vector<Motion>& approach = std::min_element(ends_.begin(), ends_.end(), is_nearer)->approach;
    std::vector<Motion> motions = path.motions();
    motions.insert(motions.end(), approach.begin(), approach.end());
    return Path{std::move(motions)};
  }

  /// Why there is no state.
  [[nodiscard]] std::pair<Status, Reason> failure(const BudgetMeter& meter) {
    if (filter_.is_goal_blocked()) return {Status::goal_blocked, filter_.reason()};
    if (!solutions_.empty())
      return {meter.reason(),
              {"no solution that was found has a free approach: backing out of the first, " + first_hindrance_.text}};
    if (filter_.has_refused()) return {meter.reason(), filter_.reason()};
    return {restarts_.failure(meter), restarts_.miss_in_words(restarts_.nearest().second)};
  }

 private:
  struct End {
    State state;
    double distance;  // From the start.
    std::vector<Motion> approach{};
  };

  [[nodiscard]] const Space& space() const { return checker_->arm().space(); }

  /// An arm of six joints has only a few solutions, which come again and again.
  [[nodiscard]] bool is_known(const State& solution) const {
    constexpr double least_gap = 1e-3;       // In radians.
    constexpr std::size_t remembered = 256;  // An arm with more solutions has infinitely many.
    const auto first = solutions_.begin();
    return std::any_of(first, first + static_cast<std::ptrdiff_t>(std::min(solutions_.size(), remembered)),
                       [&](const State& known) { return space().distance(known, solution) < least_gap; });
  }

  /// The approach is found backwards, from the solution.
  [[nodiscard]] std::optional<End> end_for(const State& solution, const BudgetMeter& meter) {
    if (approach_.norm() == 0) return End{solution, space().distance(*start_, solution)};
    PoseGoal before = *goal_;
    before.pose = checker_->arm().pose_of(goal_->link, solution) * Transform{-approach_};
    const Result<Path<Motion>> retreat = straight_move(*checker_, solution, before, {.budget = meter.rest()});
    if (!retreat) {
      if (first_hindrance_.text.empty()) first_hindrance_ = retreat.reason;
      return std::nullopt;
    }
    End end{retreat->goal(), space().distance(*start_, retreat->goal())};
    for (const auto& [from, to, length] : retreat->motions()) end.approach.push_back({to, from, length});
    std::reverse(end.approach.begin(), end.approach.end());
    return end;
  }

  const ArmChecker* checker_;
  const State* start_;
  const PoseGoal* goal_;
  Vector<3> approach_;
  Restarts<> restarts_;
  SolutionFilter<> filter_;
  std::vector<State> solutions_;  // That are free.
  std::vector<End> ends_;         // By their distance.
  Reason first_hindrance_;
};

}  // namespace kinopath::detail
