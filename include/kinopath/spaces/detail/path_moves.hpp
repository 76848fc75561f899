#pragma once

// A path of pieces shows a turn on the spot as a jump in heading between two of them, which goes the shorter way round.
// Pieces with no length mark the headings that the others do not show: those of the ends, and those halfway round a
// long turn. These functions go between that form and moves.

#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/geometry/body_move.hpp>

namespace kinopath::detail {

/// The turn on the spot from one heading to another. Less than the tolerance of a join is none.
[[nodiscard]] inline double corner_between(double before, double after) {
  constexpr double join_tolerance = 1e-6;
  const double turn = wrap_angle(after - before);
  return std::abs(turn) > join_tolerance ? turn : 0;
}

/// Without the pieces of no length, but for those that mark a heading, or the first if there is no other.
template <class = void>
[[nodiscard]] std::vector<Piece> without_idle_pieces(const std::vector<Piece>& pieces) {
  std::vector<Piece> kept;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const double heading = pieces[i].start.heading;
    const auto repeats_last = [&] { return !kept.empty() && corner_between(kept.back().end().heading, heading) == 0; };
    const auto repeats_next = [&] {
      return i + 1 < pieces.size() && corner_between(heading, pieces[i + 1].start.heading) == 0;
    };
    if (pieces[i].travel != 0) {
      kept.push_back(pieces[i]);
    } else if (!repeats_last() && !repeats_next()) {
      kept.push_back({pieces[i].start, 0, 0});
    }
  }
  return kept;
}

/// There is at least one, if there is a piece.
template <class = void>
[[nodiscard]] std::vector<BodyMove> moves_along(const std::vector<Piece>& pieces) {
  std::vector<BodyMove> moves;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (i > 0) {
      const Pose arrival = pieces[i - 1].end();
      const double turn = corner_between(arrival.heading, pieces[i].start.heading);
      if (turn != 0) moves.push_back({arrival, 0, turn});
    }
    if (pieces[i].travel != 0) moves.push_back(BodyMove::along(pieces[i]));
  }
  if (moves.empty() && !pieces.empty()) moves.push_back({pieces.front().start});
  return moves;
}

[[nodiscard]] inline bool has_slides(const std::vector<BodyMove>& moves) {
  for (const BodyMove& move : moves) {
    if (move.bearing) return true;
  }
  return false;
}

/// Where there are slides, there is one piece for each move.
template <class = void>
[[nodiscard]] std::vector<Piece> tracks_of(const std::vector<BodyMove>& moves) {
  constexpr double widest_jump = 3;  // Under half a turn, so that its direction is plain.
  const bool is_one_for_one = has_slides(moves);
  std::vector<Piece> pieces;
  for (const BodyMove& move : moves) {
    require_finite(move);
    pieces.push_back(move.track());
    if (move.travel != 0 || is_one_for_one) continue;
    if (std::abs(move.turn) > 2 * two_pi) refuse("a turn on the spot", "at most two revolutions", move.turn);
    const double jumps = std::ceil(std::abs(move.turn) / widest_jump);
    for (int jump = 1; jump <= jumps; ++jump) pieces.push_back({move.after(jump / jumps), 0, 0});
  }
  if (is_one_for_one) return pieces;
  return without_idle_pieces(pieces);
}

}  // namespace kinopath::detail
