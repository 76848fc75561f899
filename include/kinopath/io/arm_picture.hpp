#pragma once

// A picture of an arm, its scene and its motion, in three dimensions.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/detail/arm/projection.hpp>
#include <kinopath/io/detail/arm/shading.hpp>
#include <kinopath/worlds/detail/kinematics/serial_chain.hpp>

namespace kinopath {

/// What `draw_arm` takes.
struct ArmPictureOptions {
  std::string title{};
  std::string link{};  ///< The one whose origin's way is traced. The default is the tip of the arm.

  /// Where the viewer stands, in radians from the root's x axis towards its y axis. The default shows most of the arm.
  std::optional<double> azimuth{};
  double elevation = 0.4;  ///< In radians above the horizon: pi / 2 looks straight down.

  std::optional<Vector<3>> mark{};  ///< A place to show with a cross, such as a goal that was not reached.
};

namespace detail {

template <class = void>
class ArmDrawing {
 public:
  ArmDrawing(const Arm& arm, const Scene& scene, const std::vector<Eigen::VectorXd>& states, ArmPictureOptions options)
      : options_{std::move(options)} {
    constexpr std::size_t gaps_between_ghosts = 6;
    if (states.empty()) throw InputError{"a picture of an arm needs at least one state"};
    if (options_.mark) require_finite(*options_.mark, "mark");
    const std::string link = options_.link.empty() ? outermost_link(arm) : options_.link;
    const Vector<3> traced = options_.link.empty() ? tip_of(arm, link, states.front()) : Vector<3>{0, 0, 0};
    for (const Eigen::VectorXd& state : states) trace_.push_back(arm.pose_of(link, state) * traced);

    const std::size_t last = states.size() - 1;
    add(scene, Role::obstacle);
    add(arm.solids(states.front()), Role::start);
    if (last > 0) add(arm.solids(states.back()), Role::goal);
    const std::size_t gaps = std::min(gaps_between_ghosts, last);
    for (std::size_t i = 1; i < gaps; ++i) add(arm.solids(states[i * last / gaps]), Role::ghost);
  }

  [[nodiscard]] Picture draw() const {
    constexpr double size = 800;  // In pixels.
    const double azimuth = options_.azimuth ? require_finite(*options_.azimuth, "azimuth") : clearest_azimuth();
    const Transform camera = camera_for(azimuth);
    const Box<2> view = view_from(camera);
    Picture picture{view, {.title = options_.title, .size = size}};
    SolidPainter<> painter{picture, view, view.size().maxCoeff() / size};
    std::vector<DepthImage<>> images;
    for (const Solid& solid : solids_) images.emplace_back(seen_by(camera, solid.surface), view);

    // Ghosts go first, so that they veil nothing. What stands before them is not opaque, or matters more.
    for (const Solid& ghost : ghosts_)
      painter.paint_hull(seen_by(camera, ghost.surface), {.fill = "#0b66c3", .opacity = 0.1});
    for (const std::size_t i : painting_order(images))
      painter.paint(solids_[i].shape, seen_by(camera, solids_[i].surface), paint_of(solids_[i].role));
    draw_trace(picture, camera);
    return picture;
  }

 private:
  /// A ghost is the arm on its way.
  enum class Role : std::uint8_t { obstacle, start, goal, ghost };

  struct Solid {
    Obstacle::Shape shape;
    TriangleMesh surface;
    Role role;
  };

  /// In a link's frame, the corner of it that is farthest from its origin.
  [[nodiscard]] static Vector<3> tip_of(const Arm& arm, const std::string& link, const Eigen::VectorXd& state) {
    const Transform to_link = arm.pose_of(link, state).inverse();
    Vector<3> tip{0, 0, 0};
    for (const Obstacle& solid : arm.solids(state)) {
      if (solid.name() != link) continue;
      for (const Vector<3>& corner : seen_by(to_link, solid.surface()).vertices) {
        if (corner.norm() > tip.norm()) tip = corner;
      }
    }
    return tip;
  }

  void add(const std::vector<Obstacle>& solids, Role role) {
    for (const Obstacle& solid : solids)
      (role == Role::ghost ? ghosts_ : solids_).push_back({solid.shape(), solid.surface(), role});
  }

  /// In the colours of `styles::start` and `styles::goal`. The arm shows through obstacles.
  [[nodiscard]] static Paint paint_of(Role role) {
    if (role == Role::start) return {{0x7f, 0xdc, 0xb9}, "#00694d"};
    if (role == Role::goal) return {{0xff, 0xb5, 0x9a}, "#a3320b"};
    return {{0xd5, 0xda, 0xe1}, "#59636f", 0.55};
  }

  [[nodiscard]] Transform camera_for(double azimuth) const {
    return camera_at(azimuth, require_finite(options_.elevation, "elevation"));
  }

  [[nodiscard]] static Point on_screen(const Transform& camera, const Vector<3>& point) {
    const Vector<3> seen = camera * point;
    return {seen.x(), seen.y()};
  }

  /// The whole motion, and as much of the scene as is near it.
  [[nodiscard]] Box<2> view_from(const Transform& camera) const {
    constexpr double surroundings = 0.3;   // Of the motion's size.
    constexpr double least_border = 0.01;  // In metres. An arm with no body still gets a picture.
    Box<2> motion = Box<2>::around(on_screen(camera, options_.mark.value_or(trace_.front())));
    for (const Vector<3>& point : trace_) motion = motion.including(on_screen(camera, point));
    Box<2> scene = motion;
    for (const std::vector<Solid>* solids : {&solids_, &ghosts_}) {
      for (const Solid& solid : *solids) {
        Box<2>& box = solid.role == Role::obstacle ? scene : motion;
        for (const Vector<3>& vertex : solid.surface.vertices) box = box.including(on_screen(camera, vertex));
      }
    }
    const Box<2> widest = motion.grown(surroundings * motion.size().maxCoeff());
    return motion.including(scene.min.cwiseMax(widest.min))
        .including(scene.max.cwiseMin(widest.max))
        .grown(least_border);
  }

  /// In square metres: how much of the arm, at its two ends, is in plain sight.
  [[nodiscard]] double visible_area(const Transform& camera) const {
    constexpr std::size_t side = DepthImage<>::side;
    const Box<2> view = view_from(camera);
    std::vector<std::pair<double, Role>> nearest(side * side, {-infinity, Role::obstacle});
    for (const Solid& solid : solids_) {
      DepthImage<>{seen_by(camera, solid.surface), view}.for_each_square([&](std::size_t square, double nearness) {
        nearest[square] = std::max(nearest[square], {nearness, solid.role});
      });
    }
    const auto squares =
        std::count_if(nearest.begin(), nearest.end(), [](const auto& seen) { return seen.second != Role::obstacle; });
    const double length = view.size().maxCoeff() / side;
    return static_cast<double>(squares) * length * length;
  }

  /// None of those that it tries is along an axis, from where a box would look flat.
  [[nodiscard]] double clearest_azimuth() const {
    constexpr int candidates = 8;
    std::pair<double, double> best{-1, 0};
    for (int i = 0; i < candidates; ++i) {
      const double azimuth = two_pi * (i + 0.5) / candidates;
      best = std::max(best, {visible_area(camera_for(azimuth)), azimuth});
    }
    return best.second;
  }

  void draw_trace(Picture& picture, const Transform& camera) const {
    constexpr double seconds = 4;  // For a dot to run along it.
    constexpr double pause = 1;
    std::vector<Point> line;
    for (const Vector<3>& point : trace_) line.push_back(on_screen(camera, point));
    if (line.size() > 2) picture.add_line(line, styles::path());
    picture.add_disc(line.front(), 0, styles::start());
    if (options_.mark)
      picture.add_cross(on_screen(camera, *options_.mark), {.label = "wanted", .stroke = "#d6001c", .width = 3});
    if (line.size() == 1) return;
    picture.add_disc(line.back(), 0, styles::goal());
    if (line.size() == 2) return;
    std::vector<Keyframe> keyframes;
    for (std::size_t i = 0; i < line.size(); ++i)
      keyframes.push_back({seconds * static_cast<double>(i) / static_cast<double>(line.size() - 1), line[i]});
    picture.add_moving_disc(keyframes, 0, seconds + pause, {.stroke = "#0b66c3", .fill = "#ffffff", .width = 2});
  }

  ArmPictureOptions options_;
  std::vector<Solid> solids_;
  std::vector<Solid> ghosts_;
  std::vector<Vector<3>> trace_;
};

}  // namespace detail

/// Draws a scene, an arm at the first and the last of some states, faint copies of it at a few between, and the way of
/// one link through them all. The states should be close together, and evenly spread in time or along a path.
/// Two states alone are two ends, with no way between them.
/// @throws InputError if there is no state, or a state or an option is not valid.
template <class = void>
[[nodiscard]] Picture draw_arm(const Arm& arm, const Scene& scene, const std::vector<Eigen::VectorXd>& states,
                               const ArmPictureOptions& options = {}) {
  return detail::ArmDrawing<>{arm, scene, states, options}.draw();
}

/// The same for a path.
template <class = void>
[[nodiscard]] Picture draw_arm_motion(const Arm& arm, const Scene& scene, const Path<JointSpace::Motion>& path,
                                      const ArmPictureOptions& options = {}) {
  constexpr int steps = 180;
  std::vector<Eigen::VectorXd> states;
  for (int i = 0; i <= steps; ++i) states.push_back(path.at(path.length() * i / steps));
  return draw_arm(arm, scene, states, options);
}

}  // namespace kinopath
