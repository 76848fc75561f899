#pragma once

#include <filesystem>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/arm/srdf.hpp>
#include <kinopath/io/detail/arm/urdf_model.hpp>
#include <kinopath/worlds/arm_description.hpp>

namespace kinopath {

/// Reads the links and joints of a URDF file, in its order. For one with collision meshes, call
/// `read_urdf_with_meshes`. An `srdf` file, if one is given, says which links may touch and which joints are passive. A
/// fault in a part that planning does not use, such as `<visual>` or `<inertial>`, does not matter. `warn` hears of
/// elements that are not known, and of links that have a visual shape but no collision shape.
/// @throws InputError for what is wrong, for a collision mesh, with its link and line, and if all shapes are visual.
[[nodiscard]] inline ArmDescription read_urdf(const std::filesystem::path& file, const std::filesystem::path& srdf = {},
                                              const WarningHandler& warn = print_warning) {
  ArmDescription arm = detail::parse_urdf(detail::TextFile{file, detail::max_xml_bytes}, warn);
  if (!srdf.empty()) detail::apply_srdf(detail::TextFile{srdf, detail::max_xml_bytes}, arm, warn);
  return arm;
}

}  // namespace kinopath
