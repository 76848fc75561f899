#pragma once

// Pursuit and evasion solved by retrograde analysis (Bellman, 1965): work back from the ends of the game. A state is
// won as soon as one move wins, and lost when its last move is known to lose. What is never reached is a draw.
//
// Invariant: states are decided in the order of the moves that they have left, so the winner hurries and the loser
// delays.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/multiagent/chase.hpp>

namespace kinopath {

class ChasePolicy;
template <class = void>
[[nodiscard]] Result<ChasePolicy> solve_chase(const Chase& game, const Budget& budget = {});

/// Best play for both sides from every state of a chase, in 8 bytes for each pair of nodes. `solve_chase` makes one.
/// Each member throws InputError if a node is out of range.
class ChasePolicy {
 public:
  /// Nobody, if each can hold the other off for ever.
  [[nodiscard]] std::optional<Player> winner(const ChaseState& state) const {
    const std::int32_t entry = checked_entry(state);
    if (entry >= 0) return std::nullopt;
    return winner_in(entry);
  }

  /// Until the game ends, if the winner hurries and the loser delays. A turn is two moves. Nothing in a draw.
  [[nodiscard]] std::optional<int> moves_left(const ChaseState& state) const {
    const std::int32_t entry = checked_entry(state);
    if (entry >= 0) return std::nullopt;
    return moves_in(entry);
  }

  /// The state after the mover's best move, or the same if the game is over. Of equal moves the pursuer takes the one
  /// nearest to the evader, in case that errs, and the evader stays if it can.
  template <class = void>
  [[nodiscard]] ChaseState best_move(const ChaseState& state) const {
    if (game_.winner(state)) return state;
    const detail::mapf::Distances gaps = detail::mapf::distances_to(back_, state.evader, [] { return false; });
    ChaseState best = state;
    std::pair most{-infinity, 0};
    game_.for_each_move(state, [&](const ChaseState& next) {
      const std::pair merit{value_for(state.mover, next), -gaps[next.pursuer]};
      if (merit >= most) best = next;
      most = std::max(most, merit);
    });
    return best;
  }

  /// The states under best play, move by move, until the game ends or a state comes again.
  template <class = void>
  [[nodiscard]] std::vector<ChaseState> play(const ChaseState& start) const {
    std::vector<ChaseState> states{start};
    for (std::unordered_set<std::size_t> seen;
         !game_.winner(states.back()) && seen.insert(game_.hash(states.back())).second;)
      states.push_back(best_move(states.back()));
    return states;
  }

 private:
  template <class>
  friend Result<ChasePolicy> solve_chase(const Chase& game, const Budget& budget);

  template <class = void>
  explicit ChasePolicy(const Chase& game) : game_{game}, back_{game.network_.reversed()} {}

  /// Highest for a quick win, 0 for a draw, and lowest for a quick loss.
  [[nodiscard]] double value_for(Player player, const ChaseState& state) const {
    const std::int32_t entry = checked_entry(state);
    if (entry >= 0) return 0;
    const double haste = 1.0 / (1 + moves_in(entry));
    return winner_in(entry) == player ? haste : -haste;
  }

  // An entry that is decided is negative. Any other counts the moves that are not yet known to lose.
  [[nodiscard]] static std::int32_t decided(Player player, int moves) {
    return ~(2 * moves + static_cast<int>(player));
  }
  [[nodiscard]] static Player winner_in(std::int32_t entry) { return static_cast<Player>(~entry % 2); }
  [[nodiscard]] static int moves_in(std::int32_t entry) { return ~entry / 2; }

  /// The states between which one player can choose share a row.
  [[nodiscard]] std::size_t index(const ChaseState& state) const {
    const std::size_t size = game_.size();
    if (state.mover == Player::evader) return state.pursuer * size + state.evader;
    return (size + state.evader) * size + state.pursuer;
  }

  [[nodiscard]] std::int32_t checked_entry(const ChaseState& state) const {
    detail::require_node(std::max(state.pursuer, state.evader), game_.size());
    return entries_[index(state)];
  }

  [[nodiscard]] static ChaseState state_of(Player mover, std::uint32_t waiting, std::uint32_t moving) {
    if (mover == Player::evader) return {waiting, moving, mover};
    return {moving, waiting, mover};
  }

  [[nodiscard]] static Player opponent_of(Player player) {
    return player == Player::evader ? Player::pursuer : Player::evader;
  }

  [[nodiscard]] static std::uint32_t node_of(Player player, const ChaseState& state) {
    return player == Player::evader ? state.evader : state.pursuer;
  }

  template <class = void>
  bool mark_endings(std::deque<ChaseState>& queue, detail::BudgetMeter& meter) {
    entries_.reserve(std::size_t{2} * game_.size() * game_.size());
    for (const Player mover : {Player::evader, Player::pursuer}) {
      for (std::uint32_t waiting = 0; waiting < game_.size(); ++waiting) {
        if (meter.is_spent()) return false;
        for (std::uint32_t moving = 0; moving < game_.size(); ++moving) {
          const auto player = game_.winner(state_of(mover, waiting, moving));
          if (player) {
            entries_.push_back(decided(*player, 0));
            queue.push_back(state_of(mover, waiting, moving));
          } else {
            entries_.push_back(static_cast<std::int32_t>(game_.network_.steps(moving).size()));
          }
        }
      }
    }
    return true;
  }

  template <class = void>
  bool work_back(std::deque<ChaseState>& queue, detail::BudgetMeter& meter) {
    for (; !queue.empty() && meter.next_quickly(); queue.pop_front()) {
      const ChaseState state = queue.front();
      const std::int32_t entry = entries_[index(state)];
      const Player last = opponent_of(state.mover);
      const std::uint32_t waiting = node_of(state.mover, state);
      std::int32_t* row = &entries_[index(state_of(last, waiting, 0))];
      const bool is_win = winner_in(entry) == last;
      for (const std::uint32_t from : back_.steps(node_of(last, state))) {
        if (row[from] < 0) continue;
        --row[from];
        if (!is_win && row[from] > 0) continue;
        row[from] = decided(winner_in(entry), moves_in(entry) + 1);
        queue.push_back(state_of(last, waiting, from));
      }
    }
    return queue.empty();
  }

  Chase game_;
  detail::mapf::Network back_;  ///< With the edges turned round.
  std::vector<std::int32_t> entries_;
};

/// The exact solution, by retrograde analysis: it works back from the ends of the game, and what it never reaches is a
/// draw. An iteration decides one state, and by default there is no limit, since there are only twice the nodes
/// squared.
/// @throws InputError if there are over 10,000 nodes.
template <class>
[[nodiscard]] Result<ChasePolicy> solve_chase(const Chase& game, const Budget& budget) {
  constexpr std::uint32_t most_nodes = 10'000;  // Their table takes 800 MB.
  if (game.size() > most_nodes) detail::refuse("the number of nodes", "at most 10000", game.size());
  detail::BudgetMeter meter{budget, detail::unlimited_iterations};
  ChasePolicy policy{game};
  std::deque<ChaseState> queue;
  const bool is_solved = policy.mark_endings(queue, meter) && policy.work_back(queue, meter);
  const Statistics statistics = meter.statistics(policy.entries_.size());
  if (!is_solved) return {.status = meter.reason(), .statistics = statistics};
  return {Status::solved, std::move(policy), true, statistics};
}

}  // namespace kinopath
