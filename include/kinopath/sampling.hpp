#pragma once

// Planners that sample any space.

#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/sampling/rrt_star.hpp>
