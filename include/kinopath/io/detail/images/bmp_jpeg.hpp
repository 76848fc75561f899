#pragma once

// BMP and JPEG images, by stb_image. It makes up the pixels that a file lacks, so a file is first shown to be whole.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include <kinopath/io/detail/images/image.hpp>
#include <kinopath/io/detail/images/stb.hpp>

namespace kinopath::detail {

[[nodiscard]] inline bool is_bmp(std::string_view bytes) { return bytes.starts_with("BM"); }
[[nodiscard]] inline bool is_jpeg(std::string_view bytes) { return bytes.starts_with("\xFF\xD8\xFF"); }

#if defined(KINOPATH_HAS_STB_IMAGE)

struct ImageSize {
  std::int64_t width;
  std::int64_t height;
};

/// Bytes as stb_image takes them.
struct StbInput {
  explicit StbInput(std::string_view bytes)
      : data{static_cast<const unsigned char*>(static_cast<const void*>(bytes.data()))},
        size{static_cast<int>(std::min<std::size_t>(bytes.size(), std::numeric_limits<int>::max()))} {}

  const unsigned char* data;
  int size;
};

/// Whether each table of a JPEG's Huffman segment has at most 256 codes. The segment's bytes follow its length.
[[nodiscard]] inline bool are_huffman_tables_small(std::string_view bytes, std::size_t first, std::size_t end) {
  constexpr std::size_t code_lengths = 16;
  constexpr std::size_t max_codes = 256;
  while (first < std::min(end, bytes.size())) {
    std::size_t codes = 0;
    for (const char count : bytes.substr(first + 1, code_lengths)) codes += static_cast<unsigned char>(count);
    if (codes > max_codes) return false;
    first += 1 + code_lengths + codes;
  }
  return true;
}

/// Before version 2.28, stb_image writes past its arrays for a Huffman table with too many codes.
[[nodiscard]] inline bool has_sound_huffman_tables(std::string_view jpeg) {
  constexpr unsigned huffman_tables = 0xC4;
  constexpr unsigned first_restart = 0xD0;
  constexpr unsigned end_of_image = 0xD9;
  constexpr unsigned fill = 0xFF;
  for (std::size_t at = jpeg.find('\xFF'); at < jpeg.size() && jpeg.size() - at > 4; at = jpeg.find('\xFF', at)) {
    const unsigned marker = byte_at(jpeg, ++at);
    if (marker == end_of_image) break;
    const bool has_length = marker != 0 && marker != fill && (marker < first_restart || marker > end_of_image);
    if (!has_length) continue;
    const std::size_t end = at + 1 + 256 * std::size_t{byte_at(jpeg, at + 1)} + byte_at(jpeg, at + 2);
    if (marker == huffman_tables && !are_huffman_tables_small(jpeg, at + 3, end)) return false;
    at = end;
  }
  return true;
}

/// Nothing if the bytes hold no header that stb_image knows.
[[nodiscard, gnu::cold]] inline std::optional<ImageSize> declared_size(std::string_view bytes) {
  if (is_jpeg(bytes) && !has_sound_huffman_tables(bytes)) return std::nullopt;
  const StbInput input{bytes};
  int width = 0;
  int height = 0;
  int channels = 0;
  if (stb::stbi_info_from_memory(input.data, input.size, &width, &height, &channels) == 0) return std::nullopt;
  return ImageSize{width, std::abs(std::int64_t{height})};  // It is negative in a BMP that starts at the top.
}

[[nodiscard]] inline bool is_whole_bmp(std::string_view bytes, const ImageSize& size) {
  const auto little_endian_at = [&](std::size_t at, std::size_t count) {
    std::int64_t value = 0;
    for (std::size_t end = std::min(at + count, bytes.size()); end > at; --end)
      value = 256 * value + byte_at(bytes, end - 1);
    return value;
  };
  const std::int64_t first_pixel_at = little_endian_at(10, 4);
  const bool has_os2_header = little_endian_at(14, 4) == 12;
  const std::int64_t bits_a_pixel = little_endian_at(has_os2_header ? 24 : 28, 2);
  const std::int64_t padded_row_bytes = (size.width * bits_a_pixel + 31) / 32 * 4;
  return std::cmp_less_equal(first_pixel_at + padded_row_bytes * size.height, bytes.size());
}

[[nodiscard]] inline bool is_whole_jpeg(std::string_view bytes, const ImageSize& size) {
  constexpr std::int64_t most_pixels_a_byte = 512;  // A block of 8 x 8 takes at least a bit.
  constexpr std::string_view start_of_scan = "\xFF\xDA";
  constexpr std::string_view end_of_image = "\xFF\xD9";
  return std::cmp_less_equal(size.width * size.height / most_pixels_a_byte, bytes.size()) &&
         bytes.find(end_of_image, bytes.rfind(start_of_scan)) != std::string_view::npos;
}

/// Refuses a size out of range, given only the start of the file.
inline void screen_bmp_or_jpeg(const std::filesystem::path& file, std::string_view head) {
  if (const auto size = declared_size(head)) require_image_size(file, size->width, size->height);
}

[[nodiscard, gnu::cold]] inline GreyImage decode_bmp_or_jpeg(const std::filesystem::path& file,
                                                             std::string_view bytes) {
  const auto size = declared_size(bytes);
  if (!size) refuse_file(file, "is a broken BMP or JPEG, or a rare kind such as a compressed BMP: convert it to PNG");
  require_image_size(file, size->width, size->height);
  const bool is_whole = is_bmp(bytes) ? is_whole_bmp(bytes, *size) : is_whole_jpeg(bytes, *size);
  if (!is_whole) refuse_short_image(file, size->width, size->height);

  const StbInput input{bytes};
  int width = 0;
  int height = 0;
  int channel_count = 0;
  const std::unique_ptr<unsigned char, void (*)(void*)> pixels{
      stb::stbi_load_from_memory(input.data, input.size, &width, &height, &channel_count, 0), stb::stbi_image_free};
  if (!pixels) {
    const char* const cause = stb::stbi_failure_reason();
    refuse_file(file, "cannot be decoded as BMP or JPEG: ", cause == nullptr ? "it is broken" : cause);
  }
  const auto channels = static_cast<std::size_t>(channel_count);
  GreyImage image{width, height, transparency_of(channels)};
  for (std::size_t i = 0; i < image.grey.size(); ++i) image.set(i, pixels.get() + i * channels, channels);
  return image;
}

#else

[[noreturn]] inline void screen_bmp_or_jpeg(const std::filesystem::path& file, std::string_view /*head*/) {
  refuse_file(file,
              "is a BMP or JPEG image, but this program was built without stb_image. Install it (on Debian, "
              "libstb-dev) and build again, or convert the image to PNG");
}

[[noreturn]] inline GreyImage decode_bmp_or_jpeg(const std::filesystem::path& file, std::string_view bytes) {
  screen_bmp_or_jpeg(file, bytes);
}

#endif

}  // namespace kinopath::detail
