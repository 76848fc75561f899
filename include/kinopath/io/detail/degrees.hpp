#pragma once

#include <algorithm>
#include <filesystem>
#include <vector>

#include <kinopath/core/warning.hpp>
#include <kinopath/geometry/polygon.hpp>
#include <kinopath/io/detail/messages.hpp>

namespace kinopath::detail {

/// Warns of coordinates that fit longitude and latitude, and are either of the world's size or a speck far from 0.
inline void warn_of_degrees(const std::filesystem::path& file, const std::vector<Polygon>& polygons,
                            const WarningHandler& warn) {
  if (polygons.empty() || !warn) return;
  Box<2> box = bounds_of(polygons[0].outer);
  std::size_t vertices = 0;
  for (const Polygon& polygon : polygons) {
    box = box.including(bounds_of(polygon.outer));
    for_each_ring(polygon, [&](const Ring& ring) { vertices += ring.size(); });
  }
  const Box<2> globe = Box<2>{{-180, -90}, {180, 90}}.grown(1e-3);
  const bool is_speck = box.size().maxCoeff() < std::min(0.5, box.min.norm() / 20);
  const bool is_world = box.size().x() > 300 && vertices > 100;
  if (globe.contains(box.min) && globe.contains(box.max) && (is_speck || is_world)) {
    warn(message_about(file, 0,
                       {"its coordinates look like degrees, but are taken as metres in a plane. Project them first, to "
                        "UTM for example"}));
  }
}

}  // namespace kinopath::detail
