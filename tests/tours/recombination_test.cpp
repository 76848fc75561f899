#include <algorithm>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/io/targets.hpp>

#include "brute_force.hpp"

namespace {

using LegSet = std::multiset<std::pair<std::size_t, std::size_t>>;

LegSet legs_of(const detail::Member<>& member, bool is_symmetric) {
  LegSet legs;
  for (std::size_t rank = 0; rank < member.size(); ++rank) {
    std::pair<std::size_t, std::size_t> leg{member.at(rank), member.at((rank + 1) % member.size())};
    if (is_symmetric && leg.second < leg.first) std::swap(leg.first, leg.second);
    legs.insert(leg);
  }
  return legs;
}

std::vector<std::size_t> shuffled_cycle(Random& random, std::size_t size) {
  std::vector<std::size_t> cycle(size);
  std::iota(cycle.begin(), cycle.end(), 0U);
  for (std::size_t i = 1; i < size; ++i) std::swap(cycle[i], cycle[random.index(i + 1)]);
  return cycle;
}

}  // namespace

TEST_CASE("AB-cycles cover the legs in which two tours differ, and each child is a tour of the length that it claims") {
  Random random;
  int children = 0;
  for (std::size_t kind = 0; kind < 200; ++kind) {
    CAPTURE(kind);
    const TourCosts costs = support::random_costs(random, 5 + kind % 23, kind);
    const detail::Circuit circuit{costs, support::ends_of_kind(kind)};
    detail::NeighbourLists neighbours = *detail::neighbour_lists(costs, {.nearest = 8}, detail::unlimited_meter());
    neighbours.resize(circuit.size());
    const detail::Member<> a{circuit, shuffled_cycle(random, circuit.size())};
    const detail::Member<> b{circuit, shuffled_cycle(random, circuit.size())};
    detail::AbCycles<> cycles{circuit.size()};
    cycles.find(a, b, costs.is_symmetric(), random);

    detail::EdgeAssembly<> assembly{circuit, neighbours};
    assembly.take_parent(a);
    std::size_t covered = 0;
    for (std::size_t i = 0; i < cycles.size(); ++i) {
      covered += cycles[i].size();
      const std::optional<double> gain = assembly.make_child(cycles[i]);
      if (!gain) continue;
      ++children;
      detail::Member<> child = a;
      std::vector<detail::PortLeg> scratch;
      child.rejoin(assembly.joins(), scratch);
      const std::vector<std::size_t> cycle = child.cycle();
      REQUIRE(std::set(cycle.begin(), cycle.end()).size() == circuit.size());
      REQUIRE_THAT(detail::Member<>(circuit, cycle).length(), near(a.length() - *gain));
    }
    const LegSet of_b = legs_of(b, costs.is_symmetric());
    const LegSet of_a = legs_of(a, costs.is_symmetric());
    CHECK(std::cmp_equal(covered, std::ranges::count_if(of_a, [&](const auto& leg) { return !of_b.contains(leg); })));
  }
  CHECK(children > 100);
}

TEST_CASE("Recombination finds the published optima") {
  for (const auto& [file, optimum] : {std::pair{"ftv170.atsp", 2755}, {"a280.tsp", 2579}, {"pcb442.tsp", 50778}}) {
    if (!support::has_data(std::string{"tsplib/"} + file)) return;
    const TourCosts costs = read_targets(support::data(std::string{"tsplib/"} + file)).costs;
    CHECK(shortest_tour(costs, {.budget = {.iterations = 2000}})->length <= 1.0002 * optimum);
  }
}

TEST_CASE("Alpha-nearness keeps more of the best tour's legs than nearness does") {
  Random random;
  const TourCosts costs{support::scattered(random, 200, 100)};
  const std::vector<std::size_t> order = shortest_tour(costs, {.budget = {.iterations = 1000}})->order;
  const auto missed_by = [&](const detail::NeighbourLists& lists) {
    int missed = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const auto is_next = [&](const detail::CandidateNeighbour& one) {
        return one.target == order[(i + 1) % order.size()];
      };
      missed += std::ranges::none_of(lists[order[i]], is_next) ? 1 : 0;
    }
    return missed;
  };
  detail::BudgetMeter meter;
  detail::AlphaNearness<> alpha{*detail::neighbour_lists(costs, {.nearest = 8, .in_each_quadrant = 2}, meter)};
  CHECK(2 * missed_by(*alpha.candidates(4, meter)) < missed_by(*detail::neighbour_lists(costs, {.nearest = 4}, meter)));
}

TEST_CASE("A car's tour is within a thousandth of the bound for its order") {
  Random random;
  const std::vector<Point> targets = support::scattered(random, 8, 5);
  const DrivenTour tour = *dubins_tour(targets, 1, {.budget = {.iterations = 500}});
  const double bound = dubins_tour_lower_bound(targets, tour.order, 1);
  CHECK(bound <= tour.length);
  CHECK(bound > 0.999 * tour.length);
  CHECK_REFUSED("forward car", dubins_tour_lower_bound(targets, tour.order, 1, {.can_reverse = true}));
}
