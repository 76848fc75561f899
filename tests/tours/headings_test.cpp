#include <kinopath/plan.hpp>
#include <kinopath/tours/map_tour.hpp>

#include "brute_force.hpp"
#include "support/plane.hpp"

namespace {

/// The path comes within reach of each target of its order in turn, with a heading that the target allows.
void check_gates(const DrivenTour& tour, const std::vector<Point>& targets, const std::vector<HeadingRange>& headings,
                 double reach) {
  constexpr double slack = 1e-6;
  std::size_t passed = 0;
  for (const Pose& join : tour.path.waypoints()) {
    for (; passed < tour.order.size(); ++passed) {
      const std::size_t target = tour.order[passed];
      const HeadingRange allowed{headings[target].least - slack, headings[target].greatest + slack};
      if ((join.position() - targets[target]).norm() > reach + slack || !allowed.contains(join.heading)) break;
    }
  }
  CHECK(passed == tour.order.size());
}

/// A robot that turns on the spot in the open, but fits at the origin only with a heading in `slot`.
LegPlanner planner_with_slot(HeadingRange slot) {
  return [slot](const Waypoint& start, const Waypoint& goal, std::vector<Waypoint> stops,
                const Budget& /*budget*/) -> Result<PlanePath> {
    stops.insert(stops.begin(), start);
    stops.push_back(goal);
    std::vector<Piece> pieces;
    for (const Waypoint& stop : stops) {
      const double heading = stop.headings.is_free() ? slot.least : stop.headings.least;
      if (stop.position.isZero() && !slot.contains(heading)) return {.status = Status::start_blocked};
      if (!pieces.empty()) {
        const Pose from = pieces.back().start;
        const Point chord = stop.position - from.position();
        pieces.push_back({{from.x, from.y, std::atan2(chord.y(), chord.x())}, 0, chord.norm()});
      }
      pieces.push_back({{stop.position.x(), stop.position.y(), heading}, 0, 0});
    }
    return {Status::solved, PlanePath{pieces}};
  };
}

}  // namespace

TEST_CASE("A car's tours keep fixed headings and ranges, for every kind of end, reach and gear") {
  Random random;
  for (std::size_t kind = 0; kind < 10; ++kind) {
    CAPTURE(kind);
    const auto points = support::scattered(random, 7, 10);
    DubinsTourOptions options{.budget = {.iterations = 200},
                              .ends = support::ends_of_kind(kind),
                              .reach = kind < 6 ? 0 : 0.5,
                              .can_reverse = kind % 4 == 1};
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double heading = random.uniform(-7, 7);
      options.headings.push_back({heading, heading + std::array{0.0, 0.7, 7.0}[(i + kind) % 3]});
    }
    const DrivenTour tour = *dubins_tour(points, 1, options);
    CHECK(tour.order.size() == points.size());
    check_gates(tour, points, options.headings, options.reach);
    const DrivenTour part = *dubins_orienteering(points, support::random_rewards(random, 7), 25, 1, options);
    CHECK(part.length <= 25 + 1e-9);
    CHECK(part.order.size() > 2);
    check_gates(part, points, options.headings, options.reach);
  }
}

TEST_CASE("With every heading fixed, a car's tour is that of brute force") {
  Random random;
  for (int trial = 0; trial < 4; ++trial) {
    const auto points = support::scattered(random, 6, 8);
    std::vector<Pose> poses;
    DubinsTourOptions options{.budget = {.iterations = 1500}};
    for (const Point& point : points) {
      poses.push_back({point.x(), point.y(), random.uniform(-pi, pi)});
      options.headings.push_back(HeadingRange::exactly(poses.back().heading));
    }
    const TourCosts curves{poses.size(),
                           [&](std::size_t a, std::size_t b) { return dubins_length(poses[a], poses[b], 1); }};
    CHECK_THAT(dubins_tour(points, 1, options)->length, near(exact_tour(curves)->length, 1e-9));
  }
}

TEST_CASE("A limit that the headings of the ends do not allow is no_path only where that is proved") {
  const std::vector<Point> ends{{0, 0}, {0, 2}};
  const std::vector rewards{1.0, 1.0};
  DubinsTourOptions options{.budget = {.iterations = 50}, .ends = TourEnds::open(0, 1), .headings = {{0, 0}, {pi, pi}}};
  CHECK(dubins_orienteering(ends, rewards, 3.1, 1, options).status == Status::no_path);
  options.headings[1] = {};
  CHECK(dubins_orienteering(ends, rewards, 3.1, 1, options).status == Status::budget_exhausted);
  CHECK_THAT(dubins_orienteering(ends, rewards, 3.2, 1, options)->length, near(pi, 1e-6));
  CHECK_REFUSED("turn_radius above 0", dubins_tour(ends, 0, options));
  CHECK_REFUSED("headings must have 2", dubins_tour(ends, 1, {.headings = {{0, 0}}}));
  CHECK_REFUSED("target 1", dubins_tour(ends, 1, {.headings = {{0, 0}, {2, 1}}}));
}

TEST_CASE("A car's mission on a map keeps its headings") {
  OccupancyGrid yard{GridLayout{120, 120, 0.1, {-1, -1, 0}}};
  yard.fill({{4, 4}, {6, 6}}, occupied_cell);
  Planner planner{yard, {.radius = 0.1, .turn_radius = 0.5}};
  const std::vector<Point> targets{{1, 1}, {9, 9}, {2, 8}, {8, 2}};
  for (const TourEnds& ends : {TourEnds{}, TourEnds::open(0, 1)}) {
    for (const double reach : {0.0, 0.5}) {
      const MapTourOptions options{.budget = {.iterations = 100},
                                   .ends = ends,
                                   .reach = reach,
                                   .turn_radius = 0.5,
                                   .headings = {{3, 3}, {-1, -1}, {}, {1, 1.5}}};
      const auto tour = tour_on_map(legs_by(planner), targets, options);
      CHECK(tour.certified);
      check_gates(*tour, targets, options.headings, reach);
      const auto part = orienteering_on_map(legs_by(planner), targets, std::vector(4, 1.0), 25, options);
      CHECK(part->order.size() > 1);
      check_gates(*part, targets, options.headings, reach);
    }
  }
}

TEST_CASE("A closed tour begins and ends at a heading at which the body fits") {
  const LegPlanner planner = planner_with_slot({0.3, 0.31});
  const std::vector<Point> targets{{0, 0}, {4, 0}, {4, 3}};
  for (const double turn_radius : {0.0, 1.0}) {
    const auto tour = tour_on_map(planner, targets, {.budget = {.iterations = 20}, .turn_radius = turn_radius});
    CHECK_FALSE(tour.certified);  // The planner does not say that its paths are.
    CHECK_THAT(tour->path.start().heading, near(0.3));
    CHECK_THAT(tour->path.goal().heading, near(0.3));
  }
  const std::vector<HeadingRange> headings{{0.305, 0.305}, {2, 2}, {}};
  check_gates(*tour_on_map(planner, targets, {.headings = headings}), targets, headings, 0);
}

TEST_CASE("A target at which the robot has no room is blamed by its role") {
  const LegPlanner planner = planner_with_slot({0.3, 0.31});
  const std::vector<Point> targets{{0, 0}, {4, 0}, {4, 3}};
  MapTourOptions options{.headings = {{1, 1}, {}, {}}};
  for (const auto& [ends, status] : {std::pair{TourEnds{}, Status::start_blocked},
                                     {TourEnds::open(1, 0), Status::goal_blocked},
                                     {TourEnds::open({}, 0), Status::goal_blocked},
                                     {TourEnds::open(1), Status::no_path},
                                     {TourEnds::open(), Status::no_path}}) {
    options.ends = ends;
    CHECK(tour_on_map(planner, targets, options).status == status);
  }
  CHECK(orienteering_on_map(planner, targets, std::vector{9.0, 1.0, 1.0}, 5, options)->reward == 2);
}
