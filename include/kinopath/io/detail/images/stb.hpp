#pragma once

// The BMP and JPEG decoders of stb_image, where its header is found, as kinopath::detail::stb. They have internal
// linkage and a namespace of their own, so they add nothing to the link line and leave a program's own stb_image alone.
// A program that has already included stb_image lends its copy.

#if defined(KINOPATH_NO_STB_IMAGE)
#elif defined(STBI_INCLUDE_STB_IMAGE_H)
#define KINOPATH_HAS_STB_IMAGE

namespace kinopath::detail::stb {
using ::stbi_failure_reason;
using ::stbi_image_free;
using ::stbi_info_from_memory;
using ::stbi_load_from_memory;
}  // namespace kinopath::detail::stb

#elif __has_include(<stb/stb_image.h>) || __has_include(<stb_image.h>)
#define KINOPATH_HAS_STB_IMAGE

// What stb_image includes must be seen first outside the namespace.
// NOLINTBEGIN(modernize-deprecated-headers)
#include <assert.h>
#include <limits.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
// NOLINTEND(modernize-deprecated-headers)

#define STB_IMAGE_IMPLEMENTATION
#define STBIDEF \
  extern "C++" inline  // With C linkage, even static functions would take the names of a program's own copy.
#define STBI_ONLY_BMP
#define STBI_ONLY_JPEG
#define STBI_NO_LINEAR
#define STBI_NO_SIMD
#define STBI_NO_STDIO

namespace kinopath::detail::stb {
namespace {  // NOLINT(cert-dcl59-cpp)
#if __has_include(<stb/stb_image.h>)
#include <stb/stb_image.h>
#else
#include <stb_image.h>
#endif
}  // namespace
}  // namespace kinopath::detail::stb

#undef STB_IMAGE_IMPLEMENTATION
#undef STBIDEF
#undef STBI_INCLUDE_STB_IMAGE_H
#undef STBI_ONLY_BMP
#undef STBI_ONLY_JPEG
#undef STBI_NO_GIF
#undef STBI_NO_HDR
#undef STBI_NO_LINEAR
#undef STBI_NO_PIC
#undef STBI_NO_PNG
#undef STBI_NO_PNM
#undef STBI_NO_PSD
#undef STBI_NO_SIMD
#undef STBI_NO_STDIO
#undef STBI_NO_TGA
#undef STBI_NO_ZLIB
#undef STBI_SIMD_ALIGN
#undef FAST_BITS
#undef stbi__err
#endif
