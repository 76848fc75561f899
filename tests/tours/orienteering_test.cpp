#if defined(KINOPATH_HAS_MILP)
#include <kinopath/tours/milp.hpp>
#endif

#include "brute_force.hpp"

TEST_CASE("Exact orienteering agrees with brute force") {
  Random random;
  for (std::size_t kind = 0; kind < 40; ++kind) {
    CAPTURE(kind);
    const TourCosts costs = support::random_costs(random, kind < 20 ? 6 : 4, kind);
    const TourEnds ends = support::ends_of_kind(kind);
    const auto rewards = support::random_rewards(random, costs.size());
    const double limit = random.uniform(5, 50);
    double most = -1;
    support::for_each_order(costs.size(), ends, [&](const auto& order) {
      if (support::length_along(order, costs, ends) <= limit) most = std::max(most, detail::reward_of(order, rewards));
    });
    const auto result = exact_orienteering(costs, rewards, limit, {.ends = ends});
    REQUIRE(result.status == (most < 0 ? Status::no_path : Status::solved));
    if (!result) continue;
    support::check_tour(*result, costs, ends);
    CHECK(result->length <= limit);
    CHECK(result->reward == most);
    CHECK(result->is_optimal);
#if defined(KINOPATH_HAS_MILP)
    if (result->order.size() < 2) continue;  // The programme has no tour without legs.
    const Budget budget;
    detail::BudgetMeter meter{budget, 100};
    const detail::Circuit circuit{costs, ends};
    const bool has_ranks = kind % 3 == 0;
    const auto subtours = has_ranks ? Subtours::miller_tucker_zemlin : Subtours::dantzig_fulkerson_johnson;
    detail::CircuitProgram program{circuit, {detail::legs_for(costs, subtours), 0, rewards, limit}, meter};
    if (has_ranks) program.add_mtz_constraints();
    const auto order = circuit.order_of(program.solve(infinity, meter).cycle);
    CHECK(support::keeps_to(order, ends));
    CHECK(support::length_along(order, costs, ends) <= limit);
    CHECK(detail::reward_of(order, rewards) == most);
#endif
  }
}

TEST_CASE("Heuristic orienteering is near the best, and never above it") {
  Random random;
  double shortfall = 0;
  for (std::size_t kind = 0; kind < 20; ++kind) {
    CAPTURE(kind);
    const TourEnds ends = support::ends_of_kind(kind);
    const TourCosts costs = support::random_costs(random, ends.first && ends.last ? 15 : 14, kind);
    const auto rewards = support::random_rewards(random, costs.size());
    const double limit = kind % 4 == 0 ? 60 : 20;
    const Tour best = *exact_orienteering(costs, rewards, limit, {.ends = ends});
    const Tour tour = *orienteering(costs, rewards, limit, {.budget = {.iterations = 4000}, .ends = ends});
    support::check_tour(tour, costs, ends);
    CHECK(tour.length <= limit);
    CHECK(tour.reward <= best.reward);
    CHECK((!tour.is_optimal || tour.reward == best.reward));
    shortfall += 1 - tour.reward / best.reward;
#if defined(KINOPATH_HAS_MILP)
    if (kind != 6 && kind != 9) continue;
    const Tour proved = *orienteering_milp(costs, rewards, limit, {.ends = ends});
    CHECK(proved.is_optimal);
    CHECK(proved.reward == best.reward);
#endif
  }
  CHECK(shortfall / 20 < 0.01);
}

TEST_CASE("Orienteering knows when the end is out of reach") {
  std::vector<Point> row(20);
  for (std::size_t i = 0; i < row.size(); ++i) row[i] = {static_cast<double>(i), 0};
  const std::vector<double> rewards(20, 1);
  const TourOptions across{.budget = {.iterations = 2000}, .ends = TourEnds::open(0, 19)};
  CHECK(orienteering(TourCosts{row}, rewards, 18.9, across).status == Status::no_path);
  CHECK(orienteering(TourCosts{row}, rewards, 19, across)->reward == 20);
  CHECK(orienteering(TourCosts{row}, rewards, 0)->order == std::vector<std::size_t>{0});

  const TourCosts squares{20, [&](std::size_t from, std::size_t to) { return (row[to] - row[from]).squaredNorm(); }};
  CHECK(orienteering(squares, rewards, 19, across)->is_optimal);  // Only by way of all the others.
  CHECK_REFUSED("rewards", orienteering(squares, std::vector{1.0}, 5));
  CHECK_REFUSED("max_length", orienteering(squares, rewards, -1));
}
