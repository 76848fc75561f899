#include "arm_loading.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <system_error>

#include <kinopath/io/urdf.hpp>
#include <kinopath/worlds/arm.hpp>
#ifdef KINOPATH_HAS_MESHES
#include <kinopath/io/meshes.hpp>
#endif

#include "console.hpp"

namespace cli {
namespace {

/// Names from a file must not steer the terminal.
[[noreturn]] void refuse_arm(std::string message) {
  for (char& c : message) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') c = '?';
  }
  throw kinopath::InputError{message};
}

std::pair<std::string, std::string> contact_in(const std::string& text) {
  if (std::count(text.begin(), text.end(), ',') != 1)
    refuse_arm("--allow-contact must be LINK,LINK, but is '" + text + "'");
  return {text.substr(0, text.find(',')), text.substr(text.find(',') + 1)};
}

#ifdef KINOPATH_HAS_MESHES
std::map<std::string, std::filesystem::path> packages_in(const std::vector<std::string>& texts) {
  std::map<std::string, std::filesystem::path> packages;
  for (const std::string& text : texts) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos) refuse_arm("--package must be NAME=DIR, but is '" + text + "'");
    const std::string name = text.substr(0, equals);
    const std::string folder = text.substr(equals + 1);
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored))
      refuse_arm("--package " + text + ": there is no such folder");
    if (!packages.emplace(name, folder).second) refuse_arm("--package names " + name + " twice");
  }
  return packages;
}

kinopath::ArmDescription read_robot(const ArmSource& source) {
  return kinopath::read_urdf_with_meshes(source.robot, {source.srdf, packages_in(source.packages)}, warn);
}
#else
kinopath::ArmDescription read_robot(const ArmSource& source) {
  if (!source.packages.empty()) refuse_arm("--package is for meshes, and this kinopath was built without Assimp");
  return kinopath::read_urdf(source.robot, source.srdf, warn);
}
#endif

}  // namespace

kinopath::Arm load_arm(const ArmSource& source, const std::vector<std::string>& moving_joints,
                       const std::vector<std::pair<std::string, double>>& held_joints) {
  kinopath::ArmDescription description = read_robot(source);
  for (const std::string& text : source.contacts) description.allowed_contacts.push_back(contact_in(text));
  description.moving_joints = moving_joints;
  description.held_joints = held_joints;
  description.tolerance = source.tolerance;
  try {
    return kinopath::Arm{description};
  } catch (const kinopath::InputError& error) {
    refuse_arm(source.robot + ": " + error.what());
  }
}

kinopath::TriangleMesh load_mesh(const std::filesystem::path& file, [[maybe_unused]] const kinopath::Vector<3>& scale) {
#ifdef KINOPATH_HAS_MESHES
  return kinopath::read_mesh(file, scale, warn);
#else
  refuse_arm(file.string() + ": this kinopath was built without Assimp, so it reads no meshes");
#endif
}

}  // namespace cli
