#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/arm/problem_keys.hpp>
#include <kinopath/io/detail/json.hpp>
#include <kinopath/worlds/obstacle.hpp>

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

namespace detail {

template <class = void>
[[nodiscard]] Eigen::VectorXd vector_in(const JsonValue& value, std::size_t size) {
  const std::vector<double> numbers = value.numbers();
  if (numbers.size() != size) value.refuse("must have ", size, " values, but has ", numbers.size());
  return Eigen::Map<const Eigen::VectorXd>{numbers.data(), std::ssize(numbers)};
}

/// The quaternion, as x, y, z and w, that is given under one of `rotation_keys`.
template <class = void>
[[nodiscard]] Vector<4> quaternion_in(const JsonValue& value, std::string_view key) {
  if (key == "quaternion_xyzw") return vector_in(value, 4);
  if (key == "quaternion_wxyz") {
    const Eigen::VectorXd wxyz = vector_in(value, 4);
    return {wxyz[1], wxyz[2], wxyz[3], wxyz[0]};
  }
  if (value.is_list())
    value.refuse("does not say its order: call it quaternion_xyzw, quaternion_wxyz or rpy, or name its x, y, z and w");
  return {value["x"].number(), value["y"].number(), value["z"].number(), value["w"].number()};
}

template <class = void>
[[nodiscard]] Transform obstacle_pose_in(const JsonValue& obstacle) {
  const Vector<3> position = vector_in(obstacle["position"], 3);
  std::string_view key;
  for (const std::string_view other : rotation_keys) {
    if (!obstacle.has(other)) continue;
    if (!key.empty()) obstacle.refuse("has both ", key, " and ", other);
    key = other;
  }
  if (key.empty()) return {position};
  if (key == "rpy") {  // As in URDF: about the fixed x, y and z axes in turn.
    const Eigen::VectorXd rpy = vector_in(obstacle[key], 3);
    return Transform{position} * Transform::turn({0, 0, 1}, rpy[2]) * Transform::turn({0, 1, 0}, rpy[1]) *
           Transform::turn({1, 0, 0}, rpy[0]);
  }
  const Vector<4> xyzw = quaternion_in(obstacle[key], key);
  try {
    return Transform::from_quaternion(position, xyzw);
  } catch (const InputError& error) {
    obstacle.refuse("is wrong: ", error.what());
  }
}

/// `ProblemKeys` has checked its type.
template <class = void>
[[nodiscard]] Obstacle obstacle_in(const JsonValue& value, std::size_t number) {
  const std::string name = value.has("name") ? value["name"].text() : std::to_string(number);
  const std::string type = lower_case(value["type"].text());
  const Transform pose = obstacle_pose_in(value);
  Vector<3> size{0, 0, 0};
  double radius = 0;
  double length = 0;
  if (type == "box") size = vector_in(value["size"], 3);
  if (type != "box") radius = value["radius"].number();
  if (type == "cylinder" || type == "capsule") length = value["length"].number();
  try {
    if (type == "box") return Obstacle::box(name, pose, size);
    if (type == "cylinder") return Obstacle::cylinder(name, pose, radius, length);
    return Obstacle::capsule(name, pose, radius, length);
  } catch (const InputError& error) {
    value.refuse("is wrong: ", error.what());
  }
}

template <class = void>
[[nodiscard]] ArmProblems parse_arm_problems(const TextFile& text, const WarningHandler& warn = {}) {
  const nlohmann::json json = parse_json(text);
  const JsonValue root{text, json};
  ProblemKeys{text, warn}.screen(root, json);
  ArmProblems all;
  root["joints"].for_each([&](const JsonValue& name) { all.joints.push_back(name.text()); });
  root["problems"].for_each([&](const JsonValue& value) {
    Scene scene;
    value["obstacles"].for_each(
        [&](const JsonValue& obstacle) { scene.push_back(obstacle_in(obstacle, scene.size())); });
    all.problems.push_back(
        {vector_in(value["start"], all.joints.size()), vector_in(value["goal"], all.joints.size()), std::move(scene)});
  });
  if (all.joints.empty() || all.problems.empty()) text.refuse("needs at least one joint and one problem");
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

}  // namespace kinopath
