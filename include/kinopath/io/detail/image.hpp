#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <vector>

#include <kinopath/io/detail/messages.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// An image as a map needs it, row by row from the top.
struct GreyImage {
  GreyImage() = default;
  [[gnu::cold]] GreyImage(int columns, int rows, bool has_alpha)
      : width{columns},
        height{rows},
        grey(static_cast<std::size_t>(columns) * static_cast<std::size_t>(rows)),
        alpha(has_alpha ? grey.size() : 0) {}

  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> grey;
  std::vector<std::uint8_t> alpha;  ///< Empty if the image has none.
};

/// To call before any memory is taken for the pixels.
[[gnu::cold]] inline void require_image_size(const std::filesystem::path& file, std::int64_t width,
                                             std::int64_t height) {
  try {
    require_grid_size(width, height);
  } catch (const InputError& error) {
    refuse_file(file, error.what());
  }
}

/// The mean of a pixel's channels, each from 0 to `white`, on a scale to 255.
[[nodiscard]] constexpr std::uint8_t to_grey(std::uint32_t sum, std::uint32_t channels, std::uint32_t white) {
  return static_cast<std::uint8_t>((2 * 255 * sum + channels * white) / (2 * channels * white));
}

}  // namespace kinopath::detail
