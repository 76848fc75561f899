#pragma once

// The robot and the meshes of `kinopath arm`. Only this source needs urdfdom and Assimp.

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/triangle_mesh.hpp>

namespace kinopath {
class Arm;
}

namespace cli {

/// The arguments that say what the robot is.
struct ArmSource {
  std::string robot;
  std::string srdf;
  std::vector<std::string> contacts;  ///< Each is LINK,LINK.
  std::vector<std::string> packages;  ///< Each is NAME=DIR.
  double tolerance = 0.002;
};

[[nodiscard]] kinopath::Arm load_arm(const ArmSource& source, const std::vector<std::string>& moving_joints,
                                     const std::vector<std::pair<std::string, double>>& held_joints);

[[nodiscard]] kinopath::TriangleMesh load_mesh(const std::filesystem::path& file, const kinopath::Vector<3>& scale);

}  // namespace cli
