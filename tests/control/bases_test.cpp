#include <cmath>
#include <complex>

#include <kinopath/control.hpp>
#include <kinopath/curves.hpp>

#include "support/plane.hpp"

namespace {

/// The velocity of a wheel at `mount` on the body, along its own plane (real) and across it (imaginary).
std::complex<double> wheel_velocity(const Pose& pose, const Twist& twist, std::complex<double> mount, double angle) {
  const auto place = [&](double time) {
    const Pose then = drive(pose, twist, time);
    return std::complex{then.x, then.y} + mount * std::polar(1.0, then.heading);
  };
  return (place(1e-5) - place(-1e-5)) / 2e-5 * std::polar(1.0, -pose.heading - angle);
}

}  // namespace

TEST_CASE("No wheel slips while either base tracks a path with cusps") {
  const DifferentialDrive rover{{.wheel_radius = 0.1, .track = 0.5}};
  const Ackermann car{{.wheelbase = 1, .track = 0.8, .max_angle = 0.8}};
  const Path path{std::vector{shortest_reeds_shepp({}, {0, 3, 0}, 1.5)}};
  const Run run = simulate(time_path(path), LyapunovTracker{{.min_turn_radius = car.min_turn_radius()}},
                           {.start = Pose{0, 0.05, 0}});
  CHECK(run.final_error < 0.005);
  for (const auto& [time, pose, command] : run.steps) {
    const WheelSpeeds wheels = rover.command(command);
    REQUIRE(std::abs(wheel_velocity(pose, rover.twist(wheels), {0, 0.25}, 0) - 0.1 * wheels.left) < 1e-8);
    REQUIRE(std::abs(wheel_velocity(pose, command, {0, -0.25}, 0) - 0.1 * wheels.right) < 1e-8);

    const Steering steering = car.command(command);
    const WheelAngles angles = car.wheel_angles(steering.angle);
    REQUIRE_THAT(car.twist(steering).turn_rate, near(command.turn_rate));
    REQUIRE_THAT(wheel_velocity(pose, command, {1, 0.4}, angles.left).imag(), near(0, 1e-8));
    REQUIRE_THAT(wheel_velocity(pose, command, {1, -0.4}, angles.right).imag(), near(0, 1e-8));
  }
}

TEST_CASE("Bases keep their limits") {
  const DifferentialDrive rover{{.wheel_radius = 0.1, .track = 0.5, .max_wheel_speed = 10}};
  CHECK_THAT(rover.command({2, 4}).right, near(10));
  CHECK_THAT(rover.command({2, 4}).left, near(10.0 / 3));
  CHECK(Ackermann{{.wheelbase = 1}}.command({-1, 9}).angle == -0.6);
  CHECK_REFUSED("wheelbase", Ackermann{{}});
  CHECK_REFUSED("track", DifferentialDrive{{.wheel_radius = 1}});
}
