#pragma once

// Adaptors between kinopath and the navigation messages of ROS 1 or ROS 2, and Nav2's costmap. They are written against
// the messages' fields, so this header includes nothing of ROS. None of them changes frames.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/geometry/polygon.hpp>
#include <kinopath/spaces/dense_poses.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

/// The value of a cell at which, by a Nav2 costmap, the robot's inscribed disc would touch an obstacle. A planner knows
/// the body itself, so such a cell should only be dear: give it `GridOptions::occupied_from` of 100.
inline constexpr Occupancy inscribed_cell = 99;

namespace detail {

/// The shortest decimal that rounds to a message's float, so that a resolution of 0.05 is that of the map's file.
[[nodiscard]] inline double as_typed(float value) {
  constexpr int most_decimals = 12;
  double scale = 1;
  for (int decimals = 0; decimals <= most_decimals; ++decimals, scale *= 10) {
    const double rounded = std::round(value * scale) / scale;
    if (static_cast<float>(rounded) == value) return rounded;
  }
  return value;
}

[[nodiscard]] inline double as_typed(double value) { return value; }

/// The quaternion need not be of unit length.
template <class Quaternion>
[[nodiscard]] double yaw_of(const Quaternion& q) {
  return std::atan2(2 * (q.w * q.z + q.x * q.y), q.w * q.w + q.x * q.x - q.y * q.y - q.z * q.z);
}

/// An origin whose orientation was never set has no yaw.
template <class RosPose>
[[nodiscard]] GridLayout ros_layout(std::int64_t width, std::int64_t height, double resolution, const RosPose& origin) {
  constexpr double greatest_tilt = 1e-3;  // Of the quaternion's x and y together: about a tenth of a degree.
  if (std::hypot(origin.orientation.x, origin.orientation.y) > greatest_tilt)
    throw InputError{"the map's origin is tilted out of the plane"};
  require_grid_size(width, height);
  return {static_cast<int>(width),
          static_cast<int>(height),
          resolution,
          {origin.position.x, origin.position.y, yaw_of(origin.orientation)}};
}

/// As Nav2 translates its costs when it publishes a costmap.
[[nodiscard]] constexpr Occupancy occupancy_of_cost(std::uint8_t cost) {
  constexpr int greatest_graded_cost = 252;
  switch (cost) {
    case 0:
      return free_cell;
    case 253:
      return inscribed_cell;
    case 254:
      return occupied_cell;
    case 255:
      return unknown_cell;
    default:
      return static_cast<Occupancy>(1 + (inscribed_cell - 2) * (cost - 1) / (greatest_graded_cost - 1));
  }
}

}  // namespace detail

/// From a `geometry_msgs/Pose`, or from a message that has one in `pose`, such as `PoseStamped` or `nav_msgs/Odometry`.
/// The heading is the yaw. Height, roll and pitch are left out.
/// @throws InputError if a value is not finite, or if the quaternion is all zeros, as it is in ROS 1 until it is set.
template <class Message>
[[nodiscard]] Pose from_ros_pose(const Message& message) {
  if constexpr (requires { message.pose; }) {
    return from_ros_pose(message.pose);
  } else {
    const auto& q = message.orientation;
    if (q.x == 0 && q.y == 0 && q.z == 0 && q.w == 0)
      throw InputError{"the pose's orientation is a quaternion of zeros"};
    detail::require_finite(q.x + q.y + q.z + q.w, "the pose's orientation");
    const Pose pose{message.position.x, message.position.y, detail::yaw_of(q)};
    detail::require_finite(pose, "the pose");
    return pose;
  }
}

/// A `geometry_msgs/Pose`, or a message that has one in `pose`, whose other fields are left empty.
template <class Message>
[[nodiscard]] Message to_ros_pose(const Pose& pose) {
  Message message{};
  if constexpr (requires { message.pose; }) {
    message.pose = to_ros_pose<decltype(message.pose)>(pose);
  } else {
    message.position.x = pose.x;
    message.position.y = pose.y;
    message.orientation.z = std::sin(pose.heading / 2);
    message.orientation.w = std::cos(pose.heading / 2);
  }
  return message;
}

/// From a `nav_msgs/OccupancyGrid`.
/// @throws InputError if its sizes are out of range or do not fit its data, or if its origin is tilted.
template <class Message>
[[nodiscard]] OccupancyGrid from_ros_grid(const Message& message) {
  const auto& info = message.info;
  const GridLayout layout = detail::ros_layout(info.width, info.height, detail::as_typed(info.resolution), info.origin);
  detail::require_size(message.data.size(), layout.size(), "the message's data");
  return {layout, std::vector<Occupancy>(message.data.begin(), message.data.end())};
}

/// From the bytes of a Nav2 costmap, row by row. Costs from 1 to 252 become values from 1 to 98. Then 253 is an
/// `inscribed_cell`, 254 an `occupied_cell` and 255 an `unknown_cell`.
/// @throws InputError unless there is one byte for each cell.
template <class = void>
[[nodiscard]] OccupancyGrid from_nav2_costmap(const GridLayout& layout, std::span<const std::uint8_t> costs) {
  detail::require_size(costs.size(), layout.size(), "the costmap's data");
  std::array<Occupancy, 256> of_cost{};
  for (std::size_t cost = 0; cost < of_cost.size(); ++cost)
    of_cost[cost] = detail::occupancy_of_cost(static_cast<std::uint8_t>(cost));
  std::vector<Occupancy> cells(costs.size());
  for (std::size_t i = 0; i < costs.size(); ++i) cells[i] = of_cost[costs[i]];
  return {layout, std::move(cells)};
}

/// The same from a `nav2_msgs/Costmap`, or from a `Costmap2D` of Nav2 or of ROS 1, whose lock the caller holds.
template <class Costmap>
[[nodiscard]] OccupancyGrid from_nav2_costmap(const Costmap& costmap) {
  if constexpr (requires { costmap.metadata; }) {
    const auto& info = costmap.metadata;
    return from_nav2_costmap(
        detail::ros_layout(info.size_x, info.size_y, detail::as_typed(info.resolution), info.origin),
        {costmap.data.data(), costmap.data.size()});
  } else {
    detail::require_grid_size(costmap.getSizeInCellsX(), costmap.getSizeInCellsY());
    const GridLayout layout{static_cast<int>(costmap.getSizeInCellsX()),
                            static_cast<int>(costmap.getSizeInCellsY()),
                            costmap.getResolution(),
                            {costmap.getOriginX(), costmap.getOriginY(), 0}};
    return from_nav2_costmap(layout, {costmap.getCharMap(), layout.size()});
  }
}

/// From a `geometry_msgs/Polygon` or `PolygonStamped`, or the list of points that Nav2's `getRobotFootprint` gives.
/// They must be in the robot's own frame: the topic `published_footprint` is not.
/// @throws InputError, naming the edges, unless it is a simple polygon.
template <class Message>
[[nodiscard]] Ring from_ros_footprint(const Message& message) {
  if constexpr (requires { message.polygon; }) {
    return from_ros_footprint(message.polygon);
  } else if constexpr (requires { message.points; }) {
    return from_ros_footprint(message.points);
  } else {
    Ring ring;
    for (const auto& point : message) ring.emplace_back(detail::as_typed(point.x), detail::as_typed(point.y));
    return detail::require_simple(ring, "the footprint");
  }
}

/// A `nav_msgs/Path` of the `dense_poses` of a path. It and each of its poses get the header.
/// @throws InputError as `dense_poses` does.
template <class Message, PlaneMotion M>
[[nodiscard]] Message to_ros_path(const Path<M>& path, double step, const decltype(Message::header)& header = {}) {
  using StampedPose = decltype(Message::poses)::value_type;
  Message message{};
  message.header = header;
  for (const Pose& pose : dense_poses(path, step))
    message.poses.emplace_back(to_ros_pose<StampedPose>(pose)).header = header;
  return message;
}

}  // namespace kinopath
