#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/spaces/concepts.hpp>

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

  [[nodiscard]] const std::vector<M>& motions() const { return motions_; }
  [[nodiscard]] double length() const { return starts_.back(); }
  [[nodiscard]] State start() const { return motions_.front().at(0.0); }
  [[nodiscard]] State goal() const { return motions_.back().at(motions_.back().length()); }

  /// Where a motion starts. The number after the last gives the whole length.
  [[nodiscard]] double distance_to(std::size_t motion) const { return starts_.at(motion); }

  /// The state after `distance`, which is clamped to the path.
  [[nodiscard]] State at(double distance) const {
    const std::size_t i = index_at(distance);
    return motions_[i].at(offset_in(i, distance));
  }

  /// The stretch between two distances.
  [[nodiscard]] Path part(double from, double to) const {
    to = std::max(from, to);
    const std::size_t first = index_at(from);
    std::vector<M> kept;
    for (std::size_t i = first; i == first || (i < motions_.size() && starts_[i] < to); ++i) {
      const bool is_whole = from <= starts_[i] && starts_[i + 1] <= to;
      kept.push_back(is_whole ? motions_[i] : motions_[i].part(offset_in(i, from), offset_in(i, to)));
    }
    return Path{std::move(kept)};
  }

  /// The start, every join, and the goal.
  [[nodiscard]] std::vector<State> waypoints() const {
    std::vector<State> states{start()};
    for (const M& motion : motions_) states.push_back(motion.at(motion.length()));
    return states;
  }

  /// The path as lines and arcs. Those with no length are left out, unless there is no other.
  [[nodiscard]] std::vector<Piece> pieces() const
    requires PlaneMotion<M>
  {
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

 private:
  [[nodiscard]] std::size_t index_at(double distance) const {
    return static_cast<std::size_t>(std::upper_bound(starts_.begin() + 1, starts_.end() - 1, distance) -
                                    (starts_.begin() + 1));
  }

  /// A distance along the path as one along a motion, exact at that motion's ends.
  [[nodiscard]] double offset_in(std::size_t i, double distance) const {
    const double whole = motions_[i].length();
    return distance >= starts_[i + 1] ? whole : std::clamp(distance - starts_[i], 0.0, whole);
  }

  std::vector<M> motions_;
  std::vector<double> starts_;  // Of each motion, and then the whole length.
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

/// A path of any vehicle in the plane: `PlanePath{path.pieces()}`.
using PlanePath = Path<Piece>;

}  // namespace kinopath
