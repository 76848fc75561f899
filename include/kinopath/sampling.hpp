#pragma once

// Planners that sample any space.

#include <kinopath/sampling/prm.hpp>
#include <kinopath/sampling/rrt.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/sampling/rrt_star.hpp>
#include <kinopath/sampling/sequences.hpp>
