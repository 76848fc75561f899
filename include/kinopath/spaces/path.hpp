#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/geometry/segment.hpp>
#include <kinopath/spaces/concepts.hpp>
#include <kinopath/spaces/detail/path_moves.hpp>

namespace kinopath {

/// Motions, each starting where the last one ends. There is at least one, so a path that goes nowhere still has a
/// place. A path is itself a `Motion`.
template <Motion M>
class Path {
 public:
  using State = std::remove_cvref_t<decltype(std::declval<const M&>().at(0.0))>;

  /// @throws InputError if there are no motions, or the length of one is not finite.
  explicit Path(std::vector<M> motions) : motions_{std::move(motions)} {
    if (motions_.empty()) throw InputError{"a path needs at least one motion"};
    starts_.reserve(motions_.size() + 1);
    starts_.push_back(0);
    for (const M& motion : motions_) {
      starts_.push_back(starts_.back() + detail::require_non_negative(motion.length(), "the length of a motion"));
    }
  }

  /// The `PlanePath` of a body's moves.
  /// @throws InputError if there are none, or one is not finite.
  template <std::same_as<BodyMove> Move>
    requires std::same_as<M, Piece>
  explicit Path(const std::vector<Move>& moves) : Path{detail::tracks_of(moves)} {
    if (detail::has_slides(moves)) body_moves_ = moves;
  }

  [[nodiscard]] const std::vector<M>& motions() const { return motions_; }
  [[nodiscard]] double length() const { return starts_.back(); }
  [[nodiscard]] State start() const { return state_on(0, 0); }
  [[nodiscard]] State goal() const { return end_of(motions_.size() - 1); }

  /// Where a motion starts. The number after the last gives the whole length.
  [[nodiscard]] double distance_to(std::size_t motion) const { return starts_.at(motion); }

  /// The state after `distance`, which is clamped to the path.
  [[nodiscard]] State at(double distance) const {
    if (distance >= length() && distance > 0) return goal();
    const std::size_t i = index_at(distance);
    return state_on(i, offset_in(i, distance));
  }

  /// The stretch between two distances.
  [[nodiscard]] Path part(double from, double to) const {
    to = std::max(from, to);
    const std::size_t first = index_at(from);
    std::size_t end = first + 1;
    while (end < motions_.size() && (starts_[end] < to || to >= length())) ++end;
    if constexpr (std::same_as<M, Piece>) {
      if (!body_moves_.empty()) return Path{body_moves_between(first, end, from, to)};
    }
    std::vector<M> kept;
    for (std::size_t i = first; i < end; ++i) {
      const bool is_whole = from <= starts_[i] && starts_[i + 1] <= to;
      kept.push_back(is_whole ? motions_[i] : motions_[i].part(offset_in(i, from), offset_in(i, to)));
    }
    return Path{std::move(kept)};
  }

  /// The start, every join, and the goal.
  [[nodiscard]] std::vector<State> waypoints() const {
    std::vector<State> states{start()};
    for (std::size_t i = 0; i < motions_.size(); ++i) states.push_back(end_of(i));
    return states;
  }

  /// The path as lines and arcs. Those with no length are left out, unless there is no other, or they show a heading
  /// to which the robot turns on the spot.
  [[nodiscard]] std::vector<Piece> pieces() const
    requires PlaneMotion<M>
  {
    if constexpr (std::same_as<M, Piece>) {
      return body_moves_.empty() ? detail::without_idle_pieces(motions_) : motions_;
    } else if constexpr (has_moves) {
      return detail::tracks_of(moves());
    } else {
      std::vector<Piece> all;
      all.reserve(motions_.size());
      for (const M& motion : motions_) {
        for (const Piece& piece : motion.pieces()) {
          if (piece.travel != 0) all.push_back(piece);
        }
      }
      if (all.empty()) all.push_back({motions_.front().pieces().begin()->start, 0, 0});
      return all;
    }
  }

  /// All that the body does along the path, with its turns on the spot and its slides. This is what is checked, timed
  /// and driven. There is at least one move.
  [[nodiscard]] std::vector<BodyMove> moves() const
    requires PlaneMotion<M>
  {
    if constexpr (has_moves) {
      std::vector<BodyMove> all;
      for (const M& motion : motions_) {
        for (const BodyMove& move : motion.moves()) all.push_back(move);
      }
      return all;
    } else {
      return body_moves_.empty() ? detail::moves_along(pieces()) : body_moves_;
    }
  }

 private:
  static constexpr bool has_moves = requires(const M& motion) { motion.moves(); };

  [[nodiscard]] State state_on(std::size_t i, double offset) const {
    if constexpr (std::same_as<M, Piece>) {
      if (!body_moves_.empty()) return body_moves_[i].after(offset > 0 ? offset / motions_[i].length() : 0);
    }
    return motions_[i].at(offset);
  }

  [[nodiscard]] State end_of(std::size_t i) const {
    if constexpr (std::same_as<M, Piece>) {
      if (!body_moves_.empty()) return body_moves_[i].end();
    }
    return motions_[i].at(motions_[i].length());
  }

  [[nodiscard]] std::vector<BodyMove> body_moves_between(std::size_t first, std::size_t end, double from,
                                                         double to) const {
    std::vector<BodyMove> kept;
    for (std::size_t i = first; i < end; ++i) {
      const double whole = motions_[i].length();
      const BodyMove& move = body_moves_[i];
      kept.push_back(whole == 0 ? move : move.between(offset_in(i, from) / whole, offset_in(i, to) / whole));
    }
    return kept;
  }

  [[nodiscard]] std::size_t index_at(double distance) const {
    if (distance <= 0) return 0;
    return static_cast<std::size_t>(std::upper_bound(starts_.begin() + 1, starts_.end() - 1, distance) -
                                    (starts_.begin() + 1));
  }

  /// A distance along the path as one along a motion, exact at that motion's ends.
  [[nodiscard]] double offset_in(std::size_t i, double distance) const {
    const double whole = motions_[i].length();
    return distance >= starts_[i + 1] ? whole : std::clamp(distance - starts_[i], 0.0, whole);
  }

  std::vector<M> motions_;
  std::vector<double> starts_;        // Of each motion, and then the whole length.
  std::vector<BodyMove> body_moves_;  // Of a plane path that slides: one for each piece.
};

/// The shortest motions from each state to the next, with no regard for obstacles.
/// @throws InputError if there are no states.
template <ConfigurationSpace Space>
[[nodiscard]] Path<typename Space::Motion> path_through(const Space& space,
                                                        const std::vector<typename Space::State>& states) {
  std::vector<typename Space::Motion> motions;
  if (states.size() == 1) motions.push_back(space.connect(states[0], states[0]));
  for (std::size_t i = 1; i < states.size(); ++i) motions.push_back(space.connect(states[i - 1], states[i]));
  return Path{std::move(motions)};
}

/// A path of any vehicle in the plane, whose length is in metres: `PlanePath{path.moves()}`.
///
/// Its pieces are the way of the robot's reference point, and its poses are those of the body. Where the heading jumps
/// between two pieces, the robot turns on the spot, the shorter way round. Where it slides, only `moves()` and the
/// poses tell the body's heading.
using PlanePath = Path<Piece>;

/// The path of a body that keeps one heading while it slides along straight lines, as a holonomic footprint does.
template <class = void>
[[nodiscard]] PlanePath sliding_path(const Path<Segment<2>>& lines, double heading = 0) {
  std::vector<BodyMove> moves;
  for (const auto& [from, to] : lines.motions())
    moves.push_back(BodyMove::sliding({from.x(), from.y(), heading}, {to.x(), to.y(), heading}));
  return PlanePath{moves};
}

}  // namespace kinopath
