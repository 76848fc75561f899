#pragma once

// Chooses the decoder of an image. The content tells the format, whatever the file is called.

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/images/bmp_jpeg.hpp>
#include <kinopath/io/detail/images/netpbm.hpp>
#include <kinopath/io/detail/images/png.hpp>

namespace kinopath::detail {

/// An editor may put one on a plain PGM.
[[nodiscard]] inline std::string_view without_byte_order_mark(std::string_view bytes) {
  if (bytes.starts_with(byte_order_mark)) bytes.remove_prefix(byte_order_mark.size());
  return bytes;
}

[[noreturn, gnu::cold]] inline void refuse_image_format(const std::filesystem::path& file, std::string_view bytes) {
  if (bytes.empty()) refuse_file(file, "is empty");
  refuse_file(file, "is not a PGM, PPM, PNG, BMP or JPEG image: convert it to one of those");
}

/// Refuses what the start of a file shows to be of no known format, or too large.
[[gnu::cold]] inline void screen_image(const std::filesystem::path& file, std::string_view head) {
  if (PngDecoder::accepts(head)) return PngDecoder::screen(file, head);
  if (is_bmp(head) || is_jpeg(head)) return screen_bmp_or_jpeg(file, head);
  head = without_byte_order_mark(head);
  if (NetpbmDecoder::accepts(head)) return NetpbmDecoder::screen(file, head);
  refuse_image_format(file, head);
}

[[nodiscard, gnu::cold]] inline GreyImage decode_image(const std::filesystem::path& file, std::string_view bytes) {
  if (PngDecoder::accepts(bytes)) return PngDecoder{file, bytes}.decode();
  if (is_bmp(bytes) || is_jpeg(bytes)) return decode_bmp_or_jpeg(file, bytes);
  bytes = without_byte_order_mark(bytes);
  if (NetpbmDecoder::accepts(bytes)) return NetpbmDecoder{file, bytes}.decode();
  refuse_image_format(file, bytes);
}

[[nodiscard, gnu::cold]] inline std::string head_of(const std::filesystem::path& file) {
  constexpr std::size_t head_bytes = 256 * kibibyte;  // Room for comments, or a camera's notes, before the size.
  const FileHandle stream = open_file(file, "rb");
  if (!stream) refuse_access(file, "opened");
  std::string head(head_bytes, '\0');
  head.resize(std::fread(head.data(), 1, head.size(), stream.get()));
  if (std::ferror(stream.get()) != 0) refuse_access(file, "read");
  return head;
}

/// Looks at the header before it takes memory for the whole file.
[[nodiscard, gnu::cold]] inline GreyImage read_image(const std::filesystem::path& file, const WarningHandler& warn) {
  std::error_code ignored;  // Reading will tell.
  if (std::filesystem::is_other(file, ignored)) refuse_file(file, "is a pipe or a device");
  const std::uintmax_t size = std::filesystem::file_size(file, ignored);
  if (size <= max_image_bytes) screen_image(file, head_of(file));  // `read_file` refuses the others unread.
  GreyImage image = decode_image(file, read_file(file, max_image_bytes));
  if (image.unread_bytes > 0 && warn) {
    warn(message_about(
        file, 0, {image.unread_bytes, " bytes after its ", image.width, " x ", image.height, " pixels are left out"}));
  }
  return image;
}

}  // namespace kinopath::detail
