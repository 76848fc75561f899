// A drone of 0.25 m flies through a door, a hatch and a stairwell to the upper floor. The picture has its timed flight.
// A second picture beside it shows the vertical decomposition of the space round two blocks.

#include <cstddef>
#include <filesystem>
#include <iostream>
#include <vector>

#include <kinopath/control/flight_timing.hpp>
#include <kinopath/io/scene.hpp>
#include <kinopath/io/scene_picture.hpp>
#include <kinopath/roadmaps/prism_roadmap.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/smoothing/shortcut.hpp>
#include <kinopath/worlds/ball_checker.hpp>

namespace {

namespace kp = kinopath;

kp::Picture draw_flight() {
  const kp::EuclideanSpace<3> space{{{0, 0, 0}, {12, 6, 5.6}}};
  const kp::BallChecker checker{kp::read_scene("examples/data/building.json"), 0.25, space.bounds()};
  const auto rough = kp::rrt_connect(space, checker, {1, 1, 0.5}, {1, 1.5, 3.6});
  const auto path = kp::shortcut(space, checker, *rough);
  const kp::JointTrajectory flight =
      kp::time_path(path, checker, {.max_speeds = {2, 2, 1}, .max_accelerations = {2, 2, 2}});
  std::cout << path.length() << " m in " << flight.duration() << " s\n";

  std::vector<kp::Vector<3>> way;
  for (const double time : flight.sample_times(0.05)) way.emplace_back(flight.at(time).position);
  return kp::draw_scene(checker.scene(), way,
                        {.title = "A flight through a building", .azimuth = -1.35, .elevation = 0.3});
}

kp::Picture draw_prisms() {
  const kp::Scene blocks{
      kp::Obstacle::box("low", {{1.5, 2, 1}}, {1, 4, 2}),
      kp::Obstacle::box("high", kp::Transform{{4, 2, 2.25}} * kp::Transform::turn({0, 1, 0}, 0.4), {1, 4, 1})};
  std::vector<kp::Polytope<3>> solids;
  solids.reserve(blocks.size());
  for (const kp::Obstacle& block : blocks) solids.emplace_back(block.surface().vertices);
  kp::PrismRoadmap prisms{{{0, 0, 0}, {6, 4, 3.5}}, solids};

  kp::ScenePictureOptions options{
      .title = "The prisms that a sweeping plane leaves", .azimuth = -1.4, .elevation = 0.25};
  for (const kp::Prism& prism : prisms.cells()) {
    for (std::size_t corner = 0; corner < prism.size(); ++corner) {
      for (const std::size_t axis : {1U, 2U, 4U}) {
        if ((corner & axis) == 0) options.cell_edges.push_back({prism[corner], prism[corner | axis]});
      }
    }
  }
  return kp::draw_scene(blocks, prisms.plan({0.4, 1, 0.4}, {5.6, 1, 0.4})->waypoints(), options);
}

}  // namespace

int main(int argc, char** argv) {
  std::filesystem::path file = argc > 1 ? argv[1] : "fly_through_building.svg";
  draw_flight().save(file);
  draw_prisms().save(file.replace_filename("prisms.svg"));
}
