#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <kinopath/spaces/detail/drive_model.hpp>

namespace kinopath::detail {

/// A short move of hybrid A*, and where it leads in the frame of its start.
struct Primitive {
  Step step;
  Point offset;

  [[nodiscard]] static Primitive rolling(double travel, double turn) {
    return {{travel, turn}, advance({}, travel, turn).position()};
  }

  [[nodiscard]] Primitive scaled(double factor) const {
    if (!step.is_slide) return rolling(factor * step.travel, factor * step.turn);
    return {step.scaled(factor), ahead_of({0, 0}, offset, factor)};
  }

  [[nodiscard]] Pose from(const Pose& pose, const Point& axis) const {
    const Point shift = rotated(offset, axis);
    return {pose.x + shift.x(), pose.y + shift.y(), wrap_angle(pose.heading + step.turn)};
  }
};

/// The cells of position and heading in which hybrid A* keeps one pose each, and the moves between them. Each level
/// halves the cells of the one before.
class PoseLattice {
 public:
  static constexpr int levels = 7;

  PoseLattice(const DriveModel& drive, const Pose& origin, double cell_size)
      : origin_{origin}, cell_size_{cell_size}, step_length_{1.45 * cell_size} {  // It leaves the cell it starts in.
    constexpr double widest_bin = pi / 8;
    heading_bin_ = std::min(widest_bin, step_length_ / drive.turn_radius());
    if (drive.can_slide()) add_slides(drive);
    if (drive.can_spin()) add_turns(0);
    if (drive.can_slide()) return;
    add_rolls(drive, 1);
    if (drive.can_reverse) add_rolls(drive, -1);
  }

  [[nodiscard]] double cell_size() const { return cell_size_; }
  [[nodiscard]] double step_length() const { return step_length_; }

  /// Those of level 0, as they are driven.
  [[nodiscard]] const std::vector<Primitive>& primitives() const { return primitives_; }

  /// Far cells may share a key, which costs a search some poses and nothing else.
  [[nodiscard]] std::uint64_t key_of(const Pose& pose, int level) const {
    const double fineness = 1 << level;
    const auto bin = [&](double value, unsigned bits) {
      constexpr double farthest = 1e15;
      const double scaled = std::clamp(value * fineness, -farthest, farthest);
      const auto nearest = static_cast<std::int64_t>(scaled + std::copysign(0.5, scaled));
      return static_cast<std::uint64_t>(nearest) & ((std::uint64_t{1} << bits) - 1);
    };
    return bin((pose.x - origin_.x) * cells_in_a_metre_, 22) |
           bin((pose.y - origin_.y) * cells_in_a_metre_, 22) << 22U |
           bin(wrap_angle(pose.heading - origin_.heading) / heading_bin_, 16) << 44U |
           static_cast<std::uint64_t>(level) << 60U;
  }

 private:
  void add_slides(const DriveModel& drive) {
    for (int eighth = 0; eighth < 8; ++eighth) {
      const double on_cells = eighth % 2 == 0 ? cell_size_ : std::sqrt(2.0) * cell_size_;
      const double length = drive.has_heading() ? step_length_ : on_cells;
      primitives_.push_back({{length, 0, true}, ahead_of({0, 0}, unit_vector(eighth * pi / 4), length)});
    }
  }

  /// By one bin of heading, to each side.
  void add_turns(double travel) {
    primitives_.push_back(Primitive::rolling(travel, heading_bin_));
    primitives_.push_back(Primitive::rolling(travel, -heading_bin_));
  }

  void add_rolls(const DriveModel& drive, double gear) {
    primitives_.push_back(Primitive::rolling(gear * step_length_, 0));
    add_turns(gear * step_length_);
    const double tightest = drive.turn_radius() * heading_bin_;
    if (tightest > 0 && tightest < step_length_ / 2)
      add_turns(gear * tightest);  // A car that almost turns on the spot.
  }

  Pose origin_;
  double cell_size_;
  double cells_in_a_metre_ = 1 / cell_size_;
  double step_length_;
  double heading_bin_ = 0;
  std::vector<Primitive> primitives_;
};

}  // namespace kinopath::detail
