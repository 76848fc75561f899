#include <kinopath/control.hpp>
#include <kinopath/plan.hpp>
#if defined(KINOPATH_HAS_MILP)
#include <kinopath/tours/milp.hpp>
#endif

#include "brute_force.hpp"
#include "support/plane.hpp"

namespace {

/// The pieces join, a closed tour closes, and the path comes within reach of each target in turn.
void check_drive(const DrivenTour& tour, const std::vector<Point>& targets, const TourEnds& ends, double turn_radius,
                 double reach = 0) {
  CHECK(support::keeps_to(tour.order, ends));
  CHECK_THAT(tour.length, near(tour.path.length()));
  const Pose goal = ends.is_closed ? tour.path.start() : tour.path.goal();
  if (turn_radius > 0) CHECK(support::worst_gap(tour.path.pieces(), tour.path.start(), goal, turn_radius) < 1e-6);
  CHECK((tour.path.goal().position() - goal.position()).norm() < 1e-6);
  std::size_t passed = 0;
  for (const Pose& join : tour.path.waypoints()) {
    while (passed < tour.order.size() && (join.position() - targets[tour.order[passed]]).norm() < reach + 1e-6)
      ++passed;
  }
  CHECK(passed == tour.order.size());
}

/// Three square obstacles in a yard of 10 m, with a metre of room round it.
OccupancyGrid rescue_yard() {
  OccupancyGrid yard{GridLayout{240, 240, 0.05, {-1, -1, 0}}};
  for (const auto& [x, y, side] : {std::array{2.0, 8.0, 2.0}, {4, 4.5, 1.5}, {8, 4, 1}})
    yard.fill(Box<2>::around({x, y}).grown(side / 2), occupied_cell);
  return yard;
}

const std::vector<Point> rescue_targets{{4, 9}, {0, 1}, {9.1, 9.5}, {6.7, 5.4}, {1.36, 6.34}, {3, 6.34}, {8, 9}};
const std::vector<double> rescue_rewards{0, 0, 500, 200, 150, 300, 40};

}  // namespace

TEST_CASE("A car's tour of points on its turning circle is that circle") {
  std::vector<Point> points;
  for (const double angle : {0.0, 2.5, 0.7, 4.0, 1.9, 5.5})
    points.emplace_back(2 * std::cos(angle), 2 * std::sin(angle));
  CHECK_THAT(dubins_tour(points, 2, {.budget = {.iterations = 500}})->length, near(4 * pi, 1e-6));
  CHECK_THAT(dubins_tour(points, 1, {.budget = {.iterations = 500}, .reach = 1})->length, near(2 * pi, 0.1));
}

TEST_CASE("A car's tours can be driven, for every kind of end, reach and gear") {
  Random random;
  for (std::size_t kind = 0; kind < 10; ++kind) {
    CAPTURE(kind);
    const auto points = support::scattered(random, 7, 10);
    const double radius = kind == 9 ? 0 : 1.5;
    const DubinsTourOptions options{.budget = {.iterations = 200},
                                    .ends = support::ends_of_kind(kind),
                                    .reach = kind < 7 ? 0 : 0.5,
                                    .can_reverse = kind == 5};
    const DrivenTour tour = *dubins_tour(points, radius, options);
    check_drive(tour, points, options.ends, radius, options.reach);
    CHECK(tour.order.size() == points.size());
    CHECK(tour.length >= exact_tour(TourCosts{points}, {.ends = options.ends})->length - 14 * options.reach - 1e-9);

    const auto rewards = support::random_rewards(random, points.size());
    const DrivenTour part = *dubins_orienteering(points, rewards, 15, radius, options);
    check_drive(part, points, options.ends, radius, options.reach);
    CHECK(part.length <= 15 + 1e-9);
    CHECK(part.order.size() > 2);
  }
}

TEST_CASE("The default beats the published methods, and repeats") {
  Random random;
  const auto points = support::scattered(random, 12, 400);
  const DrivenTour best = *dubins_tour(points, 50, {.budget = {.iterations = 4000}});
  CHECK(dubins_tour(points, 50, {.budget = {.iterations = 4000}})->length == best.length);
  for (const Tour& tour :
       {*shortest_tour(TourCosts{points}), *angular_tour(points, 50, {.budget = {.iterations = 20'000}})}) {
    const DrivenTour alternating = alternating_tour(points, tour.order, 50);
    const DrivenTour searched = *best_headings_tour(points, tour.order, 50);
    check_drive(alternating, points, {}, 50);
    check_drive(searched, points, {}, 50);
    CHECK(searched.length < alternating.length);
    CHECK(best.length < searched.length);
  }
  const DrivenTour drawn = *random_headings_tour(points, 50);
  check_drive(drawn, points, {}, 50);
  CHECK(best.length < drawn.length);
}

TEST_CASE("The angular tours agree with brute force") {
  Random random;
  for (const std::size_t size : {4U, 5U, 7U, 8U}) {
    const auto points = support::scattered(random, size, 10);
    double least = infinity;
    support::for_each_order(size, {}, [&](const auto& order) {
      if (order.size() < size) return;
      const auto leg = [&](std::size_t i) -> Point { return points[order[(i + 1) % size]] - points[order[i % size]]; };
      double cost = 0;
      for (std::size_t i = 0; i < size; ++i)
        cost += leg(i).norm() + 9 * std::abs(wrap_angle(detail::bearing_of(leg(i + 1)) - detail::bearing_of(leg(i))));
      least = std::min(least, cost);
    });
    CHECK_THAT(angular_tour(points, 9, {.budget = {.iterations = 20'000}})->length, near(least, 1e-6));
#if defined(KINOPATH_HAS_MILP)
    const Tour proved = *angular_tour_milp(points, 9);
    CHECK(proved.is_optimal);
    CHECK_THAT(proved.length, near(least, 1e-6));
#endif
  }
}

TEST_CASE("A car copes with one, two and repeated targets, and with too small a budget") {
  const DubinsTourOptions quick{.budget = {.iterations = 100}};
  CHECK(dubins_tour({{1, 2}}, 1)->length == 0);
  CHECK(dubins_tour({{1, 2}, {1, 2}, {1, 2}}, 1)->length == 0);
  CHECK_THAT(dubins_tour({{0, 0}, {5, 0}, {0, 0}}, 1, quick)->length, near(6 + two_pi, 1e-6));
  const std::vector<Point> ends{{0, 0}, {3, 4}, {9, 9}};
  const std::vector rewards{1.0, 2.0, 4.0};
  const DubinsTourOptions across{.budget = quick.budget, .ends = TourEnds::open(0, 1)};
  CHECK(dubins_orienteering(ends, rewards, 5, 1, across)->reward == 3);
  CHECK(dubins_orienteering(ends, rewards, 4.99, 1, across).status == Status::no_path);
  CHECK(dubins_orienteering(ends, rewards, 1, 1, quick)->length == 0);
  CHECK_REFUSED("reach", dubins_tour(ends, 1, {.reach = -1}));
}

TEST_CASE("All five victims are rescued within 25 m, and the path can be driven") {
  const OccupancyGrid yard = rescue_yard();
  for (const double turn_radius : {0.0, 0.4}) {
    Planner planner{yard, {.radius = 0.1, .turn_radius = turn_radius}};
    const MapTourOptions options{
        .budget = {.iterations = 300}, .ends = TourEnds::open(0, 1), .turn_radius = turn_radius};
    for (const auto& [limit, reward] : {std::pair{25, 1190}, {12, 450}}) {
      const DrivenTour tour = *orienteering_on_map(legs_by(planner), rescue_targets, rescue_rewards, limit, options);
      check_drive(tour, rescue_targets, options.ends, turn_radius);
      CHECK(tour.reward == reward);
      CHECK(tour.length <= limit);
      CHECK(support::least_clearance(yard, tour.path.pieces(), 0.05, 0.2) >= 0.1 - 1e-9);
      CHECK(simulate(time_path(tour.path, {}), LyapunovTracker{}, planner.checker()).final_error < 0.05);
    }
    CHECK(orienteering_on_map(legs_by(planner), rescue_targets, rescue_rewards, 8, options).status == Status::no_path);
  }
}

TEST_CASE("A tour on a map closes, names a target out of reach, and sees one from within reach") {
  const OccupancyGrid yard = rescue_yard();
  for (const double turn_radius : {0.0, 0.4}) {
    Planner planner{yard, {.radius = 0.1, .turn_radius = turn_radius}};
    std::vector<std::size_t> named;
    MapTourOptions options{.budget = {.iterations = 200},
                           .turn_radius = turn_radius,
                           .on_unreachable = [&](std::size_t target) { named.push_back(target); }};
    std::vector<Point> targets{{4, 9}, {0, 1}, {9, 3}, {0, 1}};
    check_drive(*tour_on_map(legs_by(planner), targets, options), targets, {}, turn_radius);
    CHECK(tour_on_map(legs_by(planner), {{4, 9}}, options)->length == 0);

    targets.emplace_back(8, 4);
    CHECK(tour_on_map(legs_by(planner), targets, options).status == Status::no_path);
    CHECK(named == std::vector<std::size_t>{4});
    CHECK(orienteering_on_map(legs_by(planner), targets, std::vector(5, 1.0), 99, options)->reward == 4);
    options.reach = 1;
    const DrivenTour tour = *tour_on_map(legs_by(planner), targets, options);
    check_drive(tour, targets, {}, turn_radius, 1);
    CHECK(support::least_clearance(yard, tour.path.pieces(), 0.05, 0.2) >= 0.1 - 1e-9);
  }
}

TEST_CASE("A roadmap gives the costs of a tour, and its path") {
  const PlaneRoadmap star{
      EuclideanSpace<2>{{{-9, -9}, {9, 9}}}, {{0, 0}, {1, 0}, {0, 2}, {-3, 0}, {5, 5}}, {{0, 1}, {0, 2}, {0, 3}}};
  const Tour tour = *shortest_tour(*roadmap_costs(star, {1, 2, 3}));
  CHECK(tour.length == 12);
  CHECK(path_of_tour(star, {1, 2, 3}, tour).length() == 12);
  CHECK(unreachable_targets(*roadmap_costs(star, {1, 4, 3})) == std::vector<std::size_t>{1});
}
