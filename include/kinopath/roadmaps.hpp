#pragma once

// Roadmaps and shortest paths among polygons, on grids and in space.
// To keep compiling quick, it leaves out `prism_roadmap.hpp`. `voronoi.hpp` needs Boost.

#include <kinopath/roadmaps/brushfire.hpp>
#include <kinopath/roadmaps/cell_roadmap.hpp>
#include <kinopath/roadmaps/cell_tree.hpp>
#include <kinopath/roadmaps/shortest_paths.hpp>
