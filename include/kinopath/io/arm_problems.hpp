#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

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

[[nodiscard]] inline Eigen::VectorXd vector_in(const JsonValue& value, std::size_t size) {
  const std::vector<double> numbers = value.numbers();
  if (numbers.size() != size) value.refuse("must have ", size, " values, but has ", numbers.size());
  return Eigen::Map<const Eigen::VectorXd>{numbers.data(), std::ssize(numbers)};
}

[[nodiscard]] inline Obstacle obstacle_in(const JsonValue& value, std::size_t number) {
  const std::string name = value.has("name") ? value["name"].text() : std::to_string(number);
  const std::string type = lower_case(value["type"].text());
  if (type != "box" && type != "cylinder" && type != "capsule" && type != "sphere")
    value["type"].refuse("must be box, cylinder, capsule or sphere");
  const Vector<3> position = vector_in(value["position"], 3);
  const Vector<4> turn =
      value.has("quaternion_xyzw") ? Vector<4>{vector_in(value["quaternion_xyzw"], 4)} : Vector<4>::UnitW();
  const Vector<3> size = type == "box"
                             ? Vector<3>{vector_in(value["size"], 3)}
                             : Vector<3>{value["radius"].number(), type == "sphere" ? 0 : value["length"].number(), 0};
  try {
    const Transform pose = Transform::from_quaternion(position, turn);
    return type == "box" ? Obstacle::box(name, pose, size)
                         : (type == "cylinder" ? Obstacle::cylinder : Obstacle::capsule)(name, pose, size[0], size[1]);
  } catch (const InputError& error) {
    value.refuse("is wrong: ", error.what());
  }
}

[[nodiscard]] inline ArmProblems parse_arm_problems(const TextFile& text) {
  const nlohmann::json json = parse_json(text);
  const JsonValue root{text, json};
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
/// has a `type`, a `position`, perhaps a `name` and a `quaternion_xyzw`, and its `size`, or its `radius` and `length`.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline ArmProblems read_arm_problems(const std::filesystem::path& file) {
  return detail::parse_arm_problems(detail::TextFile{file});
}

}  // namespace kinopath
