#pragma once

// Several doubles worked on at once. A kernel is written once over `Lanes<Width>`, and `run_on_lanes` compiles it for
// each instruction set and picks one at run time, so that users need no compiler flag.
//
// Every function that takes or returns lanes must be KINOPATH_INLINE. Only inlining gives it its caller's instruction
// set, and a real call between two instruction sets would disagree on which registers hold the arguments.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <utility>

#include <kinopath/core/detail/inline.hpp>

#if defined(__GNUC__) && defined(__x86_64__)
#define KINOPATH_X86_LANES
#elif defined(__GNUC__) && defined(__aarch64__)
#define KINOPATH_NEON_LANES
#endif

namespace kinopath::detail {

/// The machine's own type for `Width` numbers, with the two operations that must be compiled for its instruction set:
/// the vector extensions have no square root, and GCC fills a vector lane by lane unless it knows the target.
template <std::size_t Width, class Number = double>
struct Register;

template <class Number>
struct Register<1, Number> {
  using Type = Number;
  static void fill(Type& value, Number all) { value = all; }
  static void take_root(Type& value) { value = std::sqrt(value); }
};

#if defined(KINOPATH_X86_LANES) || defined(KINOPATH_NEON_LANES)
template <>
struct Register<2> {
  using Type [[gnu::vector_size(16)]] = double;
  static void fill(Type& value, double all) { value = all - Type{}; }
#if defined(KINOPATH_X86_LANES)
  static void take_root(Type& value) { value = __builtin_ia32_sqrtpd(value); }
#else
  static void take_root(Type& value) { asm("fsqrt %0.2d, %0.2d" : "+w"(value)); }
#endif
};
inline constexpr std::size_t baseline_width = 2;
#else
inline constexpr std::size_t baseline_width = 1;
#endif

#if defined(KINOPATH_X86_LANES)
template <>
struct Register<4> {
  using Type [[gnu::vector_size(32)]] = double;
  [[gnu::target("avx")]] static void fill(Type& value, double all) { value = all - Type{}; }
  [[gnu::target("avx")]] static void take_root(Type& value) { asm("vsqrtpd %0, %0" : "+x"(value)); }
};

template <>
struct Register<8> {
  using Type [[gnu::vector_size(64)]] = double;
  [[gnu::target("avx512f")]] static void fill(Type& value, double all) { value = all - Type{}; }
  [[gnu::target("avx512f")]] static void take_root(Type& value) { asm("vsqrtpd %0, %0" : "+v"(value)); }
};
#endif

template <std::size_t Width, class Element = double>
class Lanes {
 public:
  using Number = Element;
  static constexpr std::size_t width = Width;

  Lanes() = default;

  /// The same number in every lane. Implicit, so that formulas can mix lanes and plain numbers.
  KINOPATH_INLINE Lanes(double all) { Machine::fill(value_, static_cast<Number>(all)); }

  /// `Width` numbers that lie side by side.
  KINOPATH_INLINE static Lanes load(const void* numbers) {
    Lanes lanes;
    std::memcpy(&lanes.value_, numbers, sizeof(Native));
    return lanes;
  }

  KINOPATH_INLINE static Lanes load_rounded(const std::array<double, Width>& doubles) {
    std::array<Number, Width> numbers;
    for (std::size_t i = 0; i < Width; ++i) numbers[i] = static_cast<Number>(doubles[i]);
    return load(numbers.data());
  }

  /// Member number `Member` of each of `Width` records that lie side by side and are three doubles each.
  template <std::size_t Member, class Record>
  KINOPATH_INLINE static Lanes load_member(const Record* records) {
    static_assert(sizeof(Record) == 3 * sizeof(double));
    const auto* bytes = reinterpret_cast<const char*>(records);
    if constexpr (Width == 1) {
      return load(bytes + Member * sizeof(double));
    } else {
      return every_third<Member>(load(bytes), load(bytes + sizeof(Native)), load(bytes + 2 * sizeof(Native)),
                                 std::make_index_sequence<Width>{});
    }
  }

  KINOPATH_INLINE void store(Number* numbers) const { std::memcpy(numbers, &value_, sizeof(Native)); }

  KINOPATH_INLINE double operator[]([[maybe_unused]] std::size_t lane) const {
    if constexpr (Width == 1) {
      return value_;
    } else {
      return value_[lane];
    }
  }

  KINOPATH_INLINE friend Lanes operator-(const Lanes& a) { return of(-a.value_); }
  KINOPATH_INLINE friend Lanes operator+(const Lanes& a, const Lanes& b) { return of(a.value_ + b.value_); }
  KINOPATH_INLINE friend Lanes operator-(const Lanes& a, const Lanes& b) { return of(a.value_ - b.value_); }
  KINOPATH_INLINE friend Lanes operator*(const Lanes& a, const Lanes& b) { return of(a.value_ * b.value_); }
  KINOPATH_INLINE friend Lanes operator/(const Lanes& a, const Lanes& b) { return of(a.value_ / b.value_); }

  /// `a < b ? yes : no` in each lane. There is no mask type: GCC takes stored masks apart lane by lane.
  KINOPATH_INLINE friend Lanes if_less(const Lanes& a, const Lanes& b, const Lanes& yes, const Lanes& no) {
    return of(a.value_ < b.value_ ? yes.value_ : no.value_);
  }
  KINOPATH_INLINE friend Lanes min(const Lanes& a, const Lanes& b) { return if_less(a, b, a, b); }
  KINOPATH_INLINE friend Lanes max(const Lanes& a, const Lanes& b) { return if_less(b, a, a, b); }
  KINOPATH_INLINE friend Lanes abs(const Lanes& a) { return max(a, -a); }

  KINOPATH_INLINE friend Lanes sqrt(const Lanes& a) {
    Lanes root = a;
    Machine::take_root(root.value_);
    return root;
  }

  /// Whether `a < b` in some lane.
  KINOPATH_INLINE friend bool any_less(const Lanes& a, const Lanes& b) {
    if constexpr (requires { &Machine::any_less; }) {
      return Machine::any_less(a.value_, b.value_);
    } else {
      return (a - b).least() < 0;
    }
  }

  /// The least of the lanes.
  [[nodiscard]] KINOPATH_INLINE double least() const {
    if constexpr (Width == 1) {
      return value_;
    } else {
      using Half = Lanes<Width / 2>;
      const auto* numbers = reinterpret_cast<const double*>(&value_);
      return min(Half::load(numbers), Half::load(numbers + Width / 2)).least();
    }
  }

 private:
  using Machine = Register<Width, Number>;
  using Native = typename Machine::Type;

  KINOPATH_INLINE static Lanes of(const Native& value) {
    Lanes lanes;
    lanes.value_ = value;
    return lanes;
  }

  /// Numbers `First`, `First` + 3 and so on of the run `a`, `b`, `c`.
  template <std::size_t First, std::size_t... Lane>
  KINOPATH_INLINE static Lanes every_third(const Lanes& a, const Lanes& b, const Lanes& c,
                                           std::index_sequence<Lane...> /*lanes*/) {
    const Lanes early = shuffle<(First + 3 * Lane) % (2 * Width)...>(a, b);
    return shuffle<(First + 3 * Lane < 2 * Width ? Lane : First + 3 * Lane - Width)...>(early, c);
  }

  /// Picks by position in the run `a`, `b`.
  template <std::size_t... Position>
  KINOPATH_INLINE static Lanes shuffle(const Lanes& a, const Lanes& b) {
#if defined(__GNUC__) && !defined(__clang__)
    return of(__builtin_shuffle(a.value_, b.value_, decltype(a.value_ < b.value_){Position...}));
#else
    return of(__builtin_shufflevector(a.value_, b.value_, Position...));
#endif
  }

  Native value_;
};

/// The most lanes that this processor has: 8 with AVX-512, 4 with AVX2, 2 with SSE2 or NEON, else 1.
[[nodiscard]] inline std::size_t widest_lanes() {
#if defined(KINOPATH_X86_LANES)
  static const std::size_t width = []() -> std::size_t {
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return 2;
    return __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") ? 8 : 4;
  }();
  return width;
#else
  return baseline_width;
#endif
}

#if defined(KINOPATH_X86_LANES)
template <class Kernel>
[[gnu::target("avx2,fma,avx512f,avx512dq,avx512vl"), gnu::flatten]] auto run_on_avx512(const Kernel& kernel) {
  return kernel.template run<Lanes<8>>();
}

template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] auto run_on_avx2(const Kernel& kernel) {
  return kernel.template run<Lanes<4>>();
}
#endif

/// Calls `kernel.run<Lanes<width>>()`, which must be KINOPATH_INLINE. `width` is a power of two up to `widest_lanes()`.
template <class Kernel>
auto run_on_lanes(const Kernel& kernel, std::size_t width = widest_lanes()) {
#if defined(KINOPATH_X86_LANES)
  if (width == 8) return run_on_avx512(kernel);
  if (width == 4) return run_on_avx2(kernel);
#endif
  return width == 1 ? kernel.template run<Lanes<1>>() : kernel.template run<Lanes<baseline_width>>();
}

}  // namespace kinopath::detail
