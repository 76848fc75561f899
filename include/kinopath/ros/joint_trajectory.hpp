#pragma once

// Adaptors between kinopath and trajectory_msgs/JointTrajectory and sensor_msgs/JointState, of ROS 1 or ROS 2. They are
// written against the messages' fields, so this header includes nothing of ROS.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <kinopath/control/joint_timing.hpp>
#include <kinopath/worlds/arm.hpp>

namespace kinopath {
namespace detail {

/// ROS 1 calls the nanoseconds `nsec`, and ROS 2 `nanosec`.
template <class Duration>
void set_duration(Duration& duration, double seconds) {
  constexpr std::int64_t billion = 1'000'000'000;
  if (seconds >= std::numeric_limits<std::int32_t>::max()) refuse("a time in a message", "under 2^31 seconds", seconds);
  const std::int64_t nanoseconds = std::llround(seconds * static_cast<double>(billion));
  duration.sec = static_cast<decltype(duration.sec)>(nanoseconds / billion);
  if constexpr (requires { duration.nanosec; }) {
    duration.nanosec = static_cast<decltype(duration.nanosec)>(nanoseconds % billion);
  } else {
    duration.nsec = static_cast<decltype(duration.nsec)>(nanoseconds % billion);
  }
}

/// An arm's state, from values that are listed beside their joints' names.
template <class Names, class Values>
[[nodiscard]] Eigen::VectorXd state_by_names(const Arm& arm, const Names& names, const Values& values) {
  require_size(values.size(), names.size(), "the message's list of positions");
  Eigen::VectorXd state{std::ssize(arm.joints())};
  for (Eigen::Index i = 0; const Joint& joint : arm.joints()) {
    const auto is_its_name = [&](const auto& name) { return std::string_view{name} == joint.name; };
    const auto count = std::count_if(names.begin(), names.end(), is_its_name);
    if (count == 0) throw InputError{"the message has no joint named " + joint.name};
    if (count > 1) throw InputError{"the message names joint " + joint.name + " more than once"};
    const auto place = std::find_if(names.begin(), names.end(), is_its_name) - names.begin();
    state[i++] = require_finite(values[static_cast<std::size_t>(place)], "the position of joint " + joint.name);
  }
  return state;
}

}  // namespace detail

/// A `trajectory_msgs/JointTrajectory` with positions, velocities and accelerations every `period` seconds, up to the
/// first time at or past the end. The header is left empty, which tells a controller to start at once.
///
/// A controller interpolates between the points, and with a short period stays near the proved motion: straight lines
/// leave it by at most the greatest acceleration times an eighth of the period's square.
/// @throws InputError unless the trajectory has the arm's number of joints, and the period is at least a microsecond.
template <class Message>
[[nodiscard]] Message to_ros_trajectory(const JointTrajectory& trajectory, const Arm& arm, double period) {
  constexpr double shortest_period = 1e-6;  // The message rounds times to nanoseconds.
  if (!(period >= shortest_period)) detail::refuse("period", "at least a microsecond", period);
  arm.space().validate(trajectory.at(0).position, "a state of the trajectory");
  const auto copy = [](const Eigen::VectorXd& values, auto& field) {
    field.assign(values.data(), values.data() + values.size());
  };
  Message message{};
  for (const Joint& joint : arm.joints()) message.joint_names.emplace_back(joint.name.c_str());
  for (const double time : trajectory.sample_times(period)) {
    auto& point = message.points.emplace_back();
    const auto [position, velocity] = trajectory.at(time);
    copy(position, point.positions);
    copy(velocity, point.velocities);
    copy(trajectory.acceleration_at(time), point.accelerations);
    detail::set_duration(point.time_from_start, time);
  }
  return message;
}

/// The straight lines through the positions of a `trajectory_msgs/JointTrajectory`, for a checker to prove or for
/// `time_path` to time anew. Joints are matched by name, and those that the arm does not move are left out.
/// @throws InputError unless it has a point, and each has a finite position for every joint of the arm.
template <class Message>
[[nodiscard]] Path<JointSpace::Motion> from_ros_trajectory(const Message& message, const Arm& arm) {
  if (message.points.empty()) throw InputError{"the message has no points"};
  std::vector<Eigen::VectorXd> states;
  for (const auto& point : message.points)
    states.push_back(detail::state_by_names(arm, message.joint_names, point.positions));
  return path_through(arm.space(), states);
}

/// The arm's state in a `sensor_msgs/JointState`, whose joints may come in any order, and among others.
/// @throws InputError unless it has a finite position for every joint of the arm.
template <class Message>
[[nodiscard]] Eigen::VectorXd from_ros_joint_state(const Message& message, const Arm& arm) {
  return detail::state_by_names(arm, message.name, message.position);
}

}  // namespace kinopath
