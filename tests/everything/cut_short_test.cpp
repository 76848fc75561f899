// Work that a budget cuts short must say so, wherever that happens, and must leave nothing half built for later.

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/plan.hpp>
// These tests reach inside the planner, whose definitions are left out where it comes precompiled.
#include <kinopath/plan/detail/definitions.hpp>

#include "support/budgeted_calls.hpp"
#include "support/catch.hpp"

namespace cut_short {

using namespace kinopath;
using detail::BudgetMeter;
using support::budgeted::rubble;
using support::budgeted::scattered;

/// Calls `run(meter)` with meters that last ever more polls, until one lasts to the end. The first few polls are
/// each tried, and later ones at widening steps.
void cut_at_many_polls(const auto& run) {
  for (std::int64_t polls = 0;; polls += 1 + polls / 8) {
    CAPTURE(polls);
    BudgetMeter meter = BudgetMeter::lasting_polls(polls);
    run(meter);
    if (meter.was_spent()) continue;
    CHECK(polls > 2);
    return;
  }
}

/// The same for calls that make their own meter. Where each is cut varies from run to run, and what must hold does not.
void cut_at_many_times(const auto& run) {
  constexpr int most_runs = 60;
  double seconds = 1e-6;
  for (int i = 0; i < most_runs && run(Budget{.seconds = seconds}) == Status::budget_exhausted; ++i) seconds *= 1.4;
}

/// Scattered posts, and four walls that shut in the place (10, 50).
inline PolygonMap posts_and_a_pen() {
  std::vector<Polygon> obstacles;
  for (const Point& at : scattered(12, 25)) {
    const Point corner = at + Point{20, 15};
    obstacles.push_back({{corner, corner + Point{4, 1}, corner + Point{1, 3}}});
  }
  obstacles.push_back({{{2, 42}, {18, 42}, {18, 58}, {2, 58}}, {{{4, 44}, {4, 56}, {16, 56}, {16, 44}}}});
  return PolygonMap{obstacles};
}

template <class Map>
void check_plan(const Map& map, const Robot& robot, const Point& goal, Status whole,
                const PlannerOptions& options = {}) {
  const std::vector<Waypoint> stops{Point{10, 10}, goal};
  const Planner judge{map, robot};
  cut_at_many_polls([&](BudgetMeter& meter) {
    const Result<PlanePath> path = detail::prepare_and_plan(map, robot, stops, {}, options, meter);
    CAPTURE(to_string(path.status));
    CHECK((path.status == whole || (meter.was_spent() && path.status == Status::budget_exhausted)));
    if (path) CHECK(!judge.first_collision(*path));
  });
}

}  // namespace cut_short

TEST_CASE("A meter that is spent stays so, and keeps its reason") {
  using namespace cut_short;
  std::atomic is_cancelled = true;
  const Budget budget{.cancel = &is_cancelled};
  BudgetMeter meter{budget, 10};
  CHECK(!meter.was_spent());
  CHECK(meter.is_spent());
  is_cancelled = false;
  CHECK(meter.is_spent_at(1));
  CHECK(!meter.next());
  CHECK(meter.reason() == Status::cancelled);
}

TEST_CASE("A plan that is cut short at any poll has the right status") {
  using namespace cut_short;
  const Robot disc{.radius = 0.3};
  const Robot box{.footprint = {{-0.3, -0.2}, {0.3, -0.2}, {0.3, 0.2}, {-0.3, 0.2}}};
  const auto check_map = [&](const auto& map) {
    check_plan(map, disc, {50, 50}, Status::solved);
    check_plan(map, disc, {10, 50}, Status::no_path);
    check_plan(map, box, {50, 50}, Status::solved);
    check_plan(map, disc, {50, 50}, Status::solved, {.preferred_clearance = 1, .grid = {.threads = 2}});
  };
  check_map(rubble(60));
  check_map(posts_and_a_pen());
  check_plan(posts_and_a_pen(), disc, {200, 200}, Status::solved);  // The map must be widened.
}

TEST_CASE("A query that is cut short leaves a prepared map as it was") {
  using namespace cut_short;
  const Robot disc{.radius = 0.3};
  const auto check_map = [&](const auto& map, const Point& goal, Status whole) {
    const auto guide_on = [&](detail::Workspace& prepared, BudgetMeter& meter) {
      return prepared.guide({{10, 10}}, {goal}, meter);
    };
    detail::PreparedMap fresh{map, disc, {}, detail::unlimited_meter()};
    const auto untouched = guide_on(fresh, detail::unlimited_meter());
    REQUIRE(untouched.status == whole);
    cut_at_many_polls([&](BudgetMeter& meter) {
      detail::PreparedMap prepared{map, disc, {}, detail::unlimited_meter()};
      const Status cut = guide_on(prepared, meter).status;
      CHECK((cut == whole || cut == Status::budget_exhausted));
      const auto again = guide_on(prepared, detail::unlimited_meter());
      CHECK(again.status == whole);
      CHECK((again.value == untouched.value));
    });
  };
  check_map(rubble(60), {10, 50}, Status::no_path);
  check_map(posts_and_a_pen(), {10, 50}, Status::no_path);
  check_map(posts_and_a_pen(), {200, 200}, Status::solved);
}

TEST_CASE("Roadmaps among polygons survive being cut short as they widen their maps") {
  using namespace cut_short;
  const PolygonMap map = posts_and_a_pen();
  const Point start{10, 10};
  const Point far{200, 200};
  const auto check_planner = [&](const auto& make) {
    const double length = make().plan(start, far)->length();
    cut_at_many_polls([&](BudgetMeter& meter) {
      auto planner = make();
      const Status cut = planner.plan(start, far, meter, std::nullopt).status;
      CHECK((cut == Status::solved || cut == Status::budget_exhausted));
      CHECK(planner.plan(start, far)->length() == length);
    });
  };
  check_planner([&] { return TrapezoidRoadmap{map, 0.3}; });
  check_planner([&] { return VoronoiRoadmap{map}; });
}

TEST_CASE("Jump tables that are cut short are not kept") {
  using namespace cut_short;
  const CellGraph graph{rubble(60)};
  const double cost = GridSearch{graph}.jump_points({10, 10}, {50, 50})->cost;
  cut_at_many_polls([&](BudgetMeter& meter) {
    detail::CellSearch search{graph, detail::unlimited_meter()};
    search.prepare_jumps(meter);
    CHECK(search.jump_points({10, 10}, {50, 50})->cost == cost);
  });
}

TEST_CASE("Barriers that are cut short prove nothing false") {
  using namespace cut_short;
  const detail::CellBits blocked = detail::BlockingRule{{}}.blocked_cells(rubble(60), detail::unlimited_meter());
  cut_at_many_polls(
      [&](BudgetMeter& meter) { CHECK(!detail::Barriers<>::part(blocked, 0.6, {10, 10}, {50, 50}, meter)); });
}

TEST_CASE("A kd-forest whose merge is cut short keeps every point") {
  using namespace cut_short;
  struct Counter {
    std::vector<int> visits;
    void visit(std::uint32_t number, double /*square*/) { ++visits[number]; }
    [[nodiscard]] static double squared_radius() { return infinity; }
  };
  const std::vector<Point> points = scattered(200, 10);
  cut_at_many_polls([&](BudgetMeter& meter) {
    detail::KdForest<Point> forest;
    for (const Point& point : points) forest.add(point, meter);
    Counter counter{std::vector<int>(points.size())};
    forest.search(points[0], counter);
    CHECK(counter.visits == std::vector<int>(points.size(), 1));
  });
}

TEST_CASE("A probabilistic roadmap and a multipoint curve can be cut short at any time") {
  using namespace cut_short;
  const OccupancyGrid map = rubble(60);
  const DiscChecker checker{map, 0.1};
  cut_at_many_times([&](const Budget& budget) {
    Prm prm{EuclideanSpace{map.bounds()}, checker};
    const Status status = prm.grow(200, budget);
    CHECK((status == Status::solved || status == Status::budget_exhausted));
    const auto edges = prm.roadmap().edges();
    CHECK(std::all_of(edges.begin(), edges.end(), [&](const auto& edge) { return checker.is_free(edge); }));
    return status;
  });
  const std::vector<Point> points = scattered(1500, 100);
  const std::vector<Waypoint> waypoints{points.begin(), points.end()};
  cut_at_many_times([&](const Budget& budget) {
    const auto curve = multipoint_dubins(waypoints, 1, {.budget = budget});
    CHECK((curve ? curve->size() == points.size() - 1 : curve.status == Status::budget_exhausted));
    return curve.status;
  });
}
