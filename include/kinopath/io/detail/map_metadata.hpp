#pragma once

// The YAML half of a ROS map.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>

#include <yaml-cpp/yaml.h>

#include <kinopath/io/detail/text.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

struct MapMetadata {
  enum class Mode : std::uint8_t { trinary, scale, raw };

  std::filesystem::path image;
  double resolution;
  Pose origin;
  float free_threshold;
  float occupied_threshold;
  bool is_negated;
  Mode mode;

  /// The rule of Nav2's map server for an opaque pixel, in its single precision.
  [[nodiscard]] Occupancy occupancy_of(std::uint8_t grey) const {
    if (mode == Mode::raw) return grey <= occupied_cell ? static_cast<Occupancy>(grey) : unknown_cell;
    const float shade = static_cast<float>(grey) / 255;
    const float chance = is_negated ? shade : 1 - shade;
    if (chance <= free_threshold) return free_cell;
    if (chance >= occupied_threshold) return occupied_cell;
    if (mode == Mode::trinary) return unknown_cell;
    return static_cast<Occupancy>(std::rint((chance - free_threshold) / (occupied_threshold - free_threshold) * 100));
  }
};

class MapMetadataReader {
 public:
  explicit MapMetadataReader(const TextFile& file) : name_{file.name()}, root_{load(file)} {
    if (!root_.IsMap()) file.refuse("is not a ROS map, which has keys such as 'image' and 'resolution'");
  }

  [[nodiscard]] MapMetadata read() const {
    const MapMetadata metadata{
        image(), resolution(), origin(), threshold("free_thresh"), threshold("occupied_thresh"), is_negated(), mode()};
    if (metadata.mode != MapMetadata::Mode::raw && metadata.free_threshold > metadata.occupied_threshold) {
      refuse(require("free_thresh"), "free_thresh must not be above occupied_thresh");
    }
    return metadata;
  }

 private:
  [[nodiscard]] static YAML::Node load(const TextFile& file) {
    try {
      return YAML::Load(file.text());
    } catch (const YAML::Exception& error) {
      refuse_line(file.name(), static_cast<std::size_t>(error.mark.line + 1), "is not YAML: " + error.msg);
    }
  }

  [[noreturn]] void refuse(const YAML::Node& node, const std::string& cause) const {
    refuse_line(name_, static_cast<std::size_t>(node.Mark().line + 1), cause);
  }

  /// The value of a key, in any letter case. It is null if there is no such key.
  [[nodiscard]] YAML::Node find(const std::string& key) const {
    YAML::Node found;
    for (const auto& entry : root_) {
      if (lower_case(entry.first.Scalar()) != key) continue;
      if (!found.IsNull()) refuse(entry.first, key + " is given twice");
      if (entry.second.IsNull()) refuse(entry.first, key + " has no value");
      found.reset(entry.second);
    }
    return found;
  }

  [[nodiscard]] YAML::Node require(const std::string& key) const {
    const YAML::Node node = find(key);
    if (node.IsNull()) refuse_file(name_, "the key '" + key + "' is missing");
    return node;
  }

  [[nodiscard]] double number(const YAML::Node& node, const std::string& name) const {
    const auto value = parse_number(trimmed(node.Scalar()));
    if (!value) refuse(node, name + " must be a finite number, but is " + in_quotes(node.Scalar()));
    return *value;
  }

  [[nodiscard]] std::filesystem::path image() const {
    const YAML::Node node = require("image");
    if (node.Scalar().empty()) refuse(node, "image must name a file");
    return name_.parent_path() / node.Scalar();
  }

  [[nodiscard]] double resolution() const {
    const YAML::Node node = require("resolution");
    const double value = number(node, "resolution");
    if (value < 1e-9 || value > 1e9) refuse(node, "resolution must be from 1e-9 to 1e9 m, but is " + to_text(value));
    return value;
  }

  [[nodiscard]] Pose origin() const {
    const YAML::Node node = require("origin");
    if (!node.IsSequence() || node.size() != 3) refuse(node, "origin must be three numbers: [x, y, yaw]");
    return {number(node[0], "the origin's x"), number(node[1], "the origin's y"), number(node[2], "the origin's yaw")};
  }

  [[nodiscard]] float threshold(const std::string& key) const {
    const YAML::Node node = require(key);
    const double value = number(node, key);
    if (value < 0 || value > 1) refuse(node, key + " must be from 0 to 1, but is " + to_text(value));
    return static_cast<float>(value);
  }

  [[nodiscard]] bool is_negated() const {
    const YAML::Node node = require("negate");
    if (const auto value = parse_number(node.Scalar()); value && *value == std::floor(*value)) return *value != 0;
    bool value = false;
    if (YAML::convert<bool>::decode(node, value)) return value;
    refuse(node, "negate must be 0, 1, true or false, but is " + in_quotes(node.Scalar()));
  }

  [[nodiscard]] MapMetadata::Mode mode() const {
    const YAML::Node node = find("mode");
    const std::string word = node.IsNull() ? "trinary" : lower_case(node.Scalar());
    if (word == "trinary") return MapMetadata::Mode::trinary;
    if (word == "scale") return MapMetadata::Mode::scale;
    if (word == "raw") return MapMetadata::Mode::raw;
    refuse(node, "mode must be trinary, scale or raw, but is " + in_quotes(node.Scalar()));
  }

  std::filesystem::path name_;
  YAML::Node root_;
};

}  // namespace kinopath::detail
