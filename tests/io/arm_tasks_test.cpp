#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include <kinopath/io/arm_picture.hpp>
#include <kinopath/io/arm_problems.hpp>

#include "support/arms.hpp"

namespace {

ArmTasks tasks_with(const std::string& members, const MeshReader& mesh_reader = {}) {
  const std::string text = R"({"joints":["a"],"held":{"grip":0.04},"problems":[{"start":[0],)" + members + "}]}";
  return detail::parse_arm_tasks({"cell/a.json", text}, mesh_reader);
}

ArmTask task_to_pose(const std::string& members) {
  return tasks_with(R"("obstacles":[],"goal_pose":{"link":"tip","position":[1,2,3])" + members + "}").tasks[0];
}

}  // namespace

TEST_CASE("A task's goal may be a pose, or a part of one") {
  const ArmTask task = task_to_pose(R"(,"quaternion_xyzw":[0,0,1,1],"angle_tolerance":0.1,"approach":[0,0,0.2])");
  const auto& goal = std::get<PoseGoal>(task.goal);
  CHECK((goal.pose * Vector<3>{1, 0, 0} - Vector<3>{1, 3, 3}).norm() < 1e-12);
  CHECK(goal.match == PoseMatch::full);
  CHECK(goal.angle_tolerance == 0.1);
  CHECK(task.approach.z() == 0.2);
  CHECK(std::get<PoseGoal>(task_to_pose("").goal).match == PoseMatch::position);
  CHECK(std::get<PoseGoal>(task_to_pose(R"(,"rpy":[0,1,0],"match":"z_axis")").goal).match == PoseMatch::z_axis);
  CHECK_REFUSED("goal_pose.match needs a rotation", task_to_pose(R"(,"match":"full")"));
  CHECK_REFUSED("goal_pose.match must be", task_to_pose(R"(,"match":"some")"));
  CHECK_REFUSED("goal_pose.speed is not supported", task_to_pose(R"(,"speed":1)"));
  CHECK_REFUSED("position_tolerance must be positive", task_to_pose(R"(,"position_tolerance":0)"));
  CHECK_REFUSED("the length of a quaternion", task_to_pose(R"(,"quaternion_xyzw":[0,0,0,0])"));
  CHECK_REFUSED("has both goal and goal_pose", tasks_with(R"("obstacles":[],"goal":[1],"goal_pose":{})"));
  CHECK_REFUSED("held must give a value", detail::parse_arm_tasks({"a.json", R"({"joints":["a"],"held":[1]})"}));
}

TEST_CASE("A task may have meshes, point clouds and held objects") {
  std::vector<std::filesystem::path> files;
  const auto read_triangle = [&](const std::filesystem::path& file, const Vector<3>& scale) {
    files.push_back(file);
    return TriangleMesh{{{0, 0, 0}, {scale.x(), 0, 0}, {0, scale.y(), 0}}, {{0, 1, 2}}};
  };
  const std::string members = R"("goal":[1],"obstacles":[
      {"type":"mesh","file":"tile.stl","scale":2,"position":[0,0,1]},
      {"type":"mesh","file":"tile.stl","scale":[2,2,2],"position":[0,0,3],"name":"roof"},
      {"type":"point_cloud","points":[[0,0,0],[5,0,0]],"radius":0.5,"position":[0,1,0]}],
      "held_objects":[{"type":"sphere","radius":0.1,"position":[0,0,0.2],"link":"hand","may_touch":["finger"]}])";
  const ArmTasks all = tasks_with(members, read_triangle);
  const ArmTask& task = all.tasks[0];
  CHECK(files == std::vector<std::filesystem::path>{"cell/tile.stl"});
  CHECK(all.held_joints == decltype(all.held_joints){{"grip", 0.04}});
  CHECK_THAT(task.scene[0].distance({3, 0, 1}).first, near(1));
  CHECK_THAT(task.scene[1].distance({0, 0, 0}).first, near(3));
  CHECK(task.scene[1].name() == "roof");
  CHECK_THAT(task.scene[2].distance({5, 3, 0}).first, near(1.5));
  CHECK(task.held_objects[0].link == "hand");
  CHECK(task.held_objects[0].may_touch == std::vector<std::string>{"finger"});
  CHECK_REFUSED("obstacles[0] is a mesh, but no reader", tasks_with(members));
  CHECK_REFUSED("obstacles[0].link is not supported", tasks_with(R"("obstacles":[{"type":"sphere","link":"hand"}])"));
}

TEST_CASE("A picture of an arm paints what is nearer over what is farther") {
  const Arm arm{support::two_links()};
  const Scene scene{Obstacle::box("table", {{0, 0, -0.2}}, {40, 40, 0.1}),
                    Obstacle::point_cloud("dust", {}, {{0, 1, 0}}, 0.01)};
  const auto path = path_through(arm.space(), {Point{0, 0}, Point{1, 1}});
  const auto is_arm_over_table = [&](double elevation) {
    const std::string svg = draw_arm_motion(arm, scene, path, {.azimuth = 1.0, .elevation = elevation}).svg();
    return svg.find(R"(stroke="#59636f")") < svg.find(R"(stroke="#a3320b")");
  };
  CHECK(is_arm_over_table(0.5));
  CHECK_FALSE(is_arm_over_table(-0.5));
  CHECK(draw_arm(arm, {}, {Point{0, 0}}, {.mark = Vector<3>{3, 0, 0}}).svg().find("wanted") != std::string::npos);
  CHECK_REFUSED("at least one state", draw_arm(arm, scene, {}));
  CHECK_REFUSED("no link named hand", draw_arm_motion(arm, scene, path, {.link = "hand"}));

  const Transform camera = detail::camera_at(pi / 2, 0);  // On the y axis, from where x runs to the left.
  CHECK((camera * Vector<3>{1, 2, 3} - Vector<3>{-1, 3, 2}).norm() < 1e-12);
}
