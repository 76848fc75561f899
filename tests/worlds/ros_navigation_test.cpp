// The adaptors, on ROS 1's own messages where they are installed, and on the shapes of ROS 2's.

#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <kinopath/ros/navigation.hpp>

#include "support/catch.hpp"

#if __has_include(<nav_msgs/OccupancyGrid.h>)
#define KINOPATH_HAS_NAV_MSGS
#include <geometry_msgs/PolygonStamped.h>
#include <nav_msgs/OccupancyGrid.h>
#include <nav_msgs/Odometry.h>
#include <nav_msgs/Path.h>
#endif

namespace ros2_navigation {

/// Debian's messages ask their allocator for `rebind`, which C++20 took out of the standard one.
struct Rebinding {
  template <class Item>
  struct rebind {  // NOLINT(readability-identifier-naming)
    using other = std::allocator<Item>;
  };
};

struct Header {
  struct {
    std::int32_t sec = 0;
    std::uint32_t nanosec = 0;
  } stamp;
  std::string frame_id;
};

template <class Number>
struct Xyz {
  Number x = 0, y = 0, z = 0;
};

struct RosPose {
  Xyz<double> position;
  struct {
    double x = 0, y = 0, z = 0, w = 1;
  } orientation;
};

struct PoseStamped {
  Header header;
  RosPose pose;
};

struct Odometry {
  struct {
    RosPose pose;
  } pose;
};

struct PathMessage {
  Header header;
  std::vector<PoseStamped> poses;
};

struct PolygonStamped {
  struct {
    std::vector<Xyz<float>> points;
  } polygon;
};

struct GridMessage {
  struct {
    float resolution = 0;
    std::uint32_t width = 0, height = 0;
    RosPose origin;
  } info;
  std::vector<std::int8_t> data;
};

struct CostmapMessage {
  struct {
    float resolution = 0;
    std::uint32_t size_x = 0, size_y = 0;
    RosPose origin;
  } metadata;
  std::vector<std::uint8_t> data;
};

// NOLINTBEGIN(readability-identifier-naming): these are Nav2's names.
struct Costmap2D {
  unsigned char* bytes;

  [[nodiscard]] unsigned char* getCharMap() const { return bytes; }
  [[nodiscard]] static unsigned getSizeInCellsX() { return 3; }
  [[nodiscard]] static unsigned getSizeInCellsY() { return 2; }
  [[nodiscard]] static double getResolution() { return 0.05; }
  [[nodiscard]] static double getOriginX() { return -1; }
  [[nodiscard]] static double getOriginY() { return 2; }
};
// NOLINTEND(readability-identifier-naming)

template <class Message>
void check_grid() {
  Message sample;
  sample.info.resolution = 0.05F;
  sample.info.width = 3;
  sample.info.height = 2;
  sample.info.origin.position.x = 10;
  sample.data = {0, 100, -1, 0, 50, 0};
  CHECK(from_ros_grid(sample).layout() == GridLayout{3, 2, 0.05, {10, 0, 0}});
  sample.info.origin.orientation.z = sample.info.origin.orientation.w = std::sqrt(0.5);
  const OccupancyGrid grid = from_ros_grid(sample);
  CHECK(grid.at(grid.layout().cell_at({9.93, 0.07}).value()) == 50);
  CHECK(grid.at({2, 0}) == unknown_cell);

  sample.data.pop_back();
  CHECK_REFUSED("the message's data must have 6 values", from_ros_grid(sample));
  sample.info.width = 4'000'000'000;
  CHECK_REFUSED("4000000000 x 2 cells is out of range", from_ros_grid(sample));
  sample.info.origin.orientation.x = 0.5;
  CHECK_REFUSED("tilted", from_ros_grid(sample));
}

template <class Message>
void check_poses() {
  auto sample = to_ros_pose<Message>({1, 2, -pi / 3});
  auto& q = sample.pose.pose.orientation;
  CHECK_THAT(q.z, near(-0.5));
  CHECK(from_ros_pose(sample).position() == Point{1, 2});
  q.z *= -3;  // The same rotation.
  q.w *= -3;
  CHECK_THAT(from_ros_pose(sample).heading, near(-pi / 3));
  q.z = q.w = 0;
  CHECK_REFUSED("quaternion of zeros", from_ros_pose(sample));
  q.w = infinity;
  CHECK_REFUSED("orientation must be finite", from_ros_pose(sample));
}

template <class Message>
void check_footprint() {
  Message sample;
  for (const auto& [x, y] : {std::pair{0.3F, 0.2F}, {-0.3F, 0.2F}, {-0.3F, -0.2F}, {0.3F, -0.2F}}) {
    sample.polygon.points.emplace_back().x = x;
    sample.polygon.points.back().y = y;
  }
  CHECK(from_ros_footprint(sample) == Ring{{0.3, 0.2}, {-0.3, 0.2}, {-0.3, -0.2}, {0.3, -0.2}});
  std::swap(sample.polygon.points[0], sample.polygon.points[1]);
  CHECK_REFUSED("not a simple polygon", from_ros_footprint(sample.polygon.points));
}

template <class Message>
void check_path() {
  decltype(Message::header) header;
  header.frame_id = "map";
  const PlanePath path{std::vector<BodyMove>{{{0, 0, 0}, 1}, {{1, 0, 0}, 0, pi / 2}, {{1, 0, pi / 2}, -0.5}}};
  const auto sample = to_ros_path<Message>(path, 0.25, header);
  REQUIRE(sample.poses.size() == 1 + 4 + 7 + 2);
  CHECK((sample.header.frame_id == "map" && sample.poses[5].header.frame_id == "map"));
  CHECK_THAT(sample.poses.back().pose.position.y, near(-0.5));
  CHECK_THAT(sample.poses.back().pose.orientation.z, near(std::sqrt(0.5)));
}

}  // namespace ros2_navigation

TEST_CASE("The navigation adaptors take the shapes of ROS 2's messages") {
  using namespace ros2_navigation;
  check_grid<GridMessage>();
  check_poses<Odometry>();
  check_footprint<PolygonStamped>();
  ros2_navigation::check_path<PathMessage>();
}

TEST_CASE("The navigation adaptors take ROS 1's own messages") {
#ifdef KINOPATH_HAS_NAV_MSGS
  using ros2_navigation::Rebinding;
  ros2_navigation::check_grid<nav_msgs::OccupancyGrid_<Rebinding>>();
  ros2_navigation::check_poses<nav_msgs::Odometry_<Rebinding>>();
  ros2_navigation::check_footprint<geometry_msgs::PolygonStamped_<Rebinding>>();
  ros2_navigation::check_path<nav_msgs::Path_<Rebinding>>();
#else
  std::cout << "skipped: the headers of nav_msgs are not installed\n";
#endif
}

TEST_CASE("A Nav2 costmap's three highest bytes have their own meanings") {
  using namespace ros2_navigation;
  CostmapMessage sample{.metadata = {.resolution = 0.05F, .size_x = 3, .size_y = 2, .origin = {{-1, 2, 0}, {}}},
                        .data = {0, 1, 252, 253, 254, 255}};
  for (const OccupancyGrid& grid : {from_nav2_costmap(sample), from_nav2_costmap(Costmap2D{sample.data.data()})}) {
    CHECK(grid.layout() == GridLayout{3, 2, 0.05, {-1, 2, 0}});
    CHECK(std::vector<int>(grid.cells().begin(), grid.cells().end()) == std::vector{0, 1, 98, 99, 100, -1});
  }
  CHECK_REFUSED("the costmap's data must have 4 values", from_nav2_costmap(GridLayout{2, 2}, sample.data));
}
