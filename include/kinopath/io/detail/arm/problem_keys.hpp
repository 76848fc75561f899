#pragma once

// The keys of a file of arm problems that the reader does not take. One that could change the answer is refused by its
// name, and any other is warned of.

#include <cstddef>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/json.hpp>

namespace kinopath::detail {

/// The ways to give an obstacle's rotation.
inline const std::initializer_list<std::string_view> rotation_keys{"quaternion_xyzw", "quaternion_wxyz", "rpy",
                                                                   "orientation", "quaternion"};

template <class = void>
class ProblemKeys {
 public:
  /// Both must outlive it.
  ProblemKeys(const TextFile& file, const WarningHandler& warn) : file_{&file}, warn_{&warn} {}

  /// `json` is what `root` shows.
  void screen(const JsonValue& root, const nlohmann::json& json) {
    screen_object(root, json, {"joints", "problems", "robot"}, hints_of_a_task);
    for_each_in(root, json, "problems", [&](const JsonValue& problem, const nlohmann::json& problem_json) {
      screen_object(problem, problem_json,
                    {"start", "goal", "obstacles", "scene", "index", "obstacle_clearance", "self_clearance"},
                    hints_of_a_task);
      for_each_in(problem, problem_json, "obstacles", [&](const JsonValue& obstacle, const nlohmann::json& its_json) {
        screen_obstacle(obstacle, its_json);
      });
    });
  }

 private:
  using Words = std::initializer_list<std::string_view>;

  static inline const Words labels{"name",  "id",     "label", "comment", "description",
                                   "color", "colour", "rgba",  "$schema"};

  // A key that holds one of these probably changes the answer.
  static inline const Words hints_of_a_task{"held",       "goal",    "start",  "obstacle", "joint", "attach",
                                            "constraint", "limit",   "frame",  "base",     "pose",  "unit",
                                            "degree",     "padding", "margin", "tolerance"};
  static inline const Words hints_of_a_shape{
      "quat",      "orient",    "rot",      "euler",  "rpy",   "roll",   "pitch", "yaw",     "angle", "axis",
      "pose",      "transform", "offset",   "frame",  "link",  "attach", "unit",  "scale",   "size",  "extent",
      "dimension", "radius",    "diameter", "length", "width", "height", "mesh",  "padding", "margin"};

  template <class Visit>
  static void for_each_in(const JsonValue& object, const nlohmann::json& json, std::string_view key,
                          const Visit& visit) {
    if (!object.has(key)) return;
    for (const auto& [name, list] : json.get_ref<const nlohmann::json::object_t&>()) {
      if (!is_same_word(name, key) || list.is_null()) continue;
      std::size_t index = 0;
      object[key].for_each([&](const JsonValue& item) { visit(item, list[index++]); });
    }
  }

  void screen_obstacle(const JsonValue& obstacle, const nlohmann::json& json) {
    const std::string type = lower_case(obstacle["type"].text());
    if (type == "box") {
      screen_object(obstacle, json, {"type", "position", "size"}, hints_of_a_shape, rotation_keys);
    } else if (type == "sphere") {
      screen_object(obstacle, json, {"type", "position", "radius"}, hints_of_a_shape, rotation_keys);
    } else if (type == "cylinder" || type == "capsule") {
      screen_object(obstacle, json, {"type", "position", "radius", "length"}, hints_of_a_shape, rotation_keys);
    } else {
      obstacle["type"].refuse("must be box, cylinder, capsule or sphere");
    }
  }

  void screen_object(const JsonValue& object, const nlohmann::json& json, Words known, Words hints,
                     Words also_known = {}) {
    if (!json.is_object()) return;
    for (const auto& [name, member] : json.get_ref<const nlohmann::json::object_t&>()) {
      if (member.is_null() || is_one_of(name, known) || is_one_of(name, also_known) || is_one_of(name, labels))
        continue;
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
  std::set<std::string> warned_;
};

}  // namespace kinopath::detail
