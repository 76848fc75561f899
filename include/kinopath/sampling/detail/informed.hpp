#pragma once

// Informed sampling (Gammell, Srinivasa and Barfoot, 2014). A path that is shorter than the best one stays inside a
// prolate spheroid whose foci are its ends, so only that is sampled. The paper rotates a stretched ball, by way of a
// singular value decomposition. Here the ball is stretched along the line of the foci, which needs no rotation.

#include <cmath>
#include <optional>

#include <kinopath/spaces/car_space.hpp>
#include <kinopath/spaces/detail/operations.hpp>
#include <kinopath/spaces/euclidean_space.hpp>

namespace kinopath::detail {

/// Uniform among the points whose distances from two foci add up to less than `length`. Nothing if that spheroid is so
/// large that the bounds are the better place to draw from, or the point is outside them.
template <int Dimension>
[[nodiscard]] std::optional<Vector<Dimension>> sample_spheroid(const Box<Dimension>& bounds, const Vector<Dimension>& a,
                                                               const Vector<Dimension>& b, double length,
                                                               Random& random) {
  const auto dimension = static_cast<double>(a.size());
  const double width = std::sqrt(std::max(length * length - (b - a).squaredNorm(), 0.0));
  const double volume =
      std::pow(pi / 4, dimension / 2) / std::tgamma(dimension / 2 + 1) * length * std::pow(width, dimension - 1);
  if (!(volume < bounds.size().prod())) return std::nullopt;
  Vector<Dimension> ball = a;
  for (double& coordinate : ball) coordinate = random.normal();
  ball *= std::pow(random.uniform(), 1 / dimension) / ball.norm();
  const Vector<Dimension> axis = (b - a).normalized();
  Vector<Dimension> point = (a + b + width * ball + (length - width) * axis.dot(ball) * axis) / 2;
  if (!bounds.contains(point)) return std::nullopt;
  return point;
}

/// A state that a path shorter than `length` could pass, in the spaces where those can be drawn directly.
template <class Space, class State>
[[nodiscard]] std::optional<State> sample_informed(const Space& space, const State& start, const State& goal,
                                                   double length, Random& random) {
  if constexpr (std::derived_from<Space, CarStates>) {
    const auto point = sample_spheroid<2>(space.bounds(), start.position(), goal.position(), length, random);
    if (!point) return std::nullopt;
    return Pose{point->x(), point->y(), random.uniform(-pi, pi)};
  } else if constexpr (requires { []<int Dimension>(const EuclideanSpace<Dimension>&) {}(space); }) {
    return sample_spheroid(space.bounds(), start, goal, length, random);
  } else {
    return std::nullopt;
  }
}

}  // namespace kinopath::detail
