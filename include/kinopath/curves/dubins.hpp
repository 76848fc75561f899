#pragma once

// The shortest ways of a car that drives only forward and turns no tighter than a given radius (Dubins, 1957).
//
// Their length is discontinuous: a goal just inside the turning circle costs a whole loop. So that rounding never
// adds one, a curve may end within a few times `dubins_tolerance` of its goal.
//
// Every function here throws InputError unless `turn_radius` is positive and every value is finite.

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include <kinopath/curves/curve.hpp>
#include <kinopath/curves/detail/batch.hpp>
#include <kinopath/curves/detail/dubins_words.hpp>

namespace kinopath {

/// Up to three lines and arcs, all driven forward.
using DubinsCurve = Curve<3>;

/// The six forms that a shortest curve can take: l, s and r stand for a left arc, a straight line and a right arc.
enum class DubinsWord : std::uint8_t { lsl, rsr, lsr, rsl, lrl, rlr };

/// All six, for a loop.
inline constexpr std::array dubins_words{DubinsWord::lsl, DubinsWord::rsr, DubinsWord::lsr,
                                         DubinsWord::rsl, DubinsWord::lrl, DubinsWord::rlr};

namespace detail {

/// The manoeuvre of a left-first word, from one lane of its shape.
template <class Real>
KINOPATH_INLINE Manoeuvre<3> dubins_manoeuvre(const WordShape<Real>& shape, std::size_t lane, DubinsWord word,
                                              double turn_radius) {
  using enum Steer;
  constexpr std::array<std::array<Steer, 3>, 6> steers{{{left, straight, left},
                                                        {right, straight, right},
                                                        {left, straight, right},
                                                        {right, straight, left},
                                                        {left, right, left},
                                                        {right, left, right}}};
  const double outer = shape.outer[lane];
  double first = left_turn(angle_of(shape.first_heading))[lane];
  // Only a snapped heading lies outside the sweep of the two arcs: it takes the nearer end.
  if (first > outer) {
    const bool is_nearer_to_end = first - outer < two_pi - first;
    first = is_nearer_to_end ? outer : 0;
  }
  return {steers[static_cast<std::size_t>(word)],
          {turn_radius * first, turn_radius * shape.middle[lane], turn_radius * (outer - first)}};
}

/// The shape of a word, or of its mirror image if it begins to the right.
template <class Real>
KINOPATH_INLINE WordShape<Real> shape_of_word(const StandardProblem<Real>& problem, DubinsWord word) {
  using enum DubinsWord;
  const bool begins_left = word == lsl || word == lsr || word == lrl;
  const StandardProblem<Real> left_first = on_side(problem, Real{begins_left ? 1.0 : -1.0});
  if (word == lsl || word == rsr) return left_straight_left(left_first);
  if (word == lsr || word == rsl) return left_straight_right(left_first);
  return left_right_left(left_first);
}

}  // namespace detail

/// The distance, in metres, within which a goal counts as lying on a curve from `from`.
[[nodiscard]] inline double dubins_tolerance(const Pose& from, const Pose& to, double turn_radius) {
  return turn_radius * detail::checked_problem<detail::Lanes<1>>(from, to, turn_radius).tolerance[0];
}

/// The curve of one word from `from` to `to`, if there is one. The middle arc of three is the longer of its two
/// choices.
template <class = void>
[[nodiscard]] std::optional<DubinsCurve> dubins_curve(const Pose& from, const Pose& to, double turn_radius,
                                                      DubinsWord word) {
  const auto shape = shape_of_word(detail::checked_problem<detail::Lanes<1>>(from, to, turn_radius), word);
  if (shape.middle[0] == infinity) return std::nullopt;
  return DubinsCurve{from, to, turn_radius, dubins_manoeuvre(shape, 0, word, turn_radius)};
}

/// The shortest curve from `from` to `to`. Not symmetric.
[[nodiscard]] inline DubinsCurve shortest_dubins(const Pose& from, const Pose& to, double turn_radius) {
  using Real = detail::Lanes<detail::baseline_width>;
  using detail::both_hands;
  const auto problem = detail::checked_problem<Real>(from, to, turn_radius);
  detail::WordShape<Real> best{{0, 0}, infinity, 0};
  std::size_t best_word = 0;
  for (std::size_t side = 0; side < both_hands.size(); side += Real::width) {
    const auto sided = on_side(problem, Real::load(&both_hands[side]));
    const auto offer = [&](const detail::WordShape<Real>& shape, DubinsWord left_word) {
      for (std::size_t lane = 0; lane < Real::width; ++lane) {
        // On a tie the earlier word stays, so that a line or a single arc is not dressed up as a bend.
        if (shape.length()[lane] >= best.length()[best_word % Real::width] - detail::angle_tolerance) continue;
        best = shape;
        best_word = static_cast<std::size_t>(left_word) + side + lane;  // Its mirror image comes next.
      }
    };
    offer(left_straight_left(sided), DubinsWord::lsl);
    offer(left_straight_right(sided), DubinsWord::lsr);
    if (may_need_three_arcs(sided)) offer(left_right_left(sided), DubinsWord::lrl);
  }
  return {from, to, turn_radius, dubins_manoeuvre(best, best_word % Real::width, dubins_words[best_word], turn_radius)};
}

/// The length of `shortest_dubins`, without building the curve.
[[nodiscard]] inline double dubins_length(const Pose& from, const Pose& to, double turn_radius) {
  return detail::DubinsLength::of(from, to, turn_radius);
}

/// The lengths from one pose to each of many, on the processor's widest vector lanes (SIMD).
/// @throws InputError also if `lengths` is not as long as `to`.
template <class = void>
void dubins_lengths(const Pose& from, std::span<const Pose> to, double turn_radius, std::span<double> lengths) {
  detail::LengthBatch<detail::DubinsLength>{from, to, detail::Fan::one_to_many, turn_radius, lengths}.solve();
}

/// The lengths from each of many poses to one.
template <class = void>
void dubins_lengths(std::span<const Pose> from, const Pose& to, double turn_radius, std::span<double> lengths) {
  detail::LengthBatch<detail::DubinsLength>{to, from, detail::Fan::many_to_one, turn_radius, lengths}.solve();
}

}  // namespace kinopath
