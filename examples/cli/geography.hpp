#pragma once

// What --geographic does. Only geography.cpp needs GeographicLib.

#include <memory>
#include <string>
#include <vector>

#include <kinopath/io/shapes.hpp>
#include <kinopath/spaces/path.hpp>

#include "values.hpp"

namespace cli {

/// Between the longitude and latitude that the user gives, and the plane in which the planners work.
class Geography {
 public:
  virtual ~Geography() = default;

  [[nodiscard]] virtual kp::Point origin() const = 0;
  [[nodiscard]] virtual kp::Shapes to_plane(const kp::Shapes& shapes) const = 0;
  [[nodiscard]] virtual kp::Query to_plane(kp::Query query) const = 0;
  [[nodiscard]] virtual kp::Waypoint to_plane(kp::Waypoint waypoint) const = 0;
  virtual void write_paths(const std::string& file, const std::vector<kp::PlanePath>& paths) const = 0;
};

/// With its origin in the middle of the shapes.
[[nodiscard]] std::shared_ptr<const Geography> geography_round(const kp::Shapes& shapes);

}  // namespace cli
