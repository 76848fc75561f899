#pragma once

// The poses, goals and obstacles in a file of arm problems.

#include <array>
#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/arm/problem_keys.hpp>
#include <kinopath/worlds/obstacle.hpp>
#include <kinopath/worlds/pose_goal.hpp>

namespace kinopath::detail {

/// What `make` returns. If that refuses, the message gains the value's place in the file.
template <class Make>
[[nodiscard]] auto made_from(const JsonValue& value, const Make& make) {
  try {
    return make();
  } catch (const InputError& error) {
    value.refuse("is wrong: ", error.what());
  }
}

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

/// The one of `rotation_keys` that an object has, or nothing.
template <class = void>
[[nodiscard]] std::string_view rotation_key_of(const JsonValue& object) {
  std::string_view key;
  for (const std::string_view other : rotation_keys) {
    if (!object.has(other)) continue;
    if (!key.empty()) object.refuse("has both ", key, " and ", other);
    key = other;
  }
  return key;
}

template <class = void>
[[nodiscard]] Transform pose_in(const JsonValue& object) {
  const Vector<3> position = vector_in(object["position"], 3);
  const std::string_view key = rotation_key_of(object);
  if (key.empty()) return {position};
  if (key == "rpy") {  // As in URDF: about the fixed x, y and z axes in turn.
    const Eigen::VectorXd rpy = vector_in(object[key], 3);
    return Transform{position} * Transform::turn({0, 0, 1}, rpy[2]) * Transform::turn({0, 1, 0}, rpy[1]) *
           Transform::turn({1, 0, 0}, rpy[0]);
  }
  const Vector<4> xyzw = quaternion_in(object[key], key);
  return made_from(object, [&] { return Transform::from_quaternion(position, xyzw); });
}

template <class = void>
[[nodiscard]] PoseMatch match_in(const JsonValue& goal) {
  const bool has_rotation = !rotation_key_of(goal).empty();
  if (!goal.has("match")) return has_rotation ? PoseMatch::full : PoseMatch::position;
  const std::string word = lower_case(goal["match"].text());
  if (word == "position") return PoseMatch::position;
  if (word != "full" && word != "z_axis") goal["match"].refuse("must be full, z_axis or position");
  if (!has_rotation) goal["match"].refuse("needs a rotation beside it, such as quaternion_xyzw");
  return word == "full" ? PoseMatch::full : PoseMatch::z_axis;
}

template <class = void>
[[nodiscard]] PoseGoal pose_goal_in(const JsonValue& value) {
  PoseGoal goal{value["link"].text(), pose_in(value), match_in(value)};
  const auto read_tolerance = [&](std::string_view key, double& tolerance) {
    if (!value.has(key)) return;
    tolerance = value[key].number();
    if (!(tolerance > 0)) value[key].refuse("must be positive");
  };
  read_tolerance("position_tolerance", goal.position_tolerance);
  read_tolerance("angle_tolerance", goal.angle_tolerance);
  return goal;
}

/// Reads obstacles whose types `ProblemKeys` has checked. Those that name the same mesh share it.
template <class MeshReader>
class ObstacleReader {
 public:
  /// The paths of meshes are relative to the folder.
  ObstacleReader(std::filesystem::path folder, MeshReader read_mesh)
      : folder_{std::move(folder)}, read_mesh_{std::move(read_mesh)} {}

  [[nodiscard]] Obstacle read(const JsonValue& value, const std::string& default_name) {
    const std::string name = value.has("name") ? value["name"].text() : default_name;
    const std::string type = lower_case(value["type"].text());
    const Transform pose = pose_in(value);
    if (type == "mesh") return mesh_in(value).at(pose).named(name);
    if (type == "box") {
      const Vector<3> size = vector_in(value["size"], 3);
      return made_from(value, [&] { return Obstacle::box(name, pose, size); });
    }
    const double radius = value["radius"].number();
    if (type == "point_cloud") {
      std::vector<Vector<3>> points;
      value["points"].for_each([&](const JsonValue& point) { points.emplace_back(vector_in(point, 3)); });
      return made_from(value, [&] { return Obstacle::point_cloud(name, pose, std::move(points), radius); });
    }
    const double length = type == "sphere" ? 0 : value["length"].number();
    if (type == "cylinder") return made_from(value, [&] { return Obstacle::cylinder(name, pose, radius, length); });
    return made_from(value, [&] { return Obstacle::capsule(name, pose, radius, length); });
  }

 private:
  [[nodiscard]] static Vector<3> scale_in(const JsonValue& mesh) {
    if (!mesh.has("scale")) return {1, 1, 1};
    if (mesh["scale"].is_list()) return vector_in(mesh["scale"], 3);
    const double scale = mesh["scale"].number();
    return {scale, scale, scale};
  }

  [[nodiscard]] const Obstacle& mesh_in(const JsonValue& value) {
    const std::string& file = value["file"].text();
    const Vector<3> scale = scale_in(value);
    if (!read_mesh_) value.refuse("is a mesh, but no reader of meshes was given: pass read_mesh");
    const std::pair key{file, std::array{scale.x(), scale.y(), scale.z()}};
    if (const auto known = meshes_.find(key); known != meshes_.end()) return known->second;
    const auto load = [&] { return Obstacle::mesh(file, {}, read_mesh_(folder_ / file, scale)); };
    return meshes_.emplace(key, made_from(value, load)).first->second;
  }

  std::filesystem::path folder_;
  MeshReader read_mesh_;
  std::map<std::pair<std::string, std::array<double, 3>>, Obstacle> meshes_;
};

}  // namespace kinopath::detail
