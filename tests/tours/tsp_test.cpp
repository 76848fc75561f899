#include <atomic>

#include <kinopath/io/targets.hpp>
#if defined(KINOPATH_HAS_MILP)
#include <kinopath/tours/milp.hpp>
#endif

#include "brute_force.hpp"

TEST_CASE("The exact tours agree with brute force") {
  Random random;
  for (std::size_t kind = 0; kind < 40; ++kind) {
    CAPTURE(kind);
    const TourCosts costs = support::random_costs(random, kind < 20 ? 7 : 2 + kind % 3, kind);
    const TourEnds ends = support::ends_of_kind(kind);
    double least = infinity;
    support::for_each_order(costs.size(), ends, [&](const auto& order) {
      if (order.size() == costs.size()) least = std::min(least, support::length_along(order, costs, ends));
    });
    std::vector results{exact_tour(costs, {.ends = ends}), shortest_tour(costs, {.ends = ends})};
#if defined(KINOPATH_HAS_MILP)
    // With no tour to beat, so that the programme must find the answer itself.
    for (const bool has_ranks : {false, true}) {
      if (costs.size() < 3) break;
      const Budget budget;
      detail::BudgetMeter meter{budget, 100};
      const detail::Circuit circuit{costs, ends};
      const auto subtours = has_ranks ? Subtours::miller_tucker_zemlin : Subtours::dantzig_fulkerson_johnson;
      detail::CircuitProgram program{circuit, {detail::legs_for(costs, subtours), 1}, meter};
      if (has_ranks) program.add_mtz_constraints();
      const auto [cycle, is_proved] = program.solve(infinity, meter);
      CHECK(is_proved);
      REQUIRE(cycle.empty() == (least == infinity));
      if (cycle.empty()) continue;
      CHECK(support::keeps_to(circuit.order_of(cycle), ends));
      CHECK_THAT(support::length_along(circuit.order_of(cycle), costs, ends), near(least));
    }
#endif
    for (const auto& result : results) {
      REQUIRE(result.status == (least == infinity ? Status::no_path : Status::solved));
      if (!result) continue;
      support::check_tour(*result, costs, ends);
      CHECK(result->is_optimal);
      CHECK_THAT(result->length, near(least));
    }
  }
}

TEST_CASE("The heuristic tour is near the shortest, and claims nothing") {
  Random random;
  double excess = 0;
  for (std::size_t kind = 0; kind < 20; ++kind) {
    CAPTURE(kind);
    const TourEnds ends = support::ends_of_kind(kind);
    const TourCosts costs = support::random_costs(random, ends.first && ends.last ? 15 : 14, kind);
    const Tour exact = *exact_tour(costs, {.ends = ends});
    const Tour tour = *shortest_tour(costs, {.budget = {.iterations = 200}, .ends = ends});
    support::check_tour(tour, costs, ends);
    CHECK(tour.order.size() == costs.size());
    CHECK_FALSE(tour.is_optimal);
    CHECK(tour.length >= exact.length - 1e-9);
    excess += tour.length / exact.length - 1;
#if defined(KINOPATH_HAS_MILP)
    if (kind % 3 != 0) continue;
    const auto rule = kind == 15 ? Subtours::miller_tucker_zemlin : Subtours::dantzig_fulkerson_johnson;
    const Tour proved = *shortest_tour_milp(costs, {.ends = ends, .subtours = rule});
    CHECK(proved.is_optimal);
    CHECK_THAT(proved.length, near(exact.length));
#endif
  }
  CHECK(excess / 20 < 0.005);
}

TEST_CASE("A tour of a shuffled lattice takes only unit steps, and repeats") {
  std::vector<Point> points;
  for (int i = 0; i < 576; ++i) points.emplace_back(i * 205 % 576 % 24, std::floor(i * 205 % 576 / 24.0));
  const TourCosts costs{points};
  const TourOptions options{.budget = {.iterations = 1000}};
  const Tour tour = *shortest_tour(costs, options);
  CHECK(tour.length < 576 + 1);
  CHECK(shortest_tour(costs, options)->order == tour.order);
}

TEST_CASE("One, two and repeated targets have tours") {
  CHECK(shortest_tour(TourCosts{{{1, 2}}})->order == std::vector<std::size_t>{0});
  CHECK(shortest_tour(TourCosts{{{0, 0}, {3, 4}}})->length == 10);
  std::vector<Point> points(60, {1, 1});
  CHECK(shortest_tour(TourCosts{points})->length == 0);
  for (std::size_t i = 0; i < points.size(); i += 2) points[i] = {4, 5};
  CHECK(shortest_tour(TourCosts{points})->length == 10);
}

TEST_CASE("A tour names what is out of reach, refuses bad input and heeds its budget") {
  const TourCosts cut{20, [](std::size_t /*from*/, std::size_t to) { return to == 7 ? infinity : 1; }};
  CHECK(shortest_tour(cut).status == Status::no_path);
  CHECK(unreachable_targets(cut) == std::vector<std::size_t>{7});
  CHECK(shortest_tour(cut, {.ends = TourEnds::open()})->order.front() == 7);

  Random random;
  const TourCosts costs{support::scattered(random, 3000, 1)};
  CHECK_REFUSED("kinopath::milp", exact_tour(costs));
  CHECK_REFUSED("ends.last", shortest_tour(costs, {.ends = TourEnds::open(0, 3000)}));
  CHECK_REFUSED("target 1", TourCosts{{{0, 0}, {infinity, 0}}});
  CHECK_REFUSED("from 0 to 1", TourCosts{2, [](std::size_t /*from*/, std::size_t /*to*/) { return -1; }});
  const std::atomic<bool> stop = true;
  CHECK(shortest_tour(costs, {.budget = {.cancel = &stop}}).status == Status::cancelled);
  CHECK(shortest_tour(costs, {.budget = {.seconds = 0}}).status == Status::budget_exhausted);
}

TEST_CASE("Published instances get their optimal tours") {
  if (!support::has_data("tsplib")) return;
  for (const auto& [name, optimum] : {std::pair{"att48.tsp", 10628},
                                      {"ulysses22.tsp", 7013},
                                      {"bayg29.tsp", 1610},
                                      {"gr17.tsp", 2085},
                                      {"berlin52.tsp", 7542},
                                      {"br17.atsp", 39}}) {
    const Targets targets = read_targets(support::data("tsplib") / name);
    CHECK(shortest_tour(targets.costs, {.budget = {.iterations = 600}})->length == optimum);
  }
}
