#pragma once

#include <filesystem>
#include <string>

#include <kinopath/io/arm_problems.hpp>

namespace kinopath {

namespace detail {

template <class = void>
[[nodiscard]] Scene parse_scene(const TextFile& text, const MeshReader& mesh_reader = {},
                                const WarningHandler& warn = {}) {
  const nlohmann::json json = parse_json(text);
  const JsonValue root{text, json};
  ProblemKeys{text, warn, ArmFileUse::tasks}.screen_scene(root, json);
  ObstacleReader shapes{text.name().parent_path(), mesh_reader};
  Scene scene;
  root["obstacles"].for_each(
      [&](const JsonValue& obstacle) { scene.push_back(shapes.read(obstacle, std::to_string(scene.size()))); });
  return scene;
}

}  // namespace detail

/// Reads JSON with a list of `obstacles`, which are written as for `read_arm_tasks`.
/// @throws InputError, with the line, for what is wrong, and for an unknown key that could change the answer.
template <class = void>
[[nodiscard]] Scene read_scene(const std::filesystem::path& file, const MeshReader& mesh_reader = {},
                               const WarningHandler& warn = print_warning) {
  return detail::parse_scene(detail::TextFile{file}, mesh_reader, warn);
}

}  // namespace kinopath
