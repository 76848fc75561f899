#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/control/flight_timing.hpp>
#include <kinopath/roadmaps/cell_tree.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/worlds/ball_checker.hpp>

#include "support/catch.hpp"

namespace {

Vector<3> random_place(Random& random, double extent) {
  Vector<3> place;
  for (double& coordinate : place) coordinate = random.uniform(-extent, extent);
  return place;
}

/// Of one kind each. Some are flat, or a single point.
Obstacle obstacle_of_kind(Random& random, int kind) {
  const Transform pose = Transform{random_place(random, 0.5)} *
                         Transform::turn(random_place(random, 1).normalized(), random.uniform(0, pi));
  Vector<3> size = random_place(random, 2).cwiseAbs();
  if (kind % 3 == 0) size.z() = 0;
  if (kind % 5 == 0) return Obstacle::box("box", pose, size);
  if (kind % 5 == 1) return Obstacle::cylinder("cylinder", pose, size.x() / 2, size.z());
  if (kind % 5 == 2) return Obstacle::capsule("capsule", pose, size.z() / 2, size.x());
  if (kind % 5 == 3) return Obstacle::mesh("mesh", pose, Obstacle::box("box", {}, size).surface());
  return Obstacle::point_cloud("cloud", pose, {size, -size, {0, 0, 0}}, size.z() / 4);
}

/// A fine scan, and then ever finer ones round its least.
double least_distance_along(const Obstacle& obstacle, const Segment<3>& line) {
  constexpr int steps = 200;
  std::pair<double, double> least{infinity, 0.5};
  for (const double window : {0.5, 5e-3, 5e-5}) {
    const double middle = least.second;
    for (int i = -steps / 2; i <= steps / 2; ++i) {
      const double share = std::clamp(middle + 2 * window * i / steps, 0.0, 1.0);
      least = std::min(least, {obstacle.distance(line.from + share * (line.to - line.from)).first, share});
    }
  }
  return least.first;
}

/// A wall across x = 0, with a square window of this side about (0, 1, 1).
Scene wall_with_window(double side) {
  const auto slab = [](const Box<2>& box) {
    const Point middle = (box.min + box.max) / 2;
    return Obstacle::box("wall", {{0, middle.x(), middle.y()}}, {0.2, box.size().x(), box.size().y()});
  };
  const double low = 1 - side / 2;
  const double high = 1 + side / 2;
  return {slab({{-3, -3}, {low, 3}}), slab({{high, -3}, {3, 3}}), slab({{-3, -3}, {3, low}}),
          slab({{-3, high}, {3, 3}})};
}

}  // namespace

TEST_CASE("A ball's line is free just when it clears the obstacle, to the margin") {
  Random random;
  const Box<3> bounds = Box<3>::around({0, 0, 0}).grown(3);
  int tried = 0;
  for (int kind = 0; kind < 450; ++kind) {
    CAPTURE(kind);
    const Obstacle obstacle = obstacle_of_kind(random, kind);
    Segment<3> line{random_place(random, 3), random_place(random, 3)};
    if (kind % 4 == 0) line.to = line.from + obstacle.pose().rotation.col(0);  // Along a face.
    if (kind % 7 == 0) line.to = line.from;
    const double least = least_distance_along(obstacle, line);
    if (!bounds.contains(line.to)) continue;
    REQUIRE_FALSE(BallChecker({obstacle}, std::max(least, 0.0), bounds).is_free(line));
    if (least < 1e-3) continue;
    ++tried;
    const BallChecker checker{{obstacle}, least - 1.1 * BallChecker::margin, bounds};
    REQUIRE(checker.is_free(line));

    const Box<3> box = Box<3>::around(line.from).including(line.from + random_place(random, 0.5));
    const Filling filling = checker.filling(box);
    for (int i = 0; i < 20 && filling != Filling::mixed; ++i) {
      const Vector<3> place = box.min + box.size().cwiseProduct(random_place(random, 1).cwiseAbs());
      REQUIRE((checker.clearance(place) > 0) == (filling == Filling::empty));
    }
  }
  CHECK(tried > 200);
}

TEST_CASE("A ball is planned, bent and timed through a window, and an octree proves one too small") {
  const EuclideanSpace<3> space{Box<3>::around({0, 0, 0}).grown(2)};
  const BallChecker checker{wall_with_window(0.8), 0.3, space.bounds()};
  const Vector<3> start{-1.5, -1, -1};
  const Vector<3> goal{1.5, -1, 1};
  const auto octree_path = [&](const BallChecker& of) {
    return CellTree<3>{space.bounds(), [&](const Box<3>& box) { return of.filling(box); }}.plan(start, goal);
  };
  const auto check_clear = [](const Vector<3>& place) {
    const double into_frame = 0.4 - std::max(std::abs(place.y() - 1), std::abs(place.z() - 1));
    REQUIRE(std::hypot(std::max(std::abs(place.x()) - 0.1, 0.0), std::max(into_frame, 0.0)) > 0.3);
  };

  const auto sampled = rrt_connect(space, checker, start, goal);
  CHECK(sampled.certified);
  const auto shortened = shortcut(space, checker, *sampled);
  const auto bent = *chomp(space, checker, shortened, {.preferred_clearance = 0.1});
  for (const Path<Segment<3>>& path : {*sampled, shortened, bent, *octree_path(checker)}) {
    CHECK(checker.is_free(path));
    for (int i = 0; i <= 500; ++i) check_clear(path.at(path.length() * i / 500));
  }

  const JointTrajectory flight = time_path(*octree_path(checker), checker, {.max_speeds = {2, 2, 0.5}});
  for (const double time : flight.sample_times(0.01)) {
    check_clear(flight.at(time).position);
    REQUIRE(std::abs(flight.at(time).velocity.z()) < 0.5 + 1e-9);
    REQUIRE(flight.acceleration_at(time).cwiseAbs().maxCoeff() < 1 + 1e-9);
  }
  CHECK(octree_path({wall_with_window(0.5), 0.3, space.bounds()}).status == Status::no_path);
  CHECK_FALSE(checker.is_free(Vector<3>{1.5, 0, 2.1}));
  CHECK_REFUSED("radius", BallChecker{{}, -1, space.bounds()});
  CHECK_REFUSED("must be finite", checker.is_free(Vector<3>{0, 0, infinity}));
}
