#pragma once

// A word, as Dubins and Reeds and Shepp use the term, is a way between two poses apart from where it lies.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>

#include <kinopath/geometry/body_move.hpp>
#include <kinopath/geometry/detail/stretch.hpp>

namespace kinopath::detail {

enum class Gear : std::int8_t { none, forward, reverse };

/// The gears in which a robot drives just before and after some stretch.
struct GearsAround {
  Gear before = Gear::none;
  Gear after = Gear::none;
};

/// A `BodyMove` apart from where it lies. A slide goes straight to the position at which its word ends.
struct Step {
  double travel;
  double turn;
  bool is_slide = false;

  [[nodiscard]] Gear gear() const {
    if (is_slide || travel == 0) return Gear::none;
    return travel > 0 ? Gear::forward : Gear::reverse;
  }

  [[nodiscard]] Step scaled(double factor) const { return {factor * travel, factor * turn, is_slide}; }

  /// From its end back to its start.
  [[nodiscard]] Step retraced() const { return {is_slide ? travel : -travel, -turn, is_slide}; }

  [[nodiscard]] BodyMove placed(const Pose& start, const Pose& end_of_word) const {
    if (!is_slide) return {start, travel, turn};
    return {start, travel, turn, angle_of<Lanes<1>>({end_of_word.x - start.x, end_of_word.y - start.y})[0]};
  }
};

/// Up to five steps, none of them idle.
class Word {
 public:
  static constexpr std::size_t most_steps = 5;

  Word() = default;
  Word(std::initializer_list<Step> steps) {
    for (const Step& step : steps) append(step);
  }

  template <std::size_t Count>
  [[nodiscard]] static Word along(const std::array<Piece, Count>& pieces) {
    Word word;
    for (const Piece& piece : pieces) word.append({piece.travel, piece.curvature * piece.travel});
    return word;
  }

  void append(const Step& step) {
    if (step.travel != 0 || step.turn != 0) steps_[count_++] = step;
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] const Step& operator[](std::size_t i) const { return steps_[i]; }
  [[nodiscard]] const Step* begin() const { return steps_.data(); }
  [[nodiscard]] const Step* end() const { return steps_.data() + count_; }

  /// From its end back to its start.
  [[nodiscard]] Word retraced() const {
    Word word;
    for (std::size_t i = count_; i-- > 0;) word.append(steps_[i].retraced());
    return word;
  }

  [[nodiscard]] bool uses(Gear gear) const {
    for (const Step& step : *this) {
      if (step.gear() == gear) return true;
    }
    return false;
  }

  [[nodiscard]] Gear first_gear() const {
    for (const Step& step : *this) {
      if (step.gear() != Gear::none) return step.gear();
    }
    return Gear::none;
  }

  /// The gear that a robot is left in, if it was in `before`.
  [[nodiscard]] Gear last_gear(Gear before = Gear::none) const {
    for (const Step& step : *this) {
      if (step.gear() != Gear::none) before = step.gear();
    }
    return before;
  }

 private:
  std::array<Step, most_steps> steps_{};
  std::size_t count_ = 0;
};

/// The forward ways between two poses that turn by less than half a circle, run straight, and turn so again. These are
/// Dubins' words CSC, with a radius of its own for each turn. A radius of 0 is a turn on the spot.
class TurnLineTurn {
 public:
  /// The positions must differ.
  TurnLineTurn(const Pose& from, const Pose& to)
      : chord_{to.x - from.x, to.y - from.y}, first_{unit_vector(from.heading)}, last_{unit_vector(to.heading)} {}

  [[nodiscard]] std::optional<Word> with_radii(double first_radius, double last_radius) const {
    // Each turn most likely goes the way of the chord. If it does not, the line that was found says so.
    Point line = chord_;
    for (int attempt = 0; attempt < 2; ++attempt) {
      const double first_side = std::copysign(first_radius, cross(first_, line));
      const double last_side = std::copysign(last_radius, cross(line, last_));
      const Point centres = ahead_of(ahead_of(chord_, left_of(last_), last_side), left_of(first_), -first_side);
      const double offset = last_side - first_side;
      const double length = std::sqrt(centres.squaredNorm() - offset * offset);
      if (!(length > 0)) return std::nullopt;
      line = rotated(centres, {length, -offset});
      // The sines show most wrong turns, and cost far less than the angles.
      const double sure_sine = -1e-9 * centres.squaredNorm();
      if (cross(first_, line) * first_side < sure_sine * first_radius) continue;
      if (cross(line, last_) * last_side < sure_sine * last_radius) continue;
      const double first_turn = turn_between(first_, line);
      const double last_turn = turn_between(line, last_);
      if (first_turn * first_side < 0 || last_turn * last_side < 0) continue;
      return Word{{first_turn * first_side, first_turn}, {length, 0}, {last_turn * last_side, last_turn}};
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] KINOPATH_INLINE static double turn_between(const Point& from, const Point& to) {
    constexpr double rounding = 1e-13;
    const double turn = angle_of<Lanes<1>>({from.dot(to), cross(from, to)})[0];
    return std::abs(turn) < rounding ? 0 : turn;
  }

  Point chord_;
  Point first_;
  Point last_;
};

}  // namespace kinopath::detail
