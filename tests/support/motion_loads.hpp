#pragma once

// Judges a motion by the differences between its poses alone.

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include <kinopath/control/simulation.hpp>

#include "support/catch.hpp"

namespace support {

/// The greatest share of each limit that poses at even times use, from the start speed to rest.
struct MotionLoads {
  double speed = 0;
  double acceleration = 0;
  double lateral_acceleration = 0;
  double turn_rate = 0;
  double turn_acceleration = 0;
  double curvature = 0;
  double steering_rate = 0;
  double sideways_speed = 0;     ///< In m/s.
  double steering_mismatch = 0;  ///< Between the turn rate and what the steering makes, in rad/s.

  MotionLoads(const std::vector<Pose>& poses, const std::vector<double>& steering, double period,
              const TimingOptions& limits) {
    const auto raise = [](double& load, double value) { load = std::max(load, std::abs(value)); };
    double last_speed = limits.start_speed;
    double last_rate = limits.start_speed * limits.start_curvature.value_or(0);
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const std::size_t next = std::min(i + 1, poses.size() - 1);
      const double turn = std::remainder(poses[next].heading - poses[i].heading, two_pi);
      const auto velocity = std::complex{poses[next].x - poses[i].x, poses[next].y - poses[i].y} *
                            std::polar(1 / period, -poses[i].heading - turn / 2);
      const double ahead = velocity.real();
      const double rate = turn / period;
      raise(speed, std::abs(velocity) / limits.max_speed);
      raise(speed, std::min(ahead, 0.0) / limits.max_reverse_speed);
      raise(acceleration, (ahead - last_speed) / period / limits.max_acceleration);
      raise(lateral_acceleration, ahead * rate / limits.max_lateral_acceleration);
      raise(turn_rate, rate / limits.max_turn_rate);
      raise(turn_acceleration, (rate - last_rate) / period / limits.max_turn_acceleration);
      raise(sideways_speed, velocity.imag());
      if (std::abs(ahead) > limits.max_acceleration * period) raise(curvature, rate / ahead * limits.min_turn_radius);
      if (limits.max_steering_rate < infinity) {
        raise(steering_rate, (steering[next] - steering[i]) / period / limits.max_steering_rate);
        raise(steering_mismatch, rate - ahead * std::tan((steering[next] + steering[i]) / 2) / limits.wheelbase);
      }
      last_speed = ahead;
      last_rate = rate;
    }
  }

  /// The wheels roll, and no limit is passed by more than the differences can err.
  void check() const {
    constexpr double whole = 1.002;
    CHECK(speed <= whole);
    CHECK(acceleration <= 1.01);
    CHECK(lateral_acceleration <= whole);
    CHECK(turn_rate <= whole);
    CHECK(turn_acceleration <= whole);
    CHECK(curvature <= whole);
    CHECK(steering_rate <= whole);
    CHECK(sideways_speed < 0.01);
    CHECK(steering_mismatch < 0.02);
  }
};

inline std::vector<Pose> poses_of(const Trajectory& trajectory, double period) {
  std::vector<Pose> poses;
  for (const TrajectoryRow& row : trajectory_rows(trajectory, period)) poses.push_back(row.pose);
  return poses;
}

inline MotionLoads loads_of(const Trajectory& trajectory, const TimingOptions& limits, double period = 0.01) {
  std::vector<double> steering;
  for (const TrajectoryRow& row : trajectory_rows(trajectory, period)) steering.push_back(row.steering);
  return {poses_of(trajectory, period), steering, period, limits};
}

inline MotionLoads loads_of(const Run& run, const TimingOptions& limits) {
  std::vector<Pose> poses;
  for (const RunStep& step : run.steps) poses.push_back(step.pose);
  return {poses, run.steering_angles, run.steps[1].time, limits};
}

}  // namespace support
