#pragma once

#include <array>
#include <csetjmp>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <new>
#include <string_view>
#include <utility>
#include <vector>

#include <png.h>

#include <kinopath/io/detail/images/image.hpp>

namespace kinopath::detail {

/// Decodes every kind of PNG, a row at a time. It ignores gamma, since a map's greys are data.
class PngDecoder {
 public:
  [[nodiscard]] static bool accepts(std::string_view bytes) { return bytes.starts_with("\x89PNG"); }

  /// Refuses a size out of range, given only the start of the file.
  static void screen(const std::filesystem::path& file, std::string_view head) {
    constexpr std::size_t name_at = 12;  // Of the first chunk, which starts with the width and the height.
    if (head.size() < name_at + 12 || head.substr(name_at, 4) != "IHDR") return;
    const auto big_endian_at = [&](std::size_t at) {
      std::int64_t value = 0;
      for (std::size_t i = 0; i < 4; ++i) value = 256 * value + byte_at(head, at + i);
      return value;
    };
    require_image_size(file, big_endian_at(name_at + 4), big_endian_at(name_at + 8));
  }

  /// Both must outlive the decoder.
  PngDecoder(const std::filesystem::path& file, std::string_view bytes) : file_{file}, rest_{bytes} {}
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  [[nodiscard, gnu::cold]] GreyImage decode() && {
    if (png_ == nullptr || info_ == nullptr) throw std::bad_alloc{};
    // libpng reports a failure by a long jump, so no call below may hold anything that has a destructor.
    if (setjmp(png_jmpbuf(png_)) != 0) refuse_file(file_, "is not a whole PNG image: ", failure_.data());
    read_header();
    if (png_get_interlace_type(png_, info_) == PNG_INTERLACE_NONE) {
      read_pass({0, 0, 1, 1});
    } else {
      for (const Pass& pass : adam7) read_pass(pass);
    }
    png_read_end(png_, nullptr);
    return std::move(image_);
  }

 private:
  /// The pixels that one pass over the image holds.
  struct Pass {
    std::size_t first_column, first_row, column_step, row_step;
  };
  static constexpr std::array<Pass, 7> adam7{
      {{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}};

  [[gnu::cold]] void read_header() {
    png_set_read_fn(png_, this, supply);
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);  // Texts and profiles stay compressed.
    png_read_info(png_, info_);
    const std::int64_t width = png_get_image_width(png_, info_);
    const std::int64_t height = png_get_image_height(png_, info_);
    require_image_size(file_, width, height);
    constexpr std::size_t best_compression = 1032;  // Of deflate.
    if (png_get_rowbytes(png_, info_) * static_cast<std::size_t>(height) / best_compression > rest_.size())
      refuse_short_image(file_, width, height);

    png_set_expand(png_);
    png_set_scale_16(png_);
    png_read_update_info(png_, info_);
    channels_ = png_get_channels(png_, info_);
    image_ = {static_cast<int>(width), static_cast<int>(height), transparency_of(channels_)};
    row_ = std::vector<std::uint8_t>(png_get_rowbytes(png_, info_));
  }

  [[gnu::noinline]] void read_pass(const Pass& pass) {
    const auto width = static_cast<std::size_t>(image_.width);
    if (pass.first_column >= width) return;
    for (std::size_t y = pass.first_row; std::cmp_less(y, image_.height); y += pass.row_step) {
      png_read_row(png_, row_.data(), nullptr);
      const std::uint8_t* pixel = row_.data();
      for (std::size_t x = pass.first_column; x < width; x += pass.column_step, pixel += channels_) {
        image_.set(y * width + x, pixel, channels_);
      }
    }
  }

  static void supply(png_structp png, png_bytep out, std::size_t count) {
    std::string_view& rest = static_cast<PngDecoder*>(png_get_io_ptr(png))->rest_;
    if (rest.size() < count) png_error(png, "it is cut short");
    std::memcpy(out, rest.data(), count);
    rest.remove_prefix(count);
  }

  [[noreturn]] static void fail(png_structp png, png_const_charp message) {
    auto& failure = static_cast<PngDecoder*>(png_get_error_ptr(png))->failure_;
    std::string_view{message}.copy(failure.data(), failure.size() - 1);
    png_longjmp(png, 1);
  }

  static void ignore(png_structp /*png*/, png_const_charp /*warning*/) {}

  const std::filesystem::path& file_;
  std::string_view rest_;
  std::array<char, 128> failure_{};
  png_structp png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, ignore);
  png_infop info_ = png_create_info_struct(png_);
  std::size_t channels_ = 1;
  std::vector<std::uint8_t> row_;
  GreyImage image_;
};

}  // namespace kinopath::detail
