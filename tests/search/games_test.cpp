#include <array>
#include <optional>

#include <kinopath/search/games.hpp>

#include "support/catch.hpp"

namespace {

/// Three moves for each side, and then a score. The children of node n are 3n + 1 to 3n + 3.
struct TwoPlyGame {
  using State = std::size_t;

  static std::optional<double> outcome(State state) {
    constexpr std::array scores{3.0, 12.0, 8.0, 2.0, 4.0, 6.0, 14.0, 5.0, 2.0};
    return state < 4 ? std::nullopt : std::optional{scores.at(state - 4)};
  }
  static bool maximises(State state) { return state == 0; }
  static void for_each_move(State state, const auto& visit) {
    for (State move = 1; move <= 3; ++move) visit(3 * state + move);
  }
};

/// It never ends, and comes to the same states by many ways.
struct ScrambledGame {
  using State = std::size_t;

  static std::optional<double> outcome(State /*state*/) { return std::nullopt; }
  static bool maximises(State state) { return state % 3 != 0; }
  static void for_each_move(State state, const auto& visit) {
    for (State move = 1; move <= 3; ++move) visit((7 * state + 11 * move * move) % 61);
  }
};

double scrambled_score(std::size_t state) { return static_cast<double>(Random{state}.index(20)); }

}  // namespace

TEST_CASE("Alpha-beta prunes two leaves of the textbook tree") {
  const auto full = minimax(TwoPlyGame{}, 0, scrambled_score);
  const auto pruned = alpha_beta(TwoPlyGame{}, 0, scrambled_score);
  CHECK((full->value == 3 && full->move == 1U && full.statistics.nodes == 13));
  CHECK((pruned->value == 3 && pruned->move == 1U && pruned.statistics.nodes == 11));
}

TEST_CASE("Pruning and the transposition table change no decision") {
  for (std::size_t start = 0; start < 61; ++start) {
    const auto plain = minimax(ScrambledGame{}, start, scrambled_score, {.remembers = false});
    for (const auto& other : {minimax(ScrambledGame{}, start, scrambled_score),
                              alpha_beta(ScrambledGame{}, start, scrambled_score, {.remembers = false}),
                              alpha_beta(ScrambledGame{}, start, scrambled_score, {.deepens = true})}) {
      CHECK((other->value == plain->value && other->move == plain->move));
      CHECK(other.statistics.nodes < plain.statistics.nodes);
    }
  }
}

TEST_CASE("A game search that deepens answers within its budget") {
  GameOptions options{.budget = {.iterations = 500}, .depth = 100};
  CHECK(alpha_beta(ScrambledGame{}, 1, scrambled_score, options).status == Status::budget_exhausted);
  options.deepens = true;
  const auto decision = alpha_beta(ScrambledGame{}, 1, scrambled_score, options);
  CHECK(decision->value == minimax(ScrambledGame{}, 1, scrambled_score, {.depth = decision->depth})->value);
  CHECK_REFUSED("depth", minimax(ScrambledGame{}, 1, scrambled_score, {.depth = -1}));
}
