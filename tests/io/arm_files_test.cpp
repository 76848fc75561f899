#include <algorithm>
#include <string>
#include <vector>

#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "support/catch.hpp"

namespace {

ArmDescription arm_with(const std::string& shape) {
  return detail::parse_urdf({"a.urdf", "<robot name='r'>\n<link name='hand'><collision><geometry>" + shape +
                                           "</geometry></collision></link></robot>"});
}

/// One revolute joint, with some XML put into the moving link, the joint and the robot. It keeps the warnings.
struct LegFile {
  std::string link{};
  std::string joint = "<limit lower='-1' upper='2' effort='1' velocity='3'/>";
  std::string robot{};
  std::string warnings{};

  ArmDescription read() {
    return detail::parse_urdf(
        {"a.urdf",
         "<robot><link name='base'><collision><geometry><sphere radius='1'/></geometry></collision></link>\n"
         "<link name='leg'>" +
             link + "</link>\n<joint name='hip' type='revolute'><parent link='base'/><child link='leg'/>" + joint +
             "</joint>\n" + robot + "</robot>"},
        [&](const std::string& message) { warnings += message; });
  }
};

Obstacle plank_with(const std::string& keys, const WarningHandler& warn = {}) {
  const std::string plank = R"({"type":"box","position":[0,0,0],"size":[4,2,0],)" + keys + "}";
  return detail::parse_arm_problems(
             {"a.json", R"({"joints":["a"],"problems":[{"start":[1],"goal":[1],"obstacles":[)" + plank + "]}]}"}, warn)
      .problems[0]
      .scene[0];
}

}  // namespace

TEST_CASE("A URDF's boxes and cylinders keep their shapes") {
  const Obstacle box = arm_with("<box size='0.2 0.4 3'/>").links[0].solids.at(0);
  CHECK_THAT(box.distance({0.4, 0.6, 1.5}).first, near(0.5));
  const Obstacle can = arm_with("<cylinder radius='0.2' length='1'/>").links[0].solids.at(0);
  CHECK_THAT(can.distance({0.3, 0.4, 0.9}).first, near(0.5));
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

TEST_CASE("A fault in a part of a URDF that planning does not use does not matter") {
  const std::vector<LegFile> files{
      {.link = "<inertial><mass value='heavy'/></inertial><visual><geometry/><xacro:paint/></visual>"
               "<collision><material/><geometry><sphere radius='1'/></geometry></collision>"},
      {.joint = "<limit lower='-1' upper='2'/><dynamics/><calibration rising='x'/><safety_controller/>"},
      {.joint = "<limit lower='-1' upper='2' effort='strong' velocity='3' drake:acceleration='1'/>"},
      {.robot = "<material name='a'/><material name='a'/><material/><transmission><joint/></transmission>"
                "<gazebo><xacro:plugin a='1' A='2'/></gazebo><ros2_control/>"},
      {.robot = "<link name='foot'/><joint name='ankle' type='fixed'><parent link='leg'/><child link='foot'/>"
                "<limit/><axis xyz='none'/><mimic/></joint>"}};
  for (LegFile file : files) {
    CAPTURE(file.link, file.joint, file.robot);
    CHECK(Arm{file.read()}.joints()[0].upper == 2);
    CHECK(file.warnings.empty());
  }
}

TEST_CASE("What urdfdom would pass over is read, refused or warned of") {
  const auto with_collision = [](const std::string& inside) {
    return LegFile{"<collision>" + inside + "</collision>"}.read();
  };
  const std::string ball = "<geometry><sphere radius='1'/></geometry>";
  CHECK_REFUSED("a.urdf:2: <geometry> holds more than one shape", arm_with("<sphere radius='1'/><box size='1 1 1'/>"));
  CHECK_REFUSED("<collision> has more than one <geometry>", with_collision(ball + ball));
  CHECK_REFUSED("<collision> has more than one <origin>", with_collision("<origin/><origin xyz='1 0 0'/>" + ball));
  CHECK_REFUSED("<origin> has the attribute 'xzy'", with_collision("<origin xzy='1 0 0'/>" + ball));
  CHECK_REFUSED("<box> has the attribute 'scale'", arm_with("<box size='1 1 1' scale='2 2 2'/>"));
  CHECK_REFUSED("both rpy and quat_xyzw", with_collision("<origin rpy='0 0 0' quat_xyzw='0 0 0 1'/>" + ball));
  CHECK_REFUSED("<colision> holds a shape", LegFile{"<colision>" + ball + "</colision>"}.read());
  CHECK_REFUSED("a.urdf:1: the links have <visual> shapes but no <collision>",
                detail::parse_urdf({"a.urdf", "<robot><link name='a'><visual>" + ball + "</visual></link></robot>"}));

  // A quarter turn about y lays the capsule along x.
  const Obstacle rod =
      with_collision("<origin quat_xyzw='0 1 0 1'/><geometry><capsule radius='0.1' length='2'/></geometry>")
          .links[1]
          .solids.at(0);
  CHECK_THAT(rod.distance({1.3, 0.4, 0}).first, near(0.4));

  LegFile file{.link = "<visual>" + ball + "</visual>",
               .robot =
                   "<link name='foot'/><joint name='ankle' type='revolute'><parent link='leg'/><child link='foot'/>"
                   "<limit lower='0' upper='1'/><mimic joint='hip'/></joint>"};
  file.joint += "<orgin xyz='1 0 0'/><safety_controller soft_upper_limit='1.5'/>";
  CHECK(file.read().joints[0].soft_upper == 1.5);
  for (const char* words : {"a.urdf:2: link leg has a <visual> shape but no", "a.urdf:3: <orgin> is not known",
                            "a.urdf:4: joint ankle can pass its limits"})
    CHECK(file.warnings.find(words) != std::string::npos);
}

TEST_CASE("An SRDF's defaults, exceptions and passive joints are read") {
  ArmDescription arm{.links = {{"a"}, {"b"}, {"c"}, {"d"}}};
  std::string warnings;
  detail::apply_srdf({"a.srdf",
                      "<robot><disable_default_collisions link='a'/><enable_collisions link1='b' link2='a'/>"
                      "<enable_collisions link1='a' link2='c'/><disable_collisions link1='c' link2='a'/>"
                      "<passive_joint name='toe'/><group/><disable_collisions link1='a' link2='e'/></robot>"},
                     arm, [&](const std::string& message) { warnings += message; });
  CHECK(arm.allowed_contacts == decltype(arm.allowed_contacts){{"c", "a"}, {"a", "d"}});
  CHECK(arm.passive_joints == std::vector<std::string>{"toe"});
  CHECK(warnings == "a.srdf:1: names link e, which the URDF does not have");
}

TEST_CASE("An obstacle's rotation is read in each spelling that says its order") {
  // A third of a turn about the diagonal takes x to y, and y to z. A quarter turn about z takes x to y.
  CHECK_THAT(plank_with(R"("rpy":[1.5707963267948966,0,1.5707963267948966])").distance({3, 2, 5}).first, near(5));
  for (const char* keys : {R"("quaternion_xyzw":[0,0,1,1])", R"("quaternion_wxyz":[1,0,0,1])",
                           R"("orientation":{"w":1,"x":0,"y":0,"z":1})"})
    CHECK_THAT(plank_with(keys).distance({4, 6, 0}).first, near(5));
  CHECK_REFUSED("obstacles[0].orientation does not say its order", plank_with(R"("orientation":[0,0,1,1])"));
  CHECK_REFUSED("has both quaternion_xyzw and rpy", plank_with(R"("rpy":[0,0,0],"quaternion_xyzw":[0,0,0,1])"));
}

TEST_CASE("No key of an arm's problems is dropped in silence") {
  for (const std::string key : {"rotation", "euler_xyz", "scale", "radius", "frame_id", "padding"})
    CHECK_REFUSED("obstacles[0]." + key + " is not supported", plank_with('"' + key + "\":1"));
  CHECK_REFUSED("held is not supported", detail::parse_arm_problems({"a.json", R"({"held":{"a":1}})"}));
  CHECK_REFUSED("units is not supported", detail::parse_arm_problems({"a.json", R"({"units":"mm"})"}));
  CHECK_REFUSED("problems[0].goal_pose is not supported",
                detail::parse_arm_problems({"a.json", R"({"problems":[{"goal_pose":{}}]})"}));
  CHECK_REFUSED("type must be box, cylinder, capsule or sphere",
                detail::parse_arm_problems({"a.json", R"({"problems":[{"obstacles":[{"type":"mesh"}]}]})"}));
  std::string warnings;
  static_cast<void>(
      plank_with(R"("color":"red","owner":"me")", [&](const std::string& message) { warnings += message; }));
  CHECK(warnings == "a.json: the key 'owner' is not known, and is not read");
}
