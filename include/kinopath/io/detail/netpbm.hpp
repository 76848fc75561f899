#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <string_view>

#include <kinopath/io/detail/image.hpp>
#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// Decodes PGM and PPM images, plain (P2, P3) or binary (P5, P6), of 8 or 16 bits.
class NetpbmDecoder {
 public:
  [[nodiscard]] static bool accepts(std::string_view bytes) {
    return bytes.size() > 2 && bytes[0] == 'P' && std::string_view{"2356"}.find(bytes[1]) != std::string_view::npos;
  }

  /// `bytes` must be accepted. Both must outlive the decoder.
  NetpbmDecoder(const std::filesystem::path& file, std::string_view bytes)
      : file_{file}, bytes_{bytes}, is_plain_{bytes[1] < '5'}, channels_{bytes[1] % 3 == 0 ? 3U : 1U} {}

  [[nodiscard]] GreyImage decode() && {
    const std::int64_t width = number("the width");
    const std::int64_t height = number("the height");
    require_image_size(file_, width, height);
    const std::int64_t white = number("the greatest value");
    if (white < 1 || white > 65535) refuse_here("the greatest value must be 1 to 65535");
    white_ = static_cast<std::uint32_t>(white);

    const auto pixels = static_cast<std::size_t>(width * height);
    const std::size_t least_bytes = pixels * channels_ * (is_plain_ || white_ > 255 ? 2 : 1);
    // One blank ends the header. An editor may have made a CRLF of it, which shows in the size of the file.
    if (!is_plain_) at_ += bytes_.substr(at_).starts_with("\r\n") && bytes_.size() > at_ + 1 + least_bytes ? 2U : 1U;
    if (bytes_.size() < at_ + least_bytes) {
      refuse_file(file_, "is cut short: it has too few bytes for ", width, " x ", height, " pixels");
    }

    GreyImage image{static_cast<int>(width), static_cast<int>(height), false};
    if (!is_plain_ && channels_ == 1 && white_ == 255) {
      std::memcpy(image.grey.data(), &bytes_[at_], pixels);
      at_ += pixels;
    } else {
      for (std::uint8_t& grey : image.grey) grey = pixel();
    }
    skip_blanks();
    if (at_ < bytes_.size()) refuse_file(file_, "has more data than its header's size allows");
    return image;
  }

 private:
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
      if (value > std::int64_t{1} << 40U) refuse_here(name, " is too large");
    }
    return value;
  }

  std::uint8_t pixel() {
    std::uint32_t sum = 0;
    for (std::uint32_t channel = 0; channel < channels_; ++channel) {
      std::int64_t value = is_plain_ ? number("a pixel") : byte_at(bytes_, at_++);
      if (!is_plain_ && white_ > 255) value = 256 * value + byte_at(bytes_, at_++);
      if (value > white_) refuse_here("a pixel is above the greatest value, ", white_);
      sum += static_cast<std::uint32_t>(value);
    }
    return to_grey(sum, channels_, white_);
  }

  const std::filesystem::path& file_;
  std::string_view bytes_;
  bool is_plain_;
  std::uint32_t channels_;
  std::uint32_t white_ = 255;
  std::size_t at_ = 2;
};

}  // namespace kinopath::detail
