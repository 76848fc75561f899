#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <kinopath/spaces/detail/path_moves.hpp>

namespace kinopath {

/// The way of a differential or an omnidirectional base between two poses: up to five moves. It is a `Motion`.
///
/// Its length counts turning too, so that it has a pose at each distance. `PlanePath{path.moves()}` is the same path
/// with its length in metres.
class BaseMotion {
 public:
  static constexpr std::size_t max_moves = 5;

  /// The motion that stays at a pose. Turning by a radian will count as `turn_weight` metres.
  BaseMotion(const Pose& start, double turn_weight) : goal_{start}, turn_weight_{turn_weight} {
    moves_[0].start = start;
  }

  /// Adds a move that starts where the motion ends, and that ends at `end`.
  /// @throws InputError if there are too many.
  void append(const BodyMove& move, const Pose& end) {
    goal_ = end;
    if (move.travel == 0 && move.turn == 0) return;
    if (count_ == max_moves) throw InputError{"the motion of a base has at most five moves"};
    moves_[count_++] = move;
    length_ += length_of(move);
  }

  [[nodiscard]] double length() const { return length_; }

  /// There is at least one.
  [[nodiscard]] std::span<const BodyMove> moves() const { return {moves_.data(), std::max<std::size_t>(count_, 1)}; }

  /// The lines and arcs of the reference point.
  [[nodiscard]] std::vector<Piece> pieces() const { return detail::tracks_of({moves().begin(), moves().end()}); }

  /// The pose after `distance`, which is clamped to the motion.
  [[nodiscard]] Pose at(double distance) const {
    if (distance <= 0) return moves_[0].start;
    for (std::size_t i = 0; i < count_ && distance < length_; ++i) {
      const double length = length_of(moves_[i]);
      if (distance < length) return moves_[i].after(distance / length);
      distance -= length;
    }
    return goal_;
  }

  /// The stretch between two distances.
  [[nodiscard]] BaseMotion part(double from, double to) const {
    BaseMotion kept{at(from), turn_weight_};
    const Pose end = at(std::max(from, to));
    for (std::size_t i = 0; i < count_; ++i) {
      const double length = length_of(moves_[i]);
      const double first = std::max(from / length, 0.0);
      const double last = std::min(to / length, 1.0);
      if (first < last) kept.append(moves_[i].between(first, last), end);
      from -= length;
      to -= length;
    }
    return kept;
  }

 private:
  [[nodiscard]] double length_of(const BodyMove& move) const {
    const double turning = turn_weight_ * std::abs(move.turn);
    if (move.bearing) return std::sqrt(move.travel * move.travel + turning * turning);
    return std::abs(move.travel) + turning;
  }

  std::array<BodyMove, max_moves> moves_{};
  std::size_t count_ = 0;
  double length_ = 0;
  Pose goal_;
  double turn_weight_;
};

}  // namespace kinopath
