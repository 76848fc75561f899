#pragma once

#include <cstdint>

namespace kinopath {

/// What a box of places holds.
enum class Filling : std::uint8_t { empty, full, mixed };

}  // namespace kinopath
