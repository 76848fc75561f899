#include <cmath>
#include <span>

#include <kinopath/spaces.hpp>

#include "support/plane.hpp"

namespace {

struct OverconfidentSpace : EuclideanSpace<2> {
  using EuclideanSpace::EuclideanSpace;
  [[nodiscard]] static Point embed(const Point& point) { return 2 * point; }
};

}  // namespace

TEST_CASE("The built-in spaces keep their laws") {
  const Box<2> box{{-3, -2}, {4, 5}};
  CHECK(check_space_laws(EuclideanSpace{box}).empty());
  CHECK(check_space_laws(EuclideanSpace<Eigen::Dynamic>{{Eigen::VectorXd::Zero(7), Eigen::VectorXd::Ones(7)}}).empty());
  CHECK(check_space_laws(DubinsSpace{box, {.turn_radius = 0.8}}).empty());
  CHECK(check_space_laws(ReedsSheppSpace{box, {.turn_radius = 0.8}}).empty());
  for (const double p : {1.0, 2.0, 3.5, infinity})
    CHECK(check_space_laws(LpSpace{box, {.p = p, .weights = {2, 0.5}, .angles = {1}}}).empty());
  CHECK(check_space_laws(ProductSpace{DubinsSpace{box}, Se2Space{box, 0.7}}).empty());
  CHECK_THAT(LpSpace(box, {.p = 1, .weights = {2, 1}, .angles = {1}}).distance({0, 3}, {1, -3}), near(2 + two_pi - 6));
  STATIC_REQUIRE(SymmetricSpace<EuclideanSpace<2>>);
  STATIC_REQUIRE_FALSE(SymmetricSpace<DubinsSpace>);
  STATIC_REQUIRE(BatchSpace<DubinsSpace>);
  STATIC_REQUIRE_FALSE(ConfigurationSpace<Box<2>>);
}

TEST_CASE("A broken law is named") {
  const auto broken = check_space_laws(OverconfidentSpace{{{0, 0}, {1, 1}}});
  REQUIRE(broken.size() == 1);
  CHECK(broken[0].starts_with("embedded states"));
}

TEST_CASE("A clearance function finds the thin wall that sampling steps over") {
  const EuclideanSpace<2> plane{{{0, 0}, {1, 1}}};
  const auto clearance = [](const Point& point) { return std::abs(point.x() - 0.4321) - 0.002; };
  const ClearanceChecker proving{clearance};
  const SampledChecker sampling{[&](const Point& point) { return clearance(point) > 0; }, 0.1};
  CHECK_FALSE(proving.is_free(plane.connect({0, 0}, {1, 0})));
  CHECK(proving.is_free(plane.connect({0, 0}, {0.42, 1})));
  CHECK(sampling.is_free(plane.connect({0, 0}, {1, 0})));
  CHECK(check_checker_laws(plane, proving).empty());
  CHECK_FALSE(check_checker_laws(plane, sampling).empty());
}

TEST_CASE("Bad spaces are refused") {
  CHECK_REFUSED("bounds", EuclideanSpace<2>{{{1, 0}, {0, 1}}});
  CHECK_REFUSED("bounds", DubinsSpace{{{0, 0}, {infinity, 1}}});
  CHECK_REFUSED("turn_radius", DubinsSpace{{{0, 0}, {1, 1}}, {.turn_radius = 0}});
}
