#include <algorithm>
#include <cmath>
#include <complex>
#include <set>
#include <string>
#include <vector>

#include <kinopath/curves/reeds_shepp.hpp>
#include <kinopath/io/detail/table.hpp>

#include "support/plane.hpp"

namespace {

/// The least length among the formulas of Reeds and Shepp that start to the left, with any sign for the outer arcs.
double left_first_reeds_shepp(double x, double y, double phi) {
  const auto arc = [](double angle) { return std::abs(std::remainder(angle, two_pi)); };
  const std::complex same{x - std::sin(phi), y - 1 + std::cos(phi)};
  const std::complex other{x + std::sin(phi), y - 1 - std::cos(phi)};
  const double a = std::abs(same);
  const double b = std::abs(other);
  double best = arc(std::arg(same)) + a + arc(phi - std::arg(same));
  // A word that does not exist comes out as NaN, which never wins.
  const auto offer = [&](double first, double middle, double turned) {
    best = std::fmin(best, arc(first) + middle + arc(first + turned - phi));
  };
  const double across = std::sqrt(b * b - 4);
  const double along = std::sqrt(a * a - 4);
  const double three = 2 * std::asin(a / 4);
  const double cusped = std::acos((2 + b) / 4);
  const double twin = std::acos((20 - b * b) / 16);
  offer(std::arg(other) + std::atan2(2, across), across, 0);
  offer(std::arg(same) - three / 2 + pi, three, three);
  offer(std::arg(other) + pi / 2 + cusped, 2 * cusped, -2 * cusped);
  offer(std::arg(other) + pi / 2 - std::atan2(-std::sin(twin), 2 - std::cos(twin)), 2 * twin, 0);
  offer(std::arg(same) + std::atan2(along, -2), pi / 2 + std::abs(along - 2), pi / 2);
  offer(std::arg(other) + pi / 2, pi / 2 + std::abs(b - 2), pi / 2);
  offer(std::arg(other) + std::atan2(across, -2), pi + std::abs(across - 4), 0);
  return best;
}

double textbook_reeds_shepp(const Pose& goal) {
  const auto [x, y, phi] = goal;
  double best = infinity;
  for (const Point& p :
       {Point{x, y}, Point{x * std::cos(phi) + y * std::sin(phi), x * std::sin(phi) - y * std::cos(phi)}}) {
    for (const double flip : {1.0, -1.0}) {
      for (const double mirror : {1.0, -1.0}) {
        best = std::min(best, left_first_reeds_shepp(flip * p.x(), mirror * p.y(), flip * mirror * phi));
      }
    }
  }
  return best;
}

void check_reeds_shepp(const Pose& goal, double tolerance) {
  CAPTURE(goal.x, goal.y, goal.heading);
  const ReedsSheppCurve curve = shortest_reeds_shepp({}, goal, 1);
  CAPTURE(curve.word());
  REQUIRE(support::worst_gap(curve.pieces(), {}, goal, 1) < tolerance);
  REQUIRE(curve.length() < textbook_reeds_shepp(goal) + tolerance);
  REQUIRE_THAT(reeds_shepp_length({}, goal, 1), near(curve.length(), tolerance));
}

}  // namespace

TEST_CASE("The Reeds-Shepp curve is the shortest of all words and ends on its goal") {
  Random random;
  std::set<std::string> words;
  for (int trial = 0; trial < 40'000; ++trial) {
    const double scale = std::array{6.0, 2.5, 1.0, 0.01}[random.index(4)];
    Pose goal = support::random_pose(random, scale);
    goal.heading *= trial % 2 == 0 ? 1 : std::min(scale / 3, 1.0);
    check_reeds_shepp(goal, 1e-9);
    words.insert(shortest_reeds_shepp({}, goal, 1).word());
  }
  CHECK(words.size() >= 44);
}

TEST_CASE("Reeds-Shepp curves are right on the borders between regions") {
  for (int x = -10; x <= 10; ++x) {
    for (int y = -10; y <= 10; ++y) {
      for (int turn = -12; turn <= 12; ++turn) check_reeds_shepp({x / 2.0, y / 2.0, turn * pi / 12}, 2e-7);
    }
  }
}

TEST_CASE("A goal that was driven to in one direction needs no cusp") {
  Random random;
  for (int trial = 0; trial < 20'000; ++trial) {
    Pose from = support::random_pose(random, 4);
    from.x += trial % 2 * 5e6;
    const double way = random.index(2) == 0 ? 1 : -1;
    Pose to = from;
    for (std::size_t piece = random.index(2); piece < 2; ++piece) {
      to = Piece{to, static_cast<double>(random.index(3)) - 1, way * random.uniform(0.001, 0.7)}.end();
    }
    const ReedsSheppCurve curve = shortest_reeds_shepp(from, to, 1);
    CAPTURE(trial, curve.word(), to.x - from.x, to.y - from.y, from.heading, to.heading);
    REQUIRE(support::worst_gap(curve.pieces(), from, to, 1) < 1e-7);
    for (const Piece& piece : curve.pieces()) REQUIRE(piece.travel * way >= 0);
  }
}

TEST_CASE("Reeds-Shepp lengths match those computed at fifty digits") {
  if (!support::has_data("curves/unit-radius.csv")) return;
  const detail::TextFile file{support::data("curves/unit-radius.csv")};
  for (detail::Table row{file, {"reeds_shepp"}}; row.next();) {
    CHECK_THAT(reeds_shepp_length({row.number("x0"), row.number("y0"), row.number("theta0")},
                                  {row.number("x1"), row.number("y1"), row.number("theta1")}, 1),
               near(row.number("reeds_shepp"), 1e-12));
  }
}

TEST_CASE("Batches of Reeds-Shepp lengths equal single ones at every width") {
  Random random;
  const Pose one = support::random_pose(random, 3);
  std::vector<Pose> many(1003);
  std::ranges::generate(many, [&] { return support::random_pose(random, 4); });
  many[5] = one;
  std::vector<double> lengths(many.size());
  for (std::size_t width = 1; width <= detail::widest_lanes(); width *= 2) {
    detail::LengthBatch<detail::ReedsSheppLength>{one, many, detail::Fan::one_to_many, 1.3, lengths}.solve(width);
    for (std::size_t i = 0; i < many.size(); ++i) REQUIRE_THAT(lengths[i], near(reeds_shepp_length(many[i], one, 1.3)));
  }
  CHECK_REFUSED("turn_radius", shortest_reeds_shepp({}, {}, 0));
}
