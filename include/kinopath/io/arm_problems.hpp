#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/arm/problem_values.hpp>
#include <kinopath/worlds/arm_description.hpp>

namespace kinopath {

/// A motion to find for an arm.
struct ArmProblem {
  Eigen::VectorXd start;  ///< A value for each joint.
  Eigen::VectorXd goal;   ///< A value for each joint.
  Scene scene;            ///< What is in the way.
};

/// What a file of problems for one arm holds.
struct ArmProblems {
  std::vector<std::string> joints;   ///< In the order of the states.
  std::vector<ArmProblem> problems;  ///< At least one.
};

/// A motion to find for an arm that may hold things, and whose goal may be a pose.
struct ArmTask {
  Eigen::VectorXd start;
  std::variant<Eigen::VectorXd, PoseGoal> goal;
  Vector<3> approach{0, 0, 0};             ///< To a pose, as in `ArmPlanOptions`.
  Scene scene{};                           ///< What is in the way.
  std::vector<HeldObject> held_objects{};  ///< For `Arm::holding`.
};

/// All that a file of problems for one arm can hold.
struct ArmTasks {
  std::vector<std::string> joints;                          ///< In the order of the states.
  std::vector<std::pair<std::string, double>> held_joints;  ///< For `ArmDescription`.
  std::vector<ArmTask> tasks;                               ///< At least one.
};

/// Reads the triangles in a file, and multiplies them by a scale along each axis, as `read_mesh` does.
using MeshReader = std::function<TriangleMesh(const std::filesystem::path& file, const Vector<3>& scale)>;

namespace detail {

template <class = void>
[[nodiscard]] std::vector<std::pair<std::string, double>> held_joints_in(const JsonValue& root,
                                                                         const nlohmann::json& json) {
  std::vector<std::pair<std::string, double>> joints;
  if (!root.has("held")) return joints;
  const nlohmann::json& held = *member_of(json, "held");
  if (!held.is_object())
    root["held"].refuse(R"(must give a value for each joint's name, as {"finger_joint": 0.04} does)");
  for (const auto& entry : held.get_ref<const nlohmann::json::object_t&>())
    joints.emplace_back(entry.first, root["held"][entry.first].number());
  return joints;
}

template <class Reader>
[[nodiscard]] HeldObject held_object_in(const JsonValue& value, std::size_t number, Reader& shapes) {
  HeldObject object{value["link"].text(), shapes.read(value, "held_object_" + std::to_string(number))};
  if (value.has("may_touch"))
    value["may_touch"].for_each([&](const JsonValue& link) { object.may_touch.push_back(link.text()); });
  return object;
}

template <class Reader>
[[nodiscard]] ArmTask task_in(const JsonValue& value, std::size_t joints, Reader& shapes) {
  ArmTask task;
  value["obstacles"].for_each([&](const JsonValue& obstacle) {
    task.scene.push_back(shapes.read(obstacle, std::to_string(task.scene.size())));
  });
  task.start = vector_in(value["start"], joints);
  if (value.has("goal_pose")) {
    if (value.has("goal")) value.refuse("has both goal and goal_pose");
    const JsonValue goal = value["goal_pose"];
    task.goal = pose_goal_in(goal);
    if (goal.has("approach")) task.approach = vector_in(goal["approach"], 3);
  } else {
    task.goal = vector_in(value["goal"], joints);
  }
  if (value.has("held_objects")) {
    value["held_objects"].for_each([&](const JsonValue& object) {
      task.held_objects.push_back(held_object_in(object, task.held_objects.size(), shapes));
    });
  }
  return task;
}

template <class = void>
[[nodiscard]] ArmTasks parse_arm_tasks(const TextFile& text, const MeshReader& read_mesh = {},
                                       const WarningHandler& warn = {}, ArmFileUse use = ArmFileUse::tasks) {
  const nlohmann::json json = parse_json(text);
  const JsonValue root{text, json};
  ProblemKeys{text, warn, use}.screen(root, json);
  ArmTasks all;
  root["joints"].for_each([&](const JsonValue& name) { all.joints.push_back(name.text()); });
  all.held_joints = held_joints_in(root, json);
  ObstacleReader shapes{text.name().parent_path(), read_mesh};
  root["problems"].for_each(
      [&](const JsonValue& value) { all.tasks.push_back(task_in(value, all.joints.size(), shapes)); });
  if (all.joints.empty() || all.tasks.empty()) text.refuse("needs at least one joint and one problem");
  return all;
}

template <class = void>
[[nodiscard]] ArmProblems parse_arm_problems(const TextFile& text, const WarningHandler& warn = {}) {
  ArmTasks read = parse_arm_tasks(text, {}, warn, ArmFileUse::problems);
  ArmProblems all{std::move(read.joints), {}};
  for (ArmTask& task : read.tasks)
    all.problems.push_back({std::move(task.start), std::get<Eigen::VectorXd>(task.goal), std::move(task.scene)});
  return all;
}

}  // namespace detail

/// Reads JSON with `joints`, their names, and `problems`, each with a `start`, a `goal` and `obstacles`. An obstacle
/// has a `type`, a `position`, perhaps a `name`, and its `size`, or its `radius` and `length`. It is turned by one of
/// `quaternion_xyzw`, `quaternion_wxyz`, `rpy`, or an `orientation` with members `x`, `y`, `z` and `w`. `warn` hears of
/// keys that are not known.
/// @throws InputError, with the line, for what is wrong, and for an unknown key that could change the answer.
[[nodiscard]] inline ArmProblems read_arm_problems(const std::filesystem::path& file,
                                                   const WarningHandler& warn = print_warning) {
  return detail::parse_arm_problems(detail::TextFile{file}, warn);
}

/// Reads the same kind of file, which may also have:
/// - `held`, beside `joints`: a value for each joint that does not move, by its name.
/// - `goal_pose` for `goal`: a `link`, a `position`, and perhaps a rotation, `match`, `position_tolerance`,
///   `angle_tolerance` and `approach`.
/// - obstacles of the type `point_cloud`, with `points` and `radius`, or `mesh`, with a `file` and perhaps a `scale`.
///   A mesh's path is relative to the JSON file, and it is read by `mesh_reader`.
/// - `held_objects` in a problem: obstacles in the frame of a `link`, perhaps with a list `may_touch` of other links.
/// @throws InputError as `read_arm_problems` does.
template <class = void>
[[nodiscard]] ArmTasks read_arm_tasks(const std::filesystem::path& file, const MeshReader& mesh_reader = {},
                                      const WarningHandler& warn = print_warning) {
  return detail::parse_arm_tasks(detail::TextFile{file}, mesh_reader, warn);
}

}  // namespace kinopath
