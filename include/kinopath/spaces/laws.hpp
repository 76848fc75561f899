#pragma once

// Tests of the concepts' laws on random states, for users' own spaces and checkers.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <kinopath/spaces/detail/operations.hpp>

namespace kinopath {

/// For `check_space_laws` and `check_checker_laws`.
struct LawOptions {
  int trials = 200;
  double tolerance = 1e-6;  ///< Lengths that differ by less are equal.
  std::uint64_t seed = default_seed;
};

namespace detail {

/// Collects the laws that were broken, each once.
class LawReport {
 public:
  explicit LawReport(const LawOptions& options) : tolerance_{require_non_negative(options.tolerance, "tolerance")} {
    require_positive(options.trials, "trials");
  }

  template <class = void>
  void expect(bool holds, std::string_view law) {
    if (!holds && std::find(broken_.begin(), broken_.end(), law) == broken_.end()) broken_.emplace_back(law);
  }
  template <class = void>
  void expect_at_most(double value, double limit, std::string_view law) {
    expect(value <= limit + tolerance_, law);
  }
  template <class = void>
  void expect_equal(double a, double b, std::string_view law) {
    expect_at_most(std::abs(a - b), 0, law);
  }

  [[nodiscard]] const std::vector<std::string>& broken() const { return broken_; }

 private:
  double tolerance_;
  std::vector<std::string> broken_;
};

template <ConfigurationSpace Space, class State = Space::State>
void check_motion_laws(const Space& space, const State& a, const State& b, Random& random, LawReport& report) {
  const auto apart = [&](const State& p, const State& q) {
    return std::min<double>(space.connect(p, q).length(), space.connect(q, p).length());
  };
  const auto motion = space.connect(a, b);
  const double length = motion.length();
  report.expect(length >= 0 && length < infinity, "a length is finite and not negative");
  if (!(length >= 0 && length < infinity)) return;
  report.expect_equal(space.connect(a, a).length(), 0, "connect(a, a) has no length");
  report.expect_equal(apart(motion.at(0.0), a), 0, "connect(a, b) starts at a");
  report.expect_equal(apart(motion.at(length), b), 0, "connect(a, b) ends at b");

  const double from = random.uniform(0, length);
  const double to = random.uniform(from, length);
  const double inside = random.uniform(0, to - from);
  const auto part = motion.part(from, to);
  report.expect_at_most(space.connect(motion.at(from), motion.at(to)).length(), to - from,
                        "at() moves no faster than its argument");
  report.expect_equal(part.length(), to - from, "part(a, b) has length b - a");
  report.expect_equal(apart(part.at(inside), motion.at(from + inside)), 0, "a part follows its motion");
}

template <ConfigurationSpace Space, class State = Space::State>
void check_length_laws(const Space& space, const State& a, const State& b, const State& c, LawReport& report) {
  const auto length = [&](const State& from, const State& to) -> double { return space.connect(from, to).length(); };
  report.expect_at_most(length(a, c), length(a, b) + length(b, c), "lengths keep the triangle inequality");
  report.expect_equal(distance_between(space, a, b), length(a, b), "distance(a, b) is the length of connect(a, b)");
  if constexpr (SymmetricSpace<Space>) {
    report.expect_equal(length(a, b), length(b, a), "a symmetric space has equal lengths both ways");
  }
  if constexpr (EmbeddedSpace<Space>) {
    report.expect_at_most((space.embed(a) - space.embed(b)).norm(), length(a, b),
                          "embedded states are no farther apart than their motion is long");
  }
  if constexpr (BatchSpace<Space>) {
    const std::array others{b, c};
    std::array<double, 2> lengths{};
    distances_between(space, a, Direction::outward, others, lengths);
    report.expect_equal(lengths[1], length(a, c), "distances from one state equal the single ones");
    distances_between(space, a, Direction::inward, others, lengths);
    report.expect_equal(lengths[1], length(c, a), "distances to one state equal the single ones");
  }
}

}  // namespace detail

/// The laws of `ConfigurationSpace`, of its `Motion` and of its optional members that the space breaks, in words.
/// Empty if none was seen to break.
template <ConfigurationSpace Space>
[[nodiscard]] std::vector<std::string> check_space_laws(const Space& space, const LawOptions& options = {}) {
  detail::LawReport report{options};
  detail::UniformSampler sample{options.seed};
  for (int trial = 0; trial < options.trials; ++trial) {
    const std::array states{sample(space), sample(space), sample(space)};
    detail::check_motion_laws(space, states[0], states[1], sample.random(), report);
    detail::check_length_laws(space, states[0], states[1], states[2], report);
  }
  return report.broken();
}

/// The laws of `CollisionChecker` that the checker breaks, in words. Empty if none was seen to break.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] std::vector<std::string> check_checker_laws(const Space& space, const Checker& checker,
                                                          const LawOptions& options = {}) {
  constexpr int states_per_motion = 500;
  detail::LawReport report{options};
  detail::UniformSampler sample{options.seed};
  for (int trial = 0; trial < options.trials; ++trial) {
    const std::array ends{sample(space), sample(space)};
    const auto whole = space.connect(ends[0], ends[1]);
    const auto motion = whole.part(0.0, whole.length() / (1 + trial % 8));  // Short ones are more often free.
    const bool is_free = checker.is_free(motion);
    report.expect(checker.is_free(motion) == is_free, "the same motion gets the same answer");
    for (int i = 0; is_free && i <= states_per_motion; ++i) {
      const typename Space::State state = motion.at(motion.length() * i / states_per_motion);
      report.expect(checker.is_free(state), "every state on a free motion is free");
    }
  }
  return report.broken();
}

}  // namespace kinopath
