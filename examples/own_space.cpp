// A space of your own, with no inheritance: a gantry whose two axes move at once, so that the slower sets the time.

#include <algorithm>
#include <iostream>
#include <span>

#include <kinopath/sampling/rrt_star.hpp>
#include <kinopath/spaces/function_checkers.hpp>
#include <kinopath/spaces/laws.hpp>

namespace {

struct Gantry {
  using State = kinopath::Point;

  struct Motion {
    State from, to;
    [[nodiscard]] double length() const { return (to - from).cwiseAbs().maxCoeff(); }
    [[nodiscard]] State at(double time) const {
      return time >= length() ? to : State{from + time / length() * (to - from)};
    }
    [[nodiscard]] Motion part(double first, double last) const { return {at(first), at(last)}; }
  };

  static std::size_t dimension() { return 2; }
  static State from_unit_cube(std::span<const double> unit) { return {4 * unit[0], 3 * unit[1]}; }
  static Motion connect(const State& from, const State& to) { return {from, to}; }
};

}  // namespace

int main() {
  const auto broken = kinopath::check_space_laws(Gantry{});
  for (const std::string& law : broken) std::cout << "broken: " << law << '\n';

  // In a unit of time the head moves by at most the root of 2.
  const kinopath::ClearanceChecker post{[](const Gantry::State& at) { return (at - Gantry::State{2, 1.5}).norm() - 1; },
                                        {.rate = 1.42}};
  const auto path = kinopath::rrt_star(Gantry{}, post, {0.5, 1.5}, {3.5, 1.5}, {.budget = {.iterations = 500}});
  std::cout << path->length() << " s\n";
  return broken.empty() ? 0 : 1;
}
