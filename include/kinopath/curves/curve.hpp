#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include <kinopath/geometry/piece.hpp>

namespace kinopath {

namespace detail {

/// The sign of a piece's curvature.
enum class Steer : std::int8_t { right = -1, straight = 0, left = 1 };

/// A curve apart from where it lies: how each of its pieces steers, and how far it travels (negative in reverse).
template <std::size_t Count>
struct Manoeuvre {
  std::array<Steer, Count> steers{};    ///< Of each piece.
  std::array<double, Count> travels{};  ///< In metres.
};

}  // namespace detail

/// A car's way between two poses, of up to `Count` pieces: lines, and arcs of one radius. It is a `Motion`.
/// Functions such as `shortest_dubins` make one.
template <std::size_t Count>
class Curve {
 public:
  /// For the library's own functions, which vouch that the manoeuvre leads from `start` to `goal`.
  Curve(const Pose& start, const Pose& goal, double turn_radius, const detail::Manoeuvre<Count>& manoeuvre)
      : start_{start}, goal_{goal}, turn_radius_{turn_radius}, manoeuvre_{manoeuvre} {}

  /// The same curve, with room for more pieces.
  template <std::size_t Fewer>
    requires(Fewer < Count)
  explicit Curve(const Curve<Fewer>& other)
      : start_{other.start_}, goal_{other.goal_}, turn_radius_{other.turn_radius_} {
    for (std::size_t i = 0; i < Fewer; ++i) {
      manoeuvre_.steers[i] = other.manoeuvre_.steers[i];
      manoeuvre_.travels[i] = other.manoeuvre_.travels[i];
    }
  }

  /// The metres driven, forward and in reverse.
  [[nodiscard]] double length() const {
    double sum = 0;
    for (const double travel : manoeuvre_.travels) sum += std::abs(travel);
    return sum;
  }

  /// The pose after `distance` metres, which is clamped to the curve. Both ends are exactly the poses asked for.
  [[nodiscard]] Pose at(double distance) const {
    if (distance >= length() && (distance > 0 || start_ == goal_)) return goal_;
    Pose pose = start_;
    for (std::size_t i = 0; i < Count && distance > 0; ++i) {
      const Piece next = piece(i, pose);
      pose = next.at(distance);
      distance -= next.length();
    }
    return pose;
  }

  /// The stretch between two distances.
  [[nodiscard]] Curve part(double from, double to) const {
    detail::Manoeuvre<Count> kept = manoeuvre_;
    double begin = 0;
    for (double& travel : kept.travels) {
      const double end = begin + std::abs(travel);
      travel = std::copysign(std::max(std::min(to, end) - std::max(from, begin), 0.0), travel);
      begin = end;
    }
    return {at(from), at(to), turn_radius_, kept};
  }

  /// The pieces in order. Some may have no length.
  [[nodiscard]] std::array<Piece, Count> pieces() const {
    std::array<Piece, Count> all;
    all[0] = piece(0, start_);
    for (std::size_t i = 1; i < Count; ++i) all[i] = piece(i, all[i - 1].end());
    return all;
  }

  /// The pieces that have a length, as letters: L, S and R for left, straight and right, in lower case in reverse.
  [[nodiscard]] std::string word() const {
    std::string letters;
    for (std::size_t i = 0; i < Count; ++i) {
      const double travel = manoeuvre_.travels[i];
      const int letter = static_cast<int>(manoeuvre_.steers[i]) + 1;
      if (travel > 0) letters += "RSL"[letter];
      if (travel < 0) letters += "rsl"[letter];
    }
    return letters;
  }

 private:
  template <std::size_t>
  friend class Curve;

  [[nodiscard]] Piece piece(std::size_t i, const Pose& start) const {
    return {start, static_cast<int>(manoeuvre_.steers[i]) / turn_radius_, manoeuvre_.travels[i]};
  }

  Pose start_;
  Pose goal_;
  double turn_radius_;
  detail::Manoeuvre<Count> manoeuvre_;
};

}  // namespace kinopath
