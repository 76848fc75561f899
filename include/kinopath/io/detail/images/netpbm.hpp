#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <string_view>

#include <kinopath/io/detail/images/image.hpp>
#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// Decodes PGM and PPM images, plain (P2, P3) or binary (P5, P6), of 8 or 16 bits.
class NetpbmDecoder {
 public:
  [[nodiscard]] static bool accepts(std::string_view bytes) {
    return bytes.size() > 2 && bytes[0] == 'P' && std::string_view{"2356"}.find(bytes[1]) != std::string_view::npos;
  }

  /// Refuses a size out of range, given only the start of the file.
  static void screen(const std::filesystem::path& file, std::string_view head) {
    NetpbmDecoder decoder{file, head};
    if (decoder.holds_size()) decoder.read_size();
  }

  /// `bytes` must be accepted. Both must outlive the decoder.
  NetpbmDecoder(const std::filesystem::path& file, std::string_view bytes)
      : file_{file},
        bytes_{bytes},
        is_plain_{bytes[1] == '2' || bytes[1] == '3'},
        is_colour_{bytes[1] == '3' || bytes[1] == '6'} {}

  [[nodiscard]] GreyImage decode() && {
    read_size();
    white_ = number("the greatest value");
    if (white_ < 1 || white_ > greatest_of_two_bytes) refuse_here("the greatest value must be 1 to 65535");
    if (!is_plain_) skip_end_of_header();
    if (bytes_.size() < at_ + least_raster_bytes()) refuse_short_image(file_, width_, height_);

    GreyImage image{static_cast<int>(width_), static_cast<int>(height_), Transparency::none};
    if (!is_plain_ && !is_colour_ && white_ == greatest_of_one_byte) {
      std::memcpy(image.grey.data(), &bytes_[at_], image.grey.size());
      at_ += image.grey.size();
    } else {
      for (std::uint8_t& grey : image.grey) grey = pixel();
    }
    skip_blanks();
    if (is_plain_ && at_ < bytes_.size() && is_digit(bytes_[at_]))
      refuse_file(file_, "has more data than its header's size allows");
    image.unread_bytes = bytes_.size() - at_;
    return image;
  }

 private:
  static constexpr std::int64_t greatest_of_one_byte = 255;
  static constexpr std::int64_t greatest_of_two_bytes = 65535;
  static constexpr std::int64_t greatest_number = std::int64_t{1} << 40U;  // Past every limit, and far from overflow.

  /// Whether the bytes go on past the width and the height, which long comments may put off.
  [[nodiscard]] bool holds_size() const {
    NetpbmDecoder ahead = *this;
    for (int field = 0; field < 2; ++field) {
      ahead.skip_blanks();
      while (ahead.at_ < bytes_.size() && is_digit(bytes_[ahead.at_])) ++ahead.at_;
    }
    return ahead.at_ < bytes_.size();
  }

  void read_size() {
    width_ = number("the width");
    height_ = number("the height");
    require_image_size(file_, width_, height_);
  }

  [[nodiscard]] std::size_t least_raster_bytes() const {
    auto count = static_cast<std::size_t>(width_ * height_);
    if (is_colour_) count *= 3;
    if (is_plain_ || white_ > greatest_of_one_byte) count *= 2;
    return count;
  }

  /// One blank ends the header. An editor may have made a CRLF of it, which shows in the size of the file.
  void skip_end_of_header() {
    if (bytes_.substr(at_).starts_with("\r\n") && bytes_.size() > at_ + 1 + least_raster_bytes()) ++at_;
    ++at_;
  }

  [[noreturn]] void refuse_here(const auto&... cause) const {
    refuse_line(file_, last_line_of({bytes_.data(), at_}), cause...);
  }

  [[gnu::noinline]] void skip_blanks() {
    while (at_ < bytes_.size() && (is_space(bytes_[at_]) || bytes_[at_] == '#')) {
      at_ = bytes_[at_] == '#' ? std::min(bytes_.find_first_of("\r\n", at_), bytes_.size()) : at_ + 1;
    }
  }

  std::int64_t number(std::string_view name) {
    skip_blanks();
    if (at_ == bytes_.size()) refuse_here("is cut short before ", name);
    if (!is_digit(bytes_[at_])) refuse_here(name, " must be a whole number");
    std::int64_t value = 0;
    for (; at_ < bytes_.size() && is_digit(bytes_[at_]); ++at_) {
      value = 10 * value + (bytes_[at_] - '0');
      if (value > greatest_number) refuse_here(name, " is too large");
    }
    return value;
  }

  std::uint64_t sample() {
    std::int64_t value = 0;
    if (is_plain_) {
      value = number("a pixel");
    } else {
      value = byte_at(bytes_, at_++);
      if (white_ > greatest_of_one_byte) value = 256 * value + byte_at(bytes_, at_++);
    }
    if (value > white_) refuse_here("a pixel is above the greatest value, ", white_);
    return static_cast<std::uint64_t>(value);
  }

  std::uint8_t pixel() {
    const auto white = static_cast<std::uint64_t>(white_);
    const std::uint64_t first = sample();
    if (!is_colour_) return luminance(first, first, first, white);
    const std::uint64_t green = sample();
    return luminance(first, green, sample(), white);
  }

  const std::filesystem::path& file_;
  std::string_view bytes_;
  bool is_plain_;
  bool is_colour_;
  std::int64_t width_ = 0;
  std::int64_t height_ = 0;
  std::int64_t white_ = greatest_of_one_byte;
  std::size_t at_ = 2;
};

}  // namespace kinopath::detail
