#include <vector>

#include <kinopath/multiagent/chase_policy.hpp>
#include <kinopath/search/games.hpp>
#include <kinopath/search/stored_graph.hpp>

#include "support/catch.hpp"

namespace {

StoredGraph<> chase_ring(std::uint32_t size) {
  std::vector<Edge<>> edges;
  for (std::uint32_t i = 0; i < size; ++i) edges.push_back({i, (i + 1) % size, 1});
  return {size, edges, Edges::undirected};
}

}  // namespace

TEST_CASE("A chase round a ring is a draw, unless the ring is a triangle or has an exit") {
  const auto endless = solve_chase({chase_ring(6), {}});
  CHECK(to_string(endless->winner({0, 3})) == "draw");
  CHECK(endless->best_move({0, 2, Player::pursuer}).pursuer == 1);
  CHECK(!endless->moves_left({0, 3}));
  CHECK(endless->play({0, 3}).size() > 2);
  CHECK(solve_chase({chase_ring(3), {}})->winner({0, 1}) == Player::pursuer);

  const auto escape = solve_chase({chase_ring(8), {5}});
  CHECK(escape->winner({0, 3}) == Player::evader);
  CHECK(escape->play({0, 3}).back().evader == 5);
  CHECK(escape->moves_left({0, 3}) == 4);
  CHECK(escape->winner({7, 3}) != Player::evader);  // They would reach the exit in the same turn.
}

TEST_CASE("An evader cannot swap past the pursuer") {
  const Chase game{StoredGraph<>{3, {{0, 1, 1}, {1, 2, 1}}, Edges::undirected}, {2}};
  CHECK(solve_chase(game)->winner({1, 0}) == Player::pursuer);
  CHECK(solve_chase(game, {.iterations = 1}).status == Status::budget_exhausted);
  CHECK_REFUSED("out of range", solve_chase(game)->winner({3, 0}));
  CHECK_REFUSED("out of range", Chase{chase_ring(3), {3}});
}

TEST_CASE("Minimax and alpha-beta agree with the retrograde solution") {
  Random random{8};
  std::int64_t saved = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const auto any = [&] { return static_cast<std::uint32_t>(random.index(10)); };
    std::vector<Edge<>> edges(13);
    for (auto& edge : edges) edge = {any(), any(), 1};
    const Chase game{StoredGraph<>{10, edges, trial % 3 == 0 ? Edges::directed : Edges::undirected}, {any()}};
    const auto policy = solve_chase(game);
    const ChaseState start{any(), any()};
    const int depth = trial % 12;
    const bool is_decided = policy->moves_left(start).value_or(99) <= depth;
    const double value = !is_decided ? 0 : policy->winner(start) == Player::pursuer ? 1 : -1;
    const auto even = [](const ChaseState& /*state*/) { return 0.0; };
    const auto full = minimax(game, start, even, {.depth = depth});
    const auto pruned = alpha_beta(game, start, even, {.depth = depth});
    CHECK(full->value == value);
    CHECK(pruned->value == value);
    saved += full.statistics.nodes - pruned.statistics.nodes;

    const auto states = policy->play(start);
    CHECK(game.winner(states.back()) == policy->winner(start));
    if (policy->winner(start)) CHECK(static_cast<int>(states.size()) - 1 == policy->moves_left(start));
  }
  CHECK(saved > 1000);
}
