#pragma once

// Minimax and alpha-beta pruning (Knuth and Moore, 1975), for zero-sum games of two players with no chance and nothing
// hidden, with a transposition table and iterative deepening.
//
// Invariant: the table holds true bounds on a state's value at one depth. It never answers for another depth, as chess
// programs let it, so it changes no value.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include <kinopath/core/budget.hpp>
#include <kinopath/search/detail/hash_table.hpp>

namespace kinopath {

/// `outcome(state)` is what the maximiser gains, if the game is over. Otherwise `for_each_move(state, visit)` calls
/// `visit(next)` for each move of the side that `maximises(state)` names. The sides need not alternate.
/// States need a `std::hash`, or the game a member `hash(state)`.
template <class G>
concept Game = std::copyable<typename G::State> && std::equality_comparable<typename G::State> &&
               requires(const G& game, const G::State& state, void (*visit)(const typename G::State&)) {
                 { game.outcome(state) } -> std::convertible_to<std::optional<double>>;
                 { game.maximises(state) } -> std::convertible_to<bool>;
                 game.for_each_move(state, visit);
               };

/// What `minimax` and `alpha_beta` take.
struct GameOptions {
  Budget budget{};        ///< An iteration visits a state. The default is 10,000,000.
  int depth = 6;          ///< In moves of either side: 0 to 1,000.
  bool remembers = true;  ///< Keeps a transposition table, which changes no value.
  bool deepens = false;  ///< Searches each depth in turn, and if the budget ends, returns the deepest that it finished.
};

/// What a search of a game found.
template <class State>
struct Decision {
  double value;               ///< For the maximiser, under best play.
  std::optional<State> move;  ///< The state after a best move. Nothing at the end of the game, or at depth 0.
  int depth;                  ///< To which it looked.
};

namespace detail {

enum class Pruning : std::uint8_t { none, alpha_beta };

template <Game G, class Evaluate>
class GameSearch {
 public:
  using State = G::State;

  GameSearch(const G& game, const Evaluate& evaluate, const GameOptions& options, Pruning pruning)
      : game_{&game},
        evaluate_{&evaluate},
        options_{&options},
        pruning_{pruning},
        meter_{options.budget, default_iterations} {
    if (options.depth < 0 || options.depth > most_depth) refuse("depth", "from 0 to 1000", options.depth);
  }

  [[nodiscard]] Result<Decision<State>> run(const State& state) {
    std::optional<Decision<State>> deepest;
    int depth = options_->depth;
    if (options_->deepens) depth = std::min(1, depth);
    for (; depth <= options_->depth; ++depth) {
      auto decision = decide(state, depth, -infinity, infinity);
      if (is_stopped_) break;
      deepest = std::move(decision);
    }
    const Status status = deepest ? Status::solved : meter_.reason();
    return {status, std::move(deepest), status == Status::solved, meter_.statistics(visited_)};
  }

 private:
  static constexpr std::int64_t default_iterations = 10'000'000;
  static constexpr int most_depth = 1000;             // The search recurses, on the caller's stack.
  static constexpr std::uint64_t hash_stride = 1021;  // A prime above every depth.

  struct Bounds {
    double lower = -infinity;
    double upper = infinity;
  };

  /// A value that is not between `alpha` and `beta` is only a bound.
  Decision<State> decide(const State& state, int depth, double alpha, double beta) {
    is_stopped_ = is_stopped_ || !meter_.next_quickly();
    if (is_stopped_) return {0, std::nullopt, depth};
    ++visited_;
    if (const std::optional<double> outcome = game_->outcome(state)) {
      if (std::isnan(*outcome)) refuse("the outcome", "a number", *outcome);
      return {*outcome, std::nullopt, depth};
    }
    const bool maximises = game_->maximises(state);
    Decision<State> best{0, std::nullopt, depth};
    if (depth > 0) {
      game_->for_each_move(state, [&](const State& next) {
        if (is_stopped_ || (best.move && alpha >= beta)) return;
        const double value = value_of(next, depth - 1, alpha, beta);
        if (!best.move || (maximises ? value > best.value : value < best.value)) best = {value, next, depth};
        if (pruning_ == Pruning::none) return;
        if (maximises) {
          alpha = std::max(alpha, value);
        } else {
          beta = std::min(beta, value);
        }
      });
    }
    if (!best.move) best.value = require_finite((*evaluate_)(state), "the evaluation");
    return best;
  }

  double value_of(const State& state, int depth, double alpha, double beta) {
    if (!options_->remembers || depth == 0) return decide(state, depth, alpha, beta).value;
    const std::uint64_t hash = hash_stride * hash_in(*game_, state) + static_cast<std::uint64_t>(depth);
    Bounds& known = table_[table_.id_of({state, depth}, hash)].value;
    if (known.lower >= beta || known.lower == known.upper) return known.lower;
    if (known.upper <= alpha) return known.upper;
    const double value = decide(state, depth, alpha, beta).value;
    if (value > alpha) known.lower = value;
    if (value < beta) known.upper = value;
    return value;
  }

  const G* game_;
  const Evaluate* evaluate_;
  const GameOptions* options_;
  Pruning pruning_;
  BudgetMeter meter_;
  HashTable<std::pair<State, int>, Bounds> table_;  ///< By state, and the depth that is left.
  std::size_t visited_ = 0;
  bool is_stopped_ = false;
};

}  // namespace detail

/// The best move, looking at every line of play. `evaluate(state)` stands in for the outcome at the depth limit, and
/// where there is no move.
/// @throws InputError if the depth is out of range, an evaluation is not finite, or an outcome is NaN.
template <Game G, std::invocable<const typename G::State&> Evaluate>
[[nodiscard]] Result<Decision<typename G::State>> minimax(const G& game, const typename G::State& state,
                                                          const Evaluate& evaluate, const GameOptions& options = {}) {
  return detail::GameSearch{game, evaluate, options, detail::Pruning::none}.run(state);
}

/// The same value and move, without the lines that cannot matter (Knuth and Moore, 1975). List good moves first.
template <Game G, std::invocable<const typename G::State&> Evaluate>
[[nodiscard]] Result<Decision<typename G::State>> alpha_beta(const G& game, const typename G::State& state,
                                                             const Evaluate& evaluate,
                                                             const GameOptions& options = {}) {
  return detail::GameSearch{game, evaluate, options, detail::Pruning::alpha_beta}.run(state);
}

}  // namespace kinopath
