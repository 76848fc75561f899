#pragma once

#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <string_view>

namespace support {

/// A folder for one test's files.
class Scratch {
 public:
  Scratch() { std::filesystem::create_directory(folder_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }

  std::filesystem::path write(const std::string& name, std::string_view bytes) const {
    std::ofstream{folder_ / name, std::ios::binary} << bytes;
    return folder_ / name;
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    return (std::ostringstream{} << std::ifstream{folder_ / name, std::ios::binary}.rdbuf()).str();
  }

 private:
  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("kinopath-test-" + std::to_string(std::random_device{}()));
};

}  // namespace support
