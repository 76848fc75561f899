#include <algorithm>
#include <vector>

#include <kinopath/plan.hpp>

#include "brute_force.hpp"

TEST_CASE("A mission by time agrees with trying every order of straight runs from rest to rest") {
  const TimingOptions timing{.max_speed = 4, .max_acceleration = 0.5, .spin_rate = 1e9};
  const auto seconds_for = [](double length) { return length < 32 ? 2 * std::sqrt(length / 0.5) : length / 4 + 8; };
  Planner planner{OccupancyGrid{GridLayout{60, 60, 1, {-5, -5, 0}}}, Robot{}};
  const TourEnds ends = TourEnds::open(0, 1);
  Random random;
  int unlike_shortest = 0;
  for (int trial = 0; trial < 12; ++trial) {
    CAPTURE(trial);
    const std::vector<Point> targets = support::scattered(random, 7, 50);
    const std::vector<double> rewards = support::random_rewards(random, 7);
    const TourCosts times{7,
                          [&](std::size_t a, std::size_t b) { return seconds_for((targets[a] - targets[b]).norm()); }};
    double fastest = infinity;
    double richest = 0;
    support::for_each_order(7, ends, [&](const std::vector<std::size_t>& order) {
      const double seconds = support::length_along(order, times, ends);
      if (order.size() == 7) fastest = std::min(fastest, seconds);
      if (seconds <= 50) richest = std::max(richest, detail::reward_of(order, rewards));
    });

    const TimedTour all = *fastest_tour(legs_by(planner), targets, timing, {.ends = ends});
    CHECK_THAT(all.trajectory.duration(), near(fastest, 1e-6));
    CHECK(all.length == all.path.length());
    unlike_shortest += all.order != exact_tour(TourCosts{targets}, {.ends = ends})->order ? 1 : 0;
    const TimedTour some = *orienteering_in_time(legs_by(planner), targets, rewards, 50, timing, {.ends = ends});
    CHECK(some.trajectory.duration() <= 50);
    CHECK(some.reward == richest);
  }
  CHECK(unlike_shortest > 0);
}

TEST_CASE("A car's rescue from a pose to a gate keeps to its time") {
  const Robot car{.radius = 0.1, .turn_radius = 0.5};
  OccupancyGrid yard{GridLayout{120, 120, 0.1, {-1, -1, 0}}};
  yard.fill({{3.25, 3.75}, {4.75, 5.25}}, occupied_cell);
  Planner planner{yard, car};
  const std::vector<Point> targets{{4, 9}, {0, 1}, {9.1, 9.5}, {6.7, 5.4}, {1.36, 6.34}, {3, 6.34}};
  const std::vector<double> rewards{0, 0, 500, 200, 150, 300};
  const MapTourOptions options{.ends = TourEnds::open(0, 1),
                               .turn_radius = 0.5,
                               .headings = {HeadingRange::exactly(0), HeadingRange::exactly(pi), {}, {}, {}, {}}};
  const TimingOptions timing{.max_speed = 2, .max_lateral_acceleration = 0.5};
  const auto rescue = [&](double seconds) {
    return orienteering_in_time(legs_by(planner), targets, rewards, seconds, timing, options);
  };
  double last_reward = 0;
  for (const double seconds : {18.0, 40.0}) {
    const TimedTour tour = *rescue(seconds);
    CHECK(time_path(tour.path, timing).duration() <= seconds);
    CHECK_THAT(tour.path.start().heading, near(0));
    CHECK(std::exchange(last_reward, tour.reward) < tour.reward);
  }
  CHECK(last_reward == 1150);
  CHECK(rescue(4).status == Status::no_path);
  CHECK_REFUSED("max_duration", rescue(-1));
  CHECK_REFUSED("max_speed", fastest_tour(legs_by(planner), targets, {.max_speed = 0}));
}
