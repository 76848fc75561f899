// Maps that change, masks, and paths that are kept.

#include <thread>
#include <vector>

#include <kinopath/plan.hpp>
#include <kinopath/worlds/keep_out.hpp>

#include "support/bodies.hpp"

namespace live_maps {

using support::rectangle;
using support::room_with;

/// Mostly small, so that they open and close gaps, and now and again across several tiles.
inline std::vector<CellChange> some_changes(Random& random, const GridLayout& layout) {
  const auto below = [&](int count) { return static_cast<int>(random.uniform(0, count)); };
  std::vector<CellChange> changes;
  for (int patches = 1 + below(5); patches > 0; --patches) {
    const Cell corner{below(layout.width() + 2) - 2, below(layout.height() + 2) - 2};
    const int side = 1 + (below(12) == 0 ? below(70) : below(7));
    const std::array<Occupancy, 5> values{occupied_cell, free_cell, free_cell, unknown_cell, 40};
    const Occupancy value = values[side > 7 ? 1 : random.index(values.size())];
    for (int i = 0; i < side * side; ++i) {
      const Cell cell{corner.x + i % side, corner.y + i / side};
      if (layout.contains(cell)) changes.push_back({cell, value});
    }
  }
  return changes;
}

inline Pose some_pose(Random& random, const GridLayout& layout) {
  const Point place = layout.to_world({random.uniform(0, layout.width()), random.uniform(0, layout.height())});
  return {place.x(), place.y(), random.uniform(-pi, pi)};
}

/// Returns whether they found a path.
template <class Map>
bool check_same_answer(Planner<Map>& used, Planner<Map> fresh, const Pose& start, const Pose& goal) {
  const PlanOptions options{.budget = {.iterations = 300}, .goal_tolerance = {0.2, 0.2}, .start_tolerance = 0.05};
  const auto expected = fresh.plan(start, goal, options);
  const auto found = used.plan(start, goal, options);
  REQUIRE(found.status == expected.status);
  CHECK(found.escape == expected.escape);
  CHECK(used.cost_per_metre(goal) == fresh.cost_per_metre(goal));
  CHECK(used.checker().clearance_estimate(start.position()) == fresh.checker().clearance_estimate(start.position()));
  if (found) CHECK(found->moves() == expected->moves());
  return found.status == Status::solved;
}

/// Whether a path from left to right passes above the pillar of `pillar_hall`.
inline bool passes_above(const PlanePath& path) { return bounds_of(path).max.y() > 4.4; }

inline OccupancyGrid pillar_hall() { return room_with(12, 8, {{{5.5, 3.5}, {6.5, 4.5}}}); }

}  // namespace live_maps

TEST_CASE("After any updates, a planner answers as a new one does") {
  using namespace live_maps;
  const std::vector<Robot> drives{{.radius = 0.12},
                                  {.radius = 0.1, .turn_radius = 0.3, .can_reverse = true},
                                  {.footprint = rectangle(0.1, 0.25, 0.2), .drive = Drive::differential}};
  const std::vector<PlannerOptions> settings{{},
                                             {.preferred_clearance = 0.2, .grid = {.unknown = Unknown::free}},
                                             {.grid = {.occupied_from = 50}, .cost_weight = 3}};
  Random random;
  int solved = 0;
  for (std::size_t trial = 0; trial < drives.size() * settings.size(); ++trial) {
    const GridLayout layout{trial % 2 == 0 ? 128 : 150, trial % 2 == 0 ? 70 : 64, 0.1, support::random_pose(random, 9)};
    OccupancyGrid map = support::random_grid(random, layout, 90, 6);
    OccupancyGrid mask{layout};
    Planner planner{map, drives[trial % drives.size()], settings[trial / drives.size()]};
    if (trial % 2 == 0) planner.prepare();
    for (int round = 0; round < 8; ++round) {
      CAPTURE(trial, round);
      const std::vector<CellChange> changes = some_changes(random, layout);
      for (const auto& [cell, value] : changes) (round % 4 == 2 ? mask : map).set(cell, value);
      if (round % 4 == 2) planner.keep_out(mask);
      if (round % 4 == 0) planner.update(map);
      if (round % 2 == 1) planner.update(changes);
      Planner fresh{map, planner.robot(), planner.options()};
      fresh.keep_out(mask);
      const Pose start = some_pose(random, layout);
      solved += check_same_answer(planner, std::move(fresh), start, some_pose(random, layout)) ? 1 : 0;
    }
  }
  CHECK(solved > 25);
}

TEST_CASE("A planner among polygons takes a new map, and keeps its mask and its checker") {
  using namespace live_maps;
  const auto map_with = [](const Box<2>& shed) {
    return PolygonMap{{{ring_of(shed)}}, {.bounds = {{{0, 0}, {10, 10}}}}};
  };
  const PolygonMap mask{{{ring_of({{4, 6}, {6, 10}})}}};
  const Robot base{.footprint = rectangle(0.2, 0.3, 0.3), .drive = Drive::differential};
  Planner planner{map_with({{1, 1}, {2, 2}}), base, {.preferred_clearance = 0.2}};
  const AnyPlaneChecker checker = planner.checker();
  planner.keep_out(mask);
  const PolygonMap changed = map_with({{4, 2}, {6, 7}});
  planner.update(changed);
  CHECK(checker.is_free(Pose{1.5, 1.5, 0}));
  CHECK_FALSE(checker.is_free(Pose{5, 8, 0}));
  CHECK(check_same_answer(planner, {with_keep_out(changed, mask), base, planner.options()}, {1, 8, 0}, {9, 8, 0}));
  CHECK(bounds_of(*planner.plan({1, 8, 0}, {9, 8, 0})).min.y() < 2);
  CHECK(planner.plan({1, 8}, {5, 8}).reason.text == "the goal at (5, 8) is in a keep-out zone");
  planner.keep_out(PolygonMap{std::vector<Polygon>{}});
  CHECK(checker.is_free(Pose{5, 8, 0}));
}

TEST_CASE("A new map must have the planner's layout") {
  Planner planner{support::walled_room(), {}};
  CHECK_REFUSED("the new map has 100 x 100 cells of 0.1 m from (1, 0)",
                planner.update(OccupancyGrid{GridLayout{100, 100, 0.1, {1, 0, 0}}}));
  CHECK_REFUSED("outside the grid", planner.update(std::vector<CellChange>{{{10, 10}}, {{100, 0}}}));
  CHECK(planner.plan({1, 1}, {9, 1}));
}

TEST_CASE("On a huge grid a route is found in a window, which grows for a long detour") {
  OccupancyGrid hall{GridLayout{4200, 4100, 0.1}};
  hall.fill({{200, 195}, {201, 205}}, occupied_cell);
  Planner planner{hall, {}};
  CHECK_THAT(planner.plan({190, 200}, {211, 200})->length(), near(2 * std::hypot(10, 5) + 1, 0.05));
  // A gap at the end of a long wall lies outside the first window, and a worse way inside it.
  std::vector<CellChange> wall;
  for (int y = 0; y < 2800; ++y) wall.push_back({{2000, y}});
  planner.update(wall);
  CHECK_THAT(planner.plan({190, 200}, {211, 200})->length(), near(std::hypot(10, 80) + std::hypot(11, 80), 0.3));
}

TEST_CASE("Threads may share a planner's checker while it fills its tiles") {
  Random random;
  const OccupancyGrid grid = support::random_grid(random, GridLayout{260, 200, 0.1}, 40, 8);
  const Planner planner{grid, {.radius = 0.2}};
  const DiscChecker whole{grid, 0.2};
  const auto count_errors = [&](int& errors) {
    for (int i = 0; i < 520; ++i) {
      const Segment<2> line{{0.05 * i, 0.5 * (i % 40)}, {0.05 * i + 1, 0.5 * (i % 40) + 0.3}};
      const double error = planner.checker().clearance_estimate(line.from) - whole.clearance(line.from);
      if (planner.checker().is_free(line) != whole.is_free(line) || error > whole.clearance_error()) ++errors;
    }
  };
  std::array<int, 2> errors{};
  std::thread other{count_errors, std::ref(errors[1])};
  count_errors(errors[0]);
  other.join();
  CHECK(errors == std::array{0, 0});
}

TEST_CASE("A mask of either kind keeps a robot out, on a map of either kind") {
  using namespace live_maps;
  const Box<2> zone{{4, 0}, {5, 6}};
  const OccupancyGrid hall = room_with(10, 8, {});
  OccupancyGrid turned{GridLayout{70, 30, 0.1, {6, 0, pi / 2}}};  // It covers just a part of the hall.
  turned.fill(zone, occupied_cell);
  const OccupancyGrid expected = room_with(10, 8, {zone});
  const support::Shape kept_out{Polygon{ring_of(zone)}};
  const auto check_mask = [&](const auto& mask) {
    CHECK(std::ranges::equal(with_keep_out(hall, mask).cells(), expected.cells()));
    const auto path = plan(with_keep_out(to_polygons(hall), mask), {.radius = 0.3}, {1, 1}, {9, 1});
    CHECK(support::least_room(kept_out, {.radius = 0.3}, dense_poses(*path, 0.01)) > -1e-9);
    CHECK(path->length() < 14);
  };
  check_mask(expected);
  check_mask(turned);
  check_mask(PolygonMap{{{ring_of(zone)}}});

  const PolygonMap fence{{{{{0.5, 0.5}, {9, 0.5}, {0.5, 7}}}}, {.is_free_space = true}};
  CHECK(plan(with_keep_out(hall, fence), {}, {1, 1}, {8, 6}).status == Status::goal_blocked);
  CHECK(plan(with_keep_out(PolygonMap{std::vector<Polygon>{}}, fence), {}, {1, 1}, {8, 6}).status ==
        Status::goal_blocked);
  CHECK(with_keep_out(hall, PolygonMap{{{ring_of({{1.01, 1.01}, {1.02, 1.02}})}}}).at({20, 20}) == occupied_cell);

  const OccupancyGrid elsewhere{GridLayout{10, 10, 1, {5000, 0, 0}}};
  CHECK_REFUSED("the keep-out mask lies from (5000, 0)", with_keep_out(hall, elsewhere));
  CHECK_REFUSED("in another place", with_keep_out(PolygonMap{{{ring_of(zone)}}}, elsewhere));
}

TEST_CASE("No update clears a mask") {
  using namespace live_maps;
  const OccupancyGrid hall = room_with(10, 4, {});
  Planner planner{room_with(10, 4, {{{4, 0}, {5, 4}}}), {.radius = 0.2}};
  planner.keep_out(PolygonMap{{{ring_of({{4, -1}, {5, 5}})}}});
  planner.update(hall);
  CHECK(planner.plan({1, 1}, {9, 1}).status == Status::no_path);
  planner.keep_out(hall);
  CHECK(planner.plan({1, 1}, {9, 1})->length() == 8);
}

TEST_CASE("A robot with a noisy pose keeps to its side of a pillar") {
  using namespace live_maps;
  const Ring box = rectangle(0.2, 0.3, 0.3);
  for (const Robot& robot : {Robot{.radius = 0.2}, Robot{.footprint = box}, Robot{.radius = 0.2, .turn_radius = 0.5},
                             Robot{.footprint = box, .drive = Drive::differential},
                             Robot{.footprint = box, .drive = Drive::omnidirectional}}) {
    Planner planner{pillar_hall(), robot};
    const Pose goal{11, 4, 0};
    PlanePath path = *planner.plan({1, 4.2, 0}, goal);
    REQUIRE(passes_above(path));
    const Pose drifted{1.1, 3.9, 0};
    CHECK_FALSE(passes_above(*planner.plan(drifted, goal)));
    CHECK_FALSE(passes_above(*planner.replan(path, drifted, goal, {.switch_gain = 0})));
    for (const double y : {3.9, 4.1, 3.85}) {
      const ReplanResult again = planner.replan(path, {1.1, y, 0}, goal);
      REQUIRE(again.is_kept);
      path = *again;
      CHECK(passes_above(path));
      CHECK_FALSE(planner.first_collision(path));
      CHECK(std::hypot(path.start().x - 1.1, path.start().y - y) < 1e-9);
      CHECK((path.goal().position() - goal.position()).norm() < 1e-6);
    }
  }
}

TEST_CASE("A path is given up when it is blocked, beaten, or leads elsewhere") {
  using namespace live_maps;
  Planner planner{pillar_hall(), {.radius = 0.2}};
  const PlanePath above = *planner.plan({1, 4.2}, {11, 4});
  const PlanePath detour = *planner.plan({1, 4.2}, {11, 4}, {.via = {{6, 7.5}}});
  CHECK_FALSE(planner.replan(detour, {1, 4.2}, {11, 4}).is_kept);
  CHECK(planner.replan(detour, {1, 4.2}, {11, 4}, {.switch_gain = 0.5}).is_kept);
  CHECK(planner.replan(detour, {1, 4.2}, {11, 4}, {.plan = {.via = {{6, 7.5}}}}).is_kept);
  CHECK_FALSE(planner.replan(above, {1, 4.2}, {11, 4}, {.plan = {.via = {{6, 7.5}}}}).is_kept);
  CHECK_FALSE(planner.replan(above, {1, 4.2}, {11, 4.05}).is_kept);
  CHECK(planner.replan(above, {1, 4.2}, {11, 4.05}, {.plan = {.goal_tolerance = {0.1}}}).is_kept);
  CHECK(planner.replan(above, {11, 4}, {11, 4})->length() < 1e-9);

  planner.update(room_with(12, 8, {{{5.5, 3.5}, {6.5, 8}}}));
  const ReplanResult below = planner.replan(above, {1, 4.2}, {11, 4}, {.switch_gain = 1});
  CHECK_FALSE(below.is_kept);
  CHECK_FALSE(planner.first_collision(*below));

  CHECK_REFUSED("switch_gain", planner.replan(above, {1, 4.2}, {11, 4}, {.switch_gain = -0.1}));
  CHECK_REFUSED("which turns too tightly", Planner{pillar_hall(), {.turn_radius = 1}}.replan(above, {1, 4.2}, {11, 4}));
  CHECK_REFUSED("has a gap",
                planner.replan(PlanePath{std::vector<Piece>{{{1, 1, 0}, 0, 1}, {{3, 1, 0}, 0, 1}}}, {1, 1}, {4, 1}));
}
