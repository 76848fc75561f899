#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <vector>

#include <kinopath/io/detail/messages.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

enum class Transparency : std::uint8_t { none, alpha };

/// For pixels of grey, grey and alpha, RGB, or RGB and alpha.
[[nodiscard]] constexpr Transparency transparency_of(std::size_t channels) {
  if (channels % 2 == 0) return Transparency::alpha;
  return Transparency::none;
}

/// The Rec. 601 luminance of a colour whose channels run from 0 to `white`, on a scale to 255. Nav2 takes it from
/// GraphicsMagick.
[[nodiscard]] constexpr std::uint8_t luminance(std::uint64_t red, std::uint64_t green, std::uint64_t blue,
                                               std::uint64_t white = 255) {
  const std::uint64_t thousandths = 299 * red + 587 * green + 114 * blue;
  return static_cast<std::uint8_t>((255 * thousandths + 500 * white) / (1000 * white));
}

/// An image as a map needs it, row by row from the top.
struct GreyImage {
  GreyImage() = default;
  [[gnu::cold]] GreyImage(int columns, int rows, Transparency transparency)
      : width{columns}, height{rows}, grey(static_cast<std::size_t>(columns) * static_cast<std::size_t>(rows)) {
    if (transparency == Transparency::alpha) alpha.resize(grey.size());
  }

  /// From 1 to 4 channels of 8 bits.
  void set(std::size_t index, const std::uint8_t* pixel, std::size_t channels) {
    const bool is_colour = channels >= 3;
    grey[index] = is_colour ? luminance(pixel[0], pixel[1], pixel[2]) : pixel[0];
    if (!alpha.empty()) alpha[index] = pixel[channels - 1];
  }

  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> grey;
  std::vector<std::uint8_t> alpha;  ///< Empty if the image has none.
  std::size_t unread_bytes = 0;     ///< After the last pixel.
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

[[noreturn, gnu::cold]] inline void refuse_short_image(const std::filesystem::path& file, std::int64_t width,
                                                       std::int64_t height) {
  refuse_file(file, "is cut short: it has too few bytes for ", width, " x ", height, " pixels");
}

}  // namespace kinopath::detail
