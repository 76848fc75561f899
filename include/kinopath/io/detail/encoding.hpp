#pragma once

// From the bytes of a text file, as an editor or a spreadsheet saved them, to UTF-8.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace kinopath::detail {

[[nodiscard]] constexpr std::uint32_t byte_at(std::string_view bytes, std::size_t i) {
  return static_cast<unsigned char>(bytes[i]);
}

[[gnu::noinline]] inline void append_utf8(std::string& text, std::uint32_t code) {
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
[[nodiscard, gnu::noinline]] inline std::string from_utf8_or_latin1(std::string_view bytes) {
  std::string text;
  for (std::size_t sound = 0; sound < bytes.size();) {
    const std::size_t length = utf8_length(bytes.substr(sound));
    sound += length;
    if (length > 0) continue;
    append_utf8(text.append(bytes.substr(0, sound)), byte_at(bytes, sound));
    bytes.remove_prefix(sound + 1);
    sound = 0;
  }
  text.append(bytes);
  return text;
}

/// Any bytes as UTF-8 with a blank for each control character, and for the two others that XML forbids.
[[nodiscard, gnu::noinline]] inline std::string printable(std::string_view bytes) {
  std::string text = from_utf8_or_latin1(bytes);
  std::size_t kept = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::uint32_t lead = byte_at(rest, 0);
    const bool is_unfit = lead < 0x20 || lead == 0x7F || (lead == 0xC2 && byte_at(rest, 1) < 0xA0) ||
                          (lead == 0xEF && byte_at(rest, 1) == 0xBF && byte_at(rest, 2) >= 0xBE);
    const std::size_t length = is_unfit ? utf8_length(rest) : 1;
    text[kept++] = is_unfit ? ' ' : rest.front();
    rest.remove_prefix(length);
  }
  text.resize(kept);
  return text;
}

/// A character that is cut short, or a surrogate that stands alone, becomes a zero, which no text has.
[[nodiscard, gnu::noinline]] inline std::string from_utf16(std::string_view bytes, bool is_big_endian) {
  const std::size_t high = is_big_endian ? 0 : 1;
  const auto unit = [&](std::size_t i) {
    return i + 1 < bytes.size() ? (byte_at(bytes, i + high) << 8U) | byte_at(bytes, i + 1 - high) : 0U;
  };
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    std::uint32_t code = unit(i);
    if (code >= 0xD800 && code < 0xE000) {
      i += 2;
      const bool is_pair = code < 0xDC00 && (unit(i) & 0xFC00U) == 0xDC00;
      code = is_pair ? 0x10000 + ((code - 0xD800) << 10U) + (unit(i) - 0xDC00) : 0;
    }
    append_utf8(text, code);
  }
  return text;
}

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// UTF-8 with no byte-order mark, whose lines end in a line feed alone. It holds a zero if the bytes are not text.
[[nodiscard, gnu::noinline]] inline std::string decode_text(std::string_view bytes) {
  // Without a mark, UTF-16 shows in the zero half of its first character.
  const bool is_big = bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0);
  const bool is_little = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0);
  std::string text = is_big || is_little ? from_utf16(bytes, is_big) : from_utf8_or_latin1(bytes);

  std::string_view rest = text;
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // The end-of-file mark of DOS.
  char* kept = text.data();
  for (bool is_line_start = true; !rest.empty();) {
    if (is_line_start && rest.starts_with(byte_order_mark)) {  // Files that were joined have one each.
      rest.remove_prefix(byte_order_mark.size());
      continue;
    }
    const char c = rest.front();
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : 1);
    is_line_start = c == '\r' || c == '\n';
    *kept++ = is_line_start ? '\n' : c;
  }
  text.resize(static_cast<std::size_t>(kept - text.data()));
  return text;
}

}  // namespace kinopath::detail
