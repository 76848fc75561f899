#pragma once

namespace kinopath::detail {

/// A hint that some memory will soon be read.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  asm volatile("");  // GCC drops calls to a function that only prefetches.
#endif
}

}  // namespace kinopath::detail
