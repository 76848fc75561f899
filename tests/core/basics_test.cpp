#include <atomic>
#include <cmath>
#include <stdexcept>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>

#include "support/catch.hpp"

TEST_CASE("Angles wrap into the half-open turn") {
  CHECK(wrap_angle(pi) == pi);
  CHECK(wrap_angle(-pi) == pi);
  CHECK(wrap_angle(1e-300) == 1e-300);
  Random random;
  for (int i = 0; i < 1000; ++i) {
    const double angle = random.uniform(-50, 50);
    CHECK_THAT(wrap_angle(angle), near(std::atan2(std::sin(angle), std::cos(angle)), 1e-13));
  }
}

TEST_CASE("sinc is accurate on both sides of its switch") {
  CHECK(detail::sinc(0) == 1);
  for (const long double x : {1e-9L, 0.0019L, 0.0021L, -0.5L, 3.0L}) {
    CHECK_THAT(detail::sinc(static_cast<double>(x)), near(static_cast<double>(std::sin(x) / x), 3e-16));
  }
}

TEST_CASE("Random numbers repeat and are even") {
  Random first{7};
  Random second{7};
  CHECK(first.bits() == second.bits());
  CHECK(first.bits() != Random{8}.bits());
  std::vector<int> counts(10);
  for (int i = 0; i < 100'000; ++i) ++counts.at(first.index(counts.size()));
  for (const int count : counts) CHECK(std::abs(count - 10'000) < 400);
}

TEST_CASE("A result with no answer names its status") {
  const Result<int> result{.status = Status::goal_blocked};
  CHECK_FALSE(result);
  CHECK_THROWS_WITH(*result, "the result has no answer: goal_blocked");
  CHECK(*Result<int>{Status::solved, 3} == 3);
}

TEST_CASE("A budget ends at its first limit") {
  const auto iterations_of = [](const Budget& budget) {
    detail::BudgetMeter meter{budget, 5};
    while (meter.next()) {
    }
    return meter.statistics(0).iterations;
  };
  CHECK(iterations_of({}) == 5);
  CHECK(iterations_of({.seconds = 1000, .iterations = 9}) == 9);
  CHECK(iterations_of({.seconds = 0}) == 0);
  CHECK_REFUSED("budget.seconds", iterations_of({.seconds = std::nan("")}));
  CHECK_REFUSED("budget.iterations", iterations_of({.iterations = -1}));

  std::atomic<bool> cancel = false;
  CHECK(iterations_of({.seconds = 1000, .cancel = &cancel, .progress = [&](const Progress&) { cancel = true; }}) > 0);
  CHECK(cancel);
}

TEST_CASE("A parallel loop does each task once and passes exceptions on") {
  std::vector<int> visits(1000);
  detail::parallel_for(visits.size(), 3, [&](std::size_t i) { ++visits[i]; });
  CHECK(visits == std::vector<int>(1000, 1));
  CHECK_THROWS_AS(detail::parallel_for(10, 2, [](std::size_t) { throw std::range_error{"task"}; }), std::range_error);
  CHECK_REFUSED("threads", detail::parallel_for(1, 0, [](std::size_t) {}));
}
