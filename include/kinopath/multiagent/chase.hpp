#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath {

/// A side in a `Chase`.
enum class Player : std::uint8_t { evader, pursuer };

/// "pursuer", "evader", or with no winner, "draw".
[[nodiscard]] constexpr std::string_view to_string(std::optional<Player> winner) {
  if (!winner) return "draw";
  if (winner == Player::pursuer) return "pursuer";
  return "evader";
}

/// The nodes at which the players are, and whose move it is.
struct ChaseState {
  std::uint32_t pursuer = 0;
  std::uint32_t evader = 0;
  Player mover = Player::evader;

  friend bool operator==(const ChaseState&, const ChaseState&) = default;
};

/// Pursuit and evasion on a graph. In each turn both players take an edge or stay, and the pursuer chooses knowing the
/// evader's choice. The pursuer wins if they end a turn at one node, or swap nodes. Otherwise the evader wins by ending
/// a turn at an exit. It is a `Game` in which a turn is two moves, and the pursuer maximises.
class Chase {
 public:
  using State = ChaseState;

  /// It keeps its own copy of the edges. Their costs do not count.
  /// @throws InputError if an exit is out of range.
  template <DenseGraph G>
  Chase(const G& graph, const std::vector<std::uint32_t>& exits) : is_exit_(graph.size()) {
    for (std::vector<std::uint32_t> neighbours; size() < is_exit_.size(); neighbours.clear()) {
      graph.for_each_edge(static_cast<G::Node>(size()), [&](const G::Node& next, const G::Cost& cost) {
        if (!detail::is_infinite(cost))
          neighbours.push_back(static_cast<std::uint32_t>(detail::require_node(next, graph.size())));
      });
      network_.add(neighbours);
    }
    for (const std::uint32_t exit : exits) is_exit_[detail::require_node(exit, size())] = true;
  }

  [[nodiscard]] std::uint32_t size() const { return network_.size(); }

  /// If the game is over. An evader that goes to the pursuer's node is caught, whether the pursuer stays or swaps.
  /// @throws InputError if a node is out of range.
  [[nodiscard]] std::optional<Player> winner(const State& state) const {
    if (detail::require_node(state.pursuer, size()) == detail::require_node(state.evader, size()))
      return Player::pursuer;
    if (state.mover == Player::evader && is_exit_[state.evader]) return Player::evader;
    return std::nullopt;
  }

  [[nodiscard]] std::optional<double> outcome(const State& state) const {
    const auto player = winner(state);
    if (!player) return std::nullopt;
    return player == Player::pursuer ? 1.0 : -1.0;
  }

  [[nodiscard]] static bool maximises(const State& state) { return state.mover == Player::pursuer; }

  /// @throws InputError if the mover's node is out of range.
  template <class Visit>
  void for_each_move(const State& state, const Visit& visit) const {
    if (state.mover == Player::pursuer) {
      detail::require_node(state.pursuer, size());
      for (const std::uint32_t to : network_.steps(state.pursuer)) visit(State{to, state.evader, Player::evader});
    } else {
      detail::require_node(state.evader, size());
      for (const std::uint32_t to : network_.steps(state.evader)) visit(State{state.pursuer, to, Player::pursuer});
    }
  }

  [[nodiscard]] std::size_t hash(const State& state) const {
    return 2 * (std::size_t{state.pursuer} * size() + state.evader) + static_cast<std::size_t>(state.mover);
  }

 private:
  friend class ChasePolicy;

  detail::mapf::Network network_;
  std::vector<bool> is_exit_;
};

/// The usual name for a `Chase`.
using PursuitEvasionGame = Chase;

}  // namespace kinopath
