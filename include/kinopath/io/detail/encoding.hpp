#pragma once

// From the bytes of a text file, as an editor or a spreadsheet saved them, to UTF-8.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace kinopath::detail {

[[nodiscard]] constexpr std::uint32_t byte_at(std::string_view bytes, std::size_t i) {
  return static_cast<unsigned char>(bytes[i]);
}

/// The least code point that takes 1, 2, 3 and 4 bytes of UTF-8 (RFC 3629).
inline constexpr std::array<std::uint32_t, 4> least_code_of_length{0, 0x80, 0x800, 0x10000};
inline constexpr std::uint32_t greatest_code = 0x10FFFF;

/// UTF-16 writes a code point of over 16 bits as a high surrogate and a low one, with 10 bits in each.
inline constexpr std::uint32_t first_high_surrogate = 0xD800;
inline constexpr std::uint32_t first_low_surrogate = 0xDC00;
inline constexpr std::uint32_t last_surrogate = 0xDFFF;
inline constexpr std::uint32_t first_paired_code = 0x10000;

[[nodiscard]] constexpr bool is_surrogate(std::uint32_t code) {
  return code >= first_high_surrogate && code <= last_surrogate;
}

[[nodiscard]] constexpr bool is_low_surrogate(std::uint32_t code) {
  return code >= first_low_surrogate && code <= last_surrogate;
}

/// Each byte of a character after the first is 10xxxxxx.
[[nodiscard]] constexpr bool is_continuation(std::uint32_t byte) { return (byte & 0xC0U) == 0x80; }

[[gnu::noinline]] inline void append_utf8(std::string& text, std::uint32_t code) {
  constexpr std::array<std::uint32_t, 4> lead_marks{0, 0xC0, 0xE0, 0xF0};
  std::size_t continuations = 0;
  while (continuations + 1 < lead_marks.size() && code >= least_code_of_length[continuations + 1]) ++continuations;
  text += static_cast<char>(lead_marks[continuations] | (code >> (6 * continuations)));
  for (std::size_t i = continuations; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

/// The number of bytes in the first character of a text that is not empty, or 0 if they are not UTF-8.
[[nodiscard]] constexpr std::size_t utf8_length(std::string_view text) {
  const auto length = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(text[0])));
  if (length == 0) return 1;
  if (length == 1 || length > least_code_of_length.size() || text.size() < length) return 0;
  std::uint32_t code = byte_at(text, 0) & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (!is_continuation(byte_at(text, i))) return 0;
    code = (code << 6U) | (byte_at(text, i) & 0x3FU);
  }
  const bool is_overlong = code < least_code_of_length[length - 1];
  if (is_overlong || code > greatest_code || is_surrogate(code)) return 0;
  return length;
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

/// Whether UTF-8 starts with a control character, or with U+FFFE or U+FFFF, which XML also forbids.
[[nodiscard]] constexpr bool starts_unprintable(std::string_view text) {
  const std::uint32_t lead = byte_at(text, 0);
  const bool is_ascii_control = lead < ' ' || lead == 0x7F;
  const bool is_latin1_control = lead == 0xC2 && byte_at(text, 1) < 0xA0;
  return is_ascii_control || is_latin1_control || text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF");
}

/// Any bytes as UTF-8, with a blank for each character that cannot be printed.
[[nodiscard, gnu::noinline]] inline std::string printable(std::string_view bytes) {
  std::string text = from_utf8_or_latin1(bytes);
  std::size_t kept = 0;
  for (std::string_view rest = text; !rest.empty();) {
    if (starts_unprintable(rest)) {
      rest.remove_prefix(utf8_length(rest));
      text[kept++] = ' ';
    } else {
      text[kept++] = rest.front();
      rest.remove_prefix(1);
    }
  }
  text.resize(kept);
  return text;
}

/// A character that is cut short, or a surrogate that stands alone, becomes a zero, which no text has.
[[nodiscard, gnu::noinline]] inline std::string from_utf16(std::string_view bytes, std::endian order) {
  const auto unit = [&](std::size_t i) -> std::uint32_t {
    if (i + 1 >= bytes.size()) return 0;
    if (order == std::endian::big) return (byte_at(bytes, i) << 8U) | byte_at(bytes, i + 1);
    return (byte_at(bytes, i + 1) << 8U) | byte_at(bytes, i);
  };
  const auto paired = [](std::uint32_t high, std::uint32_t low) -> std::uint32_t {
    if (is_low_surrogate(high) || !is_low_surrogate(low)) return 0;
    return first_paired_code + ((high - first_high_surrogate) << 10U) + (low - first_low_surrogate);
  };
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    std::uint32_t code = unit(i);
    if (is_surrogate(code)) {
      i += 2;
      code = paired(code, unit(i));
    }
    append_utf8(text, code);
  }
  return text;
}

/// Without a byte-order mark, UTF-16 shows in the zero half of its first character.
[[nodiscard]] inline std::string to_utf8(std::string_view bytes) {
  if (bytes.size() > 1) {
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return from_utf16(bytes, std::endian::big);
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return from_utf16(bytes, std::endian::little);
  }
  return from_utf8_or_latin1(bytes);
}

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// UTF-8 with no byte-order mark, whose lines end in a line feed alone. It holds a zero if the bytes are not text.
[[nodiscard, gnu::noinline]] inline std::string decode_text(std::string_view bytes) {
  std::string text = to_utf8(bytes);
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
