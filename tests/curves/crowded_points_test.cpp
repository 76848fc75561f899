#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <kinopath/curves.hpp>
#include <kinopath/io/csv.hpp>
#include <kinopath/spaces/path.hpp>

#include "support/plane.hpp"

namespace {

double shortest_through(const std::vector<Waypoint>& points, const MultipointOptions& options = {}) {
  return Path{*multipoint_dubins(points, 1, options)}.length();
}

/// In a square of 2, 3, 5 or 8 turning radii. Some have a repeated point, fixed ends, or a range of headings.
std::vector<Waypoint> crowded_points(Random& random, std::size_t count, std::size_t kind) {
  const double side = std::array{2.0, 3.0, 5.0, 8.0}[kind % 4];
  std::vector<Waypoint> points;
  while (points.size() < count) points.emplace_back(support::random_pose(random, side / 2).position());
  if (kind % 5 == 1) points[2] = points[1];
  if (kind % 5 == 2) points[1].headings = {2, 5};
  if (kind % 3 == 0) return points;
  points.front().headings = HeadingRange::exactly(random.uniform(-pi, pi));
  points.back().headings = HeadingRange::exactly(random.uniform(-pi, pi));
  return points;
}

}  // namespace

TEST_CASE("On crowded points the curve lies between the lower bound and the textbook's finest schedule") {
  Random random;
  for (std::size_t kind = 0; kind < 12; ++kind) {
    CAPTURE(kind);
    const std::vector<Waypoint> points = crowded_points(random, 8, kind);
    const bool is_closed = kind % 4 == 1 && kind % 3 != 0;
    const double length = shortest_through(points, {.is_closed = is_closed});
    CHECK(length <
          shortest_through(points, {.is_closed = is_closed, .schedule = HeadingSchedule::textbook(360, 2)}) + 1e-7);
    const double bound = multipoint_lower_bound(points, 1, {.is_closed = is_closed});
    CHECK(bound <= length);
    CHECK(bound > 0.998 * length);
  }
}

TEST_CASE("Crowded points reach the best known lengths") {
  if (!support::has_data("multipoint/crowded.csv")) return;
  const detail::TextFile file{support::data("multipoint/crowded.csv")};
  for (detail::Table row{file, {"instance"}}; row.next();) {
    auto points = read_waypoints(support::data("multipoint/" + std::string{row.text("instance")} + ".csv"));
    points.front().headings = HeadingRange::exactly(row.number("start_heading"));
    points.back().headings = HeadingRange::exactly(row.number("end_heading"));
    CHECK(shortest_through(points) < row.number("best_known_length") + 1e-6);
  }
}

TEST_CASE("Dubins' interval problem agrees with a fine grid of headings") {
  Random random;
  constexpr int steps = 60;
  for (std::size_t trial = 0; trial < 120; ++trial) {
    CAPTURE(trial);
    const double distance =
        std::array{0.0, 2.0, 4.0, random.uniform(0, 2), random.uniform(0, 5), random.uniform(0, 9)}[trial % 6];
    const auto interval_at = [&](const Point& place) {
      const double least = random.uniform(-pi, pi);
      return detail::HeadingPartition{place, {least, least + (trial % 5 == 0 ? 0 : random.uniform(0, 3))}};
    };
    const detail::HeadingPartition from = interval_at({0, 0});
    const detail::HeadingPartition to = interval_at({distance, 0});
    double least = infinity;
    for (int i = 0; i <= steps; ++i) {
      const double first = std::lerp(from.ends[0], from.ends[1], static_cast<double>(i) / steps);
      for (int j = 0; j <= steps; ++j) {
        const double last = std::lerp(to.ends[0], to.ends[1], static_cast<double>(j) / steps);
        least = std::min(least, dubins_length({0, 0, first}, {distance, 0, last}, 1));
      }
    }
    const double exact = detail::IntervalProblem{from, to, 1.0}.lengths().front();
    CHECK(exact < least + 1e-9);
    if (distance > 1) CHECK(exact > least - 0.1);  // The valleys of nearer points are too narrow for the grid.
  }
}

TEST_CASE("The lower bound is exact where the curve is known, and is the chords with no budget") {
  const std::vector<Waypoint> circle{{1, 0}, {0.6, 0.8}, {-1, 0}, {0, -1}};
  CHECK_THAT(multipoint_lower_bound(circle, 1, {.is_closed = true}), near(two_pi, 1e-2));
  CHECK(multipoint_lower_bound(circle, 1, {.is_closed = true}) <= two_pi);
  const std::vector<Waypoint> poses{Pose{0, 0, -pi / 2}, Pose{4, 0, -pi / 2}};
  CHECK_THAT(multipoint_lower_bound(poses, 1), near(two_pi, 1e-6));
  CHECK_THAT(multipoint_lower_bound(poses, 1, {.budget = {.iterations = 0}}), near(4, 1e-6));
}

TEST_CASE("The bipolar transform puts the ends at -1 and 1, keeps a Dubins curve, and has an inverse") {
  Random random;
  for (int trial = 0; trial < 50; ++trial) {
    const Pose from = support::random_pose(random, 5);
    const Pose to = support::random_pose(random, 5);
    const BipolarTransform transform{from.position(), to.position()};
    CHECK((transform.to_standard(from.position()) - Point{-1, 0}).norm() < 1e-12);
    CHECK((transform.to_standard(to.position()) - Point{1, 0}).norm() < 1e-12);
    const DubinsCurve standard =
        shortest_dubins(transform.to_standard(from), transform.to_standard(to), 1 / transform.standard_curvature(0.5));
    const DubinsCurve curve = shortest_dubins(from, to, 2);
    CHECK_THAT(transform.scale() * standard.length(), near(curve.length()));
    CHECK(support::gap(transform.from_standard(standard.at(standard.length() / 3)), curve.at(curve.length() / 3)) <
          1e-9);
  }
  CHECK_REFUSED("the distance between the points", BipolarTransform{{1, 2}, {1, 2}});
}
