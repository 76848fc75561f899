#pragma once

// For vector kernels, which must be inlined, and for the innermost steps of searches, which -O2 would leave as calls.
#if defined(__GNUC__)
#define KINOPATH_INLINE [[gnu::always_inline]] inline
#define KINOPATH_FLATTEN [[gnu::flatten]]  // Inlines what a function calls.
#else
#define KINOPATH_INLINE inline
#define KINOPATH_FLATTEN
#endif
