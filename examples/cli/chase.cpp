#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/io/animation.hpp>
#include <kinopath/multiagent/chase_policy.hpp>
#include <kinopath/sampling/prm.hpp>

#include "console.hpp"
#include "fleet_arguments.hpp"
#include "grid_bounds.hpp"
#include "report.hpp"
#include "stopwatch.hpp"
#include "world.hpp"

namespace cli {
namespace {

/// The pursuer's start, the evader's, and the exits.
std::vector<kp::Point> chase_places(const ChaseArguments& arguments) {
  std::vector<kp::Point> places;
  const auto add = [&](const std::string& text, const char* option) {
    const std::vector<double> numbers = numbers_of(text, option, "X,Y");
    places.emplace_back(numbers[0], numbers[1]);
  };
  add(arguments.pursuer, "--pursuer");
  add(arguments.evader, "--evader");
  for (const std::string& exit : arguments.exits) add(exit, "--exit");
  return places;
}

/// The places, and then points spread evenly over the free area. All within one stride are joined, so that a turn takes
/// both players about as far. Nothing if the time runs out.
std::optional<kp::PlaneRoadmap> chase_roadmap(kp::Box<2> bounds, const Checker& checker, std::vector<kp::Point> points,
                                              int nodes, const kp::Budget& budget, std::uint64_t seed) {
  const Stopwatch stopwatch;
  for (const kp::Point& place : points) bounds = bounds.including(place);
  const kp::EuclideanSpace<2> plane{bounds};
  kp::Prm samples{plane, checker, {.range = 1e-300, .sequence = kp::Sequence::halton, .seed = seed}};
  const auto wanted = static_cast<std::size_t>(nodes);
  std::size_t drawn = 0;
  for (; samples.roadmap().size() < wanted && drawn < 1000 * wanted; drawn += wanted / 10) {
    if (samples.grow(wanted / 10, stopwatch.rest_of(budget)) != kp::Status::solved) return std::nullopt;
  }
  points.insert(points.end(), samples.roadmap().states().begin(), samples.roadmap().states().end());

  const double stride = 2.2 * std::sqrt(bounds.size().prod() / static_cast<double>(drawn));
  std::vector<kp::PlaneRoadmap::Link> links;
  for (std::uint32_t b = 0; b < points.size(); ++b) {
    if (stopwatch.has_spent(budget)) return std::nullopt;
    for (std::uint32_t a = 0; a < b; ++a) {
      if ((points[a] - points[b]).norm() <= stride && checker.is_free(plane.connect(points[a], points[b])))
        links.emplace_back(a, b);
    }
  }
  return kp::PlaneRoadmap{plane, points, links};
}

struct ChaseOutcome {
  kp::Status status;
  std::optional<kp::PlaneRoadmap> roadmap{};
  std::optional<kp::Player> winner{};
  std::array<std::vector<kp::Point>, 2>
      moves{};  ///< The pursuer's and the evader's places, at first and after each turn.
};

/// Why the game cannot begin, if the checker finds a place blocked.
std::optional<kp::Status> check_places(const World& world, const Checker& checker,
                                       const std::vector<kp::Point>& places) {
  constexpr std::size_t players = 2;
  const auto& cut = world.cut_bounds();
  std::optional<kp::Status> status;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (checker.is_free(places[i])) continue;
    if (!cut || sticks_out(world.robot(), places[i], cut->box) || !cut->open_world->checker().is_free(places[i]))
      return i < players ? kp::Status::start_blocked : kp::Status::goal_blocked;
    status = kp::Status::budget_exhausted;
  }
  if (status) warn("a player or an exit touches a cell that --bounds cut through. Widen them to the edges of cells");
  return status;
}

ChaseOutcome play_chase(const World& world, const Checker& checker, const std::vector<kp::Point>& places, int nodes,
                        const CommonArguments& common) {
  if (const auto status = check_places(world, checker, places)) return {*status};
  const kp::Budget budget = budget_of(common);
  const Stopwatch stopwatch;
  ChaseOutcome outcome{kp::Status::solved, chase_roadmap(world.bounds(), checker, places, nodes, budget, common.seed)};
  if (!outcome.roadmap) return {*budget.cancel ? kp::Status::cancelled : kp::Status::budget_exhausted};

  const auto node_of = [&](const kp::Point& place) {  // Places that coincide are one node.
    return static_cast<std::uint32_t>(std::ranges::find(places, place) - places.begin());
  };
  std::vector<std::uint32_t> exits(places.size() - 2);
  std::transform(places.begin() + 2, places.end(), exits.begin(), node_of);
  kp::Budget rest = stopwatch.rest_of(budget);
  rest.iterations = common.iterations;
  const auto policy = kp::solve_chase({*outcome.roadmap, exits}, rest);
  if (!policy) return {policy.status};
  const kp::ChaseState start{0, node_of(places[1])};
  outcome.winner = policy->winner(start);
  const std::vector<kp::ChaseState> states = policy->play(start);
  for (std::size_t i = 0; i <= states.size(); i += 2) {
    const kp::ChaseState state = i < states.size() ? states[i] : policy->best_move(states.back());
    outcome.moves[0].push_back(outcome.roadmap->state(state.pursuer));
    outcome.moves[1].push_back(outcome.roadmap->state(state.evader));
  }
  return outcome;
}

}  // namespace

bool chase(const ChaseArguments& arguments, const CommonArguments& common) {
  const std::vector<kp::Point> places = chase_places(arguments);
  const World world{arguments.world, {Vehicle::Kind::holonomic, 0}, common.threads};
  const Checker checker = world.checker();
  const Stopwatch stopwatch;
  const auto [status, roadmap, winner, moves] = play_chase(world, checker, places, arguments.nodes, common);

  Report report{status, stopwatch.seconds()};
  if (roadmap) {
    const auto point_json = [](const kp::Point& point) { return json_array(point, json_number); };
    report.add_word("winner", to_string(winner));
    report.add_number("turns", static_cast<double>(moves[0].size() - 1));
    report.add_number("nodes", static_cast<double>(roadmap->size()));
    report.add_json("pursuer", json_array(moves[0], point_json));
    report.add_json("evader", json_array(moves[1], point_json));
  }
  report.print(common);
  if (!common.svg.empty()) {
    kp::Picture picture = world.picture(report.summary());
    if (roadmap) picture.add_edges(roadmap->edges(), {.label = "roadmap", .stroke = "#d3dde3", .width = 0.5});
    const double shown = std::max(world.robot().radius, 0.008 * world.bounds().size().maxCoeff());
    for (std::size_t i = 2; i < places.size(); ++i)
      picture.add_disc(places[i], 1.3 * shown, {.label = "exit", .stroke = "#00694d", .fill = "#7fdcb9"});
    kp::add_animation(
        picture, {kp::keyframes_of(moves[0], std::identity{}, 0.5), kp::keyframes_of(moves[1], std::identity{}, 0.5)},
        shown, {"pursuer", "evader"});
    picture.save(common.svg);
  }
  return status == kp::Status::solved;
}

}  // namespace cli
