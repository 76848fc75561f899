#pragma once

// Mesh files, and robots whose collision shapes are meshes. This header needs Assimp: link to kinopath::meshes.

#include <array>
#include <cmath>
#include <filesystem>
#include <map>
#include <string>
#include <utility>

#include <kinopath/io/detail/meshes/assimp_import.hpp>
#include <kinopath/io/detail/meshes/mesh_search.hpp>
#include <kinopath/io/urdf.hpp>

namespace kinopath {

/// Reads all the triangles of an STL, OBJ or COLLADA (.dae) file, and multiplies their coordinates by `scale`.
/// COLLADA's unit and the transforms of its nodes are applied. As in RViz and MoveIt, its up axis turns nothing, and
/// `warn` hears if that is not z.
/// @throws InputError if the file is missing, cut short or damaged, or has over 128 MiB or two million triangles, or if
/// a scale is 0 or not finite.
template <class = void>
[[nodiscard]] TriangleMesh read_mesh(const std::filesystem::path& file, const Vector<3>& scale = {1, 1, 1},
                                     const WarningHandler& warn = print_warning) {
  for (const double factor : {scale.x(), scale.y(), scale.z()}) {
    if (factor == 0 || !std::isfinite(factor)) detail::refuse("the scale of a mesh", "finite and not 0", factor);
  }
  const std::string format = detail::lower_case(file.extension().string());
  if (!detail::is_one_of(format, {".stl", ".obj", ".dae"}))
    detail::refuse_file(file, "is not a mesh that can be read: its name must end in .stl, .obj or .dae");
  const std::string bytes = detail::screen_mesh(file, format, detail::read_file(file, detail::max_mesh_bytes), warn);
  return detail::import_mesh(file, format, bytes, scale);
}

/// For `read_urdf_with_meshes`.
struct UrdfOptions {
  std::filesystem::path srdf{};  ///< Says which links may touch, and which joints are passive.

  /// The folders of ROS packages, by their names. They are taken before any that the search would find.
  std::map<std::string, std::filesystem::path> packages{};
};

/// As `read_urdf`, and reads the collision meshes too. Visual meshes need not exist. A relative path starts at the
/// URDF's folder. The package of package://NAME/ is a folder above the URDF that is called NAME or whose package.xml
/// says so, or a folder NAME within one of those, or is found by AMENT_PREFIX_PATH or ROS_PACKAGE_PATH.
/// @throws InputError as `read_urdf` and `read_mesh` do. For a missing mesh, it names the places that were searched.
template <class = void>
[[nodiscard]] ArmDescription read_urdf_with_meshes(const std::filesystem::path& file, const UrdfOptions& options = {},
                                                   const WarningHandler& warn = print_warning) {
  const detail::MeshSearch search{file, options.packages};
  std::map<std::pair<std::string, std::array<double, 3>>, Obstacle> known;  // Links often share a mesh.
  const auto solid_of = [&](const std::string& filename, const Vector<3>& scale) {
    const std::pair key{filename, std::array{scale.x(), scale.y(), scale.z()}};
    if (!known.contains(key)) {
      const std::filesystem::path found = search.find(filename);
      known.emplace(key, Obstacle::mesh(filename, {}, read_mesh(found, scale, warn)));
      detail::warn_if_vast(found, known.at(key).half_size().maxCoeff(), warn);
    }
    return known.at(key);
  };
  ArmDescription arm = detail::parse_urdf(detail::TextFile{file, detail::max_xml_bytes}, warn, solid_of);
  if (!options.srdf.empty()) detail::apply_srdf(detail::TextFile{options.srdf, detail::max_xml_bytes}, arm, warn);
  return arm;
}

}  // namespace kinopath
