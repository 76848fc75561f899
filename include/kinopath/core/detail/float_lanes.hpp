#pragma once

// SIMD lanes of floats, of which a register holds twice as many. They are for kernels that bound their own rounding.
//
// Square roots are correctly rounded, and `any_less` is exact for all numbers. On NEON it takes the sign of a
// difference, so a kernel must give it no NaN, and no two infinities of one sign.

#include <cstddef>

#include <kinopath/core/detail/lanes.hpp>

namespace kinopath::detail {

#if defined(KINOPATH_X86_LANES) || defined(KINOPATH_NEON_LANES)
template <>
struct Register<4, float> {
  using Type [[gnu::vector_size(16)]] = float;
  static void fill(Type& value, float all) { value = all - Type{}; }
#if defined(KINOPATH_X86_LANES)
  static void take_root(Type& value) { value = __builtin_ia32_sqrtps(value); }
  static bool any_less(const Type& a, const Type& b) {
    return __builtin_ia32_movmskps(__builtin_ia32_cmpltps(a, b)) != 0;
  }
#else
  static void take_root(Type& value) { asm("fsqrt %0.4s, %0.4s" : "+w"(value)); }
  static bool any_less(const Type& a, const Type& b) {
    float least = 0;
    asm("fminv %s0, %1.4s" : "=w"(least) : "w"(a - b));
    return least < 0;
  }
#endif
};
#endif

#if defined(KINOPATH_X86_LANES)
template <>
struct Register<8, float> {
  using Type [[gnu::vector_size(32)]] = float;
  [[gnu::target("avx")]] static void fill(Type& value, float all) { value = all - Type{}; }
  [[gnu::target("avx")]] static void take_root(Type& value) { asm("vsqrtps %0, %0" : "+x"(value)); }
  [[gnu::target("avx")]] static bool any_less(const Type& a, const Type& b) {
    return __builtin_ia32_movmskps256(reinterpret_cast<Type>(a < b)) != 0;
  }
};

template <>
struct Register<16, float> {
  using Type [[gnu::vector_size(64)]] = float;
  [[gnu::target("avx512f")]] static void fill(Type& value, float all) { value = all - Type{}; }
  [[gnu::target("avx512f")]] static void take_root(Type& value) { asm("vsqrtps %0, %0" : "+v"(value)); }
  [[gnu::target("avx512f")]] static bool any_less(const Type& a, const Type& b) {
    constexpr int less = 1;
    constexpr int usual_rounding = 4;
    return __builtin_ia32_cmpps512_mask(a, b, less, 0xffff, usual_rounding) != 0;
  }
};
#endif

/// The floats that fit where the doubles of `Real` do.
template <class Real>
using FloatLanes = Lanes<Real::width == 1 ? 1 : 2 * Real::width, float>;

}  // namespace kinopath::detail
