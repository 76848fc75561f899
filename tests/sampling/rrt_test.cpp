#include <atomic>
#include <cmath>

#include <kinopath/sampling.hpp>
#include <kinopath/spaces.hpp>
#include <kinopath/worlds.hpp>

#include "support/plane.hpp"

TEST_CASE("Both tree planners give a car joined and free paths") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  const DubinsSpace car{room.bounds(), {.turn_radius = 0.6}};
  const Pose start{1, 1, 0};
  const Pose goal{9, 1, pi};
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    for (const auto& path : {rrt_connect(car, checker, start, goal, {.seed = seed}),
                             rrt_star(car, checker, start, goal, {.budget = {.iterations = 500}, .seed = seed})}) {
      REQUIRE(path.status == Status::solved);
      CHECK(path.certified);
      CHECK(support::worst_gap(path->pieces(), start, goal, 0.6) < 1e-8);
      CHECK(support::least_clearance(room, path->pieces(), 0.005, 0.3) > 0.2);
      for (const Piece& piece : path->pieces()) CHECK(piece.travel > 0);
    }
  }
}

TEST_CASE("RRT* nears the shortest path and repeats") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  RrtStar planner{EuclideanSpace{room.bounds()}};
  const auto length_after = [&](int iterations) {
    return planner.plan(checker, {1, 1}, {9, 1}, {.budget = {.iterations = iterations}})->length();
  };
  const double length = length_after(6000);
  CHECK(length > support::shortest_in_walled_room(0.2));
  CHECK(length < 1.01 * support::shortest_in_walled_room(0.2));
  CHECK(length_after(200) > length);
  CHECK(length_after(6000) == length);
}

TEST_CASE("Rewiring passes a change of cost down the tree") {
  detail::Tree<EuclideanSpace<2>> tree{EuclideanSpace<2>{{{0, 0}, {9, 9}}}, detail::Direction::outward};
  detail::BudgetMeter meter;
  tree.plant({0, 0}, meter);
  const auto add = [&](detail::NodeId parent, const Point& point) {
    return tree.add(parent, point, tree.connect(parent, point));
  };
  const auto middle = add(add(0, {3, 0}), {3, 4});
  const auto leaf = add(add(middle, {3, 5}), {3, 7});
  const auto sibling = add(middle, {4, 4});
  tree.reparent(middle, 0, tree.connect(0, {3, 4}));
  CHECK_THAT(tree.cost(leaf), near(8));
  CHECK_THAT(tree.cost(sibling), near(6));
}

TEST_CASE("Every way of not finding a path has its own status") {
  OccupancyGrid room = support::walled_room();
  room.fill({{4.9, 0}, {5.1, 10}}, occupied_cell);
  const DiscChecker checker{room, 0};
  const EuclideanSpace plane{room.bounds()};
  const std::atomic<bool> cancel = true;
  CHECK(rrt_connect(plane, checker, {5, 1}, {9, 1}).status == Status::start_blocked);
  CHECK(rrt_star(plane, checker, {1, 1}, {11, 1}).status == Status::goal_blocked);
  CHECK(rrt_connect(plane, checker, {1, 1}, {9, 1}, {.budget = {.iterations = 500}}).status ==
        Status::budget_exhausted);
  CHECK(rrt_star(plane, checker, {1, 1}, {9, 1}, {.budget = {.iterations = 500}}).status == Status::budget_exhausted);
  CHECK(rrt_star(plane, checker, {1, 1}, {9, 1}, {.budget = {.cancel = &cancel}}).status == Status::cancelled);
  CHECK(rrt_connect(plane, checker, {1, 1}, {1, 1})->length() == 0);
  CHECK_REFUSED("the goal", rrt_connect(plane, checker, {1, 1}, {std::nan(""), 1}));
  CHECK_REFUSED("range", rrt_star(plane, checker, {1, 1}, {2, 1}, {.range = 0}));
}

TEST_CASE("A dimension chosen at run time plans round a ball") {
  using Eigen::VectorXd;
  const EuclideanSpace<Eigen::Dynamic> space{{VectorXd::Constant(5, -1), VectorXd::Constant(5, 1)}};
  const VectorXd start = VectorXd::Constant(5, -0.8);
  const auto proved =
      rrt_connect(space, ClearanceChecker{[](const VectorXd& q) { return q.norm() - 1; }}, start, -start);
  REQUIRE(proved);
  CHECK(proved.certified);
  for (int i = 0; i <= 1000; ++i) CHECK(proved->at(proved->length() * i / 1000).norm() > 1);

  const SampledChecker sampling{[](const VectorXd& q) { return q.norm() > 1; }, 0.05};
  const auto sampled = rrt_connect(space, sampling, start, -start);
  CHECK((sampled && !sampled.certified));
  CHECK_REFUSED("the goal must have 5", rrt_connect(space, sampling, start, VectorXd::Ones(4)));
}

TEST_CASE("The textbook's RRT* joins only neighbours, and still nears the shortest path") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  RrtStar planner{EuclideanSpace{room.bounds()}};
  const auto length_after = [&](int iterations) {
    const RrtStarOptions options{.budget = {.iterations = iterations}, .range = 1, .variant = RrtStarVariant::textbook};
    const auto path = *planner.plan(checker, {1, 1}, {9, 1}, options);
    CHECK(checker.is_free(path));
    CHECK(path.goal() == Point{9, 1});
    return path.length();
  };
  CHECK(length_after(1000) > length_after(6000));
  CHECK(length_after(6000) < 1.04 * support::shortest_in_walled_room(0.2));
  CHECK(std::ranges::all_of(planner.edges(), [](const Segment<2>& edge) { return edge.length() < 1 + 1e-9; }));

  const DubinsSpace car{room.bounds(), {.turn_radius = 0.6}};
  const auto path = rrt_star(car, checker, {1, 1, 0}, {9, 1, pi},
                             {.budget = {.iterations = 3000}, .range = 5, .variant = RrtStarVariant::textbook});
  CHECK(support::worst_gap(path->pieces(), {1, 1, 0}, {9, 1, pi}, 0.6) < 1e-8);
  CHECK(checker.is_free(*path));
}
