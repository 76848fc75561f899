#include <algorithm>
#include <string>

#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "support/catch.hpp"

namespace {

ArmDescription arm_with(const std::string& shape) {
  return detail::parse_urdf({"a.urdf", "<robot name='r'>\n<link name='hand'><collision><geometry>" + shape +
                                           "</geometry></collision></link></robot>"});
}

}  // namespace

TEST_CASE("Spheres cover a URDF's boxes and cylinders") {
  Random random;
  for (const double length : {0.01, 0.2, 3.0}) {
    const auto box = arm_with("<box size='0.2 0.4 " + std::to_string(length) + "'/>").links[0].spheres;
    const auto can = arm_with("<cylinder radius='0.2' length='" + std::to_string(length) + "'/>").links[0].spheres;
    const auto covers = [](const std::vector<Sphere>& spheres, const Vector<3>& point) {
      return std::ranges::any_of(spheres,
                                 [&](const Sphere& sphere) { return (point - sphere.centre).norm() <= sphere.radius; });
    };
    for (int i = 0; i < 300; ++i) {
      const double z = length * random.uniform(-0.5, 0.5);
      REQUIRE(covers(box, {0.1, random.uniform(-0.2, 0.2), z}));
      REQUIRE(covers(can, {0.2 * std::cos(i), 0.2 * std::sin(i), z}));
    }
  }
}

TEST_CASE("No collision shape is skipped in silence") {
  CHECK_REFUSED("a.urdf:2: link hand: its collision shape is a mesh", arm_with("<mesh filename='hand.stl'/>"));
  CHECK_REFUSED("hand", arm_with("<sphere radius='big'/>"));
  CHECK_REFUSED("a.urdf:2: is not XML", arm_with("<sphere>"));
  CHECK_REFUSED(
      "problems[0].start must have 1 values",
      detail::parse_arm_problems({"a.json", R"({"joints":["a"],"problems":[{"start":[1,2],"obstacles":[]}]})"}));
}

TEST_CASE("The Panda has its published clearances") {
  if (!support::has_data("arms/panda")) return;
  const Arm arm{read_urdf(support::data("arms/panda/panda_spherized.urdf"), support::data("arms/panda/panda.srdf"))};
  const detail::TextFile text{support::data("arms/panda/problems.json")};
  const auto published = detail::parse_json(text)["problems"];
  for (std::size_t i = 0; const auto& [start, goal, scene] : detail::parse_arm_problems(text).problems) {
    const ArmChecker checker{arm, scene};
    CHECK(checker.is_free(goal));
    CHECK_THAT(std::ranges::min(checker.spheres(goal), {}, &SphereReading<3>::clearance).clearance,
               near(published[i++]["obstacle_clearance"][1].get<double>(), 1e-6));
  }
}
