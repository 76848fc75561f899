#pragma once

#include <functional>

#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// The greatest speed, in m/s, that is allowed at a place. Infinity is no limit.
using SpeedLimit = std::function<double(const Point&)>;

}  // namespace kinopath
