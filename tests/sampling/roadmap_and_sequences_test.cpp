#include <algorithm>
#include <atomic>
#include <cmath>
#include <set>

#include <kinopath/sampling.hpp>
#include <kinopath/spaces.hpp>
#include <kinopath/worlds/disc_checker.hpp>

#include "support/plane.hpp"

TEST_CASE("Sequences have their known points and dispersions") {
  CHECK(van_der_corput(6) == 0.375);
  CHECK_THAT(van_der_corput(5, 3), near(7.0 / 9));
  const EuclideanSpace<2> square{{{0, 0}, {1, 1}}};
  const auto spread = [&](Sequence sequence) { return dispersion(square, sample_states(square, sequence, 260), 5000); };
  CHECK((sample_states(square, Sequence::halton, 3)[2] - Point{0.75, 1.0 / 9}).norm() < 1e-15);
  CHECK(sample_states(square, Sequence::sukharev, 260).size() == 256);
  CHECK_THAT(spread(Sequence::sukharev), near(std::sqrt(2) / 32, 0.002));
  CHECK(spread(Sequence::hammersley) < spread(Sequence::uniform));
  CHECK(spread(Sequence::halton) < spread(Sequence::uniform));
}

TEST_CASE("A roadmap by radius has just the free pairs within it") {
  const DiscChecker checker{support::walled_room(), 0.2};
  const auto check = [&]<class Space>(const Space& space, bool is_lazy) {
    Prm prm{space, checker, {.range = 2.5, .is_lazy = is_lazy, .threads = 2}};
    prm.grow(60);
    prm.grow(60);
    const auto& roadmap = prm.roadmap();
    std::multiset<std::pair<std::uint32_t, std::uint32_t>> expected;
    for (std::uint32_t from = 0; from < roadmap.size(); ++from) {
      for (std::uint32_t to = SymmetricSpace<Space> ? from : 0; to < roadmap.size(); ++to) {
        const auto motion = space.connect(roadmap.state(from), roadmap.state(to));
        if (from != to && motion.length() <= 2.5 && checker.is_free(motion)) expected.emplace(from, to);
      }
    }
    const auto links = roadmap.links();
    CHECK(decltype(expected)(links.begin(), links.end()) == expected);
  };
  for (const bool is_lazy : {false, true}) {
    check(EuclideanSpace<2>{{{0, 0}, {10, 10}}}, is_lazy);
    check(DubinsSpace{{{0, 0}, {10, 10}}, {.turn_radius = 0.6}}, is_lazy);
  }
}

TEST_CASE("A roadmap grows on demand and lazy checks give the same path") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  const DubinsSpace car{room.bounds(), {.turn_radius = 0.6}};
  const auto path = Prm{car, checker}.plan({1, 1, 0}, {9, 1, 0});
  CHECK(support::worst_gap(path->pieces(), {1, 1, 0}, {9, 1, 0}, 0.6) < 1e-8);
  CHECK(support::least_clearance(room, path->pieces(), 0.005, 0.3) > 0.2);
  CHECK_THAT(Prm(car, checker, {.is_lazy = true}).plan({1, 1, 0}, {9, 1, 0})->length(), near(path->length()));
  CHECK(Prm{car, checker}.plan({1, 1, 0}, {9, 1, 0}, {.iterations = 1}).status == Status::budget_exhausted);
}

TEST_CASE("RRT reaches a goal or a set or a region") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  Rrt planner{EuclideanSpace{room.bounds()}};
  for (const bool is_dense : {false, true}) {
    const auto path = planner.plan(checker, {1, 1}, {9, 1}, {.is_dense = is_dense});
    CHECK(support::worst_gap(path->pieces(), {1, 1, 0}, {9, 1, 0}, 0) < 1e-9);
    CHECK(support::least_clearance(room, path->pieces(), 0.005, 0.3) > 0.2);
  }
  CHECK(planner.reach(checker, {1, 1}, {.states = {{5, 1}, {9, 2}}})->goal() == Point{9, 2});
  CHECK(planner.reach(checker, {1, 1}, {.states = {{5, 1}}}).status == Status::goal_blocked);
  CHECK(planner.reach(checker, {1, 1}, {.contains = [](const Point& point) { return point.x() > 9; }})->goal().x() > 9);

  // In the open, a dense tree splits edges, so it has more nodes than samples.
  const ClearanceChecker open{[](const Point&) { return 99.0; }};
  CHECK(
      planner.reach(open, {5, 5}, {}, {.budget = {.iterations = 100}, .range = 20, .is_dense = true}).statistics.nodes >
      130);
}

TEST_CASE("Informed samples bring RRT* nearer to the shortest path") {
  const EuclideanSpace<3> wide{{{-30, -30, -30}, {30, 30, 30}}};
  const ClearanceChecker ball{[](const Vector<3>& point) { return point.norm() - 1; }};
  const auto length = [&](bool is_informed) {
    return rrt_star(wide, ball, {-2, 0, 0}, {2, 0, 0}, {.budget = {.iterations = 1500}, .is_informed = is_informed})
        ->length();
  };
  const double shortest = 2 * std::sqrt(3) + pi / 3;
  CHECK((length(true) > shortest && length(true) < 1.02 * shortest));
  CHECK(length(false) > 1.02 * shortest);
}

TEST_CASE("A roadmap that is cancelled as it grows loses no link") {
  const EuclideanSpace<2> plane{{{0, 0}, {10, 10}}};
  std::atomic cancel = false;
  int checks = 0;
  struct Interrupting {
    std::atomic<bool>* cancel;
    int* checks;
    [[nodiscard]] static bool is_free(const Point& /*state*/) { return true; }
    [[nodiscard]] bool is_free(const Segment<2>& /*motion*/) const {
      if (++*checks == 500) *cancel = true;
      return true;
    }
  };
  const Interrupting checker{&cancel, &checks};
  Prm stopped{plane, checker, {.range = 1}};
  CHECK(stopped.grow(400, {.cancel = &cancel}) == Status::cancelled);
  CHECK(stopped.grow(0) == Status::solved);

  Prm whole{plane, checker, {.range = 1}};
  whole.grow(400);
  const auto links = [](auto& prm) {
    const auto all = prm.roadmap().links();
    return std::multiset(all.begin(), all.end());
  };
  CHECK(std::ranges::equal(links(stopped), links(whole)));
}
