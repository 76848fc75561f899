#include <algorithm>
#include <atomic>
#include <cmath>
#include <vector>

#include <kinopath/curves/multipoint.hpp>
#include <kinopath/io/csv.hpp>
#include <kinopath/spaces/path.hpp>

#include "support/plane.hpp"

namespace {

double length_through(const std::vector<Waypoint>& points, double radius, const MultipointOptions& options = {}) {
  return Path{*multipoint_dubins(points, radius, options)}.length();
}

std::vector<Waypoint> random_waypoints(Random& random, std::size_t count, double extent) {
  std::vector<Waypoint> points;
  while (points.size() < count) points.emplace_back(support::random_pose(random, extent).position());
  return points;
}

/// Tries all 6^4 choices of headings at four points.
double by_enumeration(const std::vector<Waypoint>& points, const MultipointOptions& options) {
  double best = infinity;
  for (int code = 0; code < 6 * 6 * 6 * 6; ++code) {
    std::vector<Pose> poses;
    for (int rest = code; const Waypoint& point : points) {
      poses.push_back({point.position.x(), point.position.y(), two_pi * (std::exchange(rest, rest / 6) % 6) / 6 - pi});
    }
    if (options.is_closed) poses.push_back(poses.front());
    double length = 0;
    for (std::size_t i = 1; i < poses.size(); ++i) {
      const DubinsCurve leg = shortest_dubins(poses[i - 1], poses[i], 1);
      length += !options.is_leg_allowed || options.is_leg_allowed(leg) ? leg.length() : infinity;
    }
    best = std::min(best, length);
  }
  return best;
}

}  // namespace

TEST_CASE("A round over headings agrees with enumeration") {
  Random random;
  for (int trial = 0; trial < 40; ++trial) {
    const auto points = random_waypoints(random, 4, 3);
    MultipointOptions options{.is_closed = trial % 2 == 0, .schedule = HeadingSchedule::textbook(6, 0)};
    if (trial % 4 > 1) options.is_leg_allowed = [](const DubinsCurve& leg) { return leg.word().starts_with('L'); };
    CHECK_THAT(length_through(points, 1, options), near(by_enumeration(points, options)));
  }
}

TEST_CASE("The default schedule beats a fine grid and gives one answer on any number of threads") {
  Random random;
  for (int trial = 0; trial < 10; ++trial) {
    const auto points = random_waypoints(random, 8, 2 + trial);
    CHECK(length_through(points, 1) < length_through(points, 1, {.schedule = HeadingSchedule::textbook(120, 0)}));
  }
  const auto many = random_waypoints(random, 300, 20);
  CHECK(length_through(many, 1, {.threads = 3}) == length_through(many, 1));
}

TEST_CASE("Multipoint curves reach the best known lengths") {
  if (!support::has_data("multipoint/reference.csv")) return;
  const detail::TextFile file{support::data("multipoint/reference.csv")};
  for (detail::Table row{file, {"instance"}}; row.next();) {
    auto points = read_waypoints(support::data("multipoint/" + std::string{row.text("instance")} + ".csv"));
    points.front().headings = HeadingRange::exactly(row.number("start_heading"));
    points.back().headings = HeadingRange::exactly(row.number("end_heading"));
    CHECK(length_through(points, 1 / row.number("curvature")) - row.number("best_known_length") < 1e-8);
  }
}

TEST_CASE("Repeated points and points in a line add no loop") {
  CHECK_THAT(length_through({{0, 0}, {0.3, 0.4}, {0.3, 0.4}, {0.6, 0.8}, {3, 4}}, 2), near(5));
  CHECK_THAT(length_through({{0, 0}, {0, 0}, Pose{0, 0, 0.3}, {0, 0}}, 2), near(0));
  CHECK_THAT(length_through({{1, 0}, {0.6, 0.8}, {-1, 0}, {1, 0}}, 1, {.is_closed = true}), near(two_pi, 1e-7));
  CHECK(Path{*multipoint_dubins(std::vector<Waypoint>{{0, 0}, {30, 10}, {90, 30}}, 1)}.pieces().size() == 2);
}

TEST_CASE("A heading keeps to its range") {
  for (const double turns : {0.0, two_pi}) {
    const auto legs = *multipoint_dubins(std::vector<Waypoint>{{0, 0}, {9, 0, {turns + 1, turns + 1.01}}, {18, 0}}, 1);
    CHECK_THAT(legs[1].at(0).heading, near(1));
  }
  CHECK_THAT(length_through({{0, 0, {3, 3.3}}, {-9, 0}}, 1), near(9));
}

TEST_CASE("Multipoint curves that fail say why") {
  const std::vector<Waypoint> points{{0, 0}, {5, 5}};
  const std::atomic<bool> cancel = true;
  CHECK(multipoint_dubins(points, 1, {.is_leg_allowed = [](const DubinsCurve&) { return false; }}).status ==
        Status::budget_exhausted);
  CHECK(multipoint_dubins(points, 1, {.budget = {.cancel = &cancel}}).status == Status::cancelled);
  CHECK_REFUSED("at least two points", length_through({{0, 0}}, 1));
  CHECK_REFUSED("point 1 must be finite", length_through({{0, 0}, {std::nan(""), 0}}, 1));
  CHECK_REFUSED("point 0 has an empty range", length_through({{0, 0, {1, 0.5}}, {1, 0}}, 1));
}
