#pragma once

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace kinopath::detail {

/// A real number held exactly, as a sum of doubles of rising magnitude whose bits do not overlap (Shewchuk, 1997).
/// It is exact unless a product overflows or underflows.
class Expansion {
 public:
  Expansion(double value = 0) { add(value); }

  [[nodiscard]] int sign() const {
    if (terms_.empty()) return 0;
    return terms_.back() > 0 ? 1 : -1;
  }

  [[nodiscard]] double estimate() const {
    double sum = 0;
    for (const double term : terms_) sum += term;
    return sum;
  }

  friend Expansion operator+(Expansion a, const Expansion& b) {
    for (const double term : b.terms_) a.add(term);
    return a;
  }

  friend Expansion operator-(Expansion a, const Expansion& b) {
    for (const double term : b.terms_) a.add(-term);
    return a;
  }

  friend Expansion operator*(const Expansion& a, const Expansion& b) {
    Expansion product;
    for (const double x : a.terms_) {
      for (const double y : b.terms_) {
        const volatile double rounded = x * y;  // So that no compiler fuses it into the sum.
        product.add(std::fma(x, y, -rounded));
        product.add(rounded);
      }
    }
    return product;
  }

 private:
  void add(double carry) {
    std::size_t kept = 0;
    for (const double term : terms_) {
      const double sum = carry + term;
      const double taken = sum - carry;
      const double error = (carry - (sum - taken)) + (term - taken);
      if (error != 0) terms_[kept++] = error;
      carry = sum;
    }
    terms_.resize(kept);
    if (carry != 0) terms_.push_back(carry);
  }

  std::vector<double> terms_;
};

}  // namespace kinopath::detail
