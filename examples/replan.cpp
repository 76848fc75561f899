// A base crosses a warehouse in which pallets stand that its map does not show. Ten times a second it scans, updates
// its planner, and replans from a noisy pose.

#include <cmath>
#include <iostream>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/plan.hpp>

namespace warehouse_run {

namespace kp = kinopath;

constexpr double tick = 0.1;  // Seconds.
constexpr double speed = 1;
constexpr double noise = 0.02;  // Of the pose, in metres and radians.

/// One turn of the loop, for the picture.
struct Step {
  kp::Pose pose;
  std::vector<kp::CellChange> seen;
  kp::ReplanResult answer;
};

/// A range sensor. It adds to the map the cells at which its rays end, and returns those that are new.
std::vector<kp::CellChange> scan(const kp::OccupancyGrid& world, const kp::Pose& pose, kp::OccupancyGrid& map) {
  constexpr int rays = 360;
  constexpr double range = 4;
  const double stride = world.layout().resolution() / 2;
  std::vector<kp::CellChange> seen;
  for (int ray = 0; ray < rays; ++ray) {
    const kp::Point direction{std::cos(kp::two_pi * ray / rays), std::sin(kp::two_pi * ray / rays)};
    for (int i = 0; i * stride < range; ++i) {
      const kp::Cell cell = world.layout().cell_at(pose.position() + i * stride * direction).value();
      if (world.at(cell) == kp::free_cell) continue;
      if (map.at(cell) == kp::free_cell) seen.push_back({cell, kp::occupied_cell});
      map.set(cell, world.at(cell));
      break;
    }
  }
  return seen;
}

/// It stops early if it finds no path.
std::vector<Step> drive(const kp::OccupancyGrid& world, kp::OccupancyGrid map, const kp::Robot& base, kp::Pose pose,
                        const kp::Pose& goal) {
  kp::Planner planner{map, base, {.preferred_clearance = 0.3}};
  const kp::PlanOptions options{.goal_tolerance = {0.1, 0.2}, .start_tolerance = 0.05};
  kp::Random random;
  const auto jitter = [&] { return random.uniform(-noise, noise); };

  std::vector<Step> steps{{pose, {}, {planner.plan(pose, goal, options)}}};
  while (steps.back().answer && steps.back().answer->length() > speed * tick) {
    const kp::PlanePath& path = *steps.back().answer;
    pose = path.at(speed * tick);
    pose = {pose.x + jitter(), pose.y + jitter(), pose.heading + jitter()};
    const std::vector<kp::CellChange> seen = scan(world, pose, map);
    planner.update(seen);
    steps.push_back({pose, seen, planner.replan(path, pose, goal, {.plan = options})});
  }
  return steps;
}

/// The animation runs at four times the robot's speed, and shows each new path until the next.
void animate(kp::Picture& picture, const kp::GridLayout& layout, const std::vector<Step>& steps, double radius) {
  constexpr double pause = 1.5;
  const auto time_of = [](std::size_t step) { return static_cast<double>(step) * tick / 4; };
  const double period = time_of(steps.size()) + pause;
  std::vector<kp::Keyframe> keyframes;
  std::vector<kp::Point> track;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    keyframes.push_back({time_of(i), steps[i].pose.position()});
    track.push_back(steps[i].pose.position());
    const auto draw_seen = [&] {
      std::vector<kp::Polygon> squares;
      for (const kp::CellChange& change : steps[i].seen)
        squares.push_back({kp::ring_of(kp::Box<2>::around(layout.centre_of(change.cell)).grown(layout.resolution()))});
      picture.add_polygons(squares, {.label = "seen", .stroke = "#d6001c", .fill = "#d6001c"});
    };
    if (!steps[i].seen.empty()) picture.add_during(time_of(i), period, period, draw_seen);
    if (steps[i].answer.is_kept) continue;
    std::size_t next = i + 1;
    while (next < steps.size() && steps[next].answer.is_kept) ++next;
    picture.add_during(time_of(i), next < steps.size() ? time_of(next) : period, period,
                       [&] { picture.add_path(*steps[i].answer); });
  }
  picture.add_line(track, kp::styles::track());
  picture.add_moving_disc(keyframes, radius, period, {.label = "robot", .fill = "#d55e00"});
}

}  // namespace warehouse_run

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const kp::OccupancyGrid map = kp::read_ros_map("examples/data/warehouse.yaml");
  const std::vector<kp::Box<2>> pallets{
      {{4.6, 5.4}, {5.8, 6.2}}, {{9.4, 4.4}, {10.4, 5.2}}, {{16.2, 7.7}, {17, 8.9}}, {{21.2, 12.1}, {22, 14.3}}};
  kp::OccupancyGrid world = map;
  for (const kp::Box<2>& pallet : pallets) world.fill(pallet, kp::occupied_cell);

  const kp::Robot base{.radius = 0.3, .drive = kp::Drive::differential};
  const kp::Pose goal{27, 15.5, 0};
  const std::vector<warehouse_run::Step> steps = warehouse_run::drive(world, map, base, {2, 2, 0}, goal);
  if (!steps.back().answer) {
    std::cout << steps.back().answer.reason << '\n';
    return 1;
  }
  int new_paths = 0;
  for (const warehouse_run::Step& step : steps) new_paths += step.answer.is_kept ? 0 : 1;
  std::cout << "arrived after " << steps.size() << " plans, of which " << new_paths << " gave a new path\n";

  kp::Picture picture{map.bounds(), {.title = "A base finds pallets that its map does not show, and replans"}};
  picture.add_map(map);
  for (const kp::Box<2>& pallet : pallets)
    picture.add_polygon({kp::ring_of(pallet)}, {.label = "pallet", .fill = "#ead9b8"});
  picture.add_robot(steps.front().pose, base.radius, kp::styles::start());
  picture.add_robot(goal, base.radius, kp::styles::goal());
  warehouse_run::animate(picture, map.layout(), steps, base.radius);
  picture.save(argc > 1 ? argv[1] : "replan.svg");
}
