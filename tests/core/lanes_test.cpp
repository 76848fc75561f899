#include <array>
#include <cmath>

#include <kinopath/core/detail/lane_math.hpp>

#include "support/catch.hpp"

namespace {

struct Trigonometry {
  std::array<double, 8> angles{};
  std::array<std::array<double, 8>, 4>* out;

  template <class Real>
  KINOPATH_INLINE void run() const {
    for (std::size_t i = 0; i < angles.size(); i += Real::width) {
      const Real angle = Real::load(&angles[i]);
      const auto direction = detail::direction_of(angle);
      direction.x.store(&(*out)[0][i]);
      direction.y.store(&(*out)[1][i]);
      detail::angle_of<Real>({3 * direction.x, 3 * direction.y}).store(&(*out)[2][i]);
      sqrt(abs(angle)).store(&(*out)[3][i]);
    }
  }
};

}  // namespace

TEST_CASE("Trigonometry on lanes of every width agrees with the standard library") {
  Random random;
  for (std::size_t width = 1; width <= detail::widest_lanes(); width *= 2) {
    for (int trial = 0; trial < 500; ++trial) {
      std::array<std::array<double, 8>, 4> out{};
      Trigonometry kernel{.out = &out};
      for (double& angle : kernel.angles) angle = random.uniform(-3.14, 3.14);
      detail::run_on_lanes(kernel, width);
      for (std::size_t i = 0; i < 8; ++i) {
        const double angle = kernel.angles[i];
        REQUIRE_THAT(out[0][i], near(std::cos(angle), 1e-15));
        REQUIRE_THAT(out[1][i], near(std::sin(angle), 1e-15));
        REQUIRE_THAT(out[2][i], near(angle, 2e-15));
        REQUIRE(out[3][i] == std::sqrt(std::abs(angle)));
      }
    }
  }
}
