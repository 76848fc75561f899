#pragma once

// The YAML half of a ROS map.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include <kinopath/io/detail/ros/yaml.hpp>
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
  /// The file must outlive it.
  explicit MapMetadataReader(const TextFile& file) : file_{file}, yaml_{file} {
    if (!yaml_.is_map()) file.refuse("is not a ROS map, which has keys such as 'image' and 'resolution'");
  }

  [[nodiscard, gnu::cold]] MapMetadata read() const {
    MapMetadata metadata{image(),      resolution(), origin(), threshold("free_thresh"), threshold("occupied_thresh"),
                         is_negated(), mode()};
    if (metadata.mode != MapMetadata::Mode::raw && metadata.free_threshold > metadata.occupied_threshold) {
      refuse(require("free_thresh"), "free_thresh must not be above occupied_thresh");
    }
    return metadata;
  }

 private:
  using Node = YamlFile::Node;

  [[noreturn]] void refuse(const Node& node, const auto&... cause) const {
    refuse_line(file_.name(), node.line, cause...);
  }

  [[noreturn, gnu::cold]] void refuse_value(const Node& node, const char* name, const char* rule) const {
    refuse(node, name, " must be ", rule, ", but is ", Quoted{yaml_.text(node)});
  }

  [[nodiscard, gnu::cold]] const Node& require(const char* key) const {
    const Node* node = yaml_.find(key);
    if (node == nullptr) file_.refuse("the key '", key, "' is missing");
    return *node;
  }

  [[nodiscard, gnu::cold]] double number(const Node& node, const char* name) const {
    const std::string_view text = trimmed(yaml_.text(node));
    const auto value = parse_number(text);
    if (value) return *value;
    refuse_value(node, name, text.find(',') == text.npos ? "a finite number" : "a number with a decimal point");
  }

  /// A name that was written on Windows has backslashes.
  [[nodiscard, gnu::cold]] std::filesystem::path image() const {
    const Node& node = require("image");
    std::string name{yaml_.text(node)};
    if (name.empty() || name.find('\0') != std::string::npos) refuse(node, "image must name a file");
    std::replace(name.begin(), name.end(), '\\', '/');
    return file_.name().parent_path() / name;
  }

  [[nodiscard]] double resolution() const {
    const Node& node = require("resolution");
    const double value = number(node, "resolution");
    if (value < 1e-9 || value > 1e9) refuse_value(node, "resolution", "from 1e-9 to 1e9 m");
    return value;
  }

  [[nodiscard]] Pose origin() const {
    const Node& node = require("origin");
    const std::span<const Node> items = yaml_.items(node);
    if (items.size() != 3) refuse(node, "origin must be three numbers with decimal points: [x, y, yaw]");
    return {number(items[0], "the origin's x"), number(items[1], "the origin's y"),
            number(items[2], "the origin's yaw")};
  }

  [[nodiscard, gnu::cold]] float threshold(const char* key) const {
    const Node& node = require(key);
    const double value = number(node, key);
    if (value < 0 || value > 1) refuse_value(node, key, "from 0 to 1");
    return static_cast<float>(value);
  }

  [[nodiscard]] bool is_negated() const {
    static constexpr std::array words{"false", "true", "no", "yes", "off", "on", "n", "y"};
    const Node& node = require("negate");
    if (const auto value = parse_number(yaml_.text(node)); value && *value == std::floor(*value)) return *value != 0;
    return choice(node, words, "negate", "0, 1, true or false") % 2 == 1;
  }

  [[nodiscard]] MapMetadata::Mode mode() const {
    static constexpr std::array words{"trinary", "scale", "raw"};
    const Node* node = yaml_.find("mode");
    return static_cast<MapMetadata::Mode>(node == nullptr ? 0 : choice(*node, words, "mode", "trinary, scale or raw"));
  }

  /// The place of the node's text among the words.
  [[nodiscard, gnu::cold]] std::size_t choice(const Node& node, std::span<const char* const> words, const char* name,
                                              const char* rule) const {
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (is_same_word(yaml_.text(node), words[i])) return i;
    }
    refuse_value(node, name, rule);
  }

  const TextFile& file_;
  YamlFile yaml_;
};

}  // namespace kinopath::detail
