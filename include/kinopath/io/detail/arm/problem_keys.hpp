#pragma once

// The keys of a file of arm problems that the reader does not take. One that could change the answer is refused by its
// name, and any other is warned of.

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/json.hpp>

namespace kinopath::detail {

/// The ways to give a rotation.
inline const std::initializer_list<std::string_view> rotation_keys{"quaternion_xyzw", "quaternion_wxyz", "rpy",
                                                                   "orientation", "quaternion"};

/// What the caller can hold: an `ArmProblem` has a goal in joint space and plain obstacles, and an `ArmTask` has more.
enum class ArmFileUse : std::uint8_t { problems, tasks };

/// The member of a JSON object that has a key, in any letter case. Null if there is none.
template <class = void>
[[nodiscard]] const nlohmann::json* member_of(const nlohmann::json& json, std::string_view key) {
  if (!json.is_object()) return nullptr;
  for (const auto& [name, member] : json.get_ref<const nlohmann::json::object_t&>()) {
    if (is_same_word(name, key) && !member.is_null()) return &member;
  }
  return nullptr;
}

template <class = void>
class ProblemKeys {
 public:
  /// The file and the handler must outlive it.
  ProblemKeys(const TextFile& file, const WarningHandler& warn, ArmFileUse use)
      : file_{&file}, warn_{&warn}, use_{use} {}

  /// `json` is what `root` shows.
  void screen(const JsonValue& root, const nlohmann::json& json) {
    screen_keys_of_tasks(root, {"held"});
    screen_object(root, json, {{"joints", "problems", "robot", "held"}}, hints_of_a_task);
    for_each_in(root, json, "problems",
                [&](const JsonValue& problem, const nlohmann::json& its_json) { screen_problem(problem, its_json); });
  }

  /// The same for a file that is one scene.
  void screen_scene(const JsonValue& root, const nlohmann::json& json) {
    screen_object(root, json, {{"obstacles"}}, hints_of_a_task);
    for_each_in(root, json, "obstacles", [&](const JsonValue& obstacle, const nlohmann::json& its_json) {
      screen_shape(obstacle, its_json, {});
    });
  }

 private:
  using Words = std::initializer_list<std::string_view>;

  static inline const Words labels{"name",  "id",     "label", "comment", "description",
                                   "color", "colour", "rgba",  "$schema"};

  // A key that holds one of these probably changes the answer.
  static inline const Words hints_of_a_task{"held",       "goal",    "start",  "obstacle",  "joint",    "attach",
                                            "constraint", "limit",   "frame",  "base",      "pose",     "unit",
                                            "degree",     "padding", "margin", "tolerance", "approach", "grasp"};
  static inline const Words hints_of_a_shape{
      "quat",      "orient",    "rot",      "euler",  "rpy",   "roll",   "pitch", "yaw",     "angle", "axis",
      "pose",      "transform", "offset",   "frame",  "link",  "attach", "unit",  "scale",   "size",  "extent",
      "dimension", "radius",    "diameter", "length", "width", "height", "mesh",  "padding", "margin"};

  template <class Visit>
  static void for_each_in(const JsonValue& object, const nlohmann::json& json, std::string_view key,
                          const Visit& visit) {
    if (!object.has(key)) return;
    const nlohmann::json& list = *member_of(json, key);
    std::size_t index = 0;
    object[key].for_each([&](const JsonValue& item) { visit(item, list[index++]); });
  }

  void screen_keys_of_tasks(const JsonValue& object, Words keys) const {
    for (const std::string_view key : keys) {
      if (use_ == ArmFileUse::problems && object.has(key))
        object[key].refuse("is not supported by read_arm_problems: use read_arm_tasks");
    }
  }

  void screen_problem(const JsonValue& problem, const nlohmann::json& json) {
    screen_keys_of_tasks(problem, {"goal_pose", "held_objects"});
    screen_object(problem, json,
                  {{"start", "goal", "goal_pose", "obstacles", "held_objects", "scene", "index", "obstacle_clearance",
                    "self_clearance"}},
                  hints_of_a_task);
    if (problem.has("goal_pose")) {
      // No key of a goal is harmless.
      screen_object(problem["goal_pose"], *member_of(json, "goal_pose"),
                    {{"link", "position", "match", "position_tolerance", "angle_tolerance", "approach"}, rotation_keys},
                    {""});
    }
    for_each_in(problem, json, "obstacles", [&](const JsonValue& obstacle, const nlohmann::json& its_json) {
      screen_shape(obstacle, its_json, {});
    });
    for_each_in(problem, json, "held_objects", [&](const JsonValue& object, const nlohmann::json& its_json) {
      screen_shape(object, its_json, {"link", "may_touch"});
    });
  }

  void screen_shape(const JsonValue& shape, const nlohmann::json& json, Words also_known) {
    const std::string type = lower_case(shape["type"].text());
    const auto screen_with = [&](Words sizes) {
      screen_object(shape, json, {{"type", "position"}, sizes, rotation_keys, also_known}, hints_of_a_shape);
    };
    if (type == "box") {
      screen_with({"size"});
    } else if (type == "sphere") {
      screen_with({"radius"});
    } else if (type == "cylinder" || type == "capsule") {
      screen_with({"radius", "length"});
    } else if (use_ == ArmFileUse::problems) {
      shape["type"].refuse("must be box, cylinder, capsule or sphere: read_arm_tasks also reads mesh and point_cloud");
    } else if (type == "mesh") {
      screen_with({"file", "scale"});
    } else if (type == "point_cloud") {
      screen_with({"points", "radius"});
    } else {
      shape["type"].refuse("must be box, cylinder, capsule, sphere, mesh or point_cloud");
    }
  }

  [[nodiscard]] static bool is_among(std::string_view name, std::initializer_list<Words> lists) {
    for (const Words words : lists) {
      if (is_one_of(name, words)) return true;
    }
    return false;
  }

  void screen_object(const JsonValue& object, const nlohmann::json& json, std::initializer_list<Words> known,
                     Words hints) {
    if (!json.is_object()) return;
    for (const auto& [name, member] : json.get_ref<const nlohmann::json::object_t&>()) {
      if (member.is_null() || is_among(name, known) || is_one_of(name, labels)) continue;
      const std::string key = lower_case(name);
      for (const std::string_view hint : hints) {
        if (key.find(hint) != std::string::npos) object[name].refuse("is not supported, and could change the answer");
      }
      if (*warn_ && warned_.insert(key).second)
        (*warn_)(joined({file_->name().string(), ": the key ", Quoted{name}, " is not known, and is not read"}));
    }
  }

  const TextFile* file_;
  const WarningHandler* warn_;
  ArmFileUse use_;
  std::set<std::string> warned_;
};

}  // namespace kinopath::detail
