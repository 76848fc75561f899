// Six figures from the textbooks, each drawn from what the library computes.

#include <cmath>
#include <cstdint>
#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/control/double_integrator.hpp>
#include <kinopath/curves.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/roadmaps/shortest_paths.hpp>
#include <kinopath/sampling/rrt_star.hpp>
#include <kinopath/search.hpp>
#include <kinopath/worlds/random_scenes.hpp>

namespace {

namespace kp = kinopath;

/// A square of 10 by 10 in the picture, about its middle.
struct Panel {
  kp::Picture* picture;
  kp::Point middle;

  [[nodiscard]] kp::Box<2> bounds() const { return kp::Box<2>::around(middle).grown(5); }

  void mark_ends(const kp::Point& start, const kp::Point& goal) const {
    picture->add_disc(start, 0.15, kp::styles::start());
    picture->add_disc(goal, 0.15, kp::styles::goal());
  }
};

/// The problem is solved in the standard frame, in the middle of the panel, and its curve is taken back.
void draw_bipolar_transform(const Panel& panel) {
  const kp::Point& middle = panel.middle;
  const kp::Pose start{middle.x() - 3.5, middle.y() + 0.5, 2.2};
  const kp::Pose goal{middle.x() + 2.5, middle.y() + 3.5, 1.2};
  const kp::BipolarTransform transform{start.position(), goal.position()};
  const kp::DubinsCurve standard = kp::shortest_dubins(transform.to_standard(start), transform.to_standard(goal),
                                                       1 / transform.standard_curvature(1));

  const kp::Point origin = middle - kp::Point{0, 2.5};
  std::vector<kp::Point> small;
  std::vector<kp::Point> large;
  for (int i = 0; i <= 100; ++i) {
    const kp::Point point = standard.at(standard.length() * i / 100).position();
    small.emplace_back(origin + point);
    large.push_back(transform.from_standard(point));
  }
  for (const auto& line : {small, large}) {
    panel.picture->add_line(std::vector{line.front(), line.back()}, kp::styles::cells());
    panel.picture->add_line(line, kp::styles::path());
    panel.mark_ends(line.front(), line.back());
  }
  panel.picture->add_label(origin - kp::Point{0, 1.5}, "from (-1, 0) to (1, 0)");
}

/// In the phase plane: position to the right, and speed upwards.
void draw_minimum_time_control(const Panel& panel) {
  const kp::LineState target{1, 1.5};
  for (const kp::LineState start : {kp::LineState{-4.5, 2}, {-1, -1.5}, {2.5, -1}, {0.5, 2.7}}) {
    const kp::BangBang control{start, 1, target};
    std::vector<kp::Point> states;
    for (int i = 0; i <= 200; ++i) {
      const auto [position, speed] = control.at(control.duration() * i / 200);
      states.emplace_back(panel.middle + kp::Point{position, speed});
    }
    panel.picture->add_line(states, kp::styles::path());
    panel.mark_ends(states.front(), states.back());
  }
}

/// Stages run to the right. A walker on nine places keeps away from a hazard that moves, and should end high.
void draw_finite_horizon(const Panel& panel) {
  constexpr std::uint32_t places = 9;
  constexpr int stages = 9;
  std::vector<kp::Edge<>> steps;
  for (std::uint32_t place = 0; place < places; ++place) {
    steps.push_back({place, place, 0});
    if (place > 0) steps.insert(steps.end(), {{place, place - 1, 1}, {place - 1, place, 1}});
  }
  const auto is_hazard = [](int stage, std::uint32_t place) {
    return std::abs(6.0 - stage * 2 / 3.0 - place + 1) < 1.2 && stage % 6 != 0;
  };
  const auto stage_cost = [&](int stage, std::uint32_t /*from*/, std::uint32_t to, double step) {
    return step + (is_hazard(stage + 1, to) ? 20 : 0);
  };
  const auto table = *kp::finite_horizon_table(kp::StoredGraph<>{places, steps}, stages, stage_cost,
                                               [](std::uint32_t place) { return -2.0 * place; });

  const auto at = [&](int stage, std::uint32_t place) -> kp::Point {
    return panel.middle + kp::Point{stage - 4.5, place - 4.0};
  };
  std::vector<kp::Point> walk{at(0, 0)};
  std::uint32_t walker = 0;
  for (int stage = 0; stage < stages; ++stage) {
    const auto& next = table[static_cast<std::size_t>(stage)].neighbours;
    for (std::uint32_t place = 0; place < places; ++place) {
      panel.picture->add_line(std::vector{at(stage, place), at(stage + 1, next[place].value())}, kp::styles::roadmap());
      if (is_hazard(stage + 1, place)) panel.picture->add_disc(at(stage + 1, place), 0.25, kp::styles::obstacle());
    }
    walker = next[walker].value();
    walk.push_back(at(stage + 1, walker));
  }
  panel.picture->add_line(walk, kp::styles::path());
  panel.mark_ends(walk.front(), walk.back());
}

[[nodiscard]] kp::ConvexScene scene_in(const Panel& panel, std::size_t count) {
  return kp::random_convex_scene(count,
                                 {.bounds = panel.bounds().grown(-1.5), .spacing = 0.9, .min_radius = 0.3, .seed = 4});
}

void draw_random_scene(const Panel& panel) {
  const kp::ConvexScene scene = scene_in(panel, 30);
  panel.picture->add_polygons(scene.polygons);
  panel.picture->add_path(*kp::ShortestPaths{kp::PolygonMap{scene.polygons}}.plan(scene.start, scene.goal));
  panel.mark_ends(scene.start, scene.goal);
}

void draw_rrt_star(const Panel& panel, kp::RrtStarVariant variant) {
  const kp::PolygonMap map{scene_in(panel, 12).polygons, {.bounds = panel.bounds()}};
  const kp::Box<2> ends = panel.bounds().grown(-0.4);
  kp::RrtStar planner{kp::EuclideanSpace{map.bounds()}};
  const auto path =
      planner.plan(kp::PolygonChecker{map}, ends.min, ends.max, {.budget = {.iterations = 600}, .variant = variant});
  std::cout << "RRT*: " << path->length() << '\n';
  panel.picture->add_edges(planner.edges());
  panel.picture->add_polygons(map.obstacles());
  panel.picture->add_path(*path);
  panel.mark_ends(ends.min, ends.max);
}

}  // namespace

int main(int argc, char** argv) {
  kp::Picture picture{{{-5, -17}, {27, 6}}, {.title = "Figures from the textbooks", .unit = ""}};
  const auto panel = [&](int column, int row, const std::string& name) {
    const Panel made{&picture, {11.0 * column, -12.0 * row}};
    picture.add_polygon({kp::ring_of(made.bounds())}, {.stroke = "#2f3742"});
    picture.add_label(made.middle + kp::Point{0, 5}, name);
    return made;
  };
  draw_bipolar_transform(panel(0, 0, "the bipolar transform"));
  draw_minimum_time_control(panel(1, 0, "minimum time to a moving target"));
  draw_finite_horizon(panel(2, 0, "a policy over a finite horizon"));
  draw_random_scene(panel(0, 1, "a random convex scene"));
  draw_rrt_star(panel(1, 1, "RRT* as the textbook has it"), kp::RrtStarVariant::textbook);
  draw_rrt_star(panel(2, 1, "RRT* by default"), kp::RrtStarVariant::quick);
  picture.save(argc > 1 ? argv[1] : "textbook_figures.svg");
}
