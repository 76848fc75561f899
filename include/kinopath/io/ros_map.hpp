#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <utility>
#include <vector>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/images/formats.hpp>
#include <kinopath/io/detail/ros/map_metadata.hpp>

namespace kinopath {

namespace detail {

[[nodiscard, gnu::noinline]] inline OccupancyGrid to_grid(const GreyImage& image, const MapMetadata& metadata) {
  std::array<Occupancy, 256> of_grey{};
  for (std::size_t grey = 0; grey < of_grey.size(); ++grey) {
    of_grey[grey] = metadata.occupancy_of(static_cast<std::uint8_t>(grey));
  }
  const bool has_alpha = !image.alpha.empty() && metadata.mode != MapMetadata::Mode::raw;
  const GridLayout layout{image.width, image.height, metadata.resolution, metadata.origin};
  std::vector<Occupancy> cells(layout.size());
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const std::size_t pixel = layout.index({x, image.height - 1 - y});
      cells[layout.index({x, y})] = has_alpha && image.alpha[pixel] < 255 ? unknown_cell : of_grey[image.grey[pixel]];
    }
  }
  return {layout, std::move(cells)};
}

/// The grey that mapping tools write for "unknown" must not become free space unnoticed.
[[gnu::noinline]] inline void warn_of_freed_grey(const std::filesystem::path& file, const GreyImage& image,
                                                 const MapMetadata& metadata, const WarningHandler& warn) {
  constexpr std::uint8_t grey = 205;
  if (!warn || metadata.mode != MapMetadata::Mode::trinary || metadata.occupancy_of(grey) != free_cell) return;
  const auto count = std::count(image.grey.begin(), image.grey.end(), grey);
  if (count == 0) return;
  warn(message_about(
      file, 0,
      {"free_thresh makes ", count,
       " cells of grey 205 free, though that grey usually means unknown. Set it to 0.196 to keep out of them"}));
}

}  // namespace detail

/// Reads a map of the ROS map server: a YAML file, and the PGM, PPM, PNG, BMP or JPEG image that it names. The cells
/// are those that Nav2 gives, with the image's bottom row as row 0. BMP and JPEG need the header of stb_image.
///
/// It warns when the thresholds turn the grey that mapping tools write for "unknown" into free space.
/// @throws InputError, naming the file and the line, if either file is missing, cut short or wrong.
[[nodiscard, gnu::noinline]] inline OccupancyGrid read_ros_map(const std::filesystem::path& file,
                                                               const WarningHandler& warn = print_warning) {
  const auto metadata = detail::MapMetadataReader{detail::TextFile{file, detail::max_yaml_bytes}}.read();
  const detail::GreyImage image = detail::read_image(metadata.image, warn);
  detail::warn_of_freed_grey(file, image, metadata, warn);
  return detail::to_grid(image, metadata);
}

}  // namespace kinopath
