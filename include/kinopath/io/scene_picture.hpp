#pragma once

// A picture of obstacles in three dimensions, with lines and paths among them.

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <kinopath/io/detail/arm/projection.hpp>
#include <kinopath/io/detail/arm/shading.hpp>

namespace kinopath {

/// What `draw_scene` takes.
struct ScenePictureOptions {
  std::string title{};
  double azimuth = -1.2;                 ///< Where the viewer stands, in radians from the x axis towards the y axis.
  double elevation = 0.5;                ///< In radians above the horizon: pi / 2 looks straight down.
  std::vector<Segment<3>> cell_edges{};  ///< Of a decomposition, drawn faintly.
};

/// Draws a scene that can be seen through, and over it a line through some waypoints, from a start to a goal.
/// @throws InputError if there is nothing to draw, or a value is not finite.
template <class = void>
[[nodiscard]] Picture draw_scene(const Scene& scene, std::span<const Vector<3>> waypoints,
                                 const ScenePictureOptions& options = {}) {
  constexpr double size = 800;  // In pixels.
  const Transform camera = detail::camera_at(detail::require_finite(options.azimuth, "azimuth"),
                                             detail::require_finite(options.elevation, "elevation"));
  const auto on_screen = [&](const Vector<3>& point) -> Point { return (camera * point).head<2>(); };
  std::vector<Point> line;
  for (const Vector<3>& point : waypoints) line.push_back(on_screen(point));
  std::vector<Point> all = line;
  std::vector<TriangleMesh> surfaces;
  for (const Obstacle& obstacle : scene) {
    for (const Vector<3>& vertex : surfaces.emplace_back(detail::seen_by(camera, obstacle.surface())).vertices)
      all.emplace_back(vertex.x(), vertex.y());
  }
  std::vector<Segment<2>> edges;
  for (const auto& [from, to] : options.cell_edges) {
    edges.push_back({on_screen(from), on_screen(to)});
    all.insert(all.end(), {edges.back().from, edges.back().to});
  }
  if (all.empty()) throw InputError{"a picture of a scene needs an obstacle or a point"};

  constexpr double least_border = 0.01;  // In metres. A single point still gets a picture.
  const Box<2> view = bounds_of(all).grown(least_border);
  Picture picture{view, {.title = options.title, .size = size}};
  std::vector<detail::DepthImage<>> images;
  for (const TriangleMesh& surface : surfaces) images.emplace_back(surface, view);
  detail::SolidPainter<> painter{picture, view, view.size().maxCoeff() / size};
  for (const std::size_t i : detail::painting_order(images))
    painter.paint(scene[i].shape(), surfaces[i], {{0xd5, 0xda, 0xe1}, "#59636f", 0.4});
  if (!edges.empty()) picture.add_edges(edges, {.label = "cells", .stroke = "#4f9d82", .width = 0.7});
  if (line.empty()) return picture;
  picture.add_line(line, styles::path());
  picture.add_disc(line.front(), 0, styles::start());
  picture.add_disc(line.back(), 0, styles::goal());
  return picture;
}

}  // namespace kinopath
