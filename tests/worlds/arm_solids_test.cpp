// Arms and scenes of boxes, meshes and point clouds. tests/meshes compares the stock arms with FCL.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/closest_points.hpp>
#include <kinopath/spaces/detail/operations.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "support/catch.hpp"

namespace solids_test {
namespace {

using enum Joint::Type;

Vector<3> offset_within(Random& random, double extent) {
  return {random.uniform(-extent, extent), random.uniform(-extent, extent), random.uniform(-extent, extent)};
}

/// One in three is square to the axes, so that faces and edges come to be parallel.
Transform pose_within(Random& random, double extent) {
  const Transform shift{offset_within(random, extent)};
  return random.index(3) == 0 ? shift : shift * Transform::turn(offset_within(random, 1), random.uniform(0, pi));
}

/// No two triangles share a vertex, as in an STL file.
TriangleMesh soup_of(const std::vector<Obstacle>& solids) {
  TriangleMesh soup;
  for (const Obstacle& solid : solids) {
    const TriangleMesh surface = solid.surface();
    for (const auto& triangle : surface.triangles) {
      const auto first = static_cast<std::uint32_t>(soup.vertices.size());
      for (const std::uint32_t vertex : triangle) soup.vertices.push_back(surface.vertices[vertex]);
      soup.triangles.push_back({first, first + 1, first + 2});
    }
  }
  return soup;
}

Obstacle cube(const Vector<3>& centre, double side) { return Obstacle::box("cube", {centre}, {side, side, side}); }

Obstacle as_mesh(const std::vector<Obstacle>& solids) { return Obstacle::mesh("mesh", {}, soup_of(solids)); }

/// Two bars that cross.
std::vector<Obstacle> cross_of_bars(Random& random) {
  return {Obstacle::box("", pose_within(random, 0.05), {0.4, 0.03, 0.05}),
          Obstacle::box("", pose_within(random, 0.05), {0.02, 0.3, 0.04})};
}

Obstacle any_solid(Random& random, const Transform& pose) {
  std::vector<Vector<3>> points(40);
  for (Vector<3>& point : points) point = offset_within(random, 0.1);
  TriangleMesh sheet = soup_of(cross_of_bars(random));
  sheet.triangles.resize(5);
  const std::vector<Obstacle> kinds{Obstacle::box("box", pose, {0.3, 0.1, 0.002}),
                                    Obstacle::cylinder("disc", pose, 0.1, 0.02),
                                    Obstacle::cylinder("rod", pose, 0.02, 0.3),
                                    Obstacle::capsule("capsule", pose, 0.03, 0.2),
                                    Obstacle::sphere("ball", pose.translation, 0.04),
                                    as_mesh(cross_of_bars(random)).at(pose),
                                    Obstacle::mesh("sheet", pose, sheet),
                                    Obstacle::point_cloud("cloud", pose, points, 0.004)};
  return kinds[random.index(kinds.size())];
}

/// A chain of four joints, and a branch.
ArmDescription any_arm(Random& random) {
  ArmDescription arm{.links = {{.name = "0", .solids = {any_solid(random, pose_within(random, 0.1))}}}, .tolerance = 0};
  for (const auto type : {continuous, revolute, prismatic, revolute, revolute}) {
    const std::string name = std::to_string(arm.links.size());
    const std::string parent = std::to_string(arm.links.size() == 5 ? 2 : arm.links.size() - 1);
    const double limit = type == prismatic ? 0.2 : 4;
    arm.joints.push_back({name, parent, name, type, pose_within(random, 0.4), offset_within(random, 1), -limit, limit});
    arm.links.push_back({.name = name, .solids = {any_solid(random, pose_within(random, 0.1))}});
    arm.allowed_contacts.emplace_back(name, parent);
  }
  return arm;
}

/// It carries a solid along x, and has nothing on its root.
ArmDescription slide_with(const Obstacle& solid, double tolerance = 0.002) {
  return {.links = {{"rail"}, {.name = "cart", .solids = {solid}}},
          .joints = {{"x", "rail", "cart", prismatic, {}, {1, 0, 0}, -9, 9}},
          .tolerance = tolerance};
}

Eigen::VectorXd value(double x) { return Vector<1>{x}; }

/// The two sides, very near to each other, of a place from 0 to 1 where a test stops holding.
template <class Test>
std::pair<double, double> boundary_of(const Test& holds) {
  std::pair<double, double> sides{0, 1};
  for (int i = 0; i < 22; ++i) {
    const double middle = (sides.first + sides.second) / 2;
    (holds(middle) ? sides.first : sides.second) = middle;
  }
  return sides;
}

/// By GJK on each two boxes.
double gap_between(const std::vector<Obstacle>& boxes, const Transform& pose, const std::vector<Obstacle>& others) {
  double least = infinity;
  for (const Obstacle& box : boxes) {
    const Polytope<3> placed{box.at(pose * box.pose()).surface().vertices};
    for (const Obstacle& other : others)
      least = std::min(least, closest_points(placed, Polytope<3>{other.surface().vertices}).length());
  }
  return least;
}

TEST_CASE("A mesh of a box has the box's distances, whichever way its triangles face") {
  Random random;
  const Obstacle box = Obstacle::box("", {}, {1, 2, 3});
  const Transform pose = pose_within(random, 5);
  TriangleMesh soup = soup_of({box});
  soup.triangles.push_back({0, 0, 1});
  for (const std::size_t flipped : {0U, 5U, 12U}) {
    TriangleMesh mesh = soup;
    for (std::size_t i = 0; i < flipped; ++i) std::swap(mesh.triangles[i][0], mesh.triangles[i][1]);
    const Obstacle solid = Obstacle::mesh("", pose, mesh);
    for (int i = 0; i < 200; ++i) {
      Vector<3> local = offset_within(random, 2);
      if (i % 2 == 0) local = (2 * local).array().round() / 2;  // In the planes of faces, and in line with edges.
      REQUIRE_THAT(solid.distance(pose * local).first, near(box.distance(local).first));
      if (i % 2 != 0)
        REQUIRE(solid.distance(pose * local).second.isApprox(pose.rotation * box.distance(local).second, 1e-6));
    }
  }
}

TEST_CASE("Only the closed parts of a mesh have an inside") {
  TriangleMesh crate = soup_of({cube({0, 0, 0}, 2)});
  crate.triangles.pop_back();
  CHECK_THAT(Obstacle::mesh("", {}, crate).distance({0, 0, 0}).first, near(1));
  CHECK(as_mesh({cube({0, 0, 0}, 2), cube({0.5, 0.5, 0.5}, 2)}).distance({0.2, 0.2, 0.2}).first < 0);

  TriangleMesh room = soup_of({cube({0, 0, 0}, 2), cube({0, 0, 0}, 4)});
  for (std::size_t i = 0; i < 12; ++i) std::swap(room.triangles[i][0], room.triangles[i][1]);
  CHECK_THAT(Obstacle::mesh("", {}, room).distance({0, 0, 0}).first, near(1));
  CHECK_THAT(Obstacle::mesh("", {}, room).distance({0, 0, 1.25}).first, near(-0.25));

  CHECK_THAT(Obstacle::point_cloud("", {{1, 0, 0}}, {{0, 0, 0}, {9, 9, 9}}, 0.5).distance({4, 4, 0}).first, near(4.5));
  CHECK_REFUSED("obstacle scan is empty", Obstacle::point_cloud("scan", {}, {}, 0.1));
  CHECK_REFUSED("a coordinate of obstacle scan", Obstacle::point_cloud("scan", {}, {{0, std::nan(""), 0}}, 0.1));
  CHECK_REFUSED("obstacle bin has no vertex 7", Obstacle::mesh("bin", {}, {{{0, 0, 0}}, {{0, 0, 7}}}));
}

TEST_CASE("An arm's spheres cover the surface of each kind of solid, whose facets lie on it") {
  Random random;
  for (int trial = 0; trial < 24; ++trial) {
    const Arm arm{slide_with(any_solid(random, pose_within(random, 1)))};
    const Obstacle solid = arm.solids(value(1)).at(0);
    const std::vector<Sphere> spheres = arm.spheres(value(1));
    const TriangleMesh surface = solid.surface();
    for (const auto& [a, b, c] : surface.triangles) {
      REQUIRE(solid.distance(surface.vertices[a]).first < 1e-9);
      const Vector<3> point = 0.6 * surface.vertices[a] + 0.3 * surface.vertices[b] + 0.1 * surface.vertices[c];
      REQUIRE(std::ranges::any_of(spheres,
                                  [&](const Sphere& ball) { return (point - ball.centre).norm() <= ball.radius; }));
    }
  }
}

TEST_CASE("Solids that are not convex are blocked within the tolerance, and never free in a collision") {
  Random random;
  int contacts = 0;
  for (int trial = 0; trial < 24; ++trial) {
    const double tolerance = trial % 2 == 0 ? 0 : 0.002;
    const std::vector<Obstacle> moving = cross_of_bars(random);
    const std::vector<Obstacle> standing = cross_of_bars(random);
    const ArmChecker checker{Arm{slide_with(as_mesh(moving), tolerance)},
                             trial % 3 == 0 ? standing : Scene{as_mesh(standing)}};
    if (checker.is_free(checker.arm().space().connect(value(-1), value(0)))) continue;
    const auto [free, blocked] = boundary_of(
        [&](double share) { return checker.is_free(checker.arm().space().connect(value(-1), value(share - 1))); });
    CAPTURE(trial);
    REQUIRE(gap_between(moving, {{free - 1, 0, 0}}, standing) > 1e-6);
    REQUIRE(gap_between(moving, {{blocked - 1, 0, 0}}, standing) < tolerance + 2e-5);
    ++contacts;
  }
  CHECK(contacts > 12);
}

TEST_CASE("A motion of solids is proved only if all its states are free, and is blocked only near one that is not") {
  Random random;
  int grazes = 0;
  for (std::uint64_t trial = 0; trial < 40 && grazes <= 10; ++trial) {
    const Arm arm{any_arm(random)};
    const ArmChecker checker{
        arm, {any_solid(random, pose_within(random, 0.6)), any_solid(random, pose_within(random, 0.6))}};
    detail::UniformSampler sample{trial};
    for (int i = 0; i < 10; ++i) {
      // A free motion is moved sideways until it grazes something.
      const Eigen::VectorXd from = sample(arm.space());
      const Eigen::VectorXd to = from + (sample(arm.space()) - from) / 4;
      const Eigen::VectorXd aside = sample(arm.space());
      const auto motion_at = [&](double share) {
        return arm.space().connect(from + share / 2 * (aside - from), to + share / 2 * (aside - to));
      };
      if (!checker.is_free(motion_at(0)) || checker.is_free(motion_at(1))) continue;
      const auto [free, blocked] = boundary_of([&](double share) { return checker.is_free(motion_at(share)); });
      const auto has_contact = [&](const JointSpace::Motion& motion, double slack) {
        for (int step = 0; step <= 500; ++step) {
          const Eigen::VectorXd state = motion.at(motion.length() * step / 500);
          if (!checker.is_free({state, state, 0}, Eigen::VectorXd::Constant(5, slack))) return true;
        }
        return false;
      };
      CAPTURE(trial, i);
      REQUIRE(!has_contact(motion_at(std::max(free - 2e-4, 0.0)), 0));
      REQUIRE(has_contact(motion_at(blocked), 2e-3));
      ++grazes;
    }
  }
  CHECK(grazes > 10);
}

TEST_CASE("A solid that lies wholly inside another is in collision") {
  const Obstacle large = as_mesh({cube({0, 0, 0}, 1), Obstacle::box("", {{0.4, 0, 1}}, {0.1, 0.1, 2})});
  const Obstacle small = as_mesh({cube({0.44, 0.44, 0.44}, 0.01)});
  const Obstacle specks = Obstacle::point_cloud("specks", {}, {{5, 5, 5}, {0.44, -0.44, 0.44}}, 0);
  const Obstacle pieces = as_mesh({cube({-5, -5, -5}, 0.01), cube({0.44, 0.44, -0.44}, 0.01)});
  for (const Obstacle& inner :
       {small, specks, pieces, cube({-0.44, 0.44, 0.44}, 0.01), Obstacle::sphere("", {0, 0, 0}, 0.1)}) {
    for (const auto& [link, obstacle] : {std::pair{large, inner}, {inner, large}, {cube({0, 0, 0}, 1), inner}}) {
      const ArmChecker checker{Arm{slide_with(link)}, {obstacle}};
      CHECK(!checker.is_free(value(0)));
      CHECK(!checker.is_free(checker.arm().space().connect(value(-0.01), value(0.01))));
      CHECK(checker.contact_at(value(0)) == "link cart touches obstacle " + obstacle.name());
      CHECK(checker.is_free(value(2)));
    }
  }

  ArmDescription telescope = slide_with(cube({5, 5, 5}, 0.01));
  telescope.links[0].solids = {large};
  telescope.links.push_back({.name = "pin", .solids = {small}});
  telescope.joints[0].lower = telescope.joints[0].upper = 0;
  telescope.joints.push_back({"y", "cart", "pin", prismatic, {}, {0, 1, 0}, -0.01, 0.01});
  CHECK(ArmChecker{Arm{telescope}, {}}.contact_at(Point{0, 0}) == "link rail touches link pin");
  CHECK(!ArmChecker{Arm{telescope}, {}}.is_free(Point{0, 0}));

  TriangleMesh crate = soup_of({cube({0, 0, 0}, 1)});
  crate.triangles.pop_back();
  CHECK(ArmChecker{Arm{slide_with(small)}, {Obstacle::mesh("crate", {}, crate)}}.is_free(value(0)));
}

TEST_CASE("A flat face slides a tenth of a millimetre over a table, and a fixed link may stand in it") {
  const Obstacle table = Obstacle::box("table", {{0, 0, -0.5}}, {100, 100, 1});
  const Transform above{{0, 0, 0.0501}};
  for (const Obstacle& foot : {Obstacle::cylinder("", above, 0.2, 0.1), cube(above.translation, 0.1),
                               as_mesh({cube(above.translation, 0.1)})}) {
    ArmDescription description = slide_with(foot);
    description.links[0].solids = {cube({0, 3, 0}, 1)};
    const Arm arm{description};
    CHECK(ArmChecker{arm, {table}}.is_free(arm.space().connect(value(-5), value(5))));
    CHECK(ArmChecker{arm, {as_mesh({table})}}.is_free(arm.space().connect(value(-5), value(5))));
    CHECK(!ArmChecker{arm, {table.at({{0, 0, -0.4998}})}}.is_free(value(0)));
  }
}

TEST_CASE("A link of many meshes keeps all their insides") {
  ArmDescription description = slide_with(cube({0, 0, 9}, 1));
  for (int i = 0; i < 8; ++i)
    description.links[1].solids.push_back(as_mesh({cube({0, 0, 0}, 1)}).at({{0, 0.5 * i, 0}}));
  const Arm arm{description};
  CHECK(arm.solids(value(0)).size() == 2);
  for (int i = -4; i < 20; ++i)
    CHECK(ArmChecker{arm, {Obstacle::sphere("", {0.1, 0.25 * i + 0.1, 0.2}, 0.01)}}.is_free(value(0)) ==
          (i < -2 || i > 15));
}

TEST_CASE("The tolerance decides whether a shallow dent counts") {
  TriangleMesh dented = cube({0, 0, 0}, 0.2).surface();
  dented.vertices.emplace_back(0.099, 0, 0);
  dented.triangles.resize(10);
  dented.triangles.insert(dented.triangles.end(), {{1, 3, 8}, {3, 7, 8}, {7, 5, 8}, {5, 1, 8}});
  const Scene needle{Obstacle::sphere("needle", {0.0995, 0, 0}, 0)};
  CHECK(ArmChecker{Arm{slide_with(Obstacle::mesh("", {}, dented), 0.0004)}, needle}.is_free(value(0)));
  CHECK(!ArmChecker{Arm{slide_with(Obstacle::mesh("", {}, dented), 0.004)}, needle}.is_free(value(0)));
  CHECK_REFUSED("the tolerance", Arm{slide_with(cube({0, 0, 0}, 1), -1)});
}

TEST_CASE("Neighbours may touch if they always do, and not if they only sometimes do") {
  const auto checker_with = [](const Obstacle& base, const Obstacle& boom) {
    return ArmChecker{Arm{{.links = {{.name = "base", .solids = {base}}, {"hub"}, {.name = "boom", .solids = {boom}}},
                           .joints = {{"slew", "base", "hub"}, {"spin", "hub", "boom"}}}},
                      {}};
  };
  CHECK(checker_with(cube({0, 0, 0}, 1), cube({0, 0, 0.9}, 1)).is_free(Point{1, 2}));
  CHECK(checker_with(cube({0, 0, 0}, 1), cube({0, 0, 1}, 1)).is_free(Point{1, 2}));
  const ArmChecker stop = checker_with(cube({1, 0, 0}, 0.2), cube({1, 0, 0}, 0.2));
  CHECK(stop.is_free(Point{1, 1}));
  CHECK(stop.contact_at(Point{1, -1}) == "link base touches link boom");
}

ArmDescription gripper() {
  ArmDescription arm = slide_with(cube({0, 0, 0}, 0.1));
  for (const auto& [name, side] : {std::pair{"left", 1.0}, {"right", -1.0}}) {
    arm.links.push_back({.name = name, .solids = {cube({0, 0.01 * side, -0.2}, 0.02)}});
    arm.joints.push_back({name, "cart", name, prismatic, {}, {0, side, 0}, 0, 0.04});
  }
  arm.joints.back().mimic = {"left"};
  return arm;
}

TEST_CASE("A held joint stays at its value, and its mimic follows") {
  ArmDescription description = gripper();
  description.held_joints = {{"left", 0.03}, {"right", 0.03}};
  const Arm arm{description};
  REQUIRE(arm.joints().size() == 1);
  CHECK(arm.pose_of("right", value(1)).translation.isApprox(Vector<3>{1, -0.03, 0}));
  CHECK(ArmChecker{arm, {cube({0, 0, -0.2}, 0.059)}}.is_free(arm.space().connect(value(-1), value(1))));
  CHECK(!ArmChecker{arm, {cube({0, 0, -0.2}, 0.061)}}.is_free(arm.space().connect(value(-1), value(1))));

  const auto holding = [&](decltype(description.held_joints) joints) {
    description.held_joints = std::move(joints);
    return Arm{description};
  };
  CHECK_REFUSED("the held value of joint left must be from 0 to 0.04", holding({{"left", 0.4}}));
  CHECK_REFUSED("joint right mimics left", holding({{"right", 0.03}}));
  CHECK_REFUSED("held at two values", holding({{"left", 0.01}, {"left", 0.02}}));
  CHECK_REFUSED("no one joint named thumb", holding({{"thumb", 0}}));
  description.moving_joints = {"x", "left"};
  CHECK_REFUSED("joint left is held", holding({{"left", 0}}));
}

TEST_CASE("A held object moves with its link, and may touch only the links that it names") {
  const Arm empty{gripper()};
  const Obstacle bottle = Obstacle::cylinder("bottle", {{0, 0, -0.3}}, 0.03, 0.3);
  const Arm full = empty.holding({"cart", bottle, {"left", "right"}});
  const Scene kerb{Obstacle::box("kerb", {{0, 0, -0.5}}, {0.1, 1, 0.11})};
  const auto pass = empty.space().connect(Point{-1, 0.02}, Point{1, 0.02});
  CHECK(ArmChecker{empty, kerb}.is_free(pass));
  CHECK(ArmChecker{full, {}}.is_free(pass));
  CHECK(!ArmChecker{full, kerb}.is_free(pass));
  CHECK(ArmChecker{full, kerb}.contact_at(Point{0, 0.02}) == "link bottle touches obstacle kerb");
  CHECK(full.pose_of("bottle", Point{1, 0}).translation.isApprox(Vector<3>{1, 0, -0.3}));
  CHECK(full.links().size() == empty.links().size() + 1);

  ArmDescription description = gripper();
  description.held_objects = {{"cart", bottle, {"left"}}};
  const ArmChecker squeezed{Arm{description}, {}};
  CHECK(squeezed.is_free(Point{0, 0.031}));
  CHECK(!squeezed.is_free(Point{0, 0.029}));
  CHECK_REFUSED("bottle is held by link paw", empty.holding({"paw", bottle}));
  CHECK_REFUSED("two links are named bottle", full.holding({"cart", bottle}));
}

TEST_CASE("A deviation proves the states beside a motion") {
  ArmDescription table = slide_with(cube({0, 0, 9}, 0.1));
  table.links.push_back({.name = "tool", .spheres = {{{0, -0.5, 0}, 0.1}}, .solids = {cube({0, 0.5, 0}, 0.2)}});
  table.joints.push_back({"y", "cart", "tool", prismatic, {}, {0, 1, 0}, -1, 1});
  for (const double side : {-1.0, 1.0}) {
    const ArmChecker checker{Arm{table}, {cube({0, 0.71 * side, 0}, 0.2)}};
    const auto pass = checker.arm().space().connect(Point{-1, 0}, Point{1, 0});
    CHECK(checker.is_free(pass, Point{0, 0.0099}));
    CHECK(!checker.is_free(pass, Point{0, 0.0101}));
    CHECK(!checker.is_free(pass, Point{1e300, 1e300}));
    CHECK_REFUSED("the deviation", checker.is_free(pass, Point{0, -1}));
  }
}

}  // namespace
}  // namespace solids_test
