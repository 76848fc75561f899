// How soon each call stops is measured in benchmarks/budgets.cpp.

#include <atomic>
#include <string>

#include "support/budgeted_robots.hpp"
#include "support/catch.hpp"

TEST_CASE("Every call that takes a budget ends when that is spent or cancelled") {
  using namespace support::budgeted;
  const std::atomic is_cancelled = true;
  int count = 0;
  const auto check = [&](const std::string& name, Answers answers, const Call& call) {
    CAPTURE(name);
    const auto ends_with = [&](const Budget& budget, Status reason) {
      const Status status = call(budget);
      CAPTURE(to_string(status));
      CHECK((status == reason || (answers != Answers::at_the_end && status == Status::solved)));
    };
    // A call that ignored these would run for an hour.
    ends_with({.seconds = 3600, .cancel = &is_cancelled}, Status::cancelled);
    ends_with({.seconds = 0}, Status::budget_exhausted);
    ++count;
  };
  visit_all(200, {check});
  CHECK(count > 70);
}
