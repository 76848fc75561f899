// The README's example, against OMPL. That has no maps and no timing, so this does a little of both itself.

#include <cmath>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/geometric/SimpleSetup.h>
#include <png.h>
#include <yaml-cpp/yaml.h>

int main() {
  namespace ob = ompl::base;
  const YAML::Node map = YAML::LoadFile("examples/data/warehouse.yaml");
  const auto resolution = map["resolution"].as<double>();
  const auto origin = map["origin"].as<std::vector<double>>();
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  if (png_image_begin_read_from_file(&image, ("examples/data/" + map["image"].as<std::string>()).c_str()) == 0)
    return 2;
  image.format = PNG_FORMAT_GRAY;
  std::vector<unsigned char> cells(PNG_IMAGE_SIZE(image));
  png_image_finish_read(&image, nullptr, cells.data(), 0, nullptr);
  const auto width = static_cast<int>(image.width);
  const auto height = static_cast<int>(image.height);
  const auto is_free = [&](int x, int y) {
    return x >= 0 && x < width && y >= 0 && y < height &&
           cells[static_cast<std::size_t>((height - 1 - y) * width + x)] > 250;
  };

  const auto car = std::make_shared<ob::DubinsStateSpace>(0.8);
  ob::RealVectorBounds bounds{2};
  bounds.low = {origin[0], origin[1]};
  bounds.high = {origin[0] + width * resolution, origin[1] + height * resolution};
  car->setBounds(bounds);
  ompl::geometric::SimpleSetup setup{car};
  setup.setStateValidityChecker([&](const ob::State* state) {
    const auto* pose = state->as<ob::SE2StateSpace::StateType>();
    const auto x = static_cast<int>(std::floor((pose->getX() - origin[0]) / resolution));
    const auto y = static_cast<int>(std::floor((pose->getY() - origin[1]) / resolution));
    const auto reach = static_cast<int>(std::ceil(0.3 / resolution));
    for (int up = -reach; up <= reach; ++up) {
      for (int right = -reach; right <= reach; ++right) {
        if (std::hypot(right, up) <= reach && !is_free(x + right, y + up)) return false;
      }
    }
    return true;
  });
  ob::ScopedState<> start{car};
  ob::ScopedState<> goal{car};
  start = std::vector{2.0, 2.0, 0.0};
  goal = std::vector{27.0, 15.5, 1.57};
  setup.setStartAndGoalStates(start, goal);
  if (setup.solve(1.0) != ob::PlannerStatus::EXACT_SOLUTION) return 1;

  setup.simplifySolution();
  const double length = setup.getSolutionPath().length();
  std::cout << length << " m in " << length / 1.0 + 1.0 / 0.5 << " s\n";
}
