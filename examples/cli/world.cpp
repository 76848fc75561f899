#include "world.hpp"

#include <kinopath/io/ros_map.hpp>

#include "console.hpp"

namespace cli {
namespace {

/// Blocks every cell that is not wholly inside the box.
void confine(kp::OccupancyGrid& grid, const kp::Box<2>& box) {
  const kp::GridLayout& layout = grid.layout();
  const kp::Box<2> inside = box.grown(1e-7 * layout.resolution());
  const auto holds = [&](int x, int y) { return inside.contains(layout.to_world({x, y})); };
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      if (holds(x, y) && holds(x + 1, y) && holds(x, y + 1) && holds(x + 1, y + 1)) continue;
      grid.set({x, y}, kp::occupied_cell);
    }
  }
}

kp::OccupancyGrid read_confined(const WorldArguments& arguments) {
  kp::OccupancyGrid grid = read_grid(arguments.map);
  if (!arguments.bounds.empty()) confine(grid, box_of(arguments.bounds, "--bounds"));
  return grid;
}

}  // namespace

kp::OccupancyGrid read_grid(const std::string& file) {
  const std::string extension = extension_of(file);
  if (extension == ".yaml" || extension == ".yml") return kp::read_ros_map(file, warn);
  kp::detail::refuse_file(file, "is not named as a map: give the .yaml of a ROS map");
}

World::World(const WorldArguments& arguments, int threads)
    : name_{name_of(arguments.map)},
      radius_{kp::detail::require_non_negative(arguments.radius, "--radius")},
      margin_{kp::detail::require_non_negative(arguments.margin, "--margin")},
      grid_{read_confined(arguments)},
      checker_{
          grid_,
          radius_ + margin_,
          {.unknown = arguments.unknown == "free" ? kp::Unknown::free : kp::Unknown::blocked, .threads = threads}} {}

kp::Picture World::picture(const std::string& summary) const {
  kp::Picture picture{kp::known_bounds(grid_), {.title = name_ + ": " + summary}};
  picture.add_map(grid_);
  return picture;
}

void World::draw_robot(kp::Picture& picture, const kp::Pose& pose, const kp::Style& style) const {
  picture.add_robot(pose, radius_, style);
}

}  // namespace cli
