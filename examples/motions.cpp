// A space says how a robot moves where nothing is in the way: four spaces join the same two poses.

#include <functional>
#include <iostream>
#include <string>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/spaces.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const kp::Box<2> floor{{0, -1.2}, {16, 3.2}};
  kp::Picture picture{floor, {.title = "The motion that each space gives between the same two poses"}};

  // Each is drawn to the right of the last. `pose_of` takes a state of the space.
  double left = 1;
  const auto show = [&](const std::string& name, const auto& connect, const auto& pose_of) {
    const auto motion = connect(kp::Pose{left, 0, kp::pi / 2}, kp::Pose{left + 1.2, 1.2, -kp::pi / 2});
    const auto at = [&](double share) { return pose_of(motion.at(share * motion.length())); };
    std::vector<kp::Point> line;
    for (int step = 0; step <= 60; ++step) line.push_back(at(step / 60.0).position());
    picture.add_line(line, kp::styles::path());
    const kp::Ring body{{0.28, 0}, {-0.14, 0.14}, {-0.14, -0.14}};
    for (int step = 1; step < 5; ++step) picture.add_polygon({kp::placed(body, at(step / 5.0))}, kp::styles::robot());
    picture.add_polygon({kp::placed(body, at(0))}, kp::styles::start());
    picture.add_polygon({kp::placed(body, at(1))}, kp::styles::goal());
    picture.add_label({left + 0.6, 2.9}, name);
    std::cout << name << ": " << motion.length() << '\n';
    left += 4.1;
  };
  const auto show_poses = [&](const std::string& name, const auto& space) {
    show(name, [&](const kp::Pose& from, const kp::Pose& to) { return space.connect(from, to); }, std::identity{});
  };

  const kp::EuclideanSpace plane{floor};
  show(
      "EuclideanSpace: no heading",
      [&](const kp::Pose& from, const kp::Pose& to) { return plane.connect(from.position(), to.position()); },
      [](const kp::Point& point) { return kp::Pose{point.x(), point.y(), kp::pi / 2}; });
  show_poses("Se2Space: slides and turns", kp::Se2Space{floor});
  show_poses("DubinsSpace: forward only", kp::DubinsSpace{floor, {.turn_radius = 0.8}});
  show_poses("ReedsSheppSpace: may reverse", kp::ReedsSheppSpace{floor, {.turn_radius = 0.8}});
  picture.save(argc > 1 ? argv[1] : "motions.svg");
}
