#pragma once

// Roadmaps and shortest paths among polygons, on grids and in space.

#include <kinopath/roadmaps/brushfire.hpp>
#include <kinopath/roadmaps/cell_roadmap.hpp>
#include <kinopath/roadmaps/cell_tree.hpp>
#include <kinopath/roadmaps/prism_roadmap.hpp>
#include <kinopath/roadmaps/shortest_paths.hpp>
