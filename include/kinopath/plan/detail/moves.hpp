#pragma once

// A path as the plain moves of the body, which is how tolerances and replanning cut and join it.

#include <cstddef>
#include <vector>

#include <kinopath/plan/detail/workspace.hpp>

namespace kinopath::detail {

using BodyMoves = std::vector<BodyMove>;

/// A place among moves.
struct Cut {
  std::size_t move;
  double share;  ///< Of that move, from 0 to 1.
};

/// Leaves out the moves that do nothing.
template <class = void>
void append(BodyMoves& moves, const BodyMoves& more) {
  for (const BodyMove& move : more) {
    if (move.travel != 0 || move.turn != 0) moves.push_back(move);
  }
}

template <class = void>
[[nodiscard]] BodyMoves moves_before(const BodyMoves& moves, const Cut& cut) {
  BodyMoves head;
  for (std::size_t i = 0; i < cut.move; ++i) head.push_back(moves[i]);
  append(head, {moves[cut.move].between(0, cut.share)});
  return head;
}

template <class = void>
[[nodiscard]] BodyMoves moves_after(const BodyMoves& moves, const Cut& cut) {
  BodyMoves tail;
  append(tail, {moves[cut.move].between(cut.share, 1)});
  for (std::size_t i = cut.move + 1; i < moves.size(); ++i) tail.push_back(moves[i]);
  return tail;
}

[[nodiscard]] inline Step step_of(const BodyMove& move) { return {move.travel, move.turn, move.bearing.has_value()}; }

/// What the drive charges for them, and for a change from the gear that it was in.
template <class = void>
[[nodiscard]] double cost_of(const DriveModel& drive, const BodyMoves& moves, Gear gear = Gear::none) {
  double cost = 0;
  for (const BodyMove& move : moves) {
    const Word word{step_of(move)};
    cost += drive.cost_of(word, {.before = gear});
    gear = word.last_gear(gear);
  }
  return cost;
}

/// What their places cost.
template <class = void>
[[nodiscard]] double surcharge_of(const Workspace& workspace, const BodyMoves& moves) {
  const PlaceCosts* places = workspace.place_costs();
  double cost = 0;
  for (const BodyMove& move : moves) cost += places == nullptr ? 0 : places->along(move, infinity);
  return cost;
}

}  // namespace kinopath::detail
