#include <memory>
#include <type_traits>

#include <kinopath/grids/hybrid_astar.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/spaces.hpp>

#include "console.hpp"
#include "solvers.hpp"

namespace cli {
namespace {

/// What the planners of one space share.
template <class Space>
struct Setup {
  using State = Space::State;
  using Path = kp::Path<typename Space::Motion>;

  Space space;
  Checker checker;
  std::string smoother;
  CommonArguments common;

  [[nodiscard]] static State state_of(const kp::Pose& pose) { return kp::detail::plane_state<State>(pose); }

  [[nodiscard]] kp::Result<kp::PlanePath> smooth(kp::Result<Path> result) const {
    const kp::Budget until_cancelled{.cancel = budget_of(common).cancel};
    if (result && smoother != "none")
      result.value = shortcut(space, checker, *result, {.budget = until_cancelled, .seed = common.seed});
    if constexpr (kp::VectorSpace<Space>) {
      const double scale = result ? result->length() / 200 : 0;
      if (scale > 0 && smoother == "chomp") {
        result = chomp(space, checker, *result,
                       {.budget = until_cancelled,
                        .seed = common.seed,
                        .waypoints = 400,
                        .preferred_clearance = std::max(scale, 0.3)});
      }
    }
    return in_pieces(result);
  }

  /// `plan(start, goal)` gives a result, and `edges()` what to draw.
  template <class Plan, class Edges>
  [[nodiscard]] Solver solver(Plan plan, Edges edges) const {
    return [*this, plan, edges](const kp::Query& query) -> Answer {
      return {smooth(plan(state_of(start_of(query)), state_of(goal_of(query)))),
              [edges](kp::Picture& picture) { picture.add_edges(edges()); }};
    };
  }

  template <template <class> class Tree>
  [[nodiscard]] Solver tree_solver() const {
    const auto tree = std::make_shared<Tree<Space>>(space);
    return solver(
        [*this, tree](const State& start, const State& goal) {
          return tree->plan(checker, start, goal, {.budget = budget_of(common), .seed = common.seed});
        },
        [tree] { return tree->edges(); });
  }

  [[nodiscard]] Solver roadmap_solver() const {
    const auto kept = std::make_shared<Checker>(checker);
    const auto prm = std::make_shared<kp::Prm<Space, Checker>>(space, *kept, kp::PrmOptions{.seed = common.seed});
    return solver([kept, prm, budget = budget_of(common)](const State& start,
                                                          const State& goal) { return prm->plan(start, goal, budget); },
                  [prm] { return prm->roadmap().edges(); });
  }

  [[nodiscard]] Solver named(const std::string& planner) const {
    if (planner == "rrt-star") return tree_solver<kp::RrtStar>();
    if (planner == "rrt-connect") return tree_solver<kp::RrtConnect>();
    if (planner == "rrt") return tree_solver<kp::Rrt>();
    if (planner == "prm") return roadmap_solver();
    if constexpr (kp::CarSpace<Space>) {
      return solver(
          [*this](const State& start, const State& goal) {
            return hybrid_astar(space, checker, start, goal, {.budget = budget_of(common)});
          },
          [] { return std::vector<kp::Piece>{}; });
    }
    throw kp::InputError{planner + " is for a car: give a --turn-radius"};
  }
};

using Plane = kp::EuclideanSpace<2>;

}  // namespace

Solver space_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  // Shortcuts would undo the penalties on reversing.
  const bool keeps_own = arguments.smoother.empty() && arguments.planner == "hybrid-astar" && world.robot().can_reverse;
  const auto in = [&]<class Space>(const Space& space) {
    return Setup<Space>{space, world.checker(), keeps_own ? "none" : arguments.smoother, common}.named(
        arguments.planner);
  };
  const kp::CarOptions car{.turn_radius = world.robot().turn_radius};
  if (car.turn_radius == 0) return in(Plane{world.bounds()});
  return world.robot().can_reverse ? in(kp::ReedsSheppSpace{world.bounds(), car})
                                   : in(kp::DubinsSpace{world.bounds(), car});
}

Solver smoothed(Solver solver, const World& world, const std::string& smoother, const CommonArguments& common) {
  if (smoother == "none") return solver;
  return [solver = std::move(solver),
          setup = Setup<Plane>{Plane{world.bounds()}, world.checker(), smoother, common}](const kp::Query& query) {
    Answer answer = solver(query);
    if (!answer.result) return answer;
    std::vector<kp::Point> corners;
    for (const kp::Piece& piece : answer.result->motions()) corners.push_back(piece.start.position());
    corners.push_back(query.goal);
    answer.result =
        setup.smooth({kp::Status::solved, path_through(setup.space, corners), true, answer.result.statistics});
    return answer;
  };
}

}  // namespace cli
