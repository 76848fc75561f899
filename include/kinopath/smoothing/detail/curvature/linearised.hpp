#pragma once

// Forward-mode automatic differentiation, so that the optimiser's model reads as its formulas do.

#include <array>
#include <cmath>
#include <cstddef>

namespace kinopath::detail {

/// A value, and its slope by each of the unknowns of one stage.
template <std::size_t Unknowns>
struct Linearised {
  double value = 0;
  std::array<double, Unknowns> slopes{};

  [[nodiscard]] static Linearised unknown(std::size_t index, double value) {
    Linearised variable{value};
    variable.slopes[index] = 1;
    return variable;
  }

  /// `value`, with the slopes of `a` and `b` in these weights.
  [[nodiscard]] static Linearised combined(double value, double of_a, const Linearised& a, double of_b,
                                           const Linearised& b) {
    Linearised sum{value};
    for (std::size_t i = 0; i < Unknowns; ++i) sum.slopes[i] = of_a * a.slopes[i] + of_b * b.slopes[i];
    return sum;
  }

  /// What the unknowns add to the value.
  [[nodiscard]] Linearised change() const { return {0, slopes}; }

  /// The same for some values of the unknowns.
  [[nodiscard]] double change_by(const std::array<double, Unknowns>& step) const {
    double sum = 0;
    for (std::size_t i = 0; i < Unknowns; ++i) sum += slopes[i] * step[i];
    return sum;
  }

  friend Linearised operator+(const Linearised& a, const Linearised& b) {
    return combined(a.value + b.value, 1, a, 1, b);
  }
  friend Linearised operator-(const Linearised& a, const Linearised& b) {
    return combined(a.value - b.value, 1, a, -1, b);
  }
  friend Linearised operator*(const Linearised& a, const Linearised& b) {
    return combined(a.value * b.value, b.value, a, a.value, b);
  }
  friend Linearised operator*(double factor, const Linearised& a) { return a.mapped(factor * a.value, factor); }
  friend Linearised sin(const Linearised& a) { return a.mapped(std::sin(a.value), std::cos(a.value)); }
  friend Linearised cos(const Linearised& a) { return a.mapped(std::cos(a.value), -std::sin(a.value)); }

 private:
  /// The chain rule.
  [[nodiscard]] Linearised mapped(double image, double derivative) const {
    Linearised result{image};
    for (std::size_t i = 0; i < Unknowns; ++i) result.slopes[i] = derivative * slopes[i];
    return result;
  }
};

}  // namespace kinopath::detail
