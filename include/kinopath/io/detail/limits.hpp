#pragma once

// Every limit on what the readers take, as docs/files.md lists them. Those on a grid's size are in `GridLayout`.

#include <cstddef>

namespace kinopath::detail {

inline constexpr std::size_t kibibyte = 1024;
inline constexpr std::size_t mebibyte = 1024 * kibibyte;

inline constexpr std::size_t max_image_bytes = 2048 * mebibyte;
inline constexpr std::size_t max_text_bytes = 256 * mebibyte;
inline constexpr std::size_t max_xml_bytes = 16 * mebibyte;
inline constexpr std::size_t max_yaml_bytes = 64 * kibibyte;
inline constexpr std::size_t max_pipe_bytes = 64 * mebibyte;  // Its size shows only once it has been read.

inline constexpr std::size_t max_depth = 64;  // Of YAML, JSON, XML and WKT.
inline constexpr std::size_t max_lines = 10'000'000;
inline constexpr std::size_t max_title_lines = 100;
inline constexpr std::size_t max_columns = 16'384;
inline constexpr std::size_t max_json_values = 20'000'000;
inline constexpr std::size_t max_xml_attributes = 100;  // Of one element.
inline constexpr std::size_t max_links = 10'000;

}  // namespace kinopath::detail
