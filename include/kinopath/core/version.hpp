#pragma once

#include <string_view>

namespace kinopath {

/// The library's version. The CMake package takes its own from this line.
inline constexpr std::string_view version = "0.2.0";

}  // namespace kinopath
