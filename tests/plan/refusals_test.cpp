// A status that claims a proof needs one, and every failure says where.

#include <optional>
#include <vector>

#include <kinopath/grids/grid_planner.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/worlds/conversions.hpp>

#include "support/bodies.hpp"
#include "support/trouble.hpp"

namespace {

double distance_of_place(const Reason& reason, const Point& point) {
  return std::hypot(reason.place.value()[0] - point.x(), reason.place.value()[1] - point.y());
}

/// The points of a fine lattice that a disc surely reaches from one of them, by straight steps to neighbours.
class FineFlood {
 public:
  static constexpr int in_a_cell = 4;

  FineFlood(const OccupancyGrid& grid, double radius) : layout_{grid.layout()}, regions_(side() * side(), 0) {
    // Between neighbours, the distance to a square is least at one of the two.
    std::vector<bool> is_free;
    for (std::size_t i = 0; i < regions_.size(); ++i) {
      const Point point = point_at(i);
      is_free.push_back(support::clearance_by_cells(grid, point.x(), point.y(), radius + 1e-3) > radius + 1e-5);
    }
    for (std::size_t seed = 0; seed < regions_.size(); ++seed) {
      if (is_free[seed]) free_.push_back(seed);
      for (std::vector<std::size_t> stack{seed}; !stack.empty();) {
        const std::size_t i = stack.back();
        stack.pop_back();
        if (!is_free[i] || regions_[i] != 0) continue;
        regions_[i] = seed;
        stack.insert(stack.end(), {i - 1, i + 1, i - side(), i + side()});
      }
    }
  }

  [[nodiscard]] const std::vector<std::size_t>& free() const { return free_; }
  [[nodiscard]] bool joins(std::size_t a, std::size_t b) const { return regions_[a] == regions_[b]; }

  [[nodiscard]] Point point_at(std::size_t i) const {
    const std::size_t row = i / side();
    return layout_.to_world(Point{static_cast<double>(i % side()), static_cast<double>(row)} / in_a_cell);
  }

 private:
  [[nodiscard]] std::size_t side() const { return static_cast<std::size_t>(layout_.width()) * in_a_cell + 1; }

  GridLayout layout_;
  std::vector<std::size_t> regions_;
  std::vector<std::size_t> free_;
};

}  // namespace

TEST_CASE("no_path is never said where a fine flood gets through") {
  Random random;
  long joined = 0;
  long apart = 0;
  long proved = 0;
  for (const long cases = trouble::cases_or(600); joined + apart < cases;) {
    const GridLayout layout{24, 24, 0.1, trouble::Floor{random, 1}.origin};
    const OccupancyGrid grid = support::random_grid(random, layout, 16 + static_cast<int>(random.index(30)), 3);
    // Radii at which the gaps between cells just open or shut.
    const double gap =
        trouble::one_of(random, {0.0, 1.0, std::sqrt(2.0), 2.0, std::sqrt(5.0), 3.0, random.uniform(0, 3)});
    const double radius = std::max(0.05 * gap + trouble::one_of(random, {0.0, 1e-4, -1e-4, -0.01}), 0.0);
    const FineFlood flood{grid, radius};
    Planner on_cells{grid, {.radius = radius}};
    Planner among_polygons{to_polygons(grid), {.radius = radius}};
    const DiscChecker disc{grid, radius};
    GridPlanner by_centres_only{disc};
    for (int query = 0; query < 20 && !flood.free().empty(); ++query) {
      const std::size_t a = flood.free()[random.index(flood.free().size())];
      const std::size_t b = flood.free()[random.index(flood.free().size())];
      const PlanOptions no_search{.budget = {.iterations = 0}};
      const Status status = on_cells.plan(flood.point_at(a), flood.point_at(b), no_search).status;
      CAPTURE(joined, apart, radius);
      REQUIRE((status != Status::start_blocked && status != Status::goal_blocked));
      if (flood.joins(a, b)) {
        ++joined;
        REQUIRE(status != Status::no_path);
        REQUIRE(among_polygons.plan(flood.point_at(a), flood.point_at(b), no_search).status != Status::no_path);
        REQUIRE(by_centres_only.plan(flood.point_at(a), flood.point_at(b)).status != Status::no_path);
      } else {
        ++apart;
        proved += status == Status::no_path ? 1 : 0;
      }
    }
  }
  std::cout << joined << " pairs joined by the flood, " << apart << " not, and " << proved << " of those no_path\n";
  CHECK(joined > 100);
  CHECK(proved > apart / 2);
}

TEST_CASE("A free heading is found in a slanting aisle, at an end and at a via point") {
  const PolygonMap aisle{{{{{-2, -0.75}, {12, 2.05}, {12, 2.75}, {-2, -0.05}}}}, {.is_free_space = true}};
  Robot car{.turn_radius = 1, .footprint = support::rectangle(1, 1, 0.4)};
  CHECK_THAT(plan(aisle, car, {0, 0}, {10, 2}, {.via = {{5, 1}}})->length(), near(std::hypot(10, 2), 1e-6));
  car.footprint = support::rectangle(1, 1, 0.6863);  // The aisle is 0.68641 wide.
  CHECK(plan(aisle, car, {0, 0}, {10, 2}));
  CHECK(plan(aisle, car, {0, 0, HeadingRange{0.2, 3}}, {10, 2}).status == Status::start_blocked);
  car.footprint = support::rectangle(1, 1, 0.6865);
  CHECK(plan(aisle, car, {0, 0}, {10, 2}).status == Status::start_blocked);
}

TEST_CASE("An end is called blocked only if no heading fits") {
  Random random;
  int blocked = 0;
  for (int trial = 0; trial < 6; ++trial) {
    const OccupancyGrid grid = support::random_grid(random, GridLayout{40, 40, 0.1}, 60, 2);
    const Robot robot{.footprint = support::rectangle(0.1 * trial - 0.1, 0.5, 0.1), .drive = Drive::differential};
    Planner planner{grid, robot};
    for (int query = 0; query < 25; ++query) {
      const Point place{random.uniform(0, 4), random.uniform(0, 4)};
      bool fits = false;
      for (int i = 0; i < 720 && !fits; ++i) fits = planner.checker().is_free(Pose{place.x(), place.y(), i * pi / 360});
      const Status status = planner.plan(place, place).status;
      CAPTURE(trial, query);
      REQUIRE((status == Status::solved || (!fits && status == Status::start_blocked)));
      blocked += status == Status::start_blocked ? 1 : 0;
    }
  }
  CHECK(blocked > 20);
}

TEST_CASE("A body that is too wide gets no_path, and the place of the widest door") {
  const OccupancyGrid rooms = support::room_with(
      10, 8, {{{5, 0}, {5.2, 1}}, {{5, 1.5}, {5.2, 5}}, {{5, 6}, {5.2, 8}}});  // Doors of 0.5 and 1 m.
  const Robot forklift{.turn_radius = 1, .can_reverse = true, .footprint = support::rectangle(0.1, 1.6, 1.0)};
  for (const Waypoint& start : {Waypoint{2, 2, 0}, Waypoint{2, 2}}) {
    Robot robot = forklift;
    robot.radius = start.headings.is_free() ? 0.1 : 0;
    const auto refusal = plan(rooms, robot, start, {8, 2, 0});
    CHECK(refusal.status == Status::no_path);
    CHECK(refusal.reason.text.find(" m wide") != std::string::npos);
    CHECK(distance_of_place(refusal.reason, {5.1, 5.5}) < 0.4);
  }
  Robot slimmer = forklift;
  slimmer.footprint = support::rectangle(0.1, 1.6, 0.9);
  CHECK(plan(rooms, slimmer, {2, 2, 0}, {8, 2, 0}));
}

TEST_CASE("An end that cannot be left stops the search at once") {
  const OccupancyGrid hall = support::room_with(30, 30, {});
  const Robot car{.turn_radius = 1.2, .footprint = support::rectangle(0.2, 1, 0.7)};
  const auto refusal = plan(hall, car, {15, 15, 0}, {0.5, 15, 0});
  CHECK(refusal.status == Status::budget_exhausted);
  CHECK(refusal.statistics.iterations < 10'000);
  CHECK(refusal.reason.text.find("arrives at the goal") != std::string::npos);
  CHECK(distance_of_place(refusal.reason, {0.5, 15}) < 0.5);
}

TEST_CASE("A blocked end says what is in the way") {
  OccupancyGrid hall = support::room_with(8, 8, {{{4, 4}, {4.1, 4.1}}});
  hall.fill({{6, 6}, {8, 8}}, unknown_cell);
  Planner planner{hall, {.footprint = support::rectangle(0.5, 1, 0.6), .drive = Drive::differential}};
  CHECK(planner.plan({7, 7, 0}, {2, 2, 0}).reason.text == "the start at (7, 7) is in an unknown cell");
  CHECK(planner.plan({2, 2, 0}, {9, 2, 0}).reason.text == "the goal at (9, 2) is outside the map");
  CHECK(distance_of_place(planner.plan({3.2, 4, 0}, {2, 2, 0}).reason, {4.05, 4.05}) < 0.1);
}

TEST_CASE("A tiny footprint takes no more steps than a point") {
  const Robot speck{.footprint = {{0, 0}, {1e-7, 0}, {0, 1e-7}}};
  CHECK_THAT(plan(support::walled_room(), speck, {1, 1}, {9, 1})->length(),
             near(support::shortest_in_walled_room(0), 0.05));
}

TEST_CASE("A copy of a planner's checker follows its updates, and outlives it") {
  std::optional<Planner<OccupancyGrid>> planner{std::in_place, support::walled_room(), Robot{.radius = 0.2}};
  const auto checker = planner->checker();
  planner->update(std::vector<CellChange>{{{10, 10}}});
  planner.reset();
  CHECK_FALSE(checker.is_free(Point{1, 1}));
  CHECK(checker.is_free(Point{3, 3}));
}
