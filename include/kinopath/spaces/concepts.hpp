#pragma once

// All that a planner knows of a robot and of its world. `check_space_laws` and `check_checker_laws` test the laws.

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>

#include <kinopath/geometry/body_move.hpp>

namespace kinopath {

/// A way from one state to another, as a value. Distances along it run from 0 to `length()`.
///
/// Laws: `at` moves no faster than its argument, by the space's own lengths. `part(a, b)` has length `b - a`, and its
/// `at(s)` is `at(a + s)`.
template <class M>
concept Motion = std::copyable<M> && requires(const M& motion, double distance) {
  { motion.length() } -> std::convertible_to<double>;
  { motion.at(distance) };
  { motion.part(distance, distance) } -> std::same_as<M>;
};

/// A motion of lines and arcs in the plane, which can be checked on a map, timed and drawn.
/// One that also turns on the spot or slides has `moves()`, a range of `BodyMove`.
template <class M>
concept PlaneMotion = Motion<M> && requires(const M& motion) {
  { *motion.pieces().begin() } -> std::convertible_to<Piece>;
};

/// The states that a robot can take, and how it moves between them where nothing is in the way.
///
/// Laws: `connect(a, b)` starts at `a`, ends at `b`, and is shortest, so its lengths keep the triangle inequality.
/// It may differ from `connect(b, a)`. `from_unit_cube` takes `dimension()` numbers in [0, 1], and spreads evenly
/// spread points evenly over the states.
///
/// These members are optional:
/// - `static constexpr bool is_symmetric = true`: `connect(a, b)` is as long as `connect(b, a)`.
/// - `distance(a, b)`: the length of `connect(a, b)`, where that is cheaper than the motion.
/// - `validate(state, name)`: throws InputError for a state that does not belong to the space.
/// - those of `EmbeddedSpace` and `BatchSpace`.
template <class S>
concept ConfigurationSpace =
    std::copyable<S> && std::copyable<typename S::State> && Motion<typename S::Motion> &&
    requires(const S& space, const S::State& state, const S::Motion& motion, std::span<const double> unit) {
      { space.dimension() } -> std::convertible_to<std::size_t>;
      { space.from_unit_cube(unit) } -> std::same_as<typename S::State>;
      { space.connect(state, state) } -> std::same_as<typename S::Motion>;
      { motion.at(0.0) } -> std::convertible_to<typename S::State>;
    };

/// A space that gives each state an Eigen vector, so that a kd-tree finds its exact nearest neighbours.
/// Law: the vectors of `a` and `b` are no farther apart than `connect(a, b)` is long.
template <class S>
concept EmbeddedSpace = ConfigurationSpace<S> && requires(const S& space, const S::State& state) {
  { space.embed(state).data() } -> std::convertible_to<const double*>;
};

/// A space that works out many distances at once. Law: they equal the single ones, to rounding.
template <class S>
concept BatchSpace = ConfigurationSpace<S> && requires(const S& space, const S::State& one,
                                                       std::span<const typename S::State> many, std::span<double> out) {
  space.distances(one, many, out);
  space.distances(many, one, out);
};

/// A space whose motions are as long one way as the other, so that its edges need no direction.
template <class S>
concept SymmetricSpace = ConfigurationSpace<S> && requires { requires S::is_symmetric; };

/// Says whether a state, or a whole motion, of the space `S` is clear of obstacles.
///
/// Laws: if a motion is free, so is every state on it. The same question always gets the same answer.
/// A checker that only samples its motions must say so: `static constexpr bool is_certified = false`.
template <class C, class S>
concept CollisionChecker = requires(const C& checker, const S::State& state, const S::Motion& motion) {
  { checker.is_free(state) } -> std::convertible_to<bool>;
  { checker.is_free(motion) } -> std::convertible_to<bool>;
};

/// A checker in the plane that also answers for a `BodyMove`, so that it sees turns on the spot and slides. The member
/// must name that type: one that deduces it could take a move for a state.
template <class C>
concept MoveChecker = requires(const C& checker, const Pose& start) {
  { checker.is_free({start, 0.0, 0.0, std::nullopt}) } -> std::convertible_to<bool>;
};

/// A checker in the plane that can tell quickly how much room there is. Hybrid A* builds its obstacle heuristic from
/// that, and CHOMP its gradient. No proof rests on it.
///
/// Law: `clearance_estimate(point)` is within `clearance_error()` of the clearance of a disc about the robot's position
/// that the robot covers at every heading. Where that clearance is negative, the estimate may be lower still.
template <class C>
concept ClearanceEstimator = requires(const C& checker, const Point& point) {
  { checker.clearance_estimate(point) } -> std::convertible_to<double>;
  { checker.clearance_error() } -> std::convertible_to<double>;
};

}  // namespace kinopath
