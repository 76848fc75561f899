// An arm of two links among discs, drawn beside its configuration space.

#include <iostream>
#include <string>
#include <vector>

#include <kinopath/control/joint_timing.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/smoothing/shortcut.hpp>
#include <kinopath/worlds/arm_checker.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const kp::Arm arm{kp::read_urdf("examples/data/planar_arm.urdf")};
  const std::vector<kp::Sphere> discs{{{1.45, 0, 0}, 0.25}, {{0.2, 1.5, 0}, 0.3}, {{-0.8, 0, 0}, 0.25}};
  kp::Scene scene;
  for (const auto& [centre, radius] : discs) scene.push_back(kp::Obstacle::sphere("disc", centre, radius));
  const kp::ArmChecker checker{arm, scene};

  const auto rough = kp::rrt_connect(arm.space(), checker, kp::Point{-1, 0.3}, kp::Point{2.3, -0.2});
  const auto path = kp::shortcut(arm.space(), checker, *rough);
  const auto timed = kp::time_path(path, {.max_speeds = kp::Point{1, 2}, .max_accelerations = kp::Point{2, 4}});
  std::cout << path.length() << " rad in " << timed.duration() << " s\n";

  kp::Picture picture{{{-1.4, -1.8}, {6.4, 1.9}},
                      {.title = "An arm of two links, and the same motion in its configuration space", .unit = ""}};
  for (const auto& [centre, radius] : discs) picture.add_disc(centre.head<2>(), radius, kp::styles::obstacle());
  for (int step = 0; step <= 24; ++step) {
    const Eigen::VectorXd state = path.at(path.length() * step / 24);
    const kp::Transform elbow = arm.pose_of("lower", state);
    const std::vector<kp::Point> bones{
        {0, 0}, elbow.translation.head<2>(), (elbow * kp::Vector<3>{0.8, 0, 0}).head<2>()};
    const std::string colour = step == 0    ? kp::styles::start().stroke
                               : step == 24 ? kp::styles::goal().stroke
                                            : "#0b66c333";
    picture.add_line(bones, {.stroke = colour, .width = 4});
  }

  const kp::Point middle{4.4, 0};  // Of the chart of angles, which is drawn at 0.6 m to the radian.
  const kp::GridLayout chart{188, 156, 0.02, {middle.x() - 1.88, -1.56, 0}};
  picture.add_cells(
      chart, [&](kp::Cell cell) { return !checker.is_free(Eigen::VectorXd{(chart.centre_of(cell) - middle) / 0.6}); },
      kp::styles::obstacle());
  picture.add_polygon({kp::ring_of(chart.bounds())}, {.stroke = "#2f3742"});
  std::vector<kp::Point> line;
  for (const Eigen::VectorXd& state : path.waypoints()) line.emplace_back(middle + 0.6 * state);
  picture.add_line(line, kp::styles::path());
  picture.add_disc(line.front(), 0.06, kp::styles::start());
  picture.add_disc(line.back(), 0.06, kp::styles::goal());
  picture.add_label(middle + kp::Point{0, -1.82}, "shoulder, from -π to π");
  picture.add_label(middle + kp::Point{-2.1, -0.1}, "elbow");
  picture.save(argc > 1 ? argv[1] : "planar_arm.svg");
}
