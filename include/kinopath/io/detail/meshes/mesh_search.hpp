#pragma once

// From the `filename` of a URDF's `<mesh>` to a file: a path, a file:// URL, or a package:// URL as ROS resolves it.

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include <tinyxml2.h>

#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

template <class = void>
class MeshSearch {
 public:
  using Path = std::filesystem::path;

  MeshSearch(const Path& urdf, std::map<std::string, Path> packages) : given_{std::move(packages)} {
    std::error_code ignored;
    folders_.push_back(std::filesystem::absolute(urdf, ignored).lexically_normal().parent_path());
    const Path real = std::filesystem::weakly_canonical(urdf, ignored);
    if (real.is_absolute() && real.parent_path() != folders_[0]) folders_.push_back(real.parent_path());
  }

  /// @throws InputError, with the places that were searched, if there is no such file.
  [[nodiscard]] Path find(const std::string& filename) const {
    std::string name = filename;
    std::replace(name.begin(), name.end(), '\\', '/');
    if (const std::size_t mark = name.find("://"); mark != std::string::npos) {
      const std::string scheme = lower_case(name.substr(0, mark));
      name.erase(0, mark + 3);
      if (scheme == "package" || scheme == "model") return find_in_package(filename, name);
      if (scheme != "file") refuse(filename, "is not a local file: give a path, or a package:// or file:// URL");
    }
    if (name.find("$(") != std::string::npos) refuse(filename, "has a xacro substitution: run xacro on the file first");
    std::vector<Path> places;
    for (const Path& folder : folders_) places.push_back(folder / name);
    return first_file(filename, places);
  }

 private:
  static constexpr int max_package_depth = 4;  // Under a folder of ROS_PACKAGE_PATH.

  [[noreturn]] static void refuse(const std::string& filename, const auto&... cause) {
    throw InputError{joined({"the mesh ", filename, " ", cause...})};
  }

  [[nodiscard]] static bool is_folder(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored);
  }

  [[nodiscard]] static bool is_file(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored);
  }

  [[nodiscard]] static Path first_file(const std::string& filename, const std::vector<Path>& places) {
    std::vector<Path> tried;
    std::string list;
    for (const Path& place : places) {
      if (is_file(place)) return place;
      if (std::find(tried.begin(), tried.end(), place) != tried.end()) continue;
      list += (tried.empty() ? "" : ", nor at ") + place.lexically_normal().string();
      tried.push_back(place);
    }
    refuse(filename, "is not at ", list);
  }

  /// The name in a folder's package.xml, or nothing.
  [[nodiscard]] static std::string declared_name(const Path& folder) {
    if (!is_file(folder / "package.xml")) return {};
    tinyxml2::XMLDocument manifest;
    manifest.Parse(decode_text(read_file(folder / "package.xml", max_xml_bytes)).c_str());
    const tinyxml2::XMLElement* name =
        tinyxml2::XMLConstHandle{manifest}.FirstChildElement("package").FirstChildElement("name").ToElement();
    return name != nullptr && name->GetText() != nullptr ? std::string{trimmed(name->GetText())} : std::string{};
  }

  [[nodiscard]] static bool is_package(const Path& folder, const std::string& package) {
    return folder.filename() == package || declared_name(folder) == package;
  }

  [[nodiscard]] static std::vector<Path> search_path(const char* variable) {
    const char* const value = std::getenv(variable);
    std::vector<Path> folders;
    for (std::string_view rest = value != nullptr ? value : ""; !rest.empty();) {
      const std::string_view entry = rest.substr(0, rest.find(':'));
      if (!entry.empty()) folders.emplace_back(entry);
      rest.remove_prefix(std::min(rest.size(), entry.size() + 1));
    }
    return folders;
  }

  /// As ROS 1 does: it looks under a folder, but not inside another package.
  static void crawl(const Path& folder, const std::string& package, int depth, std::vector<Path>& found) {
    if (is_package(folder, package)) found.push_back(folder);
    if (depth == 0 || is_file(folder / "package.xml")) return;
    std::vector<Path> inner;
    std::error_code error;
    for (std::filesystem::directory_iterator entry{folder, error}, end; !error && entry != end;
         entry.increment(error)) {
      if (is_folder(entry->path()) && !entry->path().filename().string().starts_with('.'))
        inner.push_back(entry->path());
    }
    std::sort(inner.begin(), inner.end());
    for (const Path& path : inner) crawl(path, package, depth - 1, found);
  }

  /// Folders above the URDF, and then those beside them, as in a workspace.
  [[nodiscard]] std::vector<Path> packages_near_urdf(const std::string& package) const {
    std::vector<Path> above;
    std::vector<Path> beside;
    for (Path folder : folders_) {
      for (; folder.has_relative_path(); folder = folder.parent_path()) {
        if (is_package(folder, package)) above.push_back(folder);
        if (is_folder(folder / package)) beside.push_back(folder / package);
      }
    }
    above.insert(above.end(), beside.begin(), beside.end());
    return above;
  }

  [[nodiscard]] static std::vector<Path> packages_of_ros(const std::string& package) {
    std::vector<Path> found;
    for (const Path& prefix : search_path("AMENT_PREFIX_PATH")) {
      if (is_folder(prefix / "share" / package)) found.push_back(prefix / "share" / package);
    }
    for (const Path& folder : search_path("ROS_PACKAGE_PATH")) crawl(folder, package, max_package_depth, found);
    return found;
  }

  [[nodiscard]] static std::string described(const char* variable) {
    const char* const value = std::getenv(variable);
    return joined({variable, " (", value != nullptr ? value : "not set", ")"});
  }

  /// `address` is NAME/PATH.
  [[nodiscard]] Path find_in_package(const std::string& filename, const std::string& address) const {
    const std::size_t slash = address.find('/');
    if (slash == 0 || slash == std::string::npos) refuse(filename, "must be package://NAME/PATH");
    const std::string package = address.substr(0, slash);
    const Path inside = Path{address.substr(slash)}.relative_path();
    if (const auto given = given_.find(package); given != given_.end())
      return first_file(filename, {given->second / inside});

    std::vector<Path> places;
    for (const Path& folder : packages_near_urdf(package)) {
      if (is_file(places.emplace_back(folder / inside))) return places.back();
    }
    for (const Path& folder : packages_of_ros(package)) places.push_back(folder / inside);
    if (places.empty()) {
      refuse(filename, "is in package ", package, ", which is not in ", folders_[0].string(),
             " or a folder above that, nor in ", described("AMENT_PREFIX_PATH"), " or ", described("ROS_PACKAGE_PATH"),
             ": give its folder, as with --package ", package, "=DIR");
    }
    return first_file(filename, places);
  }

  std::vector<Path> folders_;  // The URDF's own, and if it is a symbolic link, its target's.
  std::map<std::string, Path> given_;
};

}  // namespace kinopath::detail
