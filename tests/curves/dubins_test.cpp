#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <kinopath/curves/dubins.hpp>
#include <kinopath/io/detail/table.hpp>

#include "support/plane.hpp"

namespace {

/// The textbook closed forms after the bipolar transform, with every word tried.
double textbook_dubins(const Pose& from, const Pose& to, double radius) {
  const auto turn = [](double angle) { return angle - two_pi * std::floor(angle / two_pi); };
  const double bearing = std::atan2(to.y - from.y, to.x - from.x);
  const double d = std::hypot(to.x - from.x, to.y - from.y) / radius;
  double best = infinity;
  for (const double side : {1.0, -1.0}) {
    const double a = side * (from.heading - bearing);
    const double b = side * (to.heading - bearing);
    const double sx = d + std::sin(a) - std::sin(b);
    const double sy = std::cos(b) - std::cos(a);
    const double same = std::atan2(sy, sx);
    best = std::min(best, turn(same - a) + std::hypot(sx, sy) + turn(b - same));
    if (std::hypot(sx, sy) <= 4) {
      const double middle = two_pi - std::acos(1 - (sx * sx + sy * sy) / 8);
      const double first = turn(same - a + middle / 2);
      best = std::min(best, first + middle + turn(b - a - first + middle));
    }
    const double ox = d + std::sin(a) + std::sin(b);
    const double oy = -std::cos(a) - std::cos(b);
    if (ox * ox + oy * oy >= 4) {
      const double line = std::sqrt(ox * ox + oy * oy - 4);
      const double across = std::atan2(oy, ox) + std::atan2(2, line);
      best = std::min(best, turn(across - a) + line + turn(across - b));
    }
  }
  return radius * best;
}

}  // namespace

TEST_CASE("Each Dubins word has its known pieces") {
  const Pose from{0, 0, -pi / 2};
  const Pose to{4, 0, -pi / 2};
  const std::array lengths{10.28, 10.28, 6.28, 15.76, 6.28, 6.28};
  for (std::size_t i = 0; i < dubins_words.size(); ++i) {
    const auto curve = dubins_curve(from, to, 1, dubins_words[i]);
    REQUIRE(curve);
    CHECK_THAT(curve->length(), near(lengths[i], 0.006));
    CHECK(support::worst_gap(curve->pieces(), from, to, 1) < 1e-7);
  }
  CHECK(dubins_curve(from, to, 1, DubinsWord::rsl)->word() == "RSL");
  CHECK_FALSE(dubins_curve(from, {40, 0, 0}, 1, DubinsWord::lrl));
  CHECK_THAT(shortest_dubins(from, to, 1).length(), near(two_pi));
}

TEST_CASE("The shortest Dubins curve agrees with the textbook and ends on its goal") {
  Random random;
  for (int trial = 0; trial < 20'000; ++trial) {
    const double radius = random.uniform(0.2, 3);
    const Pose from = support::random_pose(random, 4);
    const Pose to = support::random_pose(random, 4);
    const DubinsCurve curve = shortest_dubins(from, to, radius);
    REQUIRE_THAT(curve.length(), near(textbook_dubins(from, to, radius), 1e-9));
    REQUIRE_THAT(dubins_length(from, to, radius), near(curve.length(), 1e-10));
    REQUIRE(support::worst_gap(curve.pieces(), from, to, radius) < 1e-9);
    REQUIRE(curve.at(curve.length()) == to);
  }
}

TEST_CASE("Dubins lengths match those computed at fifty digits") {
  if (!support::has_data("curves/unit-radius.csv")) return;
  const detail::TextFile file{support::data("curves/unit-radius.csv")};
  for (detail::Table row{file, {"dubins"}}; row.next();) {
    CHECK_THAT(dubins_length({row.number("x0"), row.number("y0"), row.number("theta0")},
                             {row.number("x1"), row.number("y1"), row.number("theta1")}, 1),
               near(row.number("dubins"), 1e-12));
  }
}

TEST_CASE("Replanning from a point on a Dubins curve adds no loop") {
  Random random;
  for (const double offset : {0.0, 5e6}) {
    for (int trial = 0; trial < 5000; ++trial) {
      Pose from = support::random_pose(random, 4);
      Pose to = support::random_pose(random, 4);
      for (double* coordinate : {&from.x, &from.y, &to.x, &to.y}) *coordinate += offset;
      const DubinsCurve curve = shortest_dubins(from, to, 1);
      const double done = random.uniform(0, curve.length());
      const DubinsCurve rest = shortest_dubins(curve.at(done), to, 1);
      REQUIRE(rest.length() < curve.length() - done + 1e-3);
      REQUIRE(support::worst_gap(rest.pieces(), curve.at(done), to, 1) < 5e-7);
    }
  }
}

TEST_CASE("Batches of Dubins lengths equal single ones at every width") {
  Random random;
  const Pose one = support::random_pose(random, 3);
  std::vector<Pose> many(1003);
  std::ranges::generate(many, [&] { return support::random_pose(random, 5); });
  many[5] = one;
  std::vector<double> lengths(many.size());
  for (std::size_t width = 1; width <= detail::widest_lanes(); width *= 2) {
    for (const bool is_from_one : {true, false}) {
      const auto fan = is_from_one ? detail::Fan::one_to_many : detail::Fan::many_to_one;
      detail::LengthBatch<detail::DubinsLength>{one, many, fan, 0.7, lengths}.solve(width);
      for (std::size_t i = 0; i < many.size(); ++i) {
        REQUIRE_THAT(lengths[i],
                     near(is_from_one ? dubins_length(one, many[i], 0.7) : dubins_length(many[i], one, 0.7)));
      }
    }
  }
  many[1].heading = 1e9;
  dubins_lengths(many, one, 0.7, lengths);
  CHECK_THAT(lengths[1], near(dubins_length(many[1], one, 0.7)));
  many[900].y = std::nan("");
  CHECK_REFUSED("the goal must be finite", dubins_lengths(one, many, 0.7, lengths));
  CHECK_REFUSED("lengths must have 1003", dubins_lengths(one, many, 0.7, {}));
}

TEST_CASE("Bad Dubins problems are refused") {
  CHECK_REFUSED("turn_radius", shortest_dubins({}, {1, 0, 0}, -1));
  CHECK_REFUSED("turn_radius", dubins_length({}, {1, 0, 0}, infinity));
  CHECK_REFUSED("the start", shortest_dubins({0, 0, infinity}, {}, 1));
  CHECK_REFUSED("lost in the rounding", shortest_dubins({1e20, 0, 0}, {}, 1));
}
