#include <algorithm>
#include <cmath>
#include <cstdint>
#include <variant>
#include <vector>

#include <kinopath/geometry.hpp>

#include "support/geos.hpp"
#include "support/plane.hpp"

namespace {

template <int Dimension>
std::vector<Vector<Dimension>> random_cloud(Random& random, std::size_t count, double spread) {
  const auto draw = [&](double extent) {
    return Vector<Dimension>::NullaryExpr([&] { return random.uniform(-extent, extent); }).eval();
  };
  const Vector<Dimension> centre = draw(spread);
  std::vector<Vector<Dimension>> points(count);
  std::ranges::generate(points, [&] { return (centre + draw(1)).eval(); });
  return points;
}

using AnyShape = std::variant<Point, Segment<2>, Piece, Circle, Polygon>;

std::pair<AnyShape, support::Shape> random_shape(Random& random) {
  const Ring points = random_cloud<2>(random, 5, 1);
  const Piece arc{support::random_pose(random, 2), random.uniform(-2, 2), random.uniform(-4, 4)};
  Ring along;
  for (const Pose& pose : support::poses_along(arc.pieces(), 0.02)) along.push_back(pose.position());
  const Polygon frame{ring_of(Box<2>::around(points[0]).grown(1.5)), {ring_of(Box<2>::around(points[0]).grown(1))}};
  switch (random.index(6)) {
    case 0:
      return {points[0], support::Shape::point(points[0])};
    case 1:
      return {Segment<2>{points[0], points[1]}, support::Shape::line({points[0], points[1]})};
    case 2:
      return {Circle{points[0], 0.4}, support::Shape::point(points[0]).grown(0.4)};
    case 3:
      return {frame, support::Shape{frame}};
    case 4:
      return {Polygon{convex_hull(points)}, support::Shape::line(points).hull()};
    default:
      return {arc, support::Shape::line(along)};
  }
}

template <int Dimension>
void check_polytopes() {
  Random random;
  for (int trial = 0; trial < 150; ++trial) {
    const auto cloud = random_cloud<Dimension>(random, 12, 1.3);
    const Polytope<Dimension> a{cloud};
    const Polytope<Dimension> b{random_cloud<Dimension>(random, 7, 1.3)};
    for (const auto& point : cloud) REQUIRE(a.contains(point));
    REQUIRE(Polytope<Dimension>::inside(a.half_spaces())->vertices().size() == a.vertices().size());

    // Two points are closest exactly if each is in its set, and no vertex lies beyond it towards the other.
    const auto [from, to] = closest_points(a, b);
    REQUIRE(a.intersects(b) == ((to - from).norm() < 1e-9));
    for (const auto& side : a.half_spaces()) REQUIRE(side.normal.dot(from) <= side.offset + 1e-9);
    for (const auto& side : b.half_spaces()) REQUIRE(side.normal.dot(to) <= side.offset + 1e-9);
    for (const auto& vertex : a.vertices()) REQUIRE((to - from).dot(vertex - from) < 1e-9);
    for (const auto& vertex : b.vertices()) REQUIRE((from - to).dot(vertex - to) < 1e-9);
    REQUIRE(a.contains(b.vertices()[0]) == (closest_points(b.vertices()[0], a).length() < 1e-9));
  }
}

}  // namespace

TEST_CASE("Orientation and in-circle are exact where doubles are not") {
  for (int i = 0; i < 32; ++i) {
    for (int j = 0; j < 32; ++j) {
      REQUIRE(orientation({0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53}, {12, 12}, {24, 24}) == (j > i ? 1 : j < i ? -1 : 0));
    }
  }
  const double big = 1e8 + 7;  // The squares of these need more bits than a double has.
  for (const int side : {-1, 0, 1}) {
    const double x = side == 0 ? 3 * big : std::nextafter(3 * big, side > 0 ? 0 : infinity);
    CHECK(in_circle({5 * big, 0}, {4 * big, 3 * big}, {-3 * big, 4 * big}, {x, -4 * big}) == side);
  }
  CHECK(intersects(Segment<2>{{0, 0}, {2, 2}}, Segment<2>{{1, 1}, {3, 3}}));
  CHECK_FALSE(crosses(Segment<2>{{0, 0}, {2, 2}}, Segment<2>{{1, 1}, {3, 0}}));
}

TEST_CASE("Distances between any two shapes agree with GEOS") {
  Random random;
  for (int trial = 0; trial < 3000; ++trial) {
    const auto [a, a_judged] = random_shape(random);
    const auto [b, b_judged] = random_shape(random);
    const double found = std::visit([](const auto& x, const auto& y) { return distance(x, y); }, a, b);
    CAPTURE(a.index(), b.index());
    REQUIRE_THAT(found, near(a_judged.distance(b_judged), 3e-4));
    if (found > 3e-4 || found == 0)
      REQUIRE(std::visit([](const auto& x, const auto& y) { return intersects(x, y); }, a, b) == (found == 0));
  }
  const auto points = crossings(Piece{{0, -1, 0}, 1, two_pi}, Piece{{1, -1, 0}, 1, pi + 1});
  REQUIRE(points.size() == 1);
  CHECK((points[0] - Point{0.5, std::sqrt(0.75)}).norm() < 1e-12);
}

TEST_CASE("Bounding volumes hold their points and are the smallest") {
  Random random;
  for (std::size_t trial = 0; trial < 200; ++trial) {
    const auto points = random_cloud<2>(random, 3 + trial % 20, 100);
    CHECK_THAT(signed_area(convex_hull(points)), near(support::Shape::line(points).hull().area()));
    const OrientedBox box = oriented_bounds(points);
    const Circle circle = bounding_circle(points);
    Ring rim;
    for (const Point& point : points) {
      REQUIRE(distance(point, Polygon{box.corners()}) + distance(point, circle) < 1e-12);
      if ((point - circle.centre).norm() > circle.radius - 1e-9) rim.push_back(point);
    }
    CHECK(distance(circle.centre, Polygon{rim}) < 1e-9);  // Else the centre could move towards all that touch.
    for (int step = 0; step < 90; ++step)
      REQUIRE(box.size.prod() <= bounds_of(placed(points, {0, 0, step * pi / 180})).size().prod() + 1e-9);
  }
}

TEST_CASE("A box tree finds what trying every box finds") {
  Random random;
  std::vector<Box<3>> boxes(300);
  std::ranges::generate(boxes, [&] { return bounds_of(random_cloud<3>(random, 2, 6)); });
  const BoxTree<3> tree{boxes};
  for (int trial = 0; trial < 100; ++trial) {
    const Box<3> window = bounds_of(random_cloud<3>(random, 4, 6));
    std::ptrdiff_t count = 0;
    tree.any_in(window, [&](std::size_t) { return ++count == 0; });
    CHECK(count == std::ranges::count_if(boxes, [&](const Box<3>& box) { return box.touches(window); }));
    const auto apart = [&](const Box<3>& box) { return (box.max - window.min).norm(); };
    CHECK(tree.least_distance(window.min, [&](std::size_t i) { return apart(boxes[i]); }) ==
          apart(std::ranges::min(boxes, {}, apart)));
  }
}

TEST_CASE("Polytopes convert and separate and find their closest points") {
  check_polytopes<2>();
  check_polytopes<3>();
  std::vector<Vector<3>> lattice;
  for (int i = 0; i < 27; ++i)
    lattice.push_back(Eigen::Vector3i{(i + 1) % 3, (i / 3 + 1) % 3, (i / 9 + 1) % 3}.cast<double>());
  CHECK(Polytope<3>{lattice}.vertices().size() == 8);
  CHECK(Polytope<3>{lattice}.half_spaces().size() == 6);
  CHECK_FALSE(Polytope<2>::inside({{{1, 0}, -1}, {{-1, 1}, 0}, {{-1, -1}, 0}}));
  CHECK_REFUSED("not bounded", Polytope<2>::inside({{{1, 0}, 1}, {{-1, 0}, 1}, {{0, 1}, 1}}));
  CHECK_REFUSED("one line or plane", Polytope<2>{{{0, 0}, {1, 1}, {2, 2}}});
}
