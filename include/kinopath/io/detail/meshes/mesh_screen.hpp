#pragma once

// What is checked of a mesh file before Assimp sees it. Assimp reads a text file that was cut short as far as it goes,
// which would leave a part of a robot out. And it can take minutes and gigabytes for a file that is too large.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/meshes/collada_screen.hpp>
#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

inline constexpr std::size_t max_mesh_bytes = 128 * mebibyte;
inline constexpr std::size_t max_mesh_triangles = 2'000'000;

[[noreturn]] inline void refuse_as_too_detailed(const std::filesystem::path& file) {
  refuse_file(file, "has more than the limit of ", max_mesh_triangles, " triangles: simplify it");
}

[[nodiscard]] inline std::string_view last_line_in(std::string_view text) {
  text = trimmed(text);
  return trimmed(text.substr(text.find_last_of("\r\n") + 1));
}

/// Returns the bytes for Assimp, which takes a binary STL only if nothing follows its last triangle.
template <class = void>
[[nodiscard]] std::string screen_stl(const std::filesystem::path& file, std::string bytes) {
  constexpr std::size_t title_size = 80;
  constexpr std::size_t header_size = 84;
  constexpr std::size_t facet_size = 50;
  const bool has_zero = std::string_view{bytes}.substr(0, header_size + facet_size).find('\0') != std::string::npos;
  if (!has_zero || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    std::string text = lower_case(trimmed(decode_text(bytes)));
    if (!text.starts_with("solid"))
      refuse_file(file, "is not STL: it has no binary header, and does not start with 'solid'");
    if (!last_line_in(text).starts_with("endsolid"))
      refuse_line(file, last_line_of(text), "is cut short: it does not end with 'endsolid'");
    return text + '\n';
  }
  if (bytes.size() < header_size) refuse_file(file, "is cut short: it ends within its header");
  std::uint64_t count = 0;
  for (std::size_t i = header_size; i-- > title_size;) count = (count << 8U) | byte_at(bytes, i);
  const std::size_t present = (bytes.size() - header_size) / facet_size;
  if (present < count) refuse_file(file, "is cut short: it should have ", count, " triangles, but has ", present);
  if (present > count) refuse_file(file, "is damaged: it should have ", count, " triangles, but has ", present);
  if (count == 0) refuse_file(file, "has no triangles");
  if (count > max_mesh_triangles) refuse_as_too_detailed(file);
  bytes.resize(header_size + present * facet_size);
  return bytes;
}

/// An OBJ file has no mark at its end, so only a cut within its last face shows.
template <class = void>
[[nodiscard]] std::string screen_obj(const std::filesystem::path& file, std::string_view bytes) {
  const std::string text = decode_text(bytes);
  std::size_t faces = 0;
  for (std::size_t at = text.find("\nf "); at != std::string::npos; at = text.find("\nf ", at + 1)) ++faces;
  if (faces > max_mesh_triangles) refuse_as_too_detailed(file);

  const std::string_view last = last_line_in(text);
  int words = 0;
  for (std::size_t i = 0; i < last.size(); ++i)
    words += static_cast<int>(!is_space(last[i]) && (i == 0 || is_space(last[i - 1])));
  const bool has_three_values = last == "f" || last == "v" || last.starts_with("f ") || last.starts_with("v ");
  if (has_three_values && words < 4) refuse_line(file, last_line_of(trimmed(text)), "is cut short");
  return text + '\n';
}

/// ROS takes the coordinates of a COLLADA file as they are, whichever axis it calls up, and robots are drawn to suit.
template <class = void>
[[nodiscard]] std::string screen_collada(const std::filesystem::path& file, std::string_view bytes,
                                         const WarningHandler& warn) {
  const std::string text = decode_text(bytes);
  if (text.rfind("</COLLADA") == std::string::npos)
    refuse_line(file, last_line_of(trimmed(text)), "is cut short, or is not COLLADA: it has no </COLLADA>");
  std::string screened = ColladaScreen{file, text}.text();
  constexpr std::string_view tag = "<up_axis>";
  const std::size_t at = text.find(tag);
  if (at == std::string::npos || !warn) return screened;
  if (const std::string_view axis = trimmed(std::string_view{text}.substr(at + tag.size())).substr(0, 4);
      axis != "Z_UP") {
    warn(message_about(file, last_line_of(std::string_view{text}.substr(0, at)),
                       {"its up axis is ", axis, ". As in RViz and MoveIt, its coordinates are taken as they are"}));
  }
  return screened;
}

/// `reach` is the greatest coordinate of a link's mesh.
inline void warn_if_vast(const std::filesystem::path& file, double reach, const WarningHandler& warn) {
  constexpr double max_likely_reach = 30;  // In metres.
  if (reach <= max_likely_reach || !warn) return;
  warn(message_about(file, 0,
                     {"reaches ", static_cast<std::int64_t>(reach),
                      " m from its origin. If it is in millimetres, give its <mesh> scale=\"0.001 0.001 0.001\""}));
}

/// `format` is the file's extension in lower case, with its dot.
template <class = void>
[[nodiscard]] std::string screen_mesh(const std::filesystem::path& file, std::string_view format, std::string bytes,
                                      const WarningHandler& warn) {
  if (trimmed(bytes).empty()) refuse_file(file, "is empty");
  if (bytes.starts_with("version https://git-lfs")) refuse_file(file, "is only a pointer of Git LFS: run git lfs pull");
  if (format == ".stl") return screen_stl(file, std::move(bytes));
  if (format == ".obj") return screen_obj(file, bytes);
  return screen_collada(file, bytes, warn);
}

}  // namespace kinopath::detail
