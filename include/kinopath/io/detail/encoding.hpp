#pragma once

// From the bytes of a text file, as an editor or a spreadsheet saved them, to UTF-8.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kinopath::detail {

[[nodiscard]] constexpr std::uint32_t byte_at(std::string_view bytes, std::size_t i) {
  return static_cast<unsigned char>(bytes[i]);
}

inline void append_utf8(std::string& text, std::uint32_t code) {
  const unsigned extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(extra == 0 ? code : (0xFF80U >> extra) | (code >> (6 * extra)));
  for (unsigned i = extra; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

/// The number of bytes in the first character of a text that is not empty, or 0 if they are not UTF-8.
[[nodiscard]] constexpr std::size_t utf8_length(std::string_view text) {
  const std::uint32_t lead = byte_at(text, 0);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  std::uint32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte_at(text, i) & 0xC0U) != 0x80) return 0;
    code = (code << 6U) | (byte_at(text, i) & 0x3FU);
  }
  const bool is_too_long = code < (length == 3 ? 0x800U : length == 4 ? 0x10000U : 0U);
  return is_too_long || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

/// The text as it is where it is UTF-8, with every other byte read as Latin-1.
[[nodiscard]] inline std::string from_utf8_or_latin1(std::string bytes) {
  if (std::ranges::all_of(bytes, [](char c) { return static_cast<unsigned char>(c) < 0x80; })) return bytes;
  std::string text;
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::size_t length = utf8_length(rest);
    length > 0 ? void(text.append(rest.substr(0, length))) : append_utf8(text, byte_at(rest, 0));
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

/// Nothing if the bytes end inside a character, or a surrogate stands alone.
[[nodiscard]] inline std::optional<std::string> from_utf16(std::string_view bytes, bool is_big_endian) {
  if (bytes.size() % 2 != 0) return std::nullopt;
  const std::size_t high = is_big_endian ? 0 : 1;
  const auto unit = [&](std::size_t i) {
    return i < bytes.size() ? (byte_at(bytes, i + high) << 8U) | byte_at(bytes, i + 1 - high) : 0U;
  };
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    std::uint32_t code = unit(i);
    if (code >= 0xD800 && code < 0xE000) {
      i += 2;
      if (code >= 0xDC00 || (unit(i) & 0xFC00U) != 0xDC00) return std::nullopt;
      code = 0x10000 + ((code - 0xD800) << 10U) + (unit(i) - 0xDC00);
    }
    append_utf8(text, code);
  }
  return text;
}

/// UTF-8 with no byte-order mark, whose lines end in a line feed alone. Nothing if the bytes are not text.
[[nodiscard]] inline std::optional<std::string> decode_text(std::string bytes) {
  // Without a mark, UTF-16 shows in the zero half of its first character.
  const bool is_big = bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0);
  const bool is_little = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0);
  auto text = is_big || is_little ? from_utf16(bytes, is_big) : from_utf8_or_latin1(std::move(bytes));
  if (!text) return text;
  while (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
  if (text->ends_with('\x1A')) text->pop_back();  // The end-of-file mark of DOS.
  if (text->find('\0') != std::string::npos) return std::nullopt;

  std::size_t kept = 0;
  for (std::size_t i = 0; i < text->size(); ++i) {
    const char c = (*text)[i];
    if (c != '\r' || (*text)[i + 1] != '\n') (*text)[kept++] = c == '\r' ? '\n' : c;
  }
  text->resize(kept);
  return text;
}

}  // namespace kinopath::detail
