#pragma once

// From the tracker's twist to what a real base takes, and back. Wheels roll without slipping.

#include <algorithm>
#include <cmath>

#include <kinopath/control/unicycle.hpp>

namespace kinopath {

/// In rad/s, positive when rolling forward.
struct WheelSpeeds {
  double left = 0;
  double right = 0;
};

/// The build of a base with two driven wheels on one axle.
struct DifferentialDriveOptions {
  double wheel_radius = 0;
  double track = 0;                   ///< The distance between the wheels.
  double max_wheel_speed = infinity;  ///< In rad/s.
};

/// Two driven wheels on one axle, whose middle is the robot's position.
class DifferentialDrive {
 public:
  /// @throws InputError unless every size and limit is positive.
  explicit DifferentialDrive(const DifferentialDriveOptions& options)
      : wheel_radius_{detail::require_positive(options.wheel_radius, "wheel_radius")},
        half_track_{detail::require_positive(options.track, "track") / 2},
        max_wheel_speed_{detail::require_limit(options.max_wheel_speed, "max_wheel_speed")} {}

  /// Past the limit both wheels slow alike, which keeps the curvature.
  /// @throws InputError unless the twist is finite.
  [[nodiscard]] WheelSpeeds command(const Twist& twist) const {
    const double mean = detail::require_finite(twist.speed, "speed") / wheel_radius_;
    const double spread = detail::require_finite(twist.turn_rate, "turn_rate") * half_track_ / wheel_radius_;
    const double overload = std::max((std::abs(mean) + std::abs(spread)) / max_wheel_speed_, 1.0);
    return {(mean - spread) / overload, (mean + spread) / overload};
  }

  [[nodiscard]] Twist twist(const WheelSpeeds& wheels) const {
    return {wheel_radius_ * (wheels.right + wheels.left) / 2,
            wheel_radius_ * (wheels.right - wheels.left) / (2 * half_track_)};
  }

 private:
  double wheel_radius_;
  double half_track_;
  double max_wheel_speed_;
};

/// As in a ROS `AckermannDrive`.
struct Steering {
  double speed = 0;  ///< In m/s, of the middle of the rear axle.
  double angle = 0;  ///< Of one imagined wheel in the middle of the front axle. Positive is to the left.
};

/// How far each front wheel is steered, in radians.
struct WheelAngles {
  double left = 0;
  double right = 0;
};

/// The build of a base that steers like a car.
struct AckermannOptions {
  double wheelbase = 0;    ///< The distance between the axles.
  double track = 0;        ///< The distance between the front wheels. 0 is a tricycle.
  double max_angle = 0.6;  ///< Of `Steering::angle`, under a quarter turn.
};

/// A car with steered front wheels. Its position is the middle of its rear axle.
class Ackermann {
 public:
  /// @throws InputError if a size or the angle is out of range.
  explicit Ackermann(const AckermannOptions& options)
      : wheelbase_{detail::require_positive(options.wheelbase, "wheelbase")},
        half_track_{detail::require_non_negative(options.track, "track") / 2},
        max_angle_{options.max_angle} {
    if (!(max_angle_ > 0 && max_angle_ < pi / 2)) detail::refuse("max_angle", "between 0 and pi/2", max_angle_);
  }

  /// For `TrackerOptions`. Plan with a wider one.
  [[nodiscard]] double min_turn_radius() const { return wheelbase_ / std::tan(max_angle_); }

  /// The angle stops at its limit. At rest a car cannot turn, and the angle is 0.
  /// @throws InputError unless the twist is finite.
  [[nodiscard]] Steering command(const Twist& twist) const {
    detail::require_finite(twist.turn_rate, "turn_rate");
    if (detail::require_finite(twist.speed, "speed") == 0) return {};
    return {twist.speed, std::clamp(std::atan(wheelbase_ * twist.turn_rate / twist.speed), -max_angle_, max_angle_)};
  }

  [[nodiscard]] Twist twist(const Steering& steering) const {
    return {steering.speed, steering.speed * std::tan(steering.angle) / wheelbase_};
  }

  /// The angles at which the two front wheels turn about the same centre as the rear axle.
  [[nodiscard]] WheelAngles wheel_angles(double angle) const {
    const double slope = std::tan(angle);
    const double offset = slope * half_track_ / wheelbase_;
    return {std::atan2(slope, 1 - offset), std::atan2(slope, 1 + offset)};
  }

 private:
  double wheelbase_;
  double half_track_;
  double max_angle_;
};

}  // namespace kinopath
