#pragma once

// What the planners of one space share. Each kind of space has a source file, so that they compile side by side.

#include <concepts>
#include <memory>
#include <string>
#include <utility>

#include <kinopath/sampling.hpp>
#include <kinopath/smoothing/shortcut.hpp>

#include "console.hpp"
#include "solvers.hpp"

namespace cli {

template <class Space>
using SpaceResult = kp::Result<kp::Path<typename Space::Motion>>;

/// Shortens a result that has a path, unless the smoother is "none".
template <class Space>
[[nodiscard]] SpaceResult<Space> shortened(const Space& space, const Checker& checker, SpaceResult<Space> result,
                                           const std::string& smoother, const CommonArguments& common) {
  const kp::Budget until_cancelled{.cancel = budget_of(common).cancel};
  if (result && smoother != "none")
    result.value = shortcut(space, checker, *result, {.budget = until_cancelled, .seed = common.seed});
  return result;
}

template <class Space>
struct SpaceSetup {
  using State = Space::State;

  Space space;
  Checker checker;
  CommonArguments common;
  std::function<kp::Result<kp::PlanePath>(SpaceResult<Space>)> finish;

  [[nodiscard]] Solver named(const std::string& planner) const {
    if (planner == "rrt-star") return tree_solver<kp::RrtStar>(kp::RrtStarOptions{});
    if (planner == "rrt-star-textbook")
      return tree_solver<kp::RrtStar>(kp::RrtStarOptions{.variant = kp::RrtStarVariant::textbook});
    if (planner == "rrt-connect") return tree_solver<kp::RrtConnect>(kp::RrtConnectOptions{});
    if (planner == "rrt") return tree_solver<kp::Rrt>(kp::RrtOptions{});
    return roadmap_solver();
  }

 private:
  [[nodiscard]] static State state_of(const kp::Pose& pose) {
    if constexpr (std::same_as<State, kp::Pose>) {
      return pose;
    } else {
      return pose.position();
    }
  }

  /// `plan(start, goal)` gives a result, and `edges()` what to draw.
  template <class Plan, class Edges>
  [[nodiscard]] Solver solver(Plan plan, Edges edges) const {
    return [finished = finish, plan, edges](const kp::Query& query) -> Answer {
      return {finished(plan(state_of(start_of(query)), state_of(goal_of(query)))),
              [edges](kp::Picture& picture) { picture.add_edges(edges()); }};
    };
  }

  template <template <class> class Tree, class Options>
  [[nodiscard]] Solver tree_solver(Options options) const {
    options.budget = budget_of(common);
    options.seed = common.seed;
    const auto tree = std::make_shared<Tree<Space>>(space);
    return solver([*this, tree, options](const State& start,
                                         const State& goal) { return tree->plan(checker, start, goal, options); },
                  [tree] { return tree->edges(); });
  }

  [[nodiscard]] Solver roadmap_solver() const {
    const auto kept = std::make_shared<Checker>(checker);
    const auto prm = std::make_shared<kp::Prm<Space, Checker>>(space, *kept, kp::PrmOptions{.seed = common.seed});
    return solver([kept, prm, budget = budget_of(common)](const State& start,
                                                          const State& goal) { return prm->plan(start, goal, budget); },
                  [prm] { return prm->roadmap().edges(); });
  }
};

/// A sampling planner for a robot with a heading.
template <class Space>
[[nodiscard]] Solver pose_solver(const Space& space, const World& world, const PlanArguments& arguments,
                                 const CommonArguments& common) {
  const Checker checker = world.checker();
  const auto finish = [=, smoother = arguments.smoother](SpaceResult<Space> result) {
    return in_pieces(shortened(space, checker, std::move(result), smoother, common));
  };
  return SpaceSetup<Space>{space, checker, common, finish}.named(arguments.planner);
}

}  // namespace cli
